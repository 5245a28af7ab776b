"""Monte Carlo: batches of draws with their prices and prophets, which any order can then be scored on."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from sspi_gui.algorithms.definition_kernel import DefinitionKernel
from sspi_gui.algorithms.kernels.kernel import BatchResult, Kernel
from sspi_gui.algorithms.kernels.online_phase import Collected
from sspi_gui.analysis.adversaries import Trials, arrival_ranks
from sspi_gui.analysis.estimate import Estimate, RatioAccumulator
from sspi_gui.analysis.problem import Problem
from sspi_gui.model.arrays import Floats
from sspi_gui.model.draws import Draws, ShownDraw, draw_trials

DEFAULT_TRIALS = 10_000
# Batches of this many values stay in the processor's cache.
_VALUES_IN_A_BATCH = 60_000
_MAX_VALUES_IN_A_BATCH = 1_000_000
_VALUES_IN_FIRST_BATCH = 2_000
_MIN_TRIALS_TO_VECTORISE = 2_000
# A batch is at most this many times the size of the one before.
_MAX_GROWTH = 8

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
        return self.phase.nbytes + self.optimum.nbytes + (0 if is_shared else self.arrival_ranks.nbytes)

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
    """Draws the trials of one problem, and runs its policy's kernel or definition on them."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.instance = problem.instance
        self.policy = problem.bind()
        self.kernel: Kernel = self.policy.kernel or DefinitionKernel(self.policy, problem.seed)
        self.prophet = self.policy.prophet

    def batch_sizer(self, seconds: float) -> BatchSizer:
        """A sizer for batches of about ``seconds`` each, within limits that suit this instance."""
        size = max(1, len(self.instance.edge_ids), len(self.instance.node_ids))
        # Kernels loop over the elements, so a large instance needs some hundred trials to repay the loop.
        max_size = min(max(_VALUES_IN_A_BATCH // size, _MIN_TRIALS_TO_VECTORISE), _MAX_VALUES_IN_A_BATCH // size)
        first_size = max(2, _VALUES_IN_FIRST_BATCH // size) if self.prophet.is_quick else 2
        return BatchSizer(seconds, first_size, max_size)

    def draws(self, trials: range) -> Draws:
        """The draws of these trials, as all statistics take them."""
        return draw_trials(self.instance, self.problem.seed, trials)

    def shown_draw(self, trial: int) -> ShownDraw:
        """One trial of ``draws``, for the stage."""
        return ShownDraw(trial)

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

    def played(self, count: int, listener: Listener | None = None) -> Iterator[tuple[Batch, Collected]]:
        """The first ``count`` trials, each batch with what the adversary leaves of it."""
        batch_sizer = self.batch_sizer(1.0)
        done = 0
        while done < count:
            started = time.perf_counter()
            batch = self.batch(range(done, min(done + batch_sizer.size, count)), listener=listener)
            outcome = self.problem.adversary.collect(batch)
            batch_sizer.took(len(batch.trials), started)
            done = batch.trials.stop
            yield batch, outcome


def simulate(
    problem: Problem,
    trials: int = DEFAULT_TRIALS,
    progress: Progress | None = None,
    listener: Listener | None = None,
) -> Estimate:
    """Estimates E[prophet] / E[policy]. ``progress`` is called with the fraction that is done."""
    sampler = Sampler(problem)
    accumulator = RatioAccumulator()
    for batch, outcome in sampler.played(trials, listener):
        accumulator.add(outcome.values, batch.optimum, outcome.complete, batch.weights)
        if progress:
            progress(batch.trials.stop / trials)
    return accumulator.estimate(sampler.instance)
