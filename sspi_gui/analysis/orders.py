"""Fixed arrival orders, scored against each other on the same cached draws."""

import math
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sspi_gui.analysis.adversaries import Manual
from sspi_gui.analysis.cache import DrawCache, DrawStore, usual_trials
from sspi_gui.analysis.estimate import Z_95, Estimate, RatioAccumulator
from sspi_gui.analysis.jobs import Throttle, quick_exact_against
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Batch
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.edits import moved

_DRAWS_AT_ONCE = 200

_Named = Sequence[tuple[str, Sequence[str]]]


class Gaps(NamedTuple):
    """The ratio for each position of the card: infinite if nothing is collected, None if not scored yet."""

    ratios: list[float | None]
    finished: bool
    exact: bool = False


class OrderComparison(NamedTuple):
    """A named order's ratio. ``difference`` is that less the open order's, and ``margin`` half its paired interval."""

    name: str
    estimate: Estimate
    difference: float | None
    margin: float

    @property
    def difference_text(self) -> str:
        """The difference with its margin, as the chart shows it."""
        if self.difference is None:
            return ""
        if abs(self.difference) + self.margin < 1e-12:
            return "same"
        has_no_margin = self.estimate.exact or self.estimate.unsettled
        return f"{self.difference:+.3f}".replace("-", "−") + ("" if has_no_margin else f" ± {self.margin:.3f}")


def score_gaps(cache: DrawCache, problem: Problem, card: str, trials: int) -> Iterator[Gaps | None]:
    """The ratio for each position of a card in the manual order. The gaps nearest to the card come first."""
    store = cache.store(problem, trials)
    instance = problem.instance
    throttle = Throttle()
    batches = yield from cached_batches(store, trials)
    optimum = sum(float(_weighted(batch.optimum, batch.weights).sum()) for batch in batches)
    weights = _weights(batches)
    mover = instance.arrival_ids.index(card)
    rest = list(manual_order(problem))
    origin = rest.index(mover)
    rest.remove(mover)
    # Passing an arrival that it has nothing to do with changes nothing, so runs of gaps share one score.
    runs = np.cumsum([0, *(batches[0].phase.interfere(mover, other) for other in rest)]).tolist()
    scores: dict[int, float] = {}
    for slot in sorted(range(len(runs)), key=lambda each: abs(each - origin)):
        if runs[slot] not in scores:
            order = np.array([*rest[:slot], mover, *rest[slot:]])
            total = float(_weighted((yield from _collected(batches, order, problem)), weights).sum())
            scores[runs[slot]] = optimum / total if total else math.inf
            yield Gaps([scores.get(trace) for trace in runs], False) if throttle.due() else None
    yield Gaps([scores[trace] for trace in runs], True)


def exact_gaps(cache: DrawCache, problem: Problem, card: str) -> Iterator[Gaps | None]:
    """The exact ratio for each position of a card, or nothing if that cannot be had quickly."""
    order = [problem.instance.arrival_ids[arrival] for arrival in manual_order(problem)]
    adversaries = [Manual(problem.instance.order_of(moved(order, card, slot))) for slot in range(len(order))]
    estimates = yield from quick_exact_against(problem, adversaries)
    if estimates:
        yield Gaps([each.ratio or math.inf for each in estimates], True, True)


def compare_orders(cache: DrawCache, problem: Problem, others: _Named) -> Iterator[list[OrderComparison] | None]:
    """The problem's manual order first, and then the named ones. Sampled, and then exact if that is quick."""
    names = [Manual.label, *(name for name, _ in others)]
    orders = [manual_order(problem), *(problem.instance.order_of(ids) for _, ids in others)]
    batches = yield from cached_batches(cache.store(problem), usual_trials(problem))
    collected = []
    for order in orders:
        collected.append((yield from _collected(batches, np.array(order, dtype=np.intp), problem)))
    yield _sampled_comparisons(names, collected, batches)
    if estimates := (yield from quick_exact_against(problem, list(map(Manual, orders)))):
        yield exact_comparisons(names, estimates)


def exact_comparisons(names: Sequence[str], estimates: Sequence[Estimate]) -> list[OrderComparison]:
    """Exact ratios, each compared with the first."""
    return [
        OrderComparison(name, each, _difference(each, estimates[0]), 0.0)
        for name, each in zip(names, estimates, strict=True)
    ]


def manual_order(problem: Problem) -> tuple[int, ...]:
    """The order of a problem whose adversary is ``manual``."""
    assert problem.adversary.fixed_order is not None
    return problem.adversary.fixed_order


def _collected(batches: list[Batch], order: Ints, problem: Problem) -> Generator[None, None, Floats]:
    """What one order collects in each draw. A policy without a kernel lets other jobs run in between."""
    if problem.has_kernel:
        return np.concatenate([batch.phase.collect(order) for batch in batches])
    parts = []
    for batch in batches:
        for start in range(0, len(batch.trials), _DRAWS_AT_ONCE):
            parts.append(batch.phase.part(slice(start, start + _DRAWS_AT_ONCE)).collect(order))
            yield None
    return np.concatenate(parts)


def _weights(batches: list[Batch]) -> Floats | None:
    parts = [batch.weights for batch in batches if batch.weights is not None]
    return np.concatenate(parts) if parts else None


def _weighted(values: Floats, weights: Floats | None) -> Floats:
    return values if weights is None else values * weights


def _difference(estimate: Estimate, mine: Estimate) -> float | None:
    return estimate.ratio - mine.ratio if estimate.ratio and mine.ratio else None


def _sampled_comparisons(names: list[str], totals: list[Floats], batches: list[Batch]) -> list[OrderComparison]:
    optimum = np.concatenate([batch.optimum for batch in batches])
    weights = _weights(batches)
    result: list[OrderComparison] = []
    influences: list[Floats] = []
    for name, collected in zip(names, totals, strict=True):
        accumulator = RatioAccumulator()
        accumulator.add(collected, optimum, weights=weights)
        estimate = accumulator.estimate(batches[0].instance)
        # Each draw's share in the ratio's error. Subtracting two of these cancels the luck that the orders share.
        influences.append(_weighted(optimum - (estimate.ratio or 0) * collected, weights) / (estimate.algorithm or 1))
        margin = Z_95 * float((influences[-1] - influences[0]).std()) / math.sqrt(max(len(optimum) - 1, 1))
        result.append(
            OrderComparison(name, estimate, _difference(estimate, result[0].estimate if result else estimate), margin)
        )
    return result


def cached_batches(store: DrawStore, trials: int) -> Generator[None, None, list[Batch]]:
    """The first ``trials`` draws, or as many as the cache has room for."""
    batches: list[Batch] = []
    for batch in store.stream():
        if batches and len(store.batches) <= len(batches):
            break
        batches.append(batch.part(0, trials - batch.trials.start))
        if batch.trials.stop >= trials:
            break
        yield None
    return batches
