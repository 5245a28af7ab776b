"""The parts of the audience window: the stage, the chart and the pointer."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QMouseEvent, QShowEvent

from sspi_gui.analysis.views import Chart, View, measuring, shown_in
from sspi_gui.render.charts import paint_chart
from sspi_gui.render.stop_steps import TEXT_VIEW
from sspi_gui.render.surface import Pen, Surface, TextStyle
from sspi_gui.ui.canvas.stage_view import StageView
from sspi_gui.ui.charts.reveal import Reveal
from sspi_gui.ui.painted import Painted, point_of
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.proof_overlay import ProofOverlay
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.selection import Selection
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.state.worker_link import Priority, WorkerLink
from sspi_gui.ui.talk.presentation_state import PresentationState


class AudienceStage(StageView):
    """The stage as the audience sees it.

    A click picks a value to change, or flips a coin. Nothing else can be edited.
    """

    def __init__(
        self, document: Document, player: Player, selection: Selection, overlay: ProofOverlay, status: Status
    ) -> None:
        super().__init__(document, player, selection, overlay, status)
        self.setMinimumHeight(0)
        self.setMouseTracking(True)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        _, point = self.stage.locate(point_of(event))
        self.selection.point_at(self.stage.geometry.ref_at(point))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.is_on_row(event):
            self.flip_coin_at(event)
        else:
            _, point = self.stage.locate(point_of(event))
            ref = self.stage.geometry.ref_at(point)
            self.selection.select([ref] if ref else [])


class AudienceChart(Painted):
    """The chart of the current view, which it asks the worker to compute.

    ``measured`` is emitted when its numbers change.
    ``unit`` is the slide's scale.
    """

    measured = Signal()

    def __init__(self, state: PresentationState, document: Document, worker: WorkerLink) -> None:
        super().__init__("Chart")
        self.unit = 1.0
        self._state = state
        self._document = document
        self._view: View | None = None
        self._query: Query[Chart] = Query(worker, "audience chart", Priority.RATIO, measuring)
        self._query.answered.connect(self.measured)
        self._reveal = Reveal(self)
        self._reveal.ticked.connect(self.refresh)
        self.measured.connect(self.refresh)
        document.opened.connect(self._forget_view)
        document.changed.connect(self._request_chart)
        state.changed.connect(self._request_chart)

    @property
    def chart(self) -> Chart:
        """The numbers so far."""
        return shown_in(self._document.scenario, self._query.answer)

    def paint(self, surface: Surface) -> None:
        if self._query.failure:
            surface.card(self.area, 1.6 * self.unit)
            surface.paragraph(
                self.area.inset(60 * self.unit), self._query.failure, TextStyle(32 * self.unit, "blocked")
            )
        else:
            paint_chart(surface, self.area, self.chart, self._state.view_step, self.unit, self._reveal.fraction)

    def showEvent(self, event: QShowEvent) -> None:
        self._forget_view()
        self._request_chart()

    def hideEvent(self, event: QHideEvent) -> None:
        self._reveal.stop()

    def _forget_view(self) -> None:
        self._view = None

    def _request_chart(self) -> None:
        view = self._state.view
        if view != self._view:
            self._view = view
            self._query.drop()
            self._reveal.stop()
            if view.is_revealed and self.isVisible():
                self._reveal.start()
        if not view.panes and view != TEXT_VIEW:
            document = self._document
            self._query.ask(view, view.question(document.scenario, document.problem, self._state.stop.over))
        self.update()


class PointerRing(Painted):
    """A large ring that follows the mouse, so that the audience can see where the speaker points."""

    def __init__(self) -> None:
        super().__init__("Pointer")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def paint(self, surface: Surface) -> None:
        surface.disc(self.area.centre, self.width() * 0.44, "blocked", Pen("blocked", self.width() / 18), 0.14)
