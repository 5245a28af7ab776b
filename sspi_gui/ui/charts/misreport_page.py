"""Try to lie: drag what a buyer reports, and see its true utility."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QMouseEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from sspi_gui.analysis.misreports import UtilityCurve, check_charges, other_mechanism, utility_curve
from sspi_gui.files.examples import LIE_EXAMPLE
from sspi_gui.model.distribution_edits import rounded
from sspi_gui.model.edits import set_policy
from sspi_gui.model.errors import InputError
from sspi_gui.render.surface import Surface, TextStyle
from sspi_gui.render.utility_plot import UtilityPlot
from sspi_gui.ui.painted import Painted
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.selection import Selection
from sspi_gui.ui.state.worker_link import Priority, WorkerLink
from sspi_gui.ui.widgets import STRETCH, Dropdown, button, column, row

# How many presses of Up take the report across the widget.
_KEY_STEPS = 30


class MisreportPlot(Painted):
    """A buyer's true utility as a function of what it reports for one edge.

    ``edge`` is the edge whose report varies. Selecting a buyer or an edge chooses it.
    ``reports`` holds the values that the user has dragged, by edge id.
    ``obstacle`` says why there is no curve, and is empty if there can be one.
    """

    changed = Signal()

    def __init__(self, document: Document, selection: Selection, worker: WorkerLink) -> None:
        super().__init__("True utility against the reported value")
        self._document = document
        self._selection = selection
        self.setAccessibleDescription("Up and Down change the report.")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.SizeHorCursor)
        self.text_size = 13.0
        self.edge = ""
        self.obstacle = ""
        self.reports: dict[str, float] = {}
        self.query: Query[UtilityCurve] = Query(worker, f"lie {id(self)}", Priority.GESTURE, utility_curve)
        self.query.answered.connect(self.refresh)
        document.opened.connect(self.reset_reports)
        document.changed.connect(self._ask)
        selection.changed.connect(self._on_selection_changed)

    @property
    def plot(self) -> UtilityPlot | None:
        """The curve laid out in this widget, or None while there is none for ``edge``."""
        curve = self.query.answer
        return UtilityPlot(self.area, curve, self.text_size) if curve and self.edge in curve.true_values else None

    def choose(self, edge: str) -> None:
        """Makes this edge the one whose report varies."""
        self.edge = edge
        self._ask()

    def reset_reports(self) -> None:
        """Resets every report to its true value."""
        self.reports = {}
        self._ask()

    def paint(self, surface: Surface) -> None:
        if self.plot and self.query.answer:
            truth = self.query.answer.true_values[self.edge]
            self.plot.paint(surface, truth, self.reports.get(self.edge, truth))
        else:
            surface.paragraph(self.area, self.obstacle or self.query.failure, TextStyle(self.text_size + 1, "muted"))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.plot:
            self._report(self.plot.report_at(event.position().x()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.plot and self.query.answer and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            x = self.plot.x_of(self.reports.get(self.edge, self.query.answer.true_values[self.edge]))
            direction = 1 if event.key() == Qt.Key.Key_Up else -1
            self._report(self.plot.report_at(x + self.width() / _KEY_STEPS * direction))
        else:
            super().keyPressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        self._on_selection_changed()

    def hideEvent(self, event: QHideEvent) -> None:
        self.query.drop()

    def _report(self, value: float) -> None:
        self.reports = self.reports | {self.edge: rounded(value)}
        self._ask()

    def _on_selection_changed(self) -> None:
        scenario = self._document.scenario
        refs = self._selection.refs
        nodes = {ref.id for ref in refs if ref.kind == "node"}
        chosen = [edge.id for edge in scenario.edges if edge.ref in refs or nodes.intersection(edge.ends)]
        self.choose(self.edge if self.edge in chosen or not chosen else chosen[0])

    def _ask(self) -> None:
        if not self.isVisible():
            return
        scenario = self._document.scenario
        try:
            check_charges(self._document.problem)
            self.obstacle = "" if scenario.edges else "Draw an edge first."
        except InputError as error:
            self.obstacle = str(error)
        if self.obstacle:
            self.query.drop()
        else:
            if all(edge.id != self.edge for edge in scenario.edges):
                self.edge = scenario.edges[0].id
            self.query.ask(self._document.problem, self.edge, self.reports)
        self.changed.emit()
        self.update()


class MisreportPage(QWidget):
    """The utility plot, with controls for the edge, the reports and the mechanism.

    ``example_requested`` asks the window to open an example in which buyers are charged.
    """

    title = "Try to lie"
    hint = "drag the report; the panes stay honest"
    example_requested = Signal(str)

    def __init__(self, document: Document, selection: Selection, worker: WorkerLink) -> None:
        super().__init__()
        self._document = document
        self.plot = MisreportPlot(document, selection, worker)
        self.edge = Dropdown("Who reports, and for which item", self._choices, self.plot.choose)
        self._truth = button("Truth", self.plot.reset_reports, "Report all true values again")
        self.switch = button("Open an example", self._switch)
        layout = column(self.plot, row(self.edge, self._truth, STRETCH, self.switch, spacing=5), spacing=2)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.plot.changed.connect(self._on_changed)

    def _choices(self) -> dict[str, str]:
        instance = self._document.problem.instance
        names = instance.node_ids
        return {
            edge: f"{names[buyer][:12]} for {names[item][:12]}"
            for edge, (buyer, item) in zip(instance.edge_ids, instance.ends, strict=True)
        }

    def _on_changed(self) -> None:
        other = None if self.plot.obstacle else other_mechanism(self._document.problem)
        self.edge.setVisible(other is not None)
        self._truth.setVisible(other is not None)
        self._truth.setEnabled(bool(self.plot.reports))
        self.edge.show_choice(self.plot.edge, self._choices().get(self.plot.edge, ""))
        self.switch.setText(f"Switch to {other.title.split(',')[0]}" if other else "Open an example")
        self.switch.setAccessibleName(self.switch.text())

    def _switch(self) -> None:
        if not self.plot.obstacle and (other := other_mechanism(self._document.problem)):
            self._document.edit("Change policy", partial(set_policy, policy=other.name))
        else:
            self.example_requested.emit(LIE_EXAMPLE)
