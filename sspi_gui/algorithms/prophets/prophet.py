"""What every prophet can do."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from sspi_gui.model.arrays import Bools, Floats
from sspi_gui.model.instance import Instance


class Choice(NamedTuple):
    """An optimal solution of one trial."""

    value: float
    edges: list[int]
    nodes: list[int]


class Prophet(ABC):
    """Computes the offline optimum of one instance, knowing all rewards."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    @abstractmethod
    def values(self, rewards: Floats) -> Floats:
        """The optimum of each trial."""

    @abstractmethod
    def choice(self, rewards: Floats) -> Choice:
        """An optimal solution for one column of rewards."""

    def selections(self, rewards: Floats) -> Bools:
        """Marks the elements of an optimal solution in each trial, except those that are worth 0."""
        taken = np.zeros(rewards.shape, dtype=bool)
        known: dict[bytes, list[int]] = {}
        for trial, column in enumerate(np.ascontiguousarray(rewards.T)):
            key = column.tobytes()
            if key not in known:
                known[key] = list(map(self.instance.element_of_edge, self.choice(column).edges))
            taken[known[key], trial] = True
        return taken & (rewards > 0)

    @abstractmethod
    def best_set(self, values: Mapping[int, int], budgets: Sequence[int | None]) -> list[int]:
        """The elements of an optimal solution, in exact arithmetic. ``values`` has the positive ones alone."""

    @property
    def is_quick(self) -> bool:
        """Whether one choice on a small instance surely takes less time than a frame."""
        return True
