"""Cached draws. Prices and the prophet never depend on the order, so a new order is only re-scored."""

import time
from collections.abc import Iterator
from itertools import count

from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Batch, Sampler, needs_weights

MAX_BYTES = 120_000_000
# Sampling stops only at these counts, so that a seed gives the same figure on a slow machine and a fast one.
CHECKPOINTS = (200, 1_000, 5_000, 20_000, 50_000, 100_000, 200_000)
SLICE_SECONDS = 0.02


def usual_trials(problem: Problem) -> int:
    """The fewest draws for a chart. Large instances average over many elements in each draw, so they need fewer."""
    size = max(len(problem.instance.edges), len(problem.instance.elements))
    if size > 100:
        return 1_000 if size <= 1_000 else 200
    return 20_000 if problem.has_kernel else 5_000


class DrawStore:
    """The draws of one problem."""

    def __init__(self, problem: Problem, *, is_weighted: bool) -> None:
        self.sampler = Sampler(problem, is_weighted=is_weighted)
        self.batches: list[Batch] = []
        self.nbytes = 0
        self._batch_sizer = self.sampler.batch_sizer(SLICE_SECONDS)

    def stream(self) -> Iterator[Batch]:
        """All batches up to the last checkpoint: cached ones, then fresh ones, kept while there is room."""
        done = 0
        for index in count():
            if done >= CHECKPOINTS[-1]:
                return
            cached = index < len(self.batches) and self.batches[index].trials.start == done
            batch = self.batches[index] if cached else self._draw(done)
            done = batch.trials.stop
            yield batch

    def _draw(self, start: int) -> Batch:
        checkpoint = next(point for point in CHECKPOINTS if point > start)
        stop = min(start + self._batch_sizer.size, checkpoint)
        started = time.perf_counter()
        batch = self.sampler.batch(range(start, stop))
        self._batch_sizer.took(stop - start, started)
        cached_until = self.batches[-1].trials.stop if self.batches else 0
        if start == cached_until and self.nbytes + batch.nbytes <= MAX_BYTES:
            self.batches.append(batch)
            self.nbytes += batch.nbytes
        return batch


class DrawCache:
    """Keeps the plain and the weighted store of the problem that was last asked about."""

    def __init__(self) -> None:
        self._key: Problem | None = None
        self._stores: dict[bool, DrawStore] = {}

    def store(self, problem: Problem, planned_trials: int | None = None) -> DrawStore:
        """The draws of a problem, weighted if ``planned_trials`` need that, or else the usual number.

        They are kept across changes that do not affect them, such as a new order.
        """
        key = problem.for_draws()
        if key != self._key:
            self._key = key
            self._stores = {}
        is_weighted = needs_weights(problem.for_statistics(), planned_trials or usual_trials(problem))
        if is_weighted not in self._stores:
            self._stores[is_weighted] = DrawStore(key, is_weighted=is_weighted)
        return self._stores[is_weighted]
