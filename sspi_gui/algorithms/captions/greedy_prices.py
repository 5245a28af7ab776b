"""The steps of the greedy pass and of the prices, which Algorithms 1, 3, 5, 6 and 7 share."""

from collections.abc import Iterator

from sspi_gui.algorithms.captions.narrator import Narrator, listed
from sspi_gui.algorithms.run_result import RunResult
from sspi_gui.model.drawn import UNPRICED
from sspi_gui.model.steps import PRICES, SAMPLES, Line, Mark, Marks, MarkStyle, MoveAnimation, Part, Step

GREEDY_LINES = (
    Line("sort", SAMPLES, 0, "for each edge, largest sample first"),
    Line("take", SAMPLES, 1, "if both ends are free, take it"),
    Line("price", PRICES, 0, "a taken sample prices both its ends"),
    Line("unpriced", PRICES, 0, "every other vertex costs 0"),
)
GREEDY_PANES = ("Greedy on the samples", "Prices", "Online selection")
GREEDY_PHASES = ("Greedy pass", "Prices", "Online selection")


def greedy_steps(narrator: Narrator, result: RunResult) -> Iterator[Step]:
    """A step for each edge of the greedy matching's pass, and then the prices."""
    greedy = set(result.edges(result.greedy))
    matched_by: dict[int, int] = {}
    weight = 0.0
    for edge in narrator.sampled_elements():
        if edge in greedy:
            weight += narrator.draw.samples[edge]
            yield _taken(narrator, edge, weight, matched_by)
            matched_by |= dict.fromkeys(narrator.instance.ends[edge], edge)
        else:
            yield _skipped(narrator, edge, matched_by)
    yield from price_steps(narrator, result)


def price_steps(narrator: Narrator, result: RunResult) -> Iterator[Step]:
    """A step for each greedy edge, whose sample moves to the ends that have a price, and one for the rest."""
    prices = result.node_prices
    for edge in result.edges(result.greedy):
        element = narrator.instance.element_of_edge(edge)
        ends = [end for end in narrator.instance.ends[edge] if end in prices]
        price = Mark(MarkStyle.PRICE, narrator.number(prices[ends[0]]))
        marks: Marks = {(PRICES, Part.BADGE, end): price for end in ends}
        moves = tuple(MoveAnimation(price, narrator.target(SAMPLES, element), badge) for badge in marks)
        marks[PRICES, Part.EDGE, edge] = Mark(MarkStyle.TAKEN_REMINDER)
        names = listed(map(narrator.node, ends))
        caption = f"The sample {narrator.sample(element)} of {narrator.name(element)} becomes the price of {names}."
        yield Step(PRICES, "price", caption, marks, ((SAMPLES, Part.EDGE, edge), (PRICES, Part.EDGE, edge)), moves)
    if unpriced := [node for node, price in prices.items() if price is UNPRICED]:
        marks = {(PRICES, Part.BADGE, node): Mark(MarkStyle.PRICE_OUTLINE, "0") for node in unpriced}
        cost = "it costs" if len(unpriced) == 1 else "they cost"
        yield Step(PRICES, "unpriced", f"No sample took {listed(map(narrator.node, unpriced))}, so {cost} 0.", marks)


def _taken(narrator: Narrator, edge: int, weight: float, matched_by: dict[int, int]) -> Step:
    instance = narrator.instance
    samples = narrator.draw.samples
    caption = f"{narrator.name(edge)} has the largest sample left, {narrator.sample(edge)}, "
    caption += "and both its ends are free: taken."
    tied = [
        neighbour
        for end in instance.ends[edge]
        for neighbour in instance.incident[end]
        if neighbour != edge and neighbour not in narrator.unseen_elements
        if samples[neighbour].value == samples[edge].value
        if not any(other in matched_by for other in instance.ends[neighbour])
    ]
    if tied:
        caption += f" It ties with {narrator.name(tied[0])}, and its random tag puts it first."
    marks = narrator.marks(SAMPLES, edge, narrator.sample_mark(edge, MarkStyle.TAKEN))
    marks |= narrator.ends(SAMPLES, edge, MarkStyle.TAKEN)
    marks |= narrator.summary(SAMPLES, f"matching {narrator.number(weight)}")
    return Step(SAMPLES, "take", caption, marks, (narrator.target(SAMPLES, edge),))


def _skipped(narrator: Narrator, edge: int, matched_by: dict[int, int]) -> Step:
    samples = narrator.draw.samples
    caption = f"{narrator.name(edge)} is next with {narrator.sample(edge)}"
    end = next((end for end in narrator.instance.ends[edge] if end in matched_by), None)
    if end is None:
        caption += ": skipped."
    else:
        winner = narrator.name(matched_by[end])
        caption += f", but {winner} took {narrator.node(end)}: skipped."
        if samples[edge].value == samples[matched_by[end]].value:
            caption += f" Their samples tie, and the random tags put {winner} first."
    marks = narrator.marks(SAMPLES, edge, narrator.sample_mark(edge, MarkStyle.FADED))
    return Step(SAMPLES, "sort", caption, marks, (narrator.target(SAMPLES, edge),))
