"""The kernel of sample and price."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np

from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.algorithms.kernels.kernel import BatchResult, Coins, MergingKernel
from sspi_gui.algorithms.kernels.walks import REWARD, SAMPLE, Part, Walk, draws_of
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.formula import Rational
from sspi_gui.model.instance import Instance
from sspi_gui.model.streams import uniforms

# An exact answer walks each outcome of a component's coins apart.
_MAX_COINS_TO_WALK = 10


class SampleAndPriceKernel(MergingKernel):
    """Runs Algorithm 1's or 3's kernel on the samples of the watched arrivals, and on the rewards of the others."""

    def __init__(
        self, constraint: Constraint, wrapped: Callable[[Constraint], MergingKernel], watch: Rational | float
    ) -> None:
        super().__init__(constraint)
        self._wrapped = wrapped(constraint)
        self._watch = Fraction(watch)
        self.is_rational = not isinstance(watch, float)
        self.coins = _ArrivalCoins(self.instance, float(watch))

    def walk(self, coins: list[int]) -> Walk:
        return self._walk(dict(enumerate(coins)))

    def parts(self) -> list[Part] | None:
        parts = []
        for elements in self.instance.components:
            arrivals = sorted({self.instance.arrival_of[element] for element in elements})
            if len(arrivals) > _MAX_COINS_TO_WALK:
                return None
            for coins in product((0, 1), repeat=len(arrivals)):
                probability = self._watch ** sum(coins) * (1 - self._watch) ** coins.count(0)
                if probability:
                    parts.append(Part(probability, elements, self._walk(dict(zip(arrivals, coins, strict=True)))))
        return parts

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        watched = coins[self.instance.arrival_of] == 1
        return self._wrapped.run_batch(replace(draws, watched=watched, seen=watched), coins[:0])

    def _walk(self, coins: dict[int, int]) -> Walk:
        walk = self._wrapped.walk([])
        for arrival, is_watched in coins.items():
            walk.closed_at_start |= draws_of(
                self.instance.elements_of_arrival[arrival], REWARD if is_watched else SAMPLE
            )
        return walk


class _ArrivalCoins(Coins):
    """A row for each arrival, 1 if it is watched."""

    def __init__(self, instance: Instance, probability: float) -> None:
        self._ids = instance.arrival_ids
        self._probability = probability

    def toss(self, seed: int, trials: range) -> Ints:
        return (uniforms(seed, "watch", self._ids, trials) < self._probability).astype(np.intp)

    def outcome_count(self) -> int:
        return 1 << len(self._ids)

    def outcomes(self) -> Ints:
        return np.arange(self.outcome_count()) >> np.arange(len(self._ids))[:, None] & 1

    def probabilities(self) -> Floats:
        return np.asarray(np.where(self.outcomes(), self._probability, 1 - self._probability).prod(axis=0))
