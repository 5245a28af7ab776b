"""The row above the stage for a policy that has options, or that is the user's own."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from sspi_gui.algorithms.options import Option
from sspi_gui.algorithms.user_policy import PolicyCode, PolicySource, UnapprovedPolicy
from sspi_gui.analysis.jobs import PolicyInfo
from sspi_gui.model.distribution_text import is_plain_number
from sspi_gui.model.edits import Edit, set_options
from sspi_gui.model.expansion import values_for
from sspi_gui.model.expression import rational
from sspi_gui.model.numbers import exact_text
from sspi_gui.model.scenario import Scenario
from sspi_gui.ui.panels.number_slider import NumberSlider
from sspi_gui.ui.policy_controller import PolicyController
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.widgets import Hint, button, row

_SLIDERS_IN_A_ROW = 3
_SLIDER_WIDTH = 240


class PolicyBar(QWidget):
    """Says which file the policy comes from, and has a slider for each of its options."""

    def __init__(self, document: Document, policies: PolicyController) -> None:
        super().__init__()
        self._document = document
        self._policies = policies
        self._options: tuple[Option, ...] = ()
        self.sliders: dict[str, NumberSlider] = {}
        self.summary = Hint()
        self.approve = button("Run this file…", policies.ask_about_open_policy, role="primary")
        self.reset = button("Reset", self._reset, "Set the options back to the policy’s own values", "tab")
        self.put_away = button("Hide", policies.toggle_price_options, "Go back to the paper’s prices", "tab")
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(18)
        layout = row(self.summary)
        layout.addLayout(self._grid)
        layout.addLayout(row(self.reset, self.put_away, self.approve))
        layout.setContentsMargins(6, 0, 0, 4)
        self.setLayout(layout)
        document.changed.connect(self._on_changed)
        policies.described.connect(self._on_changed)
        # Showing it now would make it a window of its own. Opening the first scenario shows it if need be.
        self.hide()

    def _on_changed(self) -> None:
        problem = self._document.problem
        code = problem.policy.code
        info = self._policies.info
        options = self._policies.options
        self.setVisible(bool(code or options or problem.policy.options))
        if options != self._options:
            self._make_sliders(options)
        values = dict(problem.policy.options)
        for option in options:
            value = values.get(option.name, option.default)
            text = dict(self._document.scenario.options).get(option.name, "0")
            if is_plain_number(text):
                self.sliders[option.name].show_number(option.name, value, option.slider_range(value))
            else:
                self.sliders[option.name].show_expression(option.name, text)
            self.sliders[option.name].fit_name()
        self.reset.setVisible(bool(options or values))
        self.reset.setEnabled(self._document.scenario.options != self._policies.options_at_rest)
        self.put_away.setVisible(self._policies.shows_price_options)
        self.approve.setVisible(isinstance(code, UnapprovedPolicy))
        self.summary.set_texts(*_summaries(code, info))

    def _make_sliders(self, options: tuple[Option, ...]) -> None:
        for slider in self.sliders.values():
            self._grid.removeWidget(slider)
            slider.hide()
            slider.deleteLater()
        self._options = options
        self.sliders = {}
        for position, option in enumerate(options):
            edits = (partial(_option_edit, option.name), partial(_typed_option_edit, option.name))
            slider = self.sliders[option.name] = NumberSlider(self._document, *edits)
            slider.set_whole(option.is_whole)
            slider.setFixedWidth(_SLIDER_WIDTH if len(options) < _SLIDERS_IN_A_ROW else _SLIDER_WIDTH - 50)
            self._grid.addWidget(slider, *divmod(position, _SLIDERS_IN_A_ROW))

    def _reset(self) -> None:
        self._document.edit("Reset options", partial(replace, options=self._policies.options_at_rest))


def _option_edit(name: str, number: float) -> Edit:
    return partial(set_options, options={name: exact_text(number)})


def _typed_option_edit(name: str, text: str) -> Edit:
    def edit(scenario: Scenario) -> Scenario:
        # Working it out here finds a missing parameter, which can then be offered.
        rational(text, values_for(scenario))
        return set_options(scenario, {name: text.strip()})

    return edit


def _summaries(code: PolicyCode | None, info: PolicyInfo | None) -> list[str]:
    """Versions of the row's text, the longest first."""
    if code is None:
        return [""]
    if isinstance(code, UnapprovedPolicy):
        return [f"{code.path} has not been run", f"{code.file_name} has not been run"]
    name = f"{info.class_name}: {info.summary}".removesuffix(": ") if info else code.title
    if isinstance(code, PolicySource):
        return [
            f"{name}  ·  reloads when you save {code.path}",
            f"{name}  ·  reloads when you save {code.file_name}",
            name,
        ]
    return [name]
