"""Monte Carlo: batches of draws with their prices and prophets, which any order can then be scored on."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

import numpy as np

from sspi_gui.algorithms.averaged_kernel import AveragedKernel
from sspi_gui.algorithms.bound_policy import BoundPolicy
from sspi_gui.algorithms.definition_kernel import DefinitionKernel
from sspi_gui.algorithms.kernels.kernel import BatchResult, Kernel
from sspi_gui.analysis.adversaries import Trials, arrival_ranks
from sspi_gui.analysis.doubts import MATTERS
from sspi_gui.analysis.estimate import Estimate, RatioAccumulator
from sspi_gui.analysis.problem import Problem
from sspi_gui.model.arrays import Floats
from sspi_gui.model.draws import Draws, ShownDraw, draw_trials
from sspi_gui.model.rare_outcomes import missed_values
from sspi_gui.model.weighted_draws import weighted_draws

DEFAULT_TRIALS = 10_000
# Batches of this many values stay in the processor's cache.
_VALUES_IN_A_BATCH = 60_000
_MAX_VALUES_IN_A_BATCH = 1_000_000
_VALUES_IN_FIRST_BATCH = 2_000
_MIN_TRIALS_TO_VECTORISE = 2_000
# Slow work is cut into about so many batches, of at least so many trials.
_SLOW_BATCHES = 50
_MIN_SLOW_BATCH = 20
# A batch is at most this many times the size of the one before.
_MAX_GROWTH = 8
# A pilot run has about this many values, with a kernel and without.
_PILOT_VALUES = 100_000
_SLOW_PILOT_VALUES = 2_000
_MIN_PILOT_TRIALS = 10
_LARGE_BLOCK_BYTES = 16_000_000

# Is called with each batch of draws and the kernel's result, and with the cases' probabilities if they are enumerated.
Listener = Callable[[Draws, BatchResult, Floats | None], None]
# Is called with the fraction of the work that is done.
Progress = Callable[[float], object]


@dataclass(frozen=True)
class Batch(Trials):
    """Some trials of one policy, with the prophet's value in each."""

    optimum: Floats

    @property
    def nbytes(self) -> int:
        """The memory that its arrays take."""
        is_shared = self.arrival_ranks is self.phase.gains
        own = self.optimum.nbytes + (0 if self.weights is None else self.weights.nbytes)
        return self.phase.nbytes + own + (0 if is_shared else self.arrival_ranks.nbytes)

    def part(self, start: int, stop: int) -> "Batch":
        """The trials at these positions."""
        piece = slice(start, stop)
        return replace(
            self,
            trials=self.trials[piece],
            phase=self.phase.part(piece),
            arrival_ranks=self.arrival_ranks[:, piece],
            optimum=self.optimum[piece],
            weights=None if self.weights is None else self.weights[piece],
        )


class BatchSizer:
    """Sizes pieces of work so that each takes about ``seconds``."""

    def __init__(self, seconds: float, first: int, max_size: int) -> None:
        self._seconds = seconds
        self._max_size = max_size
        self.size = min(first, max_size)

    def took(self, size: int, started: float) -> None:
        """Sets the next size, given that ``size`` trials ran from the ``perf_counter`` time ``started`` until now."""
        fitting = size * self._seconds / max(time.perf_counter() - started, 1e-6)
        self.size = max(1, min(int(fitting), _MAX_GROWTH * self.size, self._max_size))


