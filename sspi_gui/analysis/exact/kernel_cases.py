"""Every outcome of the values, the coins and the ties, run through a policy's kernel in floats.

The proof's ledger is measured this way, and so is an answer whose fractions are out of reach.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from sspi_gui.algorithms.bound_policy import BoundPolicy
from sspi_gui.analysis.adversaries import Adversary, Trials, arrival_ranks
from sspi_gui.analysis.exact.cases import PROBES, Limits, PartialMeans, ValueCases, float_atoms, too_many_cases
from sspi_gui.analysis.exact.ties import TieBreaker
from sspi_gui.analysis.sampling import Listener
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.numbers import many

# Above this many arrivals, a search over their orders is slow.
_MAX_ARRIVALS_FOR_QUICK_SEARCH = 16


class KernelCases:
    """All cases of a policy that has a kernel. Raises InputError at once if there are too many.

    ``every_tie`` is as for a ``TieBreaker``.
    """

    def __init__(
        self,
        policy: BoundPolicy,
        adversaries: Sequence[Adversary],
        limits: Limits,
        listener: Listener | None,
        *,
        every_tie: bool = False,
    ) -> None:
        assert policy.kernel
        instance = policy.instance
        self._policy = policy
        self._kernel = policy.kernel
        self._adversaries = adversaries
        self._listener = listener
        self._every_tie = every_tie
        self._values = ValueCases(instance, float_atoms(instance), 1 if self._kernel.uses_samples else 0)
        outcomes = self._kernel.coins.outcome_count()
        if self._values.count > limits.cases or outcomes > limits.cases // 4:
            raise too_many_cases(many(self._values.count * outcomes))
        self._coins, self._coin_probabilities = self._kernel.coins.distinct_outcomes()
        self.count = self._values.count * len(self._coin_probabilities)
        # Without a formula or a table, the prophet or the order costs a search for each case.
        searches = any(adversary.searches_cases for adversary in adversaries)
        is_slow = not policy.prophet.is_quick or (searches and len(instance.arrivals) > _MAX_ARRIVALS_FOR_QUICK_SEARCH)
        max_cases = limits.cases // (256 if is_slow else 1)
        if self.count > max_cases:
            raise too_many_cases(f"{many(self.count)}, and the limit is {max_cases:,}")
        self._ties = TieBreaker(
            instance,
            # Which edge is safe depends on the order of tied rewards.
            ranks_rewards=listener is not None and policy.proof.safe_probability is not None,
            sorts_arrivals=any(adversary.sorts_rewards for adversary in adversaries),
            max_steps=limits.steps_a_case,
            every_tie=every_tie,
        )
        self._walk = lru_cache(maxsize=1024)(lambda coins: self._kernel.walk(list(coins)))
        self._steps = 0
        probes = np.unique(np.random.default_rng(0).integers(self.count, size=PROBES))
        for done, probe in enumerate(probes, start=1):
            self._expanded(probe[None])
            if self._steps * self.count / len(probes) > limits.steps:
                raise too_many_cases(
                    f"{self.count:,}, with {many(self._steps * self.count // done)} steps for their ties"
                )
        # Pieces stay short, so that progress shows and a new question gets its turn.
        self._at_once = limits.cases_at_once // (64 if is_slow else 1)
        self._at_once = max(1, min(self._at_once, 20 * limits.cases_at_once * len(probes) // (self._steps + 1)))

    def __iter__(self) -> Iterator[PartialMeans]:
        instance = self._policy.instance
        for start in range(0, self.count, self._at_once):
            stop = min(start + self._at_once, self.count)
            draws, coins, probabilities = self._expanded(np.arange(start, stop))
            result = self._kernel.run_batch(draws, coins)
            if self._listener:
                self._listener(draws, result, probabilities)
            cases = Trials(instance, 0, range(draws.count), result.phase, arrival_ranks(instance, draws))
            algorithm = [math.fsum(probabilities * adversary.expected(cases)) for adversary in self._adversaries]
            optimum = math.fsum(probabilities * self._policy.prophet.values(draws.rewards))
            yield PartialMeans(algorithm, optimum, stop / self.count)

    def _expanded(self, numbers: Ints) -> tuple[Draws, Ints, Floats]:
        """The numbered cases, each repeated for every way to break its ties."""
        size = len(self._policy.instance.elements)
        rest, picks = np.divmod(numbers, self._coins.shape[1])
        coins = self._coins[:, picks]
        values, probabilities = self._values.values(rest)
        probabilities *= self._coin_probabilities[picks]
        seen = np.vstack([self._kernel.samples_seen(values[:size], coins), values[size:]])
        rising = np.sort(seen, axis=0)
        can_matter = (rising[1:] > 0) | (values[size:] == 0).any(axis=0) | self._every_tie
        is_tied = ((rising[1:] == rising[:-1]) & can_matter).any(axis=0)
        if not is_tied.any():
            return Draws(values[:size], values[size:]), coins, probabilities
        ways = []
        for case in range(len(numbers)):
            if not is_tied[case]:
                ways.append((case, 1.0, tuple[int, ...]()))
                continue
            orders = self._ties.orders(seen[:, case].tolist(), self._walk(tuple(coins[:, case].tolist())))
            ways += [(case, probability, sequence) for probability, sequence in orders]
            self._steps += self._ties.steps
        cases = [case for case, _, _ in ways]
        tags = np.zeros((len(ways), 2 * size))
        for row, (_, _, sequence) in zip(tags, ways, strict=True):
            row[list(sequence)] = range(len(sequence), 0, -1)
        draws = Draws(values[:size, cases], values[size:, cases], tags.T)
        return draws, coins[:, cases], probabilities[cases] * [probability for _, probability, _ in ways]
