"""The Sweep tab: the chart, with a picker for what to vary and a field for its values."""

from fractions import Fraction
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from sspi_gui.analysis.sweep.plan import SweepPlan, default_values, sweepable_names, value_now
from sspi_gui.analysis.views import SWEEP_VIEW
from sspi_gui.model.errors import InputError
from sspi_gui.model.formula_text import parameter_label
from sspi_gui.model.numbers import counted
from sspi_gui.model.sweep_values import Values, parse_values, sweep_text, values_text, with_value
from sspi_gui.ui.charts.sweep_plot import SweepPlot
from sspi_gui.ui.policy_controller import PolicyController
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.statistics import Statistics
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.state.sweeper import Sweeper
from sspi_gui.ui.state.worker_link import WorkerLink
from sspi_gui.ui.widgets import Dropdown, Hint, add_item, column, line_field, row


class SweepPage(QWidget):
    """The ratio against a parameter or an option. It measures only while it is on show.

    ``retitled`` is emitted when another name is swept.
    """

    retitled = Signal()

    view = SWEEP_VIEW
    short_title = "Ratio"
    hint = "click a point to open it"

    def __init__(
        self, document: Document, policies: PolicyController, statistics: Statistics, worker: WorkerLink, status: Status
    ) -> None:
        super().__init__()
        self._document = document
        self._policies = policies
        self._statistics = statistics
        self._status = status
        self._name = ""
        self._typed: dict[str, Values] = {}
        # Kept, since defaults follow the present value and must not change under a moving slider.
        self._defaults: dict[tuple[object, ...], Values] = {}
        self._beside: list[str] = []
        self.sweeper = Sweeper(self)
        self.plot = SweepPlot()
        self.picker = Dropdown("What to sweep", self._choices, self._choose_name)
        self.values = line_field("Values to sweep")
        self.values.setToolTip("Such as 2, 4, 8 or 1..6 or 0..1 by 0.1. Leave it empty for the usual values.")
        self.note = Hint()
        self.beside = QPushButton("Beside  ▾")
        self.beside.setAccessibleName("Other policies")
        self.beside.setToolTip("Add the curves of other policies")
        self.beside.setAutoDefault(True)
        self.beside.setMenu(QMenu(self.beside))
        self.beside.menu().aboutToShow.connect(self._list_others)
        controls = row(self.picker, self.values, self.beside, self.note)
        controls.setStretch(1, 3)
        controls.setStretch(3, 2)
        layout = column(self.plot, controls, spacing=2)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.plot.chosen.connect(self._open_point)
        self.values.editingFinished.connect(self._read_values)
        self.sweeper.updated.connect(self._show_chart)
        self.sweeper.crashed.connect(worker.crashed)
        statistics.updated.connect(self._show_chart)
        document.opened.connect(self._forget)
        document.changed.connect(self._ask)
        policies.described.connect(self._ask)

    @property
    def title(self) -> str:
        """The page's heading."""
        return f"Ratio against {parameter_label(self._name)}"

    @property
    def over(self) -> str:
        """The sweep on show, such as ``n=1, 2, 4``."""
        return (
            sweep_text(self._name, self._shown_values(), self._shown_others()) if self._name in self._choices() else ""
        )

    def showEvent(self, event: QShowEvent) -> None:
        self._ask()

    def hideEvent(self, event: QHideEvent) -> None:
        self.sweeper.pause()

    def _choices(self) -> dict[str, str]:
        names = sweepable_names(self._document.scenario, self._policies.options)
        return {name: parameter_label(name) for name in names}

    def _others(self) -> dict[str, str]:
        """The name and the title of each built-in policy but the open one."""
        problem = self._document.problem
        return {spec.name: spec.title for spec in problem.setting.policies if spec.name != problem.policy.name}

    def _shown_others(self) -> list[str]:
        return [name for name in self._beside if name in self._others()]

    def _list_others(self) -> None:
        self.beside.menu().clear()
        for name, title in self._others().items():
            add_item(self.beside.menu(), title, self._toggle_other, name, checked=name in self._beside)

    def _toggle_other(self, name: str) -> None:
        if name in self._beside:
            self._beside.remove(name)
        else:
            self._beside.append(name)
        self._ask()

    def _choose_name(self, name: str) -> None:
        self._name = name
        self.values.setModified(False)
        self._ask()

    def _values(self) -> Values:
        if self._name in self._typed:
            return self._typed[self._name]
        scenario = self._document.scenario
        options = self._policies.options
        key = (self._name, options, self._document.problem.structural_parameters)
        if key not in self._defaults:
            self._defaults[key] = default_values(scenario, options, self._name)
        return self._defaults[key]

    def _shown_values(self) -> Values:
        """Without the default values that the chart leaves out."""
        chart = self.sweeper.chart
        if self._name in self._typed or chart is None or self.sweeper.is_stale:
            return self._values()
        return tuple(point.value for point in chart.curves[0].points)

    def _read_values(self) -> None:
        if not self.values.isModified():
            return
        try:
            if self.values.text().strip():
                self._typed[self._name] = parse_values(self.values.text())
            else:
                self._typed.pop(self._name, None)
                self._defaults.clear()
        except InputError as error:
            self._status.show_error(str(error))
            return
        self.values.setModified(False)
        self._ask()

    def _forget(self) -> None:
        self._name = ""
        self._beside.clear()
        self._typed.clear()
        self._defaults.clear()
        self.values.setModified(False)
        self.sweeper.forget()

    def _ask(self) -> None:
        choices = self._choices() if self.isVisible() else {}
        if not choices:
            return
        if self._name not in choices:
            self._name = next(iter(choices))
        if self.picker.current != self._name:
            self.picker.show_choice(self._name, choices[self._name])
            self.retitled.emit()
        document = self._document
        is_default = self._name not in self._typed
        plan = SweepPlan.of(document.scenario, document.problem, self._name, self._values(), is_default=is_default)
        self.sweeper.ask(*plan.with_others(self._shown_others()))
        self._show_chart()

    def _show_chart(self) -> None:
        if not self.isVisible() or self._name not in self._choices():
            return
        chart = self.sweeper.chart
        if chart:
            statistics = self._statistics
            estimate = statistics.estimate if statistics.ratio.is_current else None
            present = value_now(self._document.scenario, self._policies.options, self._name)
            chart = chart._replace(present=present, present_ratio=estimate.ratio if estimate else None)
        self.plot.show_chart(chart, is_stale=self.sweeper.is_stale)
        text = values_text(self._shown_values())
        if not self.values.isModified() and text != self.values.text():
            self.values.setText(text)
            self.values.setCursorPosition(0)
        self._show_note()

    def _show_note(self) -> None:
        chart = self.sweeper.chart
        if not self.sweeper.is_finished:
            self.note.set_texts("Sweeping…")
        elif chart and (warnings := chart.warnings):
            self.note.set_texts(" ".join(warnings), f"⚠ {counted(len(warnings), 'note')}: point here", "⚠ notes")
        else:
            self.note.set_texts("")

    def _open_point(self, value: Fraction) -> None:
        self._document.edit("Open point", partial(with_value, name=self._name, value=value))
