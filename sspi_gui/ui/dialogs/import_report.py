"""Shows what was read from a graph file, before it replaces the open scenario."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from sspi_gui.files.graphs.importing import Imported, with_spread
from sspi_gui.model.layout import placed
from sspi_gui.model.numbers import counted
from sspi_gui.model.scenario import Scenario
from sspi_gui.ui.dialogs.dialog import Dialog, Preview
from sspi_gui.ui.widgets import Dropdown, column, row, text_field

_SPREADS = {
    "constant": "Each weight w is a constant",
    "uniform": "Each weight w becomes uniform(0, 2w)",
    "exponential": "Each weight w becomes exponential(w)",
}


class ImportReport(Dialog):
    def __init__(self, parent: QWidget, graphs: Sequence[Imported], take: Callable[[Scenario], bool]) -> None:
        super().__init__(parent, "Import a graph")
        self._graphs = graphs
        self._take = take
        self._names = {
            index: f"{graph.name[:40] or f'Graph {index + 1}'}, {counted(graph.report.edges, 'edge')}"
            for index, graph in enumerate(graphs)
        }
        self.graph = Dropdown("Which of the file’s graphs", lambda: self._names, self._choose)
        self.spread = Dropdown("What weights become", lambda: _SPREADS, self._set_spread)
        self.report = text_field("Report")
        self._preview = Preview()
        self.report.setReadOnly(True)
        self.fill(row(column(self.graph, self.report, self.spread), self._preview, spacing=14), self.buttons("Open"))
        self.resize(800, 420)
        self.graph.setVisible(len(graphs) > 1)
        self._set_spread("constant")
        self._choose(next((index for index, graph in enumerate(graphs) if graph.report.edges), 0))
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
