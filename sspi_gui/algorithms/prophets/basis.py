"""The prophet of a matroid: the greedy basis, which is a heaviest one."""

from collections.abc import Mapping, Sequence

import numpy as np

from sspi_gui.algorithms.constraints.matroid import Matroid
from sspi_gui.algorithms.prophets.prophet import Choice, Prophet
from sspi_gui.model.arrays import Bools, Floats


class BasisProphet(Prophet):
    """The heaviest basis of a matroid."""

    def __init__(self, matroid: Matroid) -> None:
        super().__init__(matroid.instance)
        self._matroid = matroid

    def values(self, rewards: Floats) -> Floats:
        return np.asarray((rewards * self._matroid.greedy(np.argsort(-rewards, axis=0))).sum(axis=0))

    def selections(self, rewards: Floats) -> Bools:
        return self._matroid.greedy(np.argsort(-rewards, axis=0, kind="stable")) & (rewards > 0)

    def choice(self, rewards: Floats) -> Choice:
        basis = list(filter(self._matroid.incremental_test(), np.argsort(-rewards).tolist()))
        value = float(rewards[basis].sum())
        nodes = self.instance.element_nodes
        if nodes:
            return Choice(value, [], [nodes[element] for element in basis])
        return Choice(value, basis, [])

    def best_set(self, values: Mapping[int, int], budgets: Sequence[int | None]) -> list[int]:
        return list(filter(self._matroid.incremental_test(), sorted(values, key=values.__getitem__, reverse=True)))
