"""The kernels of the baseline."""

import numpy as np

from sspi_gui.algorithms.constraints.matchings import Matchings
from sspi_gui.algorithms.constraints.matroid import Matroid
from sspi_gui.algorithms.kernels.buyer_phases import MenuPhase
from sspi_gui.algorithms.kernels.edge_phase import EdgePhase
from sspi_gui.algorithms.kernels.kernel import BatchResult, MergingKernel
from sspi_gui.algorithms.kernels.matroid_phase import MatroidPhase
from sspi_gui.algorithms.kernels.walks import FirstComeWalk, Part, Walk
from sspi_gui.model.arrays import Ints
from sspi_gui.model.draws import Draws


class _FirstComeKernel(MergingKernel):
    uses_samples = False

    def walk(self, coins: list[int]) -> Walk:
        return FirstComeWalk(self.instance)

    def parts(self) -> list[Part] | None:
        is_matching = isinstance(self.constraint, Matchings)
        return super().parts() if is_matching else None


class FirstComeEdgesKernel(_FirstComeKernel):
    """The baseline on a matching whose edges arrive."""

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        return BatchResult(EdgePhase(draws.rewards, np.ones(draws.rewards.shape, dtype=bool), self.instance))


class FirstComeBuyersKernel(_FirstComeKernel):
    """The baseline on buyers that choose among items."""

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        instance = self.instance
        buyers, items = self.instance.end_arrays
        gains = draws.rewards
        preference = draws.ranks[1]
        if instance.element_nodes:
            gains = draws.rewards[np.searchsorted(instance.buyers, buyers)]
            preference = np.broadcast_to(-1.0 * items[:, None], gains.shape)
        return BatchResult(MenuPhase.of(instance, gains, np.ones(gains.shape, dtype=bool), [preference]))


class FirstComeMatroidKernel(_FirstComeKernel):
    """The baseline on a matroid whose own elements arrive."""

    def __init__(self, matroid: Matroid) -> None:
        super().__init__(matroid)
        self._matroid = matroid

    def run_batch(self, draws: Draws, coins: Ints) -> BatchResult:
        return BatchResult(MatroidPhase(draws.rewards, np.ones(draws.rewards.shape, dtype=bool), self._matroid))
