"""The online phase of a policy that takes each eligible element that keeps its selection independent."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import ClassVar

import numpy as np

from sspi_gui.algorithms.constraints.matroid import Matroid
from sspi_gui.algorithms.kernels.menu_plays import Menu, MenuPlays, Weight
from sspi_gui.algorithms.kernels.online_phase import Collected, OnlinePhase
from sspi_gui.model.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class MatroidPhase(OnlinePhase):
    """The greedy selection among the eligible elements, in the order of their arrival."""

    per_trial: ClassVar[tuple[str, ...]] = ("gains", "eligible")

    eligible: Bools
    matroid: Matroid

    def collect(self, order: Ints) -> Floats:
        return np.asarray((self.gains * self.accepted(order)).sum(axis=0))

    def accepted(self, order: Ints) -> Bools:
        columns = order[:, None] if order.ndim == 1 else order
        if not self.eligible.all():
            # Moved to the end, the others block nothing.
            columns = np.broadcast_to(columns, self.gains.shape)
            is_last = ~np.take_along_axis(self.eligible, columns, axis=0)
            columns = np.take_along_axis(columns, np.argsort(is_last, axis=0, kind="stable"), axis=0)
        return self.matroid.greedy(columns) & self.eligible

    def accepted_on_average(self) -> Floats:
        sets, numbers = np.unique(self.eligible, axis=1, return_inverse=True)
        probabilities = np.zeros(sets.shape)
        for column, is_member in enumerate(sets.T):
            members = np.flatnonzero(is_member).tolist()
            orders = math.factorial(len(members))
            probabilities[members, column] = [count / orders for count in self.matroid.orders_that_take(members)]
        return probabilities[:, numbers.ravel()]

    def worst(self) -> Collected:
        """Increasing order gives the lightest basis."""
        return Collected(self.collect(np.argsort(self.gains, axis=0)), True)

    def worst_order(self, trial: int) -> tuple[list[int], bool]:
        return np.argsort(self.gains[:, trial], kind="stable").tolist(), True

    def average(self) -> Floats:
        return np.asarray((self.accepted_on_average() * self.gains).sum(axis=0))


class MatroidPlays(MenuPlays):
    """The same phase in exact arithmetic. Each menu has one offer."""

    def __init__(
        self, divide: Callable[[Weight, int], Weight], count_steps: Callable[[int], None], matroid: Matroid
    ) -> None:
        super().__init__(divide, count_steps)
        self._matroid = matroid
        self._orders_that_take = cache(self._count_orders)

    def play_in_order(self, menus: Iterable[Menu], weight: Weight) -> None:
        try_add = self._matroid.incremental_test()
        for menu in menus:
            (offer,) = menu.offers
            if try_add(offer.element):
                self.accepted[offer] += weight

    def play_worst(self, menus: Sequence[Menu], weight: Weight) -> None:
        self.play_in_order(sorted(menus, key=lambda menu: menu.gain), weight)

    def play_at_random(self, menus: Sequence[Menu], weight: Weight) -> None:
        offers = sorted(menu.offers[0] for menu in menus)
        counts = self._orders_that_take(tuple(offer.element for offer in offers))
        part = self._divide(weight, math.factorial(len(offers)))
        for offer, count in zip(offers, counts, strict=True):
            self.accepted[offer] += part * count

    def _count_orders(self, elements: tuple[int, ...]) -> list[int]:
        self._count_steps(100 + 2 * len(elements) * 2 ** len(elements))
        return self._matroid.orders_that_take(elements)
