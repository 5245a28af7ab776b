"""Fixed arrival orders, scored against each other on the same cached draws."""

import math
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sspi_gui.analysis.cache import DrawCache, Store
from sspi_gui.analysis.estimate import Z_95, Estimate, Tally
from sspi_gui.analysis.live import Throttle, usual_trials
from sspi_gui.analysis.sampling import Batch
from sspi_gui.model.arrays import Floats
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Scenario


class Gaps(NamedTuple):
    """The ratio for each position of the card: infinite if nothing is collected, None if not scored yet."""

    ratios: list[float | None]
    finished: bool


class Rival(NamedTuple):
    """``difference`` is this order's ratio minus the open one's, and ``margin`` half its paired 95% interval."""

    name: str
    estimate: Estimate
    difference: float | None
    margin: float


def score_gaps(cache: DrawCache, scenario: Scenario, card: str, trials: int) -> Iterator[Gaps | None]:
    """Scores the gaps nearest to the card first."""
    store, instance, throttle = cache.store(scenario), Instance(scenario), Throttle()
    batches = yield from cached_batches(store, trials)
    optimum = sum(float(batch.optimum.sum()) for batch in batches)
    mover, rest = instance.arrival_ids.index(card), instance.order.tolist()
    origin = rest.index(mover)
    rest.remove(mover)
    # Passing an arrival that it has nothing to do with changes nothing, so runs of gaps share one score.
    runs = np.cumsum([0, *(batches[0].market.interfere(mover, other) for other in rest)]).tolist()
    scores: dict[int, float] = {}
    for slot in sorted(range(len(runs)), key=lambda each: abs(each - origin)):
        if runs[slot] not in scores:
            order = np.array([*rest[:slot], mover, *rest[slot:]])
            total = sum(float(batch.market.collect(order).sum()) for batch in batches)
            scores[runs[slot]] = optimum / total if total else math.inf
            yield Gaps([scores.get(run) for run in runs], False) if throttle.due() else None
    yield Gaps([scores[run] for run in runs], True)


def compare_orders(cache: DrawCache, scenario: Scenario) -> Iterator[list[Rival] | None]:
    """The scenario's own order first, then its named ones."""
    instance = Instance(scenario)
    batches = yield from cached_batches(cache.store(scenario), usual_trials(instance))
    yield rivals(instance, batches, [("my order", scenario.order), *scenario.orders])


def rivals(instance: Instance, batches: list[Batch], orders: Sequence[tuple[str, Sequence[str]]]) -> list[Rival]:
    optimum = np.concatenate([batch.optimum for batch in batches])
    result: list[Rival] = []
    influences: list[Floats] = []
    for name, order in orders:
        collected = np.concatenate([batch.market.collect(instance.order_of(order)) for batch in batches])
        tally = Tally()
        tally.add(collected, optimum)
        estimate = tally.estimate()
        first = result[0].estimate.ratio if result else estimate.ratio
        # Each draw's share in the ratio's error. Subtracting two of these cancels the luck that the orders share.
        influences.append((optimum - (estimate.ratio or 0) * collected) / (estimate.algorithm or 1))
        margin = Z_95 * float((influences[-1] - influences[0]).std()) / math.sqrt(max(len(optimum) - 1, 1))
        result.append(Rival(name, estimate, estimate.ratio - first if estimate.ratio and first else None, margin))
    return result


def cached_batches(store: Store, trials: int) -> Generator[None, None, list[Batch]]:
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
