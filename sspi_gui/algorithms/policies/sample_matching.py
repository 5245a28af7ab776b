"""The offline half of Algorithms 1, 3, 5 and 6: a greedy matching on the samples, and the prices that it sets."""

from collections.abc import Generator, Iterator

import numpy as np

from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.kernels.edge_phase import first_fit
from sspi_gui.model.arrays import Bools, Floats
from sspi_gui.model.draws import UNPRICED, UNPRICED_KEY, Draws, Tagged
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import PRICES, SAMPLES, Flight, Line, Mark, Marks, Part, Step, Tone

LINES = (
    Line("sort", SAMPLES, 0, "for each edge, largest sample first"),
    Line("take", SAMPLES, 1, "if both ends are free, take it"),
    Line("price", PRICES, 0, "a taken sample prices both its ends"),
    Line("unpriced", PRICES, 0, "every other vertex costs 0"),
)
PANES = ("Greedy on the samples", "Prices", "Online selection")
PHASES = ("Greedy pass", "Prices", "Online selection")

Prices = dict[int, Tagged]


def greedy_prices(tell: Narrator) -> Generator[Step, None, tuple[list[int], Prices]]:
    """Returns the edges of M_S in the order taken, and each vertex's price."""
    matched_by: dict[int, int] = {}
    greedy: list[int] = []
    weight = 0.0
    for edge in tell.draw.by_sample():
        ends = tell.instance.ends[edge]
        if taken_ends := [end for end in ends if end in matched_by]:
            yield _skipped(tell, edge, taken_ends[0], matched_by[taken_ends[0]])
            continue
        greedy.append(edge)
        weight += tell.draw.samples[edge].value
        yield _taken(tell, edge, weight, matched_by)
        matched_by |= dict.fromkeys(ends, edge)
    prices = dict.fromkeys(range(len(tell.instance.node_ids)), UNPRICED)
    yield from post_prices(tell, [(edge, edge) for edge in greedy], prices)
    return greedy, prices


def post_prices(tell: Narrator, taken: list[tuple[int, int]], prices: Prices) -> Iterator[Step]:
    """Each taken (element, edge) prices those ends of the edge that ``prices`` has a place for."""
    for element, edge in taken:
        ends = [end for end in tell.instance.ends[edge] if end in prices]
        prices |= dict.fromkeys(ends, tell.draw.samples[element])
        price = Mark(Tone.PRICE, tell.sample(element))
        marks: Marks = {(PRICES, Part.BADGE, end): price for end in ends}
        flights = tuple(Flight(price, tell.target(SAMPLES, element), badge) for badge in marks)
        marks[PRICES, Part.EDGE, edge] = Mark(Tone.ECHO)
        caption = (
            f"The sample {price.text} of {tell.name(element)} becomes the price of {listed(map(tell.node, ends))}."
        )
        yield Step(PRICES, "price", caption, marks, ((SAMPLES, Part.EDGE, edge), (PRICES, Part.EDGE, edge)), flights)
    if unpriced := [node for node, price in prices.items() if price is UNPRICED]:
        marks = {(PRICES, Part.BADGE, node): Mark(Tone.ASKING, "0") for node in unpriced}
        cost = "it costs" if len(unpriced) == 1 else "they cost"
        yield Step(PRICES, "unpriced", f"No sample took {listed(map(tell.node, unpriced))}, so {cost} 0.", marks)


def greedy_price_keys(instance: Instance, draws: Draws) -> tuple[Bools, Floats]:
    """The kernel: which edges M_S takes, and for each edge the key of the dearer of its two prices."""
    taken = first_fit(instance, descending(draws.keys[0]))
    return taken, dearer_price(instance, taken, draws.keys[0], UNPRICED_KEY)


def dearer_price(instance: Instance, taken: Bools, samples: Floats, unpriced: float) -> Floats:
    """For each edge, the larger of the samples, or of their keys, that priced its ends."""
    (first, second), count = instance.end_arrays, taken.shape[1]
    prices = np.full((len(instance.node_ids), count), unpriced)
    cells = np.flatnonzero(taken)
    edges, set_by = cells // count, samples.take(cells)
    for ends in (first, second):
        prices.ravel()[cells + (ends[edges] - edges) * count] = set_by
    return np.asarray(np.maximum(prices[first], prices[second]))


def descending(keys: Floats) -> np.ndarray:
    """Each column's rows, largest key first."""
    return np.ascontiguousarray(np.argsort(np.ascontiguousarray(keys.T), axis=1).T[::-1])


def _taken(tell: Narrator, edge: int, weight: float, matched_by: dict[int, int]) -> Step:
    instance, samples = tell.instance, tell.draw.samples
    caption = f"{tell.name(edge)} has the largest sample left, {tell.sample(edge)}, and both its ends are free: taken."
    tied = [
        rival
        for end in instance.ends[edge]
        for rival in instance.incident[end]
        if rival != edge and samples[rival].value == samples[edge].value
        if not any(other in matched_by for other in instance.ends[rival])
    ]
    if tied:
        caption += f" It ties with {tell.name(tied[0])}, and its random tag puts it first."
    marks = tell.marks(SAMPLES, edge, tell.sample_mark(edge, Tone.TAKEN)) | tell.ends(SAMPLES, edge, Tone.TAKEN)
    marks |= tell.summary(SAMPLES, f"matching {tell.number(weight)}")
    return Step(SAMPLES, "take", caption, marks, (tell.target(SAMPLES, edge),))


def _skipped(tell: Narrator, edge: int, end: int, rival: int) -> Step:
    caption = (
        f"{tell.name(edge)} is next with {tell.sample(edge)}, but {tell.name(rival)} took {tell.node(end)}: skipped."
    )
    if tell.draw.samples[edge].value == tell.draw.samples[rival].value:
        caption += f" Their samples tie, and the random tags put {tell.name(rival)} first."
    marks = tell.marks(SAMPLES, edge, tell.sample_mark(edge, Tone.FADED))
    return Step(SAMPLES, "sort", caption, marks, (tell.target(SAMPLES, edge),))
