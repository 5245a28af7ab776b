"""The prophet of a matroid: the greedy basis, which is a heaviest one."""

import numpy as np

from sspi_gui.algorithms.matroids.families import MATROIDS
from sspi_gui.algorithms.prophets.prophet import Choice, Prophet
from sspi_gui.model.arrays import Floats
from sspi_gui.model.instance import Instance


class BasisProphet(Prophet):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self._matroid = MATROIDS[instance.setting.name](instance)

    def values(self, rewards: Floats) -> Floats:
        return np.asarray((rewards * self._matroid.greedy(np.argsort(-rewards, axis=0))).sum(axis=0))

    def choice(self, rewards: Floats) -> Choice:
        basis = list(filter(self._matroid.empty(), np.argsort(-rewards).tolist()))
        value = float(rewards[basis].sum())
        nodes = self.instance.element_nodes
        return Choice(value, [], [nodes[element] for element in basis]) if nodes else Choice(value, basis, [])
