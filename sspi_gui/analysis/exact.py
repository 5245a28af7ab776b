"""Exact answers for finite distributions: the ordinary kernels, run on every case with its probability."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from sspi_gui.algorithms.kernels.online_phase import OnlinePhase
from sspi_gui.analysis import adversaries
from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.sampling import Listener, Sampler
from sspi_gui.analysis.ties import TieBreaker
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.errors import InputError
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import many
from sspi_gui.model.scenario import Scenario

_PROBES = 12


class Limits(NamedTuple):
    """Limits on the cases, and on the steps spent on ties: in all, and in any one case."""

    cases: int
    steps: int
    steps_a_case: int
    cases_at_once: int


PATIENT = Limits(2**22, 60_000_000, 1_500_000, 4_096)
QUICK = Limits(2**16, 400_000, 250_000, 256)


class Cases(NamedTuple):
    """``finished`` is the share of all cases that is done with these."""

    draws: Draws
    coins: Ints
    probabilities: Floats
    finished: float


class Enumeration:
    """Every outcome of the values and the policy's coins. Raises InputError at once if there are too many."""

    def __init__(self, sampler: Sampler, limits: Limits = PATIENT, *, ranks_rewards: bool = False) -> None:
        instance = sampler.instance
        self._policy = sampler.policy
        values = _count_cases(instance, self._policy.uses_samples)
        self.count = values * self._policy.coins.outcome_count()
        if values <= limits.cases and self._policy.coins.outcome_count() <= limits.cases // 4:
            self._coins, self._coin_probabilities = self._policy.coins.distinct_outcomes()
            self.count = values * len(self._coin_probabilities)
        else:
            raise InputError(f"Too many cases for an exact answer: {many(self.count)}.")
        # Without a formula or a table, the prophet or the order costs a search for each case.
        is_slow = not sampler.prophet.is_quick or (
            instance.scenario.adversary in ("random", "almighty") and len(instance.arrival_ids) > 16
        )
        most = limits.cases >> (8 if is_slow else 0)
        if self.count > most:
            raise InputError(f"Too many cases for an exact answer: {many(self.count)}, and the limit is {most:,}.")
        self._outcomes = [
            _outcomes(instance, element, self._policy.uses_samples) for element in range(len(instance.elements))
        ]
        sorts = instance.scenario.adversary in ("increasing", "decreasing")
        self._ties = TieBreaker(
            instance, ranks_rewards=ranks_rewards, sorts_arrivals=sorts, max_steps=limits.steps_a_case
        )
        self._steps = 0
        probes = np.unique(np.random.default_rng(0).integers(self.count, size=_PROBES))
        for done, probe in enumerate(probes, start=1):
            self._expanded(probe[None])
            if self._steps * self.count / len(probes) > limits.steps:
                steps = many(self._steps * self.count // done)
                raise InputError(
                    f"Too many cases for an exact answer: {self.count:,}, with {steps} steps for their ties."
                )
        # Pieces stay short, so that progress shows and a new question gets its turn.
        self._at_once = limits.cases_at_once // (64 if is_slow else 1)
        self._at_once = max(1, min(self._at_once, 20 * limits.cases_at_once * len(probes) // (self._steps + 1)))

    def __iter__(self) -> Iterator[Cases]:
        for start in range(0, self.count, self._at_once):
            stop = min(start + self._at_once, self.count)
            yield Cases(*self._expanded(np.arange(start, stop)), stop / self.count)

    def _expanded(self, numbers: Ints) -> tuple[Draws, Ints, Floats]:
        """The numbered cases, each repeated for every way to break its ties."""
        size = len(self._outcomes)
        rest, picks = np.divmod(numbers, self._coins.shape[1])
        coins = self._coins[:, picks]
        probabilities = self._coin_probabilities[picks]
        values = np.empty((2 * size, len(numbers)))
        for element, outcomes in enumerate(self._outcomes):
            rest, picks = np.divmod(rest, len(outcomes))
            values[element], values[size + element], fractions = outcomes[picks].T
            probabilities *= fractions
        values[:size] = self._policy.samples_seen(values[:size], coins)
        rising = np.sort(values, axis=0)
        is_tied = ((rising[1:] == rising[:-1]) & ((rising[1:] > 0) | (values[size:] == 0).any(axis=0))).any(axis=0)
        if not is_tied.any():
            return Draws(values[:size], values[size:]), coins, probabilities
        ways = []
        for case in range(len(numbers)):
            if not is_tied[case]:
                ways.append((case, 1.0, tuple[int, ...]()))
                continue
            orders = self._ties.orders(values[:, case].tolist(), self._policy.tie_state(coins[:, case].tolist()))
            ways += [(case, probability, sequence) for probability, sequence in orders]
            self._steps += self._ties.steps
        cases = [case for case, _, _ in ways]
        tags = np.zeros((len(ways), 2 * size))
        for row, (_, _, sequence) in zip(tags, ways, strict=True):
            row[list(sequence)] = range(len(sequence), 0, -1)
        draws = Draws(values[:size, cases], values[size:, cases], tags.T)
        return draws, coins[:, cases], probabilities[cases] * [probability for _, probability, _ in ways]


def exact_ratio(
    scenario: Scenario, progress: Callable[[float], object] = float, listener: Listener | None = None
) -> Estimate:
    """Exact up to floating point. ``progress`` hears the share that is done. Raises InputError if it cannot be had."""
    for fraction, estimate in exact_steps(scenario, PATIENT, listener):
        progress(fraction)
        if estimate:
            return estimate
    raise AssertionError("the last step carries the answer")


def exact_steps(
    scenario: Scenario, limits: Limits, listener: Listener | None = None
) -> Iterator[tuple[float, Estimate | None]]:
    sampler = Sampler(scenario)
    algorithm = []
    optimum = []
    # Which edge is safe depends on the order of tied rewards.
    ranks_rewards = listener is not None and sampler.policy.proof.safe_probability is not None
    for draws, coins, probabilities, finished in Enumeration(sampler, limits, ranks_rewards=ranks_rewards):
        batch_result = sampler.policy.run_batch(draws, coins)
        if listener:
            listener(draws, coins, batch_result, probabilities)
        algorithm.append(math.fsum(probabilities * expected_outcome(sampler.instance, batch_result.phase, draws)))
        optimum.append(math.fsum(probabilities * sampler.prophet.values(draws.rewards)))
        yield finished, None
    collected = math.fsum(algorithm)
    notes = () if collected else ("The policy never collects anything, so there is no ratio.",)
    yield 1.0, Estimate(collected, math.fsum(optimum), 0.0, None, notes=notes)


def expected_outcome(instance: Instance, phase: OnlinePhase, draws: Draws) -> Floats:
    """What the scenario's adversary leaves in each case, averaged over its orders if it is random."""
    adversary = instance.scenario.adversary
    if adversary == "random":
        return phase.average()
    outcome = adversaries.play(adversary, instance, phase, adversaries.arrival_ranks(instance, draws), range(0))
    if not outcome.complete:
        orders = many(math.factorial(len(instance.arrival_ids)))
        raise InputError(f"Too many cases for an exact answer: the almighty adversary has {orders} orders to search.")
    return outcome.values


def _count_cases(instance: Instance, uses_samples: bool) -> int:
    count = 1
    for element, each in enumerate(instance.elements):
        count *= len(_cut_atoms(instance, element)) ** (2 if uses_samples and not each.distribution.is_coupled else 1)
    return count


def _cut_atoms(instance: Instance, element: int) -> dict[float, float]:
    value = instance.elements[element].distribution
    cap = float(instance.caps[element])
    atoms = dict[float, float]()
    for outcome, probability in value.atoms().items():
        atoms[min(outcome, cap)] = atoms.get(min(outcome, cap), 0.0) + probability
    if not atoms and cap > value.minimum:
        raise InputError(
            f"No exact answer: {instance.element_ids[element]} is {value}, which has infinitely many values."
        )
    return atoms or {cap: 1.0}


def _outcomes(instance: Instance, element: int, uses_samples: bool) -> Floats:
    """Rows of sample, reward and probability."""
    atoms = _cut_atoms(instance, element)
    if not uses_samples:
        return np.array([(0.0, reward, probability) for reward, probability in atoms.items()])
    if instance.elements[element].distribution.is_coupled:
        return np.array(
            [(sample, reward, atoms[sample]) for sample, reward in zip(atoms, reversed(atoms), strict=True)]
        )
    return np.array([(sample, reward, atoms[sample] * atoms[reward]) for sample in atoms for reward in atoms])
