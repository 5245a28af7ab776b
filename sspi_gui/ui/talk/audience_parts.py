"""The pieces of the hall's screen: the stage, the charts and the pointer."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QMouseEvent, QShowEvent

from sspi_gui.analysis.comparison import Comparison, compare_policies
from sspi_gui.analysis.ledger import Ledger, running_ledger
from sspi_gui.render.figures import Figures, paint_figure
from sspi_gui.render.surface import Pen, Surface
from sspi_gui.ui.canvas.stage_view import StageView
from sspi_gui.ui.charts.reveal import Reveal
from sspi_gui.ui.painted import Painted, point_of
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.session import Session
from sspi_gui.ui.state.statistics import statistical
from sspi_gui.ui.state.worker_link import Priority
from sspi_gui.ui.talk.presentation_state import PresentationState


class AudienceStage(StageView):
    """A click picks a value to change, or flips a coin. Nothing else can be edited."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.setMinimumHeight(0)
        self.setMouseTracking(True)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.session.selection.point_at(self.stage.geometry.ref_at(self.stage.locate(point_of(event))[1]))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.is_on_row(event):
            self.flip_coin_at(event)
        else:
            ref = self.stage.geometry.ref_at(self.stage.locate(point_of(event))[1])
            self.session.selection.select([ref] if ref else [])


class AudienceChart(Painted):
    measured = Signal()

    def __init__(self, state: PresentationState) -> None:
        super().__init__(state.session, "Chart")
        self._state = state
        self.unit = 1.0
        worker = state.session.worker
        self._ledger: Query[Ledger] = Query(worker, "hall ledger", Priority.PANEL, running_ledger)
        self._comparison: Query[Comparison] = Query(worker, "hall comparison", Priority.PANEL, compare_policies)
        self._reveal = Reveal(self)
        self._reveal.ticked.connect(self._tick)
        statistics = state.session.statistics
        for signal in (self._ledger.answered, self._comparison.answered, statistics.restarted, statistics.updated):
            signal.connect(self.measured)
        self.measured.connect(self.refresh)
        state.session.document.opened.connect(self._start_afresh)
        state.changed.connect(self._ask)
        state.session.document.changed.connect(self._ask)

    @property
    def figures(self) -> Figures:
        statistics = self.session.statistics
        return Figures(
            statistics.estimate, statistics.series, statistics.guarantee, self._ledger.answer, self._comparison.answer
        )

    def paint(self, surface: Surface) -> None:
        paint_figure(
            surface,
            self.area,
            self._state.view,
            self.session.scenario,
            self.figures,
            self._state.step,
            self.unit,
            self._reveal.fraction,
        )

    def showEvent(self, event: QShowEvent) -> None:
        self._start_afresh()
        self._ask()

    def hideEvent(self, event: QHideEvent) -> None:
        self._reveal.stop()

    def _start_afresh(self) -> None:
        self._ledger.drop()
        self._comparison.drop()
        if self.isVisible():
            self._reveal.start()

    def _tick(self) -> None:
        if self._state.view != "chart":
            self._reveal.stop()
        self.update()

    def _ask(self) -> None:
        query = {"chain": self._ledger, "compare": self._comparison}.get(self._state.view)
        if isinstance(query, Query):
            query.ask(statistical(self.session.scenario))
        self.update()


class PointerRing(Painted):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Pointer")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def paint(self, surface: Surface) -> None:
        surface.disc(self.area.centre, self.width() * 0.44, "blocked", Pen("blocked", self.width() / 18), 0.14)
