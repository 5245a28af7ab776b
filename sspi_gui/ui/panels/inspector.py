"""Sets the distribution of the selected elements: by picker, text, sliders or bars. Shows a copy's rule."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent

from sspi_gui.model import distribution_edits
from sspi_gui.model.cells import cell_text, set_cells
from sspi_gui.model.distribution_text import is_plain_number
from sspi_gui.model.distributions import DISTRIBUTIONS
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.edits import Edit, change, set_value, unpin
from sspi_gui.model.errors import InputError
from sspi_gui.model.family_edits import detach
from sspi_gui.model.formula_text import expression_text
from sspi_gui.model.numbers import counted
from sspi_gui.model.scenario import Edge, Element, Node, display_name, is_copy, is_pinned
from sspi_gui.ui.dialogs.new_parameter import apply_typed
from sspi_gui.ui.panels.distribution_plot import DistributionPlot
from sspi_gui.ui.panels.number_slider import NumberSlider
from sspi_gui.ui.panels.rule_form import RuleForm
from sspi_gui.ui.qt_font import TEXT_SIZE
from sspi_gui.ui.state.adversary_game import AdversaryGame
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.selection import Selection
from sspi_gui.ui.theme import enlarged_style_sheet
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
        self.plot = DistributionPlot(document, player)
        self.sliders = [
            NumberSlider(document, partial(self._parameter_edit, at), partial(self._typed_parameter_edit, at))
            for at in range(_MAX_PARAMETERS)
        ]
        self.budget = NumberSlider(document, self._budget_edit, self._typed_budget_edit)
        self.rule = RuleForm(document)
        self._copy_count = label(role="hint")
        self._rule_owners: list[Element] = []
        self._buyers: list[Node] = []
        self.unpin = button("Unpin", self._unpin, "Let this draw’s sample and reward be random again")
        self.apply_to_all = button("Apply to all", self._apply_to_all, "Give every element this distribution")
        self.detach = button("Detach copies", self._detach, "Turn the copies into plain vertices and edges")
        self.fold = button("×", self.fold_requested.emit, "Fold the side panel away", "tab")
        self.fold.setAccessibleName(self.fold.toolTip())
        self.fold.hide()
        buttons = row(self.unpin, self.apply_to_all, self.detach)
        self._editor = holder(column(self.text, self.problem, self.plot, *self.sliders, self.budget, spacing=5))
        self._buttons = holder(buttons)
        layout = column(
            row(self._title, self._copy_count, self.kind, self.fold, spacing=4),
            self.rule,
            self._editor,
            self._advice,
            self._buttons,
            STRETCH,
            spacing=6,
        )
        layout.setStretch(2, 1000)
        self.fill(layout)
        for signal in (document.changed, selection.changed, player.recorded):
            signal.connect(self._on_changed)
        self._on_changed()

    def enlarge(self, scale: float) -> None:
        """Makes all of it so many times as large, for a hall."""
        self.setStyleSheet(enlarged_style_sheet(scale, TEXT_SIZE))
        self.plot.magnification = scale
        for slider in (*self.sliders, self.budget):
            slider.enlarge(scale)
        self.rule.enlarge(scale)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Esc gives up what was typed. Enter, once it is accepted, hands the keys back to the window."""
        if event.key() == Qt.Key.Key_Escape:
            self.revert_text()
        is_accepted = self.is_being_typed_in and not self.problem.text() and self.rule.problem.isHidden()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and is_accepted:
            self.setFocus()
        super().keyPressEvent(event)

    @property
    def is_being_typed_in(self) -> bool:
        """Whether the text field, or a field of the rule, has the focus."""
        return any(field.hasFocus() for field in (self.text, *self.rule.fields.values()))

    def revert_text(self) -> None:
        """Replaces what was typed by the current distribution and rule."""
        self.rule.revert_text()
        if self._elements:
            self._show_value(self._elements[0].distribution, keep_text=False)

    def _on_changed(self) -> None:
        noun = self._document.scenario.setting.element_noun
        before = [(each.ref, each.distribution) for each in self._elements]
        selected = self._selected_elements()
        self._elements = selected or self._default_elements()
        for part in (self._editor, self.kind, self._buttons, self.unpin):
            part.setVisible(bool(self._elements))
        self._advice.show()
        self._rule_owners = self._owners_with_rule()
        for part in (self.rule, self.detach, self._copy_count):
            part.setVisible(bool(self._rule_owners))
        for part in (self.text, self.apply_to_all):
            part.setVisible(not self._rule_owners)
        if self._rule_owners and self._rule_owners is not self._elements:
            # A copy that carries no value has only its rule to show.
            for part in (self._editor, self.kind, self.unpin):
                part.hide()
            self._buttons.show()
            self._show_rule()
            return
        if not self._elements:
            self._title.set_texts("Distribution")
            self._advice.setText(f"Once there is a first {noun}, its distribution is set here.")
            return
        first = self._elements[0]
        count = len(self._elements)
        self._title.set_texts(f"{noun.capitalize()} {display_name(first)}" if count == 1 else counted(count, noun))
        after = [(each.ref, each.distribution) for each in self._elements]
        self._show_value(first.distribution, keep_text=before == after)
        # The picker, the sliders and the bars would replace an expression by a number.
        self.kind.setVisible(not self._has_expression)
        refs = [] if self._has_expression else [each.ref for each in self._elements]
        drawn = self._drawn(first)
        self.plot.show_element(first, refs, drawn)
        self._show_budget()
        self.unpin.setEnabled(any(map(is_pinned, self._elements)))
        if self._rule_owners:
            self._show_rule()
        elif any(each.distribution != first.distribution for each in self._elements):
            self._advice.setText(f"They differ; this is {first.id}. A change sets them all.")
        elif not selected:
            self._advice.setText(f"Click any {noun} to set its distribution.")
        elif refs and distribution_edits.bars(first.distribution):
            about_markers = " Drag a marker to pin it." if drawn else ""
            self._advice.setText(f"Drag a bar, or double-click to add one.{about_markers}")
        elif drawn:
            self._advice.setText("Drag a marker to pin it for this draw.")
        else:
            self._advice.setText("A change applies to every draw.")

    @property
    def _has_expression(self) -> bool:
        return any(each.distribution.written for each in self._elements)

    def _owners_with_rule(self) -> list[Element]:
        """Those whose rule is shown: selected copies that carry no value, or else the elements if they need it."""
        scenario = self._document.scenario
        refs = self._selection.refs
        if not scenario.is_family:
            return []
        if not any(each.ref in refs for each in scenario.elements):
            for owners in (scenario.nodes, scenario.edges):
                if copies := [each for each in owners if each.ref in refs and is_copy(each)]:
                    return list(copies)
        return self._elements if any(is_copy(each) or each.arrives for each in self._elements[:1]) else []

    def _show_rule(self) -> None:
        scenario = self._document.scenario
        first = self._rule_owners[0]
        assert first.origin
        number = first.origin.rule
        count = sum(each.origin is not None and each.origin.rule == number for each in scenario.nodes + scenario.edges)
        self.rule.show_rule_of(self._rule_owners)
        self.detach.setVisible(is_copy(first))
        self._copy_count.setText(counted(count, "copy", "copies") if is_copy(first) else "")
        if is_copy(first):
            name = scenario.rules[number].label
            self._title.set_texts(f"{'Edges' if isinstance(first, Edge) else 'Vertices'} {name}", name)
        rules = {each.origin.rule for each in self._rule_owners if each.origin}
        self._advice.setText(f"A change sets all {len(rules)} selected rules.")
        self._advice.setVisible(len(rules) > 1)

    def _default_elements(self) -> list[Element]:
        """The one element to show while none is selected: the last shown if it still exists, or else the first."""
        elements = self._document.scenario.elements
        if self._elements:
            shown = self._elements[0].ref
            for each in elements:
                if each.ref == shown:
                    return [each]
        return list(elements[:1])

    def _selected_elements(self) -> list[Element]:
        """The selected elements. Where buyers arrive with edges, a selected buyer stands for its edges."""
        scenario = self._document.scenario
        refs = self._selection.refs
        if not refs:
            return []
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
            text = cell_text(scenario, self._buyers[0], "budget")
            if text and not is_plain_number(text):
                self.budget.show_expression("budget", text)
            elif budget is None:
                self.budget.show_number("budget", top, (0, top), "none")
            else:
                self.budget.show_number("budget", budget, (0, top), "")
            self.budget.setToolTip(tooltip_text(f"The budget of {self._buyers[0].id}"))

    def _budget_edit(self, budget: float) -> Edit:
        refs = [buyer.ref for buyer in self._buyers if not buyer.budget_quantity or buyer is self._buyers[0]]
        return partial(change, refs=refs, budget=budget, budget_quantity=None)

    def _typed_budget_edit(self, text: str) -> Edit:
        text = "" if text.strip() == "none" else text
        return partial(set_cells, cells={(buyer.ref, "budget"): text for buyer in self._buyers})

    def _show_value(self, value: Distribution, *, keep_text: bool) -> None:
        self.kind.show_choice(value.kind, value.kind)
        if not keep_text:
            self.text.setText(value.written or str(value))
            self.text.setCursorPosition(0)
            self._show_problem("")
        names = () if self._has_expression or self._rule_owners else value.parameter_names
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

    def _typed_parameter_edit(self, position: int, text: str) -> Edit:
        value = self._elements[0].distribution
        arguments = list(map(expression_text, value.exact_parameters()))
        arguments[position] = text
        return _text_edit(self._elements, value.join_arguments(arguments))

    def _read_text(self) -> None:
        if not self._elements or not self.text.isModified():
            return
        text = self.text.text()
        self.text.setModified(False)
        try:
            if apply_typed(self._document, self, "Change distribution", _text_edit(self._elements, text), self._refuse):
                self.revert_text()
        except InputError as error:
            self._refuse(error)

    def _refuse(self, error: InputError) -> None:
        if self._elements:
            self._show_problem(f"{error} It stays {self._elements[0].distribution.label}."[:_MAX_MESSAGE_LENGTH])

    def _set_kind(self, kind: str) -> None:
        value = distribution_edits.as_kind(self._elements[0].distribution, kind)
        self._document.edit("Change distribution", self._value_edit(value))

    def _unpin(self) -> None:
        self._document.edit("Unpin", partial(unpin, refs=[each.ref for each in self._elements]))

    def _detach(self) -> None:
        self._document.edit("Detach copies", partial(detach, refs={each.ref for each in self._rule_owners}))

    def _apply_to_all(self) -> None:
        scenario = self._document.scenario
        text = cell_text(scenario, self._elements[0], "value")
        self._document.edit("Apply to all", _text_edit(scenario.elements, text))


def _text_edit(elements: Iterable[Element], text: str) -> Edit:
    return partial(set_cells, cells={(each.ref, "value"): text for each in elements})
