"""The online phase of a batch of trials, which can be played in any arrival order."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import ClassVar, NamedTuple, Self

import numpy as np

from sspi_gui.algorithms.kernels.order_search import Move, OrderSearch
from sspi_gui.model.arrays import Bools, Floats, Ints
from sspi_gui.model.errors import InputError


class Collected(NamedTuple):
    """What the almighty adversary leaves in each trial. If its search was cut short, the truth may be less."""

    values: Floats
    complete: bool


@dataclass(frozen=True)
class OnlinePhase(ABC):
    """What is left of a batch of trials once the prices are set: only the arrival order is open.

    ``gains`` holds what each option is worth if taken, with a column for each trial.
    ``per_trial`` names the fields that have such columns.
    """

    per_trial: ClassVar[tuple[str, ...]] = ("gains",)

    gains: Floats

    @abstractmethod
    def collect(self, order: Ints) -> Floats:
        """The value collected in each trial. ``order`` is one order for all trials, or has a column for each."""

    @abstractmethod
    def accepted(self, order: Ints) -> Bools:
        """Which elements are accepted in each trial. ``order`` is as for ``collect``."""

    def accepted_on_average(self) -> Floats:
        """How often each element is accepted in each trial, over all orders. Raises InputError if that is not known."""
        raise InputError("Too many cases for an exact breakdown in a random order.")

    @abstractmethod
    def worst(self) -> Collected:
        """The value collected in each trial, in the order that is worst for that trial."""

    @abstractmethod
    def worst_order(self, trial: int) -> tuple[list[int], bool]:
        """The almighty adversary's order in one trial, and whether it is proven to be the worst."""

    @abstractmethod
    def average(self) -> Floats:
        """The exact mean over all arrival orders, in each trial."""

    def interfere(self, first: int, second: int) -> bool:
        """Whether the order of two arrivals may matter. False only if swapping them as neighbours changes nothing."""
        return True

    @property
    def count(self) -> int:
        """The number of trials."""
        return int(self.gains.shape[1])

    @property
    def nbytes(self) -> int:
        """The memory that its arrays take."""
        return sum(getattr(getattr(self, each.name), "nbytes", 0) for each in fields(self))

    def part(self, trials: slice) -> Self:
        """The same phase on a slice of its trials."""
        return replace(self, **{name: getattr(self, name)[:, trials] for name in self.per_trial})


@dataclass(frozen=True)
class SearchedPhase(OnlinePhase):
    """An online phase whose worst and average orders have no closed form."""

    @abstractmethod
    def moves(self, trial: int) -> tuple[Move, ...]:
        """What each arrival would like to take."""

    def worst(self) -> Collected:
        solved = [OrderSearch(self.moves(trial)).worst() for trial in range(self.count)]
        return Collected(np.array([each.value for each in solved]), all(each.complete for each in solved))

    def worst_order(self, trial: int) -> tuple[list[int], bool]:
        solved = OrderSearch(self.moves(trial)).worst(is_shown=True)
        return solved.order, solved.complete

    def average(self) -> Floats:
        average = cache(lambda moves: OrderSearch(moves).average())
        return np.array([average(self.moves(trial)) for trial in range(self.count)])
