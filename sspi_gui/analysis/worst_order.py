"""Searches for the fixed arrival order that hurts a policy most. Its course depends on the seed alone."""

import math
from collections.abc import Generator, Iterator, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from sspi_gui.algorithms.captions.narrator import listed
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.jobs import Throttle
from sspi_gui.analysis.order_candidates import Interfere, Order, distinct_orders, moves_of
from sspi_gui.analysis.order_ranking import SampledRanking, exact_ranking
from sspi_gui.analysis.orders import OrderComparison, compare_orders, exact_comparisons, manual_order
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Sampler
from sspi_gui.analysis.stepwise import map_steps
from sspi_gui.model.numbers import counted

# The most orders that are all tried, with a kernel and without: those of seven arrivals, and of six.
_MAX_ORDERS = 5_040
_MAX_SLOW_ORDERS = 720
# A local search goes on with exact means up to this many arrivals, and for this many moves.
_MAX_ARRIVALS_FOR_EXACT_MOVES = 24
_MAX_EXACT_MOVES = 8
# A local search plans for this many passes over all moves.
_PLANNED_PASSES = 4
_MAX_EXACT_RIVALS = 200

Value = TypeVar("Value")


class Stage(NamedTuple):
    """What a search is doing, in words, and the fraction of that which is done."""

    activity: str
    fraction: float


class FoundOrder(NamedTuple):
    """The result of a search for the worst fixed order.

    ``exhaustive`` says that every order was tried, or one that always ends alike.
    ``rivals`` are the orders that sampling could not tell apart from it, the closest first.
    ``method`` says in words what was done.
    ``exact`` has the exact ratios of the manual order and of this one, if they are quick.
    """

    order: tuple[str, ...]
    exhaustive: bool
    rivals: tuple[tuple[str, ...], ...]
    method: str
    exact: tuple[Estimate, Estimate] | None

    @property
    def doubt(self) -> str:
        """A sentence that counts the rivals."""
        return f"The draws cannot tell this order apart from {counted(len(self.rivals), 'other')}."

    def rival_texts(self, max_orders: int, max_arrivals: int) -> list[str]:
        """The closest rivals, with at most so many arrivals named in each."""
        return [_change(self.order, rival, max_arrivals) for rival in self.rivals[:max_orders]]


def _change(order: Sequence[str], other: Sequence[str], max_arrivals: int) -> str:
    """The other order. Of a long one, only the part in which it differs."""
    if len(other) <= max_arrivals:
        return ", ".join(other)
    places = [place for place, name in enumerate(other) if name != order[place]]
    return f"The same, but from place {places[0] + 1}: {listed(other[places[0] : places[-1] + 1], max_arrivals)}"


def search_orders(problem: Problem) -> Generator[Stage, None, FoundOrder]:
    """Searches from the problem's manual order, which stays unless another is worse."""
    start = manual_order(problem)
    sampler = Sampler(problem, is_weighted=False)
    # Which arrivals interfere depends on no draw, so any will do.
    interfere = sampler.run(sampler.draws(range(1)), range(1)).phase.interfere
    orders = distinct_orders(start, interfere, _MAX_ORDERS if problem.has_kernel else _MAX_SLOW_ORDERS)
    if orders is None:
        return (yield from _local_search(problem, interfere))
    scope = f"Exhaustive search over all {len(orders):,} orders"
    if len(orders) == 1:
        scope = "Exhaustive search: the order cannot matter"
    elif len(orders) < math.factorial(len(start)):
        scope += " that can differ"
    if ranked := (yield from _as_stage("Ranking every order exactly…", exact_ranking(problem, orders))):
        return _found(problem, ranked, f"{scope}. Ranked exactly.", exhaustive=True)
    sampled = SampledRanking(problem, start, 2 * len(orders))
    yield from _as_stage("Trying every order…", sampled.exhaustive(orders))
    method = f"{scope}. Ranked on the same {sampled.draw_count:,} draws."
    return (yield from _decided(problem, sampled, method, exhaustive=True))