class Sampler:
    """Draws the trials of one problem, and runs its policy's kernel or definition on them.

    The draws are weighted if ``planned_trials`` plain ones would miss rare values, unless ``is_weighted`` decides that.
    """

    def __init__(
        self, problem: Problem, planned_trials: int = DEFAULT_TRIALS, *, is_weighted: bool | None = None
    ) -> None:
        _keep_freed_memory()
        self.planned_trials = planned_trials
        self._is_weighted = is_weighted
        self.problem = problem
        self.instance = problem.instance
        self.policy = problem.bind()
        fallback = AveragedKernel if self.policy.spec.averaged_kernel else DefinitionKernel
        self.kernel: Kernel = self.policy.kernel or fallback(self.policy, problem.seed)
        self.prophet = self.policy.prophet

    @cached_property
    def is_weighted(self) -> bool:
        """Whether rare outcomes are drawn on purpose."""
        return needs_weights(self.problem, self.planned_trials) if self._is_weighted is None else self._is_weighted

    @cached_property
    def batch_size(self) -> int:
        """A size for batches that does not depend on the clock. Slow work is cut finer, so that cores can share it."""
        if self.prophet.is_quick and self.problem.has_kernel and not self.problem.adversary.searches_draws:
            return self._max_batch_size
        return min(self._max_batch_size, max(_MIN_SLOW_BATCH, self.planned_trials // _SLOW_BATCHES))

    def batch_sizer(self, seconds: float) -> BatchSizer:
        """A sizer for batches of about ``seconds`` each, within limits that suit this instance."""
        first_size = max(2, _VALUES_IN_FIRST_BATCH // self._size) if self.prophet.is_quick else 2
        return BatchSizer(seconds, first_size, self._max_batch_size)

    @property
    def _size(self) -> int:
        return max(1, len(self.instance.edge_ids), len(self.instance.node_ids))

    @property
    def _max_batch_size(self) -> int:
        # Kernels loop over the elements, so a large instance needs some hundred trials to repay the loop.
        wanted = max(_VALUES_IN_A_BATCH // self._size, _MIN_TRIALS_TO_VECTORISE)
        return max(1, min(wanted, _MAX_VALUES_IN_A_BATCH // (self._size * self.policy.sample_count)))

    def draws(self, trials: range) -> Draws:
        """The draws of these trials, as all statistics take them."""
        if self.is_weighted:
            return weighted_draws(self.instance, self.policy.sample_count).draws(self.problem.seed, trials)
        return draw_trials(self.instance, self.problem.seed, trials)

    def shown_draw(self, trial: int) -> ShownDraw:
        """One trial of ``draws``, for the stage."""
        return self.shown_draws(range(trial, trial + 1))[0]

    def shown_draws(self, trials: range) -> list[ShownDraw]:
        """These trials of ``draws``, each with pins for the values that were put in on purpose."""
        if self.is_weighted:
            return weighted_draws(self.instance, self.policy.sample_count).shown_draws(self.problem.seed, trials)
        return list(map(ShownDraw, trials))

    def batch(self, trials: range, optimum: Floats | None = None, listener: Listener | None = None) -> Batch:
        """Draws and runs these trials. Pass ``optimum`` if the prophet's values are already known."""
        draws = self.draws(trials)
        played = self.run(draws, trials, listener)
        if optimum is None:
            optimum = self.prophet.values(draws.rewards)
        return Batch(**vars(played), optimum=optimum)

    def run(self, draws: Draws, trials: range, listener: Listener | None = None) -> Trials:
        """The policy on given draws, with the coins of these trials."""
        result = self.kernel.run_batch(draws, self.kernel.coins.toss(self.problem.seed, trials))
        if listener:
            listener(draws, result, None)
        ranks = arrival_ranks(self.instance, draws)
        return Trials(self.instance, self.problem.seed, trials, result.phase, ranks, weights=draws.weights)


@cache
def _keep_freed_memory() -> None:
    """Has glibc keep a batch's memory for the next one. Getting it anew from the system would double the time.

    Once it has seen a block freed, it keeps up to twice that size: see M_MMAP_THRESHOLD in mallopt(3).
    """
    np.empty(_LARGE_BLOCK_BYTES, dtype=np.uint8)


@lru_cache(maxsize=16)
def needs_weights(problem: Problem, trials: int) -> bool:
    """Whether so many plain draws would be warned of a rare value. In doubt they stay plain, as seeds promise."""
    instance = problem.instance
    missed = sum(each.contribution for each in missed_values(instance, trials))
    if not missed:
        return False
    # No policy collects more than all rewards. The factor allows for a lucky run.
    all_rewards = np.minimum([each.distribution.mean for each in instance.elements], instance.caps).sum()
    return bool(missed > MATTERS * 2 * all_rewards) or missed > MATTERS * _pilot_bound(problem, trials)


def _pilot_bound(problem: Problem, trials: int) -> float:
    """An upper bound on the policy's mean over ``trials`` plain draws, from the first of them."""
    instance = problem.instance
    sampler = Sampler(problem, is_weighted=False)
    is_quick = sampler.policy.kernel and not problem.adversary.searches_draws
    size = max(len(instance.edges), len(instance.elements))
    count = min(trials, max(_MIN_PILOT_TRIALS, (_PILOT_VALUES if is_quick else _SLOW_PILOT_VALUES) // size))
    values = problem.adversary.collect(sampler.run(sampler.draws(range(count)), range(count))).values
    if count == trials:
        return float(values.mean())
    unseen = sum(each.contribution for each in missed_values(instance, count))
    return float(values.mean() + 4 * values.std() / math.sqrt(count) + unseen)


def estimate_of(accumulator: RatioAccumulator, policy: BoundPolicy) -> Estimate:
    """The ratio so far, with the warnings about the instance and the policy's own notes."""
    estimate = accumulator.estimate(policy.instance)
    return replace(estimate, notes=(*estimate.notes, *policy.notes))
