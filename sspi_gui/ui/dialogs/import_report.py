"""Shows what was read from a graph file, before it replaces the open scenario."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from sspi_gui.files.graphs.importing import Imported, with_spread
from sspi_gui.model.layout import placed
from sspi_gui.model.numbers import counted
from sspi_gui.model.scenario import Scenario
from sspi_gui.ui.dialogs.dialog import Dialog, Preview
from sspi_gui.ui.widgets import Dropdown, column, row, text_field

_MAX_NAME_LENGTH = 40
_SPREADS = {
    "constant": "Each weight w is a constant",
    "uniform": "Each weight w becomes uniform(0, 2w)",
    "exponential": "Each weight w becomes exponential(w)",
}


class ImportReport(Dialog):
    """The dialog for choosing one of a file's graphs, and the distribution that its weights become.

    ``take`` is called with the scenario, and returns whether it was opened.
    """

    def __init__(self, parent: QWidget, graphs: Sequence[Imported], take: Callable[[Scenario], bool]) -> None:
        super().__init__(parent, "Import a graph")
        self._graphs = graphs
        self._take = take
        self._names: dict[int, str] = {}
        for index, graph in enumerate(graphs):
            name = graph.name[:_MAX_NAME_LENGTH] or f"Graph {index + 1}"
            self._names[index] = f"{name}, {counted(graph.report.edges, 'edge')}"
        self.graph = Dropdown("Which of the file’s graphs", lambda: self._names, self._choose)
        self.spread = Dropdown("What weights become", lambda: _SPREADS, self._set_spread)
        self.report = text_field("Report")
        self._preview = Preview()
        self.report.setReadOnly(True)
        self.fill(row(column(self.graph, self.report, self.spread), self._preview, spacing=14), self.buttons("Open"))
        self.resize(800, 420)
        self.graph.setVisible(len(graphs) > 1)
        self._set_spread("constant")
        first_with_edges = next((index for index, graph in enumerate(graphs) if graph.report.edges), 0)
        self._choose(first_with_edges)
        self.confirm.setFocus()

    def accept(self) -> None:
        assert self._preview.scenario
        scenario = with_spread(self._preview.scenario, self.spread.current or "constant")
        if self._take(scenario):
            super().accept()

    def _choose(self, index: int) -> None:
        graph = self._graphs[index]
        self.graph.show_choice(index, self._names[index])
        self.report.setPlainText("\n".join(graph.report.lines()))
        self._preview.show_scenario(placed(graph.scenario))
        self.spread.setVisible(graph.has_weights)
        if not graph.has_weights:
            self._set_spread("constant")

    def _set_spread(self, kind: str) -> None:
        self.spread.show_choice(kind, _SPREADS[kind])
