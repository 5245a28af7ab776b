"""Fixed arrival orders, scored against each other on the same cached draws."""

import math
from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sspi_gui.analysis.cache import DrawCache, DrawStore
from sspi_gui.analysis.estimate import Z_95, Estimate, RatioAccumulator
from sspi_gui.analysis.exact import QUICK, Enumeration
from sspi_gui.analysis.jobs import EXACT_SECONDS, Throttle, usual_trials
from sspi_gui.analysis.sampling import Batch, Sampler
from sspi_gui.model.arrays import Floats
from sspi_gui.model.edits import moved
from sspi_gui.model.errors import InputError
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Scenario

_Named = Sequence[tuple[str, Sequence[str]]]


class Gaps(NamedTuple):
    """The ratio for each position of the card: infinite if nothing is collected, None if not scored yet."""

    ratios: list[float | None]
    finished: bool
    exact: bool = False


class OrderComparison(NamedTuple):
    """``difference`` is this order's ratio minus the open one's, and ``margin`` half its paired 95% interval."""

    name: str
    estimate: Estimate
    difference: float | None
    margin: float

    @property
    def difference_text(self) -> str:
        if self.difference is None:
            return ""
        if abs(self.difference) + self.margin < 1e-12:
            return "same"
        return f"{self.difference:+.3f}".replace("-", "−") + ("" if self.estimate.exact else f" ± {self.margin:.3f}")


def score_gaps(cache: DrawCache, scenario: Scenario, card: str, trials: int) -> Iterator[Gaps | None]:
    """Scores the gaps nearest to the card first."""
    store = cache.store(scenario)
    instance = Instance(scenario)
    throttle = Throttle()
    batches = yield from cached_batches(store, trials)
    optimum = sum(float(batch.optimum.sum()) for batch in batches)
    mover = instance.arrival_ids.index(card)
    rest = instance.order.tolist()
    origin = rest.index(mover)
    rest.remove(mover)
    # Passing an arrival that it has nothing to do with changes nothing, so runs of gaps share one score.
    runs = np.cumsum([0, *(batches[0].phase.interfere(mover, other) for other in rest)]).tolist()
    scores: dict[int, float] = {}
    for slot in sorted(range(len(runs)), key=lambda each: abs(each - origin)):
        if runs[slot] not in scores:
            order = np.array([*rest[:slot], mover, *rest[slot:]])
            total = sum(float(batch.phase.collect(order).sum()) for batch in batches)
            scores[runs[slot]] = optimum / total if total else math.inf
            yield Gaps([scores.get(trace) for trace in runs], False) if throttle.due() else None
    yield Gaps([scores[trace] for trace in runs], True)


def exact_gaps(cache: DrawCache, scenario: Scenario, card: str) -> Iterator[Gaps | None]:
    """Nothing, unless it can be had in a moment."""
    order = scenario.arrival_order
    estimates = yield from _exactly(scenario, [moved(order, card, slot) for slot in range(len(order))])
    if estimates:
        yield Gaps([each.ratio or math.inf for each in estimates], True, True)


def compare_orders(cache: DrawCache, scenario: Scenario) -> Iterator[list[OrderComparison] | None]:
    """The scenario's own order first, then its named ones."""
    return rivals(cache, scenario, scenario.orders)


def rivals(cache: DrawCache, scenario: Scenario, others: _Named) -> Iterator[list[OrderComparison] | None]:
    """Sampled, and then exact if that is quick."""
    instance = Instance(scenario)
    orders = [("my order", scenario.order), *others]
    batches = yield from cached_batches(cache.store(scenario), usual_trials(instance))
    yield _sampled_comparisons(instance, batches, orders)
    if estimates := (yield from _exactly(scenario, [order for _, order in orders])):
        yield [
            OrderComparison(name, each, _difference(each, estimates[0]), 0.0)
            for (name, _), each in zip(orders, estimates, strict=True)
        ]


def _difference(estimate: Estimate, mine: Estimate) -> float | None:
    return estimate.ratio - mine.ratio if estimate.ratio and mine.ratio else None


def _exactly(scenario: Scenario, orders: Sequence[Sequence[str]]) -> Generator[None, None, list[Estimate]]:
    """All orders in one pass over the cases. Empty if there are too many of those."""
    sampler = Sampler(replace(scenario, adversary="manual"))
    throttle = Throttle()
    indices = [sampler.instance.order_of(order) for order in orders]
    collected = np.zeros(len(orders))
    optimum = 0.0
    try:
        for draws, coins, probabilities, _ in Enumeration(sampler, QUICK) if scenario.elements else ():
            phase = sampler.policy.run_batch(draws, coins).phase
            collected += [probabilities @ phase.collect(order) for order in indices]
            optimum += float(probabilities @ sampler.prophet.values(draws.rewards))
            if throttle.seconds > EXACT_SECONDS:
                return []
            yield None
    except InputError:
        return []
    return [Estimate(each, optimum, 0.0, None) for each in collected.tolist()]


def _sampled_comparisons(instance: Instance, batches: list[Batch], orders: _Named) -> list[OrderComparison]:
    optimum = np.concatenate([batch.optimum for batch in batches])
    result: list[OrderComparison] = []
    influences: list[Floats] = []
    for name, order in orders:
        collected = np.concatenate([batch.phase.collect(instance.order_of(order)) for batch in batches])
        accumulator = RatioAccumulator()
        accumulator.add(collected, optimum)
        estimate = accumulator.estimate()
        # Each draw's share in the ratio's error. Subtracting two of these cancels the luck that the orders share.
        influences.append((optimum - (estimate.ratio or 0) * collected) / (estimate.algorithm or 1))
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
