"""The numbers, names and marks that all captions share."""

import math
from collections.abc import Iterable, Sequence
from copy import copy

from sspi_gui.model.drawn import Drawn
from sspi_gui.model.draws import Draw
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import digits_beside, distinct_labels, short_text
from sspi_gui.model.steps import ONLINE, SAMPLES, SIGNS, Mark, Marks, MarkStyle, MoveAnimation, Part, Step, Target

TIE = " The values tie, so their random tags decide."


class Narrator:
    """Writes one draw's numbers with enough digits to tell them apart, and builds the marks that show them."""

    def __init__(self, instance: Instance, draw: Draw) -> None:
        self.instance = instance
        self.draw = draw
        self.watched_elements: frozenset[int] = frozenset()
        self._labels = distinct_labels([0.0, *(each.value for each in draw.samples + draw.rewards)])
        self._largest = max(self._labels)

    def about(self, draw: Draw, watched: Iterable[int]) -> "Narrator":
        """The same labels for the draw as a secretary sees it."""
        other = copy(self)
        other.draw = draw
        other.watched_elements = frozenset(watched)
        return other

    def beats(self, element: int, price: Drawn) -> bool:
        """Whether an element's reward is above a price, and may be selected."""
        return element not in self.watched_elements and self.draw.rewards[element] > price

    def number(self, number: float) -> str:
        """The label of a sample, a reward, a price or a total."""
        value = float(number)
        if math.isinf(value):
            return "∞"
        return self._labels.get(value) or short_text(value, digits_beside(value, self._largest))

    def sample(self, element: int) -> str:
        return self.number(self.draw.samples[element])

    def reward(self, element: int) -> str:
        return self.number(self.draw.rewards[element])

    def name(self, element: int) -> str:
        return self.instance.element_ids[element]

    def node(self, node: int) -> str:
        return self.instance.node_ids[node]

    def tie(self, element: int, price: Drawn) -> str:
        """A sentence to add when the element's reward equals the price that it is held against."""
        if self.draw.rewards[element].value != price.value or element in self.watched_elements:
            return ""
        return TIE if price.tag >= 0 else " Even a reward of 0 beats no price at all."

    def target(self, pane: int, element: int) -> Target:
        """Where an element's number is written."""
        nodes = self.instance.element_nodes
        return (pane, Part.BADGE, nodes[element]) if nodes else (pane, Part.EDGE, element)

    def marks(self, pane: int, element: int, mark: Mark) -> Marks:
        target = self.target(pane, element)
        if target[1] == Part.EDGE:
            return {target: mark}
        return {target: mark, (pane, Part.NODE, target[2]): Mark(mark.style, block=mark.block)}

    def sample_mark(self, element: int, style: MarkStyle = MarkStyle.PLAIN, block: int = -1) -> Mark:
        return Mark(style, self.sample(element), self.draw.samples[element].value, block)

    def reward_marks(self, element: int, style: MarkStyle) -> Marks:
        text = f"{SIGNS.get(style, '')} {self.reward(element)}".strip()
        return self.marks(ONLINE, element, Mark(style, text, self.draw.rewards[element].value))

    def ends(self, pane: int, edge: int, style: MarkStyle) -> Marks:
        return {(pane, Part.NODE, end): Mark(style) for end in self.instance.ends[edge]}

    def summary(self, pane: int, text: str) -> Marks:
        return {(pane, Part.SUMMARY, 0): Mark(text=text)}

    def collected(self, value: float, pane: int = ONLINE) -> Marks:
        return self.summary(pane, f"collected {self.number(value)}")

    def card(self, arrival: int, style: MarkStyle, text: str) -> Marks:
        return {(ONLINE, Part.CARD, arrival): Mark(style, f"{SIGNS.get(style, '')} {text}".strip())}

    def price_move(self, source: Target, price: Drawn, destination: Target) -> MoveAnimation:
        return MoveAnimation(Mark(MarkStyle.PRICE, self.number(price)), source, destination)

    def opening(self) -> Step:
        noun = self.instance.setting.element_noun
        marks: Marks = {}
        for element in range(len(self.draw.samples)):
            marks[self.target(SAMPLES, element)] = self.sample_mark(element)
            marks[self.target(ONLINE, element)] = Mark(MarkStyle.FADED, "?")
        caption = f"Each {noun} shows one sample of its distribution. Its real reward stays hidden until it arrives."
        return Step(SAMPLES, "", caption if marks else f"There is no {noun} yet, so there is nothing to choose.", marks)

    def arrival(self, element: int, line: str, caption: str, style: MarkStyle, card: str) -> Step:
        """The verdict on an element that arrives by itself."""
        marks = self.reward_marks(element, style) | self.card(element, style, card)
        return Step(ONLINE, line, caption, marks, (self.target(ONLINE, element),), arrival=element)

    def watched(self, arrival: int, elements: Sequence[int]) -> Step:
        """An arrival that brings nothing but watched elements."""
        marks = self.card(arrival, MarkStyle.WATCHED, "watched")
        for element in elements:
            marks |= self.reward_marks(element, MarkStyle.WATCHED)
        rewards = listed(self.reward(element) for element in elements)
        caption = (
            f"{self.instance.arrival_ids[arrival]} arrives, but was watched and must be refused: {rewards} is lost."
        )
        focus = tuple(self.target(ONLINE, element) for element in elements)
        return Step(ONLINE, "watched", caption, marks, focus, arrival=arrival)


def listed(words: Iterable[str], most: int = 5) -> str:
    """``a, b and c``, cut short after ``most``."""
    names = list(words)
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
