"""The captions of Algorithms 3 and 6, in which a buyer tries one edge."""

from collections.abc import Iterator

from sspi_gui.algorithms.captions.buyers import LEGEND, Visit
from sspi_gui.algorithms.captions.captions import Captions
from sspi_gui.algorithms.captions.greedy_prices import (
    GREEDY_LINES,
    GREEDY_PANES,
    GREEDY_PHASES,
    greedy_steps,
    price_steps,
)
from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import ONLINE, SAMPLES, Line, Mark, MarkStyle, Part, Pseudocode, Step

ONE_TRY_LINES = (
    Line("free", ONLINE, 1, "if that item is still unsold"),
    Line("accept", ONLINE, 2, "match them"),
)


class BuyerArrivalsCaptions(Captions):
    """Two steps for each buyer: what it reveals, and how its try ends."""

    why = "its best edge above the prices"

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        return Pseudocode(
            "Algorithm 3",
            GREEDY_PANES,
            GREEDY_PHASES,
            (
                *GREEDY_LINES,
                Line("arrive", ONLINE, 0, "for each buyer, as it arrives"),
                Line("choose", ONLINE, 1, "pick its best edge above both prices"),
                *ONE_TRY_LINES,
            ),
            LEGEND,
        )

    def steps(self) -> Iterator[Step]:
        yield from self.offline_steps()
        tried = {self.instance.ends[edge][0]: edge for edge in self.result.edges(self.result.eligible)}
        for arrival, taken, total in self.result.turns:
            visit = Visit(self.narrator, arrival, self.result.node_prices)
            if visit.is_watched:
                yield visit.watched()
                continue
            yield visit.reveal()
            if visit.buyer in tried:
                yield visit.one_try(tried[visit.buyer], self.why, not taken, total)
            else:
                yield visit.nothing_affordable()

    def offline_steps(self) -> Iterator[Step]:
        """The steps before anything arrives."""
        return greedy_steps(self.narrator, self.result)


class TransversalCaptions(BuyerArrivalsCaptions):
    """The steps of Algorithm 6: those of Algorithm 3, after a pass over the buyers in place of the edges."""

    why = "the first item whose prices it beats"

    @classmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        return Pseudocode(
            "Algorithm 6",
            GREEDY_PANES,
            GREEDY_PHASES,
            (
                Line("sort", SAMPLES, 0, "for each buyer, largest sample first"),
                Line("take", SAMPLES, 1, "it takes its first free item"),
                *GREEDY_LINES[2:],
                Line("arrive", ONLINE, 0, "for each buyer, as it arrives"),
                Line("choose", ONLINE, 1, "pick the first item it can afford"),
                *ONE_TRY_LINES,
            ),
            LEGEND,
        )

    def offline_steps(self) -> Iterator[Step]:
        edge_of = {self.instance.element_of_edge(edge): edge for edge in self.result.edges(self.result.greedy)}
        holders: dict[int, int] = {}
        weight = 0.0
        for element in self.narrator.draw.by_sample():
            edge = edge_of.get(element)
            if edge is not None:
                holders[self.instance.ends[edge][1]] = element
                weight += self.narrator.draw.samples[element]
            yield _sample_step(self.narrator, element, edge, weight, holders)
        yield from price_steps(self.narrator, self.result)


def _sample_step(narrator: Narrator, element: int, edge: int | None, weight: float, holders: dict[int, int]) -> Step:
    instance = narrator.instance
    samples = narrator.draw.samples
    opening = f"{narrator.name(element)} is next with sample {narrator.sample(element)}"
    focus = (narrator.target(SAMPLES, element),)
    items = [instance.ends[each][1] for each in instance.incident[instance.buyers[element]]]
    other_holders = {holders[item] for item in items if item in holders} - {element}
    tied = [holder for holder in other_holders if samples[holder].value == samples[element].value]
    tie = f" It ties with {narrator.name(min(tied))}, whose random tag came first." if tied else ""
    if edge is None:
        marks = narrator.marks(SAMPLES, element, narrator.sample_mark(element, MarkStyle.FADED))
        return Step(SAMPLES, "sort", f"{opening}, but has no free item: skipped.{tie}", marks, focus)
    marks = narrator.marks(SAMPLES, element, narrator.sample_mark(element, MarkStyle.TAKEN))
    marks |= narrator.ends(SAMPLES, edge, MarkStyle.TAKEN)
    marks[SAMPLES, Part.EDGE, edge] = Mark(MarkStyle.TAKEN)
    marks |= narrator.summary(SAMPLES, f"matching {narrator.number(weight)}")
    item = narrator.node(instance.ends[edge][1])
    caption = f"{opening}, and takes {item}, its first free item in the item order.{tie}"
    return Step(SAMPLES, "take", caption, marks, focus)