def _local_search(problem: Problem, interfere: Interfere) -> Generator[Stage, None, FoundOrder]:
    start = manual_order(problem)
    sampled = SampledRanking(problem, start, _PLANNED_PASSES * len(start) ** 2)
    has_ended = yield from _as_stage("Moving one arrival at a time…", sampled.local())
    ending = "until no single move helped" if has_ended else "cut short"
    method = f"Local search, {ending}: {sampled.tried:,} orders were ranked on the same {sampled.draw_count:,} draws."
    worst = sampled.worst
    ranked: dict[Order, Estimate] = {}
    for _ in range(_MAX_EXACT_MOVES if len(start) <= _MAX_ARRIVALS_FOR_EXACT_MOVES else 0):
        neighbours = [order for moved in worst for order in moves_of(worst, moved, interfere)]
        latest = yield from _as_stage("Ranking moves exactly…", exact_ranking(problem, [start, worst, *neighbours]))
        ranked = latest or ranked
        if not latest or next(iter(latest)) == worst:
            break
        worst = next(iter(latest))
    if ranked:
        method += " The last moves were ranked exactly. A worse order may exist."
        return _found(problem, ranked, method, exhaustive=False)
    return (yield from _decided(problem, sampled, method, exhaustive=False))


def _decided(
    problem: Problem, sampled: SampledRanking, method: str, *, exhaustive: bool
) -> Generator[Stage, None, FoundOrder]:
    """Lets exact means decide what the draws left open: among all rivals, or else against the manual order."""
    start = manual_order(problem)
    close = [sampled.worst, *sorted(sampled.rivals, key=sampled.rivals.__getitem__)]
    ranked: dict[Order, Estimate] = {}
    activity = "Ranking the closest orders exactly…"
    if 1 < len(close) <= _MAX_EXACT_RIVALS:
        ranked = yield from _as_stage(activity, exact_ranking(problem, [start, *close]))
    if ranked:
        method += f" The closest {len(close):,} were then ranked exactly."
    else:
        ranked = yield from _as_stage(activity, exact_ranking(problem, [start, sampled.worst]))
    if not exhaustive:
        method += " A worse order may exist."
    rivals = tuple(_ids(problem, order) for order in close[1:] if order not in ranked)
    if ranked:
        return _found(problem, ranked, method, exhaustive=exhaustive)._replace(rivals=rivals)
    return FoundOrder(_ids(problem, sampled.worst), exhaustive, rivals, method, None)


def _found(problem: Problem, ranked: dict[Order, Estimate], method: str, *, exhaustive: bool) -> FoundOrder:
    worst = next(iter(ranked))
    return FoundOrder(_ids(problem, worst), exhaustive, (), method, (ranked[manual_order(problem)], ranked[worst]))


def _ids(problem: Problem, order: Order) -> tuple[str, ...]:
    return tuple(problem.instance.arrival_ids[arrival] for arrival in order)


def _as_stage(activity: str, work: Generator[float, None, Value]) -> Generator[Stage, None, Value]:
    return map_steps(work, partial(Stage, activity))


class WorstOrder(NamedTuple):
    """What the window shows of a search: its stage, and at the end its order, measured beside the manual one."""

    stage: Stage
    found: FoundOrder | None = None
    before: OrderComparison | None = None
    after: OrderComparison | None = None

    @property
    def finished(self) -> bool:
        """Whether the search is over and its order has been measured."""
        return self.after is not None


def find_worst_order(cache: DrawCache, problem: Problem) -> Iterator[WorstOrder | None]:
    """``search_orders`` as a job. Unless it is exact, the order found is measured on the chart's draws."""
    throttle = Throttle()
    found = yield from map_steps(search_orders(problem), lambda stage: WorstOrder(stage) if throttle.due() else None)
    done = Stage(found.method, 1.0)
    if found.exact:
        yield WorstOrder(done, found, *exact_comparisons(["before", "after"], found.exact))
        return
    for measured in compare_orders(cache, problem, [("after", found.order)]):
        if measured:
            yield WorstOrder(done, found, *measured)
            return
        yield None
