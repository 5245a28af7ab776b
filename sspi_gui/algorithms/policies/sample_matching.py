"""The offline half of Algorithms 1, 3, 5 and 6: a greedy matching on the samples, and the prices that it sets."""

from collections.abc import Generator, Iterator

import numpy as np

from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.kernels.edge_phase import first_fit
from sspi_gui.model.arrays import Bools, Floats
from sspi_gui.model.draws import UNPRICED, UNPRICED_RANK, Draws, Tagged
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import PRICES, SAMPLES, Line, Mark, Marks, MarkStyle, MoveAnimation, Part, Step

LINES = (
    Line("sort", SAMPLES, 0, "for each edge, largest sample first"),
    Line("take", SAMPLES, 1, "if both ends are free, take it"),
    Line("price", PRICES, 0, "a taken sample prices both its ends"),
    Line("unpriced", PRICES, 0, "every other vertex costs 0"),
)
PANES = ("Greedy on the samples", "Prices", "Online selection")
PHASES = ("Greedy pass", "Prices", "Online selection")

Prices = dict[int, Tagged]


def greedy_prices(narrator: Narrator) -> Generator[Step, None, tuple[list[int], Prices]]:
    """Returns the edges of M_S in the order taken, and each vertex's price."""
    matched_by: dict[int, int] = {}
    greedy: list[int] = []
    weight = 0.0
    for edge in narrator.draw.by_sample():
        ends = narrator.instance.ends[edge]
        if taken_ends := [end for end in ends if end in matched_by]:
            yield _skipped(narrator, edge, taken_ends[0], matched_by[taken_ends[0]])
            continue
        greedy.append(edge)
        weight += narrator.draw.samples[edge].value
        yield _taken(narrator, edge, weight, matched_by)
        matched_by |= dict.fromkeys(ends, edge)
    prices = dict.fromkeys(range(len(narrator.instance.node_ids)), UNPRICED)
    yield from post_prices(narrator, [(edge, edge) for edge in greedy], prices)
    return greedy, prices


def post_prices(narrator: Narrator, taken: list[tuple[int, int]], prices: Prices) -> Iterator[Step]:
    """Each taken (element, edge) prices those ends of the edge that ``prices`` has a place for."""
    for element, edge in taken:
        ends = [end for end in narrator.instance.ends[edge] if end in prices]
        prices |= dict.fromkeys(ends, narrator.draw.samples[element])
        price = Mark(MarkStyle.PRICE, narrator.sample(element))
        marks: Marks = {(PRICES, Part.BADGE, end): price for end in ends}
        moves = tuple(MoveAnimation(price, narrator.target(SAMPLES, element), badge) for badge in marks)
        marks[PRICES, Part.EDGE, edge] = Mark(MarkStyle.ECHO)
        caption = f"The sample {price.text} of {narrator.name(element)} becomes the price of "
        caption += f"{listed(map(narrator.node, ends))}."
        yield Step(PRICES, "price", caption, marks, ((SAMPLES, Part.EDGE, edge), (PRICES, Part.EDGE, edge)), moves)
    if unpriced := [node for node, price in prices.items() if price is UNPRICED]:
        marks = {(PRICES, Part.BADGE, node): Mark(MarkStyle.ASKING, "0") for node in unpriced}
        cost = "it costs" if len(unpriced) == 1 else "they cost"
        yield Step(PRICES, "unpriced", f"No sample took {listed(map(narrator.node, unpriced))}, so {cost} 0.", marks)


def greedy_price_ranks(instance: Instance, draws: Draws) -> tuple[Bools, Floats]:
    """The kernel: which edges M_S takes, and for each edge the key of the dearer of its two prices."""
    taken = first_fit(instance, descending(draws.ranks[0]))
    return taken, dearer_price(instance, taken, draws.ranks[0], UNPRICED_RANK)


def dearer_price(instance: Instance, taken: Bools, samples: Floats, unpriced: float) -> Floats:
    """For each edge, the larger of the samples, or of their keys, that priced its ends."""
    first, second = instance.end_arrays
    count = taken.shape[1]
    prices = np.full((len(instance.node_ids), count), unpriced)
    cells = np.flatnonzero(taken)
    edges = cells // count
    set_by = samples.take(cells)
    for ends in (first, second):
        prices.ravel()[cells + (ends[edges] - edges) * count] = set_by
    return np.asarray(np.maximum(prices[first], prices[second]))


def descending(ranks: Floats) -> np.ndarray:
    """Each column's rows, largest key first."""
    return np.ascontiguousarray(np.argsort(np.ascontiguousarray(ranks.T), axis=1).T[::-1])


def _taken(narrator: Narrator, edge: int, weight: float, matched_by: dict[int, int]) -> Step:
    instance = narrator.instance
    samples = narrator.draw.samples
    caption = f"{narrator.name(edge)} has the largest sample left, {narrator.sample(edge)}, "
    caption += "and both its ends are free: taken."
    tied = [
        rival
        for end in instance.ends[edge]
        for rival in instance.incident[end]
        if rival != edge and samples[rival].value == samples[edge].value
        if not any(other in matched_by for other in instance.ends[rival])
    ]
    if tied:
        caption += f" It ties with {narrator.name(tied[0])}, and its random tag puts it first."
    marks = narrator.marks(SAMPLES, edge, narrator.sample_mark(edge, MarkStyle.TAKEN)) | narrator.ends(
        SAMPLES, edge, MarkStyle.TAKEN
    )
    marks |= narrator.summary(SAMPLES, f"matching {narrator.number(weight)}")
    return Step(SAMPLES, "take", caption, marks, (narrator.target(SAMPLES, edge),))


def _skipped(narrator: Narrator, edge: int, end: int, rival: int) -> Step:
    caption = f"{narrator.name(edge)} is next with {narrator.sample(edge)}, "
    caption += f"but {narrator.name(rival)} took {narrator.node(end)}: skipped."
    if narrator.draw.samples[edge].value == narrator.draw.samples[rival].value:
        caption += f" Their samples tie, and the random tags put {narrator.name(rival)} first."
    marks = narrator.marks(SAMPLES, edge, narrator.sample_mark(edge, MarkStyle.FADED))
    return Step(SAMPLES, "sort", caption, marks, (narrator.target(SAMPLES, edge),))
