"""Sums over a given number of trials, on one core or several.

Floats round differently when they are added in other groups. So the trials are cut into chunks that depend only on
the problem and the count, and the chunks' sums are merged in their order, whichever process has worked them out.
"""

import math
from collections.abc import Iterator
from contextlib import closing
from typing import Protocol, Self, TypeVar

from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.estimate import Estimate, RatioAccumulator
from sspi_gui.analysis.pool import Pool
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.processes import WorkerProcess
from sspi_gui.analysis.sampling import DEFAULT_TRIALS, Progress, Sampler, estimate_of

_MAX_CHUNKS = 256


class TrialSums(Protocol):
    """Sums over trials, which can be sent from one process to another."""

    def __init__(self, sampler: Sampler) -> None: ...

    def add_trials(self, sampler: Sampler, trials: range) -> None:
        """Plays one batch, and adds it."""

    def merge(self, other: Self) -> None:
        """Adds the sums of other trials."""


Sums = TypeVar("Sums", bound=TrialSums)


class RatioSums:
    """The sums behind a ratio."""

    def __init__(self, sampler: Sampler) -> None:
        self.ratio = RatioAccumulator(keeps_curve=False)

    def add_trials(self, sampler: Sampler, trials: range) -> None:
        """Plays one batch, and adds it."""
        batch = sampler.batch(trials)
        outcome = sampler.problem.adversary.collect(batch)
        self.ratio.add(outcome.values, batch.optimum, outcome.complete, batch.weights)

    def merge(self, other: Self) -> None:
        """Adds the sums of other trials."""
        self.ratio.merge(other.ratio)


def simulate(
    problem: Problem, trials: int = DEFAULT_TRIALS, progress: Progress | None = None, jobs: int = 1
) -> Estimate:
    """Estimates E[prophet] / E[policy]. ``progress`` is called with the fraction that is done."""
    sampler = Sampler(problem, trials)
    return estimate_of(sum_trials(RatioSums, sampler, progress, jobs).ratio, sampler.policy)


def sum_trials(kind: type[Sums], sampler: Sampler, progress: Progress | None = None, jobs: int = 1) -> Sums:
    """The sums over the sampler's planned trials, in ``jobs`` processes.

    This process takes the chunks from the first on, and the workers share them from the last on, until they meet.
    What a worker fails at is left for this process, so an error is the one that a single job gives.
    """
    trials = range(sampler.planned_trials)
    chunks = list(_cut(trials, sampler.batch_size * math.ceil(len(trials) / sampler.batch_size / _MAX_CHUNKS)))
    total = kind(sampler)
    received: dict[range, Sums] = {}
    busy: set[WorkerProcess] = set()
    worker_count = min(jobs, len(chunks)) - 1
    with closing(Pool(jobs)) as pool:
        for chunk in chunks:
            sums = kind(sampler)
            for batch in _cut(chunk, sampler.batch_size):
                if chunk in received:
                    break
                sums.add_trials(sampler, batch)
                pool.start_if_due([sampler.problem], worker_count if batch.stop < trials.stop else 0)
                for worker, content in pool.replies(timeout=0):
                    if content is None and worker not in busy:
                        share = chunks[::-1][len(busy) :: worker_count]
                        pool.submit(worker, _summing, sampler.problem, len(trials), sampler.is_weighted, kind, share)
                        busy.add(worker)
                    elif isinstance(content, dict):
                        received |= content
                if progress:
                    ahead = sum(len(each) for each in received if each.start >= chunk.stop)
                    progress((batch.stop + ahead) / len(trials))
            total.merge(received.pop(chunk, sums))
    if progress:
        progress(1.0)
    return total


def _summing(
    cache: DrawCache, problem: Problem, trials: int, is_weighted: bool, kind: type[Sums], chunks: list[range]
) -> Iterator[dict[range, Sums]]:
    """A worker's job: the sums of each of these chunks."""
    sampler = Sampler(problem, trials, is_weighted=is_weighted)
    for chunk in chunks:
        sums = kind(sampler)
        for batch in _cut(chunk, sampler.batch_size):
            sums.add_trials(sampler, batch)
        yield {chunk: sums}


def _cut(trials: range, size: int) -> Iterator[range]:
    return (trials[start : start + size] for start in range(0, len(trials), size))
