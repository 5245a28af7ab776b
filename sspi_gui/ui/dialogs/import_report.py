"""Shows what is read from a graph file or a table, and lets the user change that, before it replaces the scenario."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QGridLayout, QWidget

from sspi_gui.algorithms.settings import SETTINGS
from sspi_gui.analysis.worker import Failure
from sspi_gui.files.graphs.choices import NO_CHOICES, NO_COLUMN, SUGGESTED_TOP, Choices, without_advice
from sspi_gui.files.graphs.importing import Imported, with_spread
from sspi_gui.files.opening import Attempt, attempting
from sspi_gui.model.errors import quoted
from sspi_gui.model.layout import placed
from sspi_gui.model.numbers import counted, exact_text
from sspi_gui.model.scenario import Scenario
from sspi_gui.render.instance_picture import paint_instance
from sspi_gui.render.surface import Surface, TextStyle
from sspi_gui.ui.dialogs.dialog import Dialog, Preview, ProgressBar
from sspi_gui.ui.dialogs.table_pickers import TablePickers, with_role
from sspi_gui.ui.state.worker_link import Priority, WorkerLink
from sspi_gui.ui.widgets import Dropdown, Hint, button, column, label, row, text_field

_MAX_NAME_LENGTH = 40
_MAX_BUDGETS_LISTED = 8
_MAX_LABELLED_ELEMENTS = 24
_SPREADS = {
    "constant": "Each weight w is a constant",
    "uniform": "Each weight w becomes uniform(0, 2w)",
    "exponential": "Each weight w becomes exponential(w)",
}
_REPEATS = {"parallel": "Parallel edges", "empirical": "One edge with their distribution"}
_TOPS = {0: "All vertices"} | {top: f"The {top:,} with most records" for top in (5, 10, 20, 50, 100, 200, 500, 1000)}
_SETTINGS = {name: setting.label for name, setting in SETTINGS.items()}


class _GraphPreview(Preview):
    """A picture of the graph, with its names and values if it is small."""

    def paint(self, surface: Surface) -> None:
        scenario = self.scenario
        if scenario and scenario.edges and len(scenario.nodes) + len(scenario.edges) <= _MAX_LABELLED_ELEMENTS:
            paint_instance(surface, self.area, scenario)
            return
        super().paint(surface)
        if scenario is None:
            surface.text(self.area.centre, "No graph yet", TextStyle(14, "muted"))


class ImportReport(Dialog):
    """The dialog for choosing how a file is read. Each change reads it again, in a worker process of its own.

    ``attempt`` is the first reading, which was all guessed.
    ``take`` is called with the scenario, and returns whether it was opened.
    """

    def __init__(self, parent: QWidget, path: Path, attempt: Attempt, take: Callable[[Scenario], bool]) -> None:
        super().__init__(parent, f"Import {path.name}")
        self._path = path
        self._take = take
        self._worker = WorkerLink(self)
        self.finished.connect(self._worker.close)
        self._graphs: Sequence[Imported] = ()
        self._names: dict[int, str] = {}
        # What the user has chosen, and the same with the guess filled in.
        self._given = NO_CHOICES
        self._filled = NO_CHOICES
        self.table = TablePickers()
        self.table.shape_changed.connect(self._set_shape)
        self.table.role_picked.connect(self._set_role)
        self.graph = Dropdown("Which of the file’s graphs", lambda: self._names, self._show_graph)
        self.setting = Dropdown("Setting", _SETTINGS.copy, self._set_setting)
        self.repeats = Dropdown("What a pair’s records become", _REPEATS.copy, lambda way: self._change(repeats=way))
        self.top = Dropdown("Vertices to keep, on each side", _TOPS.copy, lambda top: self._change(top=top or None))
        self.spread = Dropdown("What weights become", _SPREADS.copy, self._set_spread)
        self.counts = Hint(role="title")
        self.refusal = label(role="problem", wrap=True)
        self.reduce = button("Keep the top", lambda: self._change(top=self._smaller_top), role="primary")
        self.report = text_field("Report")
        self.report.setReadOnly(True)
        self.preview = _GraphPreview()
        self._bar = ProgressBar()
        self._lay_out(parent, has_table=attempt.table is not None)
        self.spread.show_choice("constant", _SPREADS["constant"])
        self._show_attempt(attempt)
        (self.reduce if attempt.is_too_large else self.confirm).setFocus()

    def accept(self) -> None:
        if self.confirm.isEnabled() and self.preview.scenario and self._take(self.preview.scenario):
            super().accept()

    def _lay_out(self, parent: QWidget, has_table: bool) -> None:
        form = QGridLayout()
        form.setSpacing(6)
        form.setColumnMinimumWidth(0, 60)
        form.setColumnStretch(1, 1)
        fields: dict[str, QWidget] = {
            "Graph": self.graph,
            "Setting": self.setting,
            "Keep": self.top,
            "Repeats": self.repeats,
            "Values": self.spread,
        }
        self._captions = {field: label(text, "hint") for text, field in fields.items()}
        for position, (field, caption) in enumerate(self._captions.items()):
            form.addWidget(caption, position, 0)
            form.addWidget(field, position, 1)
        left = column(self.counts, self.refusal, self.reduce)
        left.addLayout(form)
        left.addWidget(self.report, 1)
        # It takes the room while a refusal hides the report.
        left.addStretch(0)
        result = row(left, self.preview, spacing=14)
        result.setStretch(0, 1)
        result.setStretch(1, 1)
        buttons = self.buttons("Open")
        buttons.insertWidget(0, self._bar, 2)
        self.fill(self.table, result, buttons)
        self.table.setVisible(has_table)
        self.resize(min(parent.width() - 40, 1120), min(parent.height() - 50, 740 if has_table else 520))

    @property
    def _smaller_top(self) -> int:
        return max(top for top in _TOPS if top < min(self._given.top or math.inf, SUGGESTED_TOP + 1))

    def _change(self, **changes: Any) -> None:
        """Reads the file again with other choices. The last result stays in view meanwhile, but cannot be opened."""
        self._given = replace(self._given, **changes)
        self._filled = replace(self._filled, **changes)
        self._show_choices()
        self.confirm.setEnabled(False)
        self._bar.show_fraction(None)
        self._bar.show()
        self._worker.submit("read", Priority.RUN, attempting, (self._path, self._given), self._on_result)

    def _set_shape(self, changes: dict[str, Any]) -> None:
        # A choice depends on those before it, so the later ones are guessed again.
        order = ["sheet", "skip", "layout", "header", "ends", "value", "budget"]
        later = order[max(map(order.index, changes)) + 1 :]
        self._change(**changes, **dict.fromkeys(later))

    def _set_role(self, number: int, role: str) -> None:
        choices = with_role(self._filled, number, role)
        names = ("skip", "header", "ends", "value", "budget", "setting")
        self._change(layout="list", **{name: getattr(choices, name) for name in names})

    def _set_setting(self, name: str) -> None:
        if SETTINGS[name].has_budgets:
            self._change(setting=name, budget=self._given.budget or None)
        else:
            self._change(setting=name, budget=NO_COLUMN if self._filled.budget else self._given.budget)

    def _set_spread(self, kind: str) -> None:
        self.spread.show_choice(kind, _SPREADS[kind])
        if self._graphs:
            self._show_graph(self.graph.current or 0)

    def _on_result(self, content: float | Attempt | Failure) -> None:
        if isinstance(content, float):
            self._bar.show_fraction(content)
        else:
            self._show_attempt(Attempt(None, refusal=content.message) if isinstance(content, Failure) else content)

    def _show_attempt(self, attempt: Attempt) -> None:
        self._bar.hide()
        self._graphs = attempt.opened.graphs if attempt.opened else ()
        if attempt.table:
            self._filled = attempt.table.choices
            self.table.show_preview(attempt.table)
        self._names = {
            index: f"{graph.name[:_MAX_NAME_LENGTH] or f'Graph {index + 1}'}, {counted(graph.report.edges, 'edge')}"
            for index, graph in enumerate(self._graphs)
        }
        self._show_field(self.graph, len(self._graphs) > 1)
        reason = without_advice(attempt.refusal.removeprefix(f"{self._path}: "))
        if attempt.is_too_large and "--repeats" in attempt.refusal:
            reason += " Many records repeat a pair, and Repeats can make one edge of each."
        self.refusal.setText(reason)
        self.report.setVisible(bool(self._graphs))
        self.refusal.setVisible(not self._graphs)
        self.reduce.setText(f"Keep the {self._smaller_top} vertices (of each side) with most records")
        self.reduce.setVisible(attempt.is_too_large and self._smaller_top > 0)
        self.confirm.setEnabled(bool(self._graphs))
        self._show_choices()
        if self._graphs:
            first_with_edges = next((index for index, graph in enumerate(self._graphs) if graph.report.edges), 0)
            self._show_graph(self.graph.current if self.graph.current in self._names else first_with_edges)
        else:
            self.counts.set_texts("Too large to open" if attempt.is_too_large else "It cannot be read this way")
            self.preview.show_scenario(None)
            self._show_field(self.spread, False)
            self._show_field(self.repeats, attempt.is_too_large or bool(self._given.repeats))

    def _show_choices(self) -> None:
        choices: Choices = self._filled
        self.table.show_roles(choices)
        self.setting.show_choice(choices.setting, _SETTINGS.get(choices.setting or "", "Not chosen yet"))
        self.repeats.show_choice(choices.repeats or "parallel", _REPEATS[choices.repeats or "parallel"])
        self.top.show_choice(choices.top or 0, _TOPS[choices.top or 0])

    def _show_graph(self, index: int) -> None:
        graph = self._graphs[index]
        scenario = placed(graph.scenario)
        self.graph.show_choice(index, self._names[index])
        self.setting.show_choice(scenario.setting.name, scenario.setting.label)
        self.counts.set_texts(_counts(scenario))
        self.report.setPlainText(
            "\n".join([*graph.report.lines()[:2], *map(without_advice, graph.report.notes), *_budgets(scenario)])
        )
        self.preview.show_scenario(with_spread(scenario, self.spread.current or "") if graph.has_weights else scenario)
        self._show_field(self.spread, graph.has_weights)
        self._show_field(self.repeats, graph.has_repeats or bool(self._given.repeats))

    def _show_field(self, field: QWidget, is_visible: bool) -> None:
        field.setVisible(is_visible)
        self._captions[field].setVisible(is_visible)


def _counts(scenario: Scenario) -> str:
    edges = counted(len(scenario.edges), "edge")
    if not scenario.setting.two_sided:
        return f"{counted(len(scenario.nodes), 'vertex', 'vertices')} and {edges}"
    buyers = sum(1 for node in scenario.nodes if node.side == "buyer")
    return f"{counted(buyers, 'buyer')}, {counted(len(scenario.nodes) - buyers, 'item')} and {edges}"


def _budgets(scenario: Scenario) -> list[str]:
    """A line with the first budgets, which the picture does not show."""
    parts = [f"{quoted(node.id)} has {exact_text(node.budget)}" for node in scenario.nodes if node.budget is not None]
    more = ", …" if len(parts) > _MAX_BUDGETS_LISTED else "."
    return [f"Budgets: {', '.join(parts[:_MAX_BUDGETS_LISTED])}{more}"] if parts else []
