"""The kernel of the secretary reduction."""

from dataclasses import replace

import numpy as np

from sspi_gui.algorithms.kernels.kernel import BatchResult, Coins, MergingKernel
from sspi_gui.algorithms.kernels.walks import REWARD, Part, Walk, draws_of
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.instance import Instance
from sspi_gui.model.streams import uniforms


class SecretaryKernel(MergingKernel):
    """Runs another kernel on the samples of the watched elements, and on the rewards of the others."""

    def __init__(self, wrapped: MergingKernel) -> None:
        super().__init__(wrapped.constraint)
        self.wrapped = wrapped
        self.coins = _WatchCoins(self.instance, wrapped.coins)
        self._size = len(self.instance.elements)

    def samples_seen(self, samples: Floats, coins: Ints) -> Floats:
        return samples * coins[: self._size]

    def walk(self, coins: list[int]) -> Walk:
        walk = self.wrapped.walk(coins[self._size :])
        walk.closed_at_start |= draws_of((element for element in range(self._size) if coins[element]), REWARD)
        return walk

    def parts(self) -> list[Part] | None:
        parts = self.wrapped.parts()
        return None if parts is None else [part._replace(watches=True) for part in parts]

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        seen = replace(draws, samples=self.samples_seen(draws.samples, coins), watched=coins[: self._size] == 1)
        return self.wrapped.run_batch(seen, coins[self._size :])


class _WatchCoins(Coins):
    """The reduction's coins: a row for each element, 1 if watched, and then the wrapped policy's rows."""

    def __init__(self, instance: Instance, inner: Coins) -> None:
        self._instance = instance
        self._inner = inner

    def toss(self, seed: int, trials: range) -> Ints:
        heads = uniforms(seed, "watch", self._instance.element_ids, trials) < 0.5
        return np.vstack([heads, self._inner.toss(seed, trials)])

    def outcome_count(self) -> int:
        return self._inner.outcome_count() << len(self._instance.elements)

    def outcomes(self) -> Ints:
        return self._with_own(self._inner.outcomes())

    def distinct_outcomes(self) -> tuple[Ints, Floats]:
        inner, probabilities = self._inner.distinct_outcomes()
        own = 1 << len(self._instance.elements)
        return self._with_own(inner), np.tile(probabilities / own, own)

    def _with_own(self, inner: Ints) -> Ints:
        size = len(self._instance.elements)
        own = np.arange(1 << size) >> np.arange(size)[:, None] & 1
        return np.vstack([np.repeat(own, inner.shape[1], axis=1), np.tile(inner, 1 << size)])
