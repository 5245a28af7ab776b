"""Sets the distribution of the selected elements: by picker, text, sliders or bars."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent

from sspi_gui.model import distribution_edits
from sspi_gui.model.distribution_text import parse_distribution
from sspi_gui.model.distributions import DISTRIBUTIONS
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.edits import Edit, change, set_value, unpin
from sspi_gui.model.errors import InputError
from sspi_gui.model.numbers import counted
from sspi_gui.model.scenario import Edge, Element, Node, is_pinned
from sspi_gui.ui.panels.distribution_plot import DistributionPlot
from sspi_gui.ui.panels.number_slider import NumberSlider
from sspi_gui.ui.state.adversary_game import AdversaryGame
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.selection import Selection
from sspi_gui.ui.widgets import (
    STRETCH,
    Card,
    Dropdown,
    Hint,
    button,
    column,
    flag,
    holder,
    label,
    line_field,
    row,
    tooltip_text,
)

_MAX_PARAMETERS = max(len(kind.parameter_names) for kind in DISTRIBUTIONS.values())
_MAX_MESSAGE_LENGTH = 300


class Inspector(Card):
    """The side panel that edits the distribution of the selected elements.

    With nothing selected it stays on what it showed last, so that it is never an empty form.
    ``fold_requested`` asks the window to hide the panel.
    """

    fold_requested = Signal()

    def __init__(self, document: Document, player: Player, selection: Selection, game: AdversaryGame) -> None:
        super().__init__()
        self._document = document
        self._player = player
        self._selection = selection
        self._game = game
        self._elements: list[Element] = []
        self._title = Hint(role="title")
        self._advice = label(role="hint", wrap=True)
        self.kind = Dropdown("Kind of distribution", lambda: {kind: kind for kind in DISTRIBUTIONS}, self._set_kind)
        self.text = line_field("Distribution as text")
        self.text.editingFinished.connect(self._read_text)
        self.problem = label(role="problem", wrap=True)
        self.plot = DistributionPlot(document)
        self.sliders = [
            NumberSlider(document, partial(self._parameter_edit, position)) for position in range(_MAX_PARAMETERS)
        ]
        self.budget = NumberSlider(document, self._budget_edit)
        self._buyers: list[Node] = []
        self.unpin = button("Unpin", self._unpin, "Let this draw’s sample and reward be random again")
        self.apply_to_all = button("Apply to all", self._apply_to_all, "Give every element this distribution")
        self.fold = button("×", self.fold_requested.emit, "Fold the side panel away", "tab")
        self.fold.setAccessibleName(self.fold.toolTip())
        self.fold.hide()
        buttons = row(self.unpin, self.apply_to_all)
        self._editor = holder(column(self.text, self.problem, self.plot, *self.sliders, self.budget, spacing=5))
        self._buttons = holder(buttons)
        layout = column(
            row(self._title, self.kind, self.fold, spacing=4),
            self._editor,
            self._advice,
            self._buttons,
            STRETCH,
            spacing=6,
        )
        layout.setStretch(1, 1000)
        self.fill(layout)
        for signal in (document.changed, selection.changed, player.recorded):
            signal.connect(self._on_changed)
        self._on_changed()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Esc gives up what was typed. Enter, once it is accepted, hands the keys back to the window."""
        if event.key() == Qt.Key.Key_Escape:
            self.revert_text()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.text.hasFocus() and not self.problem.text():
            self.setFocus()
        super().keyPressEvent(event)

    def revert_text(self) -> None:
        """Replaces what was typed in the text field by the current distribution."""
        if self._elements:
            self._show_value(self._elements[0].distribution, keep_text=False)

    def _on_changed(self) -> None:
        scenario = self._document.scenario
        noun = self._document.scenario.setting.element_noun
        before = [(each.ref, each.distribution) for each in self._elements]
        selected = self._selected_elements()
        shown = {ref for ref, _ in before[:1]}
        self._elements = (
            selected or [each for each in scenario.elements if each.ref in shown] or list(scenario.elements[:1])
        )
        for part in (self._editor, self.kind, self._buttons):
            part.setVisible(bool(self._elements))
        if not self._elements:
            self._title.set_texts("Distribution")
            self._advice.setText(f"Once there is a first {noun}, its distribution is set here.")
            return
        first = self._elements[0]
        count = len(self._elements)
        self._title.set_texts(f"{noun.capitalize()} {first.id}" if count == 1 else counted(count, noun))
        after = [(each.ref, each.distribution) for each in self._elements]
        self._show_value(first.distribution, keep_text=before == after)
        self.plot.show_element(first, [each.ref for each in self._elements], self._drawn(first))
        self._show_budget()
        self.unpin.setEnabled(any(map(is_pinned, self._elements)))
        if any(each.distribution != first.distribution for each in self._elements):
            self._advice.setText(f"They differ; this is {first.id}. A change sets them all.")
        elif not selected:
            self._advice.setText(f"Click any {noun} to set its distribution.")
        elif distribution_edits.bars(first.distribution):
            self._advice.setText("Drag a bar, or double-click to add one. Drag a marker to pin it.")
        else:
            self._advice.setText("Drag a marker to pin it for this draw.")

    def _selected_elements(self) -> list[Element]:
        """The selected elements. Where buyers arrive with edges, a selected buyer stands for its edges."""
        scenario = self._document.scenario
        refs = self._selection.refs
        selected = [each for each in scenario.elements if each.ref in refs]
        if selected or not scenario.setting.two_sided or scenario.setting.elements != "edges":
            return selected
        buyers = {each.id for each in scenario.arrivals if each.ref in refs}
        return [edge for edge in scenario.edges if buyers.intersection(edge.ends)]

    def _show_budget(self) -> None:
        scenario = self._document.scenario
        self.budget.setVisible(scenario.setting.has_budgets)
        if scenario.setting.has_budgets:
            ends = {end for each in self._elements if isinstance(each, Edge) for end in each.ends}
            self._buyers = [node for node in scenario.nodes if node.side == "buyer" and node.id in ends]
            budget = self._buyers[0].budget
            typical = distribution_edits.typical(self._elements[0].distribution)
            top = distribution_edits.round_above(max(1.2 * (budget or 0), 4 * typical))
            if budget is None:
                self.budget.show_number("budget", top, (0, top), "none")
            else:
                self.budget.show_number("budget", budget, (0, top), "")
            self.budget.setToolTip(tooltip_text(f"The budget of {self._buyers[0].id}"))

    def _budget_edit(self, budget: float) -> Edit:
        return partial(change, refs=[buyer.ref for buyer in self._buyers], budget=budget)

    def _show_value(self, value: Distribution, *, keep_text: bool) -> None:
        self.kind.show_choice(value.kind, value.kind)
        if not keep_text:
            self.text.setText(str(value))
            self.text.setCursorPosition(0)
            self._show_problem("")
        names = value.parameter_names
        for position, slider in enumerate(self.sliders):
            slider.setVisible(position < len(names))
            if position < len(names):
                slider.show_number(
                    names[position], value.parameters[position], distribution_edits.parameter_range(value, position)
                )

    def _drawn(self, element: Element) -> dict[str, float]:
        trace = self._player.trace
        # A round of the adversary game shows another draw, in which nothing can be pinned.
        if self._game.round or not trace.draw.samples or element.id not in trace.instance.element_ids:
            return {}
        index = trace.instance.element_ids.index(element.id)
        return {"sample": trace.draw.samples[index].value, "reward": trace.draw.rewards[index].value}

    def _show_problem(self, message: str) -> None:
        self.problem.setText(message)
        self.problem.setVisible(bool(message))
        flag(self.text, "problem", bool(message))

    def _value_edit(self, value: Distribution) -> Edit:
        return partial(set_value, refs=[each.ref for each in self._elements], value=value)

    def _parameter_edit(self, position: int, number: float) -> Edit:
        # From the value before the drag, so that a bound which was pushed aside comes back with the handle.
        first = self._elements[0]
        before = next((each for each in self._document.settled.elements if each.ref == first.ref), first)
        return self._value_edit(before.distribution.with_parameter(position, number))

    def _read_text(self) -> None:
        if not self._elements or not self.text.isModified():
            return
        try:
            value = parse_distribution(self.text.text())
        except InputError as error:
            self._show_problem(f"{error} It stays {self._elements[0].distribution}."[:_MAX_MESSAGE_LENGTH])
            return
        self.text.setText(str(value))
        self._show_problem("")
        self._document.edit("Change distribution", self._value_edit(value))

    def _set_kind(self, kind: str) -> None:
        value = distribution_edits.as_kind(self._elements[0].distribution, kind)
        self._document.edit("Change distribution", self._value_edit(value))

    def _unpin(self) -> None:
        self._document.edit("Unpin", partial(unpin, refs=[each.ref for each in self._elements]))

    def _apply_to_all(self) -> None:
        refs = [each.ref for each in self._document.scenario.elements]
        self._document.edit("Apply to all", partial(set_value, refs=refs, value=self._elements[0].distribution))
