"""A matroid's elements arrive, and each is taken if the selection stays independent."""

from dataclasses import dataclass

import numpy as np

from sspi_gui.algorithms.constraints.matroid import Matroid
from sspi_gui.algorithms.kernels.online_phase import Collected, OnlinePhase
from sspi_gui.model.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class MatroidPhase(OnlinePhase):
    """An online phase that builds the greedy basis of the arrival order."""

    matroid: Matroid

    def collect(self, order: Ints) -> Floats:
        return np.asarray((self.gains * self.accepted(order)).sum(axis=0))

    def accepted(self, order: Ints) -> Bools:
        return np.broadcast_to(self.matroid.greedy(order[:, None] if order.ndim == 1 else order), self.gains.shape)

    def accepted_on_average(self) -> Floats:
        return np.broadcast_to(self.matroid.probabilities_in_random_order[:, None], self.gains.shape)

    def worst(self) -> Collected:
        """Increasing order gives the lightest basis."""
        return Collected(self.collect(np.argsort(self.gains, axis=0)), True)

    def worst_order(self, trial: int) -> tuple[list[int], bool]:
        return np.argsort(self.gains[:, trial], kind="stable").tolist(), True

    def average(self) -> Floats:
        return self.matroid.probabilities_in_random_order @ self.gains
