"""The captions of Algorithm 1."""

from collections.abc import Iterator

from sspi_gui.algorithms.captions.captions import Captions
from sspi_gui.algorithms.captions.greedy_prices import GREEDY_LINES, GREEDY_PANES, GREEDY_PHASES, greedy_steps
from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import ONLINE, PRICES, Line, Mark, Marks, MarkStyle, Part, Pseudocode, Step

Prices = dict[int, Drawn]


class EdgeArrivalsCaptions(Captions):
    """One step for each arriving edge: below its price, blocked or accepted."""

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        return Pseudocode(
            "Algorithm 1",
            GREEDY_PANES,
            GREEDY_PHASES,
            (
                *GREEDY_LINES,
                Line("arrive", ONLINE, 0, "for each edge, as it arrives"),
                Line("beats", ONLINE, 1, "if its reward beats both prices"),
                Line("free", ONLINE, 2, "and both ends are free"),
                Line("accept", ONLINE, 3, "accept it"),
            ),
            (
                (MarkStyle.ACCEPTED, "accepted"),
                (MarkStyle.BELOW, "below its price"),
                (MarkStyle.BLOCKED, "beat its price, but blocked"),
            ),
        )

    def steps(self) -> Iterator[Step]:
        narrator = self.narrator
        prices = self.result.node_prices
        eligible = set(self.result.edges(self.result.eligible))
        matched: set[int] = set()
        yield from greedy_steps(narrator, self.result)
        for edge, taken, total in self.result.turns:
            ends = self.instance.ends[edge]
            if taken:
                matched.update(ends)
                yield _accepted(narrator, edge, prices, total)
            elif edge in eligible and matched.intersection(ends):
                yield _blocked(narrator, edge, prices, [end for end in ends if end in matched])
            else:
                yield _below(narrator, edge, prices)


def _below(narrator: Narrator, edge: int, prices: Prices) -> Step:
    if edge in narrator.watched_elements:
        return narrator.watched(edge, [edge])
    dearer = max(narrator.instance.ends[edge], key=prices.__getitem__)
    verdict = f"It does not beat the price of {narrator.node(dearer)}, {narrator.number(prices[dearer])}: refused."
    marks = narrator.reward_marks(edge, MarkStyle.BELOW) | narrator.card(edge, MarkStyle.BELOW, "below price")
    return _arrival(narrator, edge, prices, "beats", verdict, marks)


def _blocked(narrator: Narrator, edge: int, prices: Prices, taken: list[int]) -> Step:
    verb = "is" if len(taken) == 1 else "are"
    reason = f"{listed(map(narrator.node, taken))} {verb} taken"
    marks = narrator.reward_marks(edge, MarkStyle.BLOCKED)
    marks |= narrator.card(edge, MarkStyle.BLOCKED, f"{narrator.node(taken[0])} is taken")
    return _arrival(narrator, edge, prices, "free", f"{_beats(narrator, edge, prices)}, but {reason}: blocked.", marks)


def _accepted(narrator: Narrator, edge: int, prices: Prices, total: float) -> Step:
    marks = narrator.reward_marks(edge, MarkStyle.ACCEPTED)
    marks |= narrator.card(edge, MarkStyle.ACCEPTED, narrator.reward(edge))
    marks |= narrator.ends(ONLINE, edge, MarkStyle.ACCEPTED) | narrator.collected(total)
    verdict = f"{_beats(narrator, edge, prices)} and both ends are free: accepted."
    return _arrival(narrator, edge, prices, "accept", verdict, marks)


def _beats(narrator: Narrator, edge: int, prices: Prices) -> str:
    return f"It beats both prices ({listed(narrator.number(prices[end]) for end in narrator.instance.ends[edge])})"


def _arrival(narrator: Narrator, edge: int, prices: Prices, line: str, verdict: str, marks: Marks) -> Step:
    dearer = max(narrator.instance.ends[edge], key=prices.__getitem__)
    price = prices[dearer]
    caption = f"{narrator.name(edge)} arrives with reward {narrator.reward(edge)}. {verdict}{narrator.tie(edge, price)}"
    asked = (PRICES, Part.EDGE, edge)
    offered = (ONLINE, Part.EDGE, edge)
    move = narrator.price_move((PRICES, Part.BADGE, dearer), price, offered)
    transient_marks = {asked: Mark(MarkStyle.PRICE_OUTLINE, f"needs {narrator.number(price)}")}
    return Step(ONLINE, line, caption, marks, (asked, offered), (move,), transient_marks, edge)
