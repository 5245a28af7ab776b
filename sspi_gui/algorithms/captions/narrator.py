"""The numbers, names and marks that all captions share."""

from collections.abc import Iterable, Sequence
from copy import copy

from sspi_gui.algorithms.captions.number_labels import NumberLabels
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.draws import Draw
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import ONLINE, SAMPLES, SIGNS, Mark, Marks, MarkStyle, MoveAnimation, Part, Step, Target
from sspi_gui.model.symbolic_draw import epsilon_of, shown_budgets

TIE = " The values tie, so their random tags decide."


class Narrator:
    """Writes one draw's numbers with enough digits to tell them apart, and builds the marks that show them."""

    def __init__(self, instance: Instance, draw: Draw) -> None:
        self.instance = instance
        self.draw = draw
        self.watched_elements: frozenset[int] = frozenset()
        # Those whose samples the policy leaves out.
        self.unseen_elements: frozenset[int] = frozenset()
        self.budgets = shown_budgets(instance)
        self._epsilon = epsilon_of(instance)
        self._labels = NumberLabels(draw.samples + draw.rewards, self._epsilon)

    def about(self, draw: Draw, watched: Iterable[int]) -> "Narrator":
        """A narrator with the same labels, for the draw as a secretary sees it."""
        other = copy(self)
        other.draw = draw
        other.watched_elements = frozenset(watched)
        return other

    def sampled_elements(self) -> list[int]:
        """The elements of the greedy pass, largest sample first."""
        return [element for element in self.draw.by_sample() if element not in self.unseen_elements]

    def beats(self, element: int, price: Drawn) -> bool:
        """Whether an element's reward is above a price, and may be selected."""
        return element not in self.watched_elements and self.draw.rewards[element] > price

    def number(self, number: float) -> str:
        """The label of a sample, a reward, a price or a total."""
        return self._labels(number)

    def apart(self, first: float, second: float) -> tuple[str, str]:
        """The labels of two totals, made longer if they differ and would look the same."""
        labels = self._labels
        if first != second and labels(first) == labels(second):
            labels = NumberLabels([first, second], self._epsilon)
        return labels(first), labels(second)

    def sample(self, element: int) -> str:
        """The label of an element's sample."""
        return self.number(self.draw.samples[element])

    def reward(self, element: int) -> str:
        """The label of an element's reward."""
        return self.number(self.draw.rewards[element])

    def name(self, element: int) -> str:
        """An element's id as it is drawn."""
        return self.instance.element_labels[element]

    def node(self, node: int) -> str:
        """A node's id as it is drawn."""
        return self.instance.node_labels[node]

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
        """Puts a mark on an element. If the element is a node, both its badge and the node get the style."""
        target = self.target(pane, element)
        if target[1] == Part.EDGE:
            return {target: mark}
        return {target: mark, (pane, Part.NODE, target[2]): Mark(mark.style, block=mark.block)}

    def sample_mark(self, element: int, style: MarkStyle = MarkStyle.PLAIN, block: int = -1) -> Mark:
        """A mark that shows an element's sample."""
        return Mark(style, self.sample(element), float(self.draw.samples[element]), block)

    def reward_marks(self, element: int, style: MarkStyle) -> Marks:
        """The marks that show an element's reward in the online pane, after the style's sign."""
        text = f"{SIGNS.get(style, '')} {self.reward(element)}".strip()
        return self.marks(ONLINE, element, Mark(style, text, float(self.draw.rewards[element])))

    def ends(self, pane: int, edge: int, style: MarkStyle) -> Marks:
        """The marks that give both ends of an edge a style."""
        return {(pane, Part.NODE, end): Mark(style) for end in self.instance.ends[edge]}

    def summary(self, pane: int, text: str) -> Marks:
        """The mark that sets a pane's summary line."""
        return {(pane, Part.SUMMARY, 0): Mark(text=text)}

    def collected(self, value: float, pane: int = ONLINE) -> Marks:
        """The summary line that shows the policy's total so far."""
        return self.summary(pane, f"collected {self.number(value)}")

    def card(self, arrival: int, style: MarkStyle, text: str) -> Marks:
        """The mark that writes a verdict on an arrival's card, after the style's sign."""
        return {(ONLINE, Part.CARD, arrival): Mark(style, f"{SIGNS.get(style, '')} {text}".strip())}

    def price_move(self, source: Target, price: Drawn, destination: Target) -> MoveAnimation:
        """The animation that carries a price from one place to another."""
        return MoveAnimation(Mark(MarkStyle.PRICE, self.number(price)), source, destination)

    def opening(self) -> Step:
        """The first step of every run, which shows the samples and hides the rewards."""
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
        """The step that refuses an arrival whose elements were all watched."""
        marks = self.card(arrival, MarkStyle.WATCHED, "watched")
        for element in elements:
            marks |= self.reward_marks(element, MarkStyle.WATCHED)
        rewards = listed(self.reward(element) for element in elements)
        caption = (
            f"{self.instance.arrival_labels[arrival]} arrives, but was watched and must be refused: {rewards} is lost."
        )
        focus = tuple(self.target(ONLINE, element) for element in elements)
        return Step(ONLINE, "watched", caption, marks, focus, arrival=arrival)


def named_amount(name: str, amount: str) -> str:
    """An item with what it is worth, for a card. A colon keeps a formula from running into the name."""
    return f"{name}: {amount}" if "ε" in amount else f"{name} {amount}"


def listed(words: Iterable[str], max_count: int = 5) -> str:
    """Joins words as ``a, b and c``. Of more than ``max_count``, the last ones become "3 more"."""
    names = list(words)
    if len(names) > max_count:
        names[max_count - 1 :] = [f"{len(names) - max_count + 1} more"]
    all_but_last = ", ".join(names[:-1])
    return " and ".join(part for part in [all_but_last, *names[-1:]] if part)
