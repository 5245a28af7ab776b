"""Monte Carlo: batches of draws with their plans and prophets, which any order can then be scored on."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from sspi_gui.algorithms.kernels.online_phase import Collected, OnlinePhase
from sspi_gui.algorithms.policy import BatchResult
from sspi_gui.algorithms.registry import policy_for, prophet_for
from sspi_gui.analysis import adversaries
from sspi_gui.analysis.estimate import Estimate, RatioAccumulator
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.draws import Draws, draw_trials
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Scenario

DEFAULT_TRIALS = 10_000
# Batches of this many values stay in the processor's cache.
_VALUES_IN_A_BATCH = 60_000
_MAX_VALUES_IN_A_BATCH = 1_000_000

# Hears each batch of draws with its coins and its plan, and with the cases' probabilities if they are enumerated.
Listener = Callable[[Draws, Ints, BatchResult, Floats | None], None]


@dataclass(frozen=True)
class Batch:
    trials: range
    phase: OnlinePhase
    optimum: Floats
    arrival_ranks: Floats

    @property
    def nbytes(self) -> int:
        shared = self.arrival_ranks is self.phase.gains
        return self.phase.nbytes + self.optimum.nbytes + (0 if shared else self.arrival_ranks.nbytes)

    def play(self, adversary: str, instance: Instance) -> Collected:
        """``instance`` supplies the manual order, which may have changed since the batch was drawn."""
        return adversaries.play(adversary, instance, self.phase, self.arrival_ranks, self.trials)

    def part(self, start: int, stop: int) -> "Batch":
        piece = slice(start, stop)
        return Batch(self.trials[piece], self.phase.part(piece), self.optimum[piece], self.arrival_ranks[:, piece])


class BatchSizer:
    """Sizes pieces of work so that each takes about ``seconds``."""

    def __init__(self, seconds: float, first: int, most: int) -> None:
        self._seconds = seconds
        self._most = most
        self.size = min(first, most)

    def took(self, size: int, started: float) -> None:
        fitting = size * self._seconds / max(time.perf_counter() - started, 1e-6)
        self.size = max(1, min(int(fitting), 8 * self.size, self._most))


class Sampler:
    def __init__(self, scenario: Scenario) -> None:
        self.instance = Instance(scenario)
        self.policy = policy_for(self.instance)
        self.prophet = prophet_for(self.instance)

    def batch_sizer(self, seconds: float) -> BatchSizer:
        size = max(1, len(self.instance.edge_ids), len(self.instance.node_ids))
        # Kernels loop over the elements, so a large instance needs some hundred trials to repay the loop.
        most = min(max(_VALUES_IN_A_BATCH // size, 2_000), _MAX_VALUES_IN_A_BATCH // size)
        return BatchSizer(seconds, max(2, 2_000 // size) if self.prophet.is_quick else 2, most)

    def batch(self, trials: range, optimum: Floats | None = None, listener: Listener | None = None) -> Batch:
        """``optimum`` spares the prophet's work where another policy has had it done."""
        draws = draw_trials(self.instance, trials)
        coins = self.policy.coins.toss(trials)
        batch_result = self.policy.run_batch(draws, coins)
        if listener:
            listener(draws, coins, batch_result, None)
        ranks = adversaries.arrival_ranks(self.instance, draws)
        return Batch(
            trials, batch_result.phase, self.prophet.values(draws.rewards) if optimum is None else optimum, ranks
        )

    def played(self, count: int, listener: Listener | None = None) -> Iterator[tuple[Batch, Collected]]:
        """The first ``count`` trials, each batch with what the scenario's adversary leaves of it."""
        batch_sizer = self.batch_sizer(1.0)
        done = 0
        while done < count:
            started = time.perf_counter()
            batch = self.batch(range(done, min(done + batch_sizer.size, count)), listener=listener)
            outcome = batch.play(self.instance.scenario.adversary, self.instance)
            batch_sizer.took(len(batch.trials), started)
            done = batch.trials.stop
            yield batch, outcome


def simulate(
    scenario: Scenario,
    trials: int = DEFAULT_TRIALS,
    progress: Callable[[int], object] = int,
    listener: Listener | None = None,
) -> Estimate:
    """Estimates E[prophet] / E[policy]. ``progress`` hears the size of each finished batch."""
    sampler = Sampler(scenario)
    accumulator = RatioAccumulator()
    for batch, outcome in sampler.played(trials, listener):
        accumulator.add(outcome.values, batch.optimum, outcome.complete)
        progress(len(batch.trials))
    return accumulator.estimate(sampler.instance)
