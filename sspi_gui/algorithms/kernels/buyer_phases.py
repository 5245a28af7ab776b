"""Arrivals that choose among items: from a menu, or with a single try."""

from dataclasses import dataclass
from itertools import pairwise, permutations
from typing import ClassVar

import numpy as np

from sspi_gui.algorithms.kernels.online_phase import Collected, OnlinePhase, SearchedPhase
from sspi_gui.algorithms.kernels.order_search import Move
from sspi_gui.model.arrays import Bools, Floats, Ints
from sspi_gui.model.instance import Instance

NOTHING = -1
_MAX_ARRIVALS_TO_PERMUTE = 5


@dataclass(frozen=True)
class SlotPhase(OnlinePhase):
    """An online phase in which each arrival tries one slot, an item or a block, and the first to try gets it."""

    per_trial: ClassVar[tuple[str, ...]] = ("gains", "slots")

    slots: Ints
    slot_count: int

    def collect(self, order: Ints) -> Floats:
        return self._play(order, None)

    def accepted(self, order: Ints) -> Bools:
        served = np.zeros(self.gains.shape, dtype=bool)
        self._play(order, served)
        return served

    def _play(self, order: Ints, served: Bools | None) -> Floats:
        columns = np.arange(self.count)
        free = np.ones((self.slot_count + 1, self.count), dtype=bool)
        free[NOTHING] = False
        total = np.zeros(self.count)
        for arrival in order:
            row = arrival if order.ndim == 1 else (arrival, columns)
            slots = self.slots[row]
            total += self.gains[row] * free[slots, columns]
            if served is not None:
                served[row] = free[slots, columns]
            free[slots, columns] = False
        return total

    def worst(self) -> Collected:
        return Collected(self.collect(np.argsort(self.gains, axis=0)), True)

    def worst_order(self, trial: int) -> tuple[list[int], bool]:
        return np.argsort(self.gains[:, trial], kind="stable").tolist(), True

    def average(self) -> Floats:
        """Each of the arrivals that try a slot is equally likely to be first."""
        columns = np.arange(self.count)
        tries = np.zeros((self.slot_count + 1, self.count))
        for slots in self.slots:
            tries[slots, columns] += 1
        return np.asarray((self.gains * (self.slots != NOTHING) / tries[self.slots, columns]).sum(axis=0))


@dataclass(frozen=True)
class OneTryPhase(SlotPhase):
    """A slot phase whose arrivals bring several edges. ``tried`` marks the one edge that each tries."""

    per_trial: ClassVar[tuple[str, ...]] = ("gains", "slots", "tried")

    tried: Bools
    instance: Instance

    def accepted(self, order: Ints) -> Bools:
        return np.asarray(self.tried & super().accepted(order)[self.instance.arrival_of])


def slot_maxima(slots: Ints, ranks: Floats) -> Floats:
    """For each element, the largest rank in its slot. Those that have no slot share one."""
    if slots.size and not slots.any():
        return np.broadcast_to(ranks.max(axis=0), ranks.shape)
    columns = np.arange(slots.shape[1])
    largest = np.full((int(slots.max(initial=0)) + 2, len(columns)), -np.inf)
    places = slots * len(columns) + columns
    for cells, row in zip(places, ranks, strict=True):
        largest.ravel()[cells] = np.maximum(largest.take(cells), row)
    return largest.take(places)


@dataclass(frozen=True)
class MenuPhase(SearchedPhase):
    """An online phase in which each arrival chooses from a menu of items.

    An arrival takes its best free item or, given allowances, every free item that still fits.
    Rows ``starts[a]`` up to ``starts[a + 1]`` hold the options of arrival a, best first.
    """

    per_trial: ClassVar[tuple[str, ...]] = ("gains", "items", "edges")

    items: Ints
    edges: Ints
    instance: Instance
    item_count: int
    starts: Ints
    budgets_with_tolerance: Floats | None

    @classmethod
    def of(cls, instance: Instance, gains: Floats, allowed: Bools, preference: list[Floats]) -> "MenuPhase":
        """Builds each buyer's menu from arrays that have a row for each edge.

        ``preference`` holds sort keys, the most significant last.
        """
        menus = [np.array(instance.incident[buyer], dtype=np.intp) for buyer in instance.buyers]
        ranked = [edges[np.lexsort([-key[edges] for key in preference], axis=0)] for edges in menus if len(edges)]
        edges = np.concatenate(ranked) if ranked else np.zeros(gains.shape, dtype=np.intp)
        items = np.where(np.take_along_axis(allowed, edges, axis=0), instance.end_arrays[1][edges], NOTHING)
        budgets_with_tolerance = np.array([instance.budgets_with_tolerance[buyer] for buyer in instance.buyers])
        return cls(
            np.take_along_axis(gains, edges, axis=0),
            items.astype(np.int16),
            edges.astype(np.min_scalar_type(len(edges))),
            instance,
            len(instance.node_ids),
            np.cumsum([0, *map(len, menus)]),
            budgets_with_tolerance if instance.setting.has_budgets else None,
        )

    def collect(self, order: Ints) -> Floats:
        return self._play(order, None)

    def accepted(self, order: Ints) -> Bools:
        instance = self.instance
        taken = np.zeros(self.gains.shape, dtype=bool)
        self._play(order, taken)
        rows, columns = np.nonzero(taken)
        element_of_edge = np.array(list(map(instance.element_of_edge, range(len(instance.edges)))), dtype=np.intp)
        accepted = np.zeros((len(instance.elements), self.count), dtype=bool)
        accepted[element_of_edge[self.edges[rows, columns]], columns] = True
        return accepted

    def _play(self, order: Ints, taken: Bools | None) -> Floats:
        columns = np.arange(self.count)
        free = np.ones((self.item_count + 1, self.count), dtype=bool)
        free[NOTHING] = False
        total = np.zeros(self.count)
        for arrival in order:
            start = self.starts[arrival]
            length = self.starts[arrival + 1] - self.starts[arrival]
            spent = np.zeros(self.count)
            wants = np.ones(self.count, dtype=bool)
            for choice in range(np.max(length)):
                wants &= choice < length
                row = start + choice if order.ndim == 1 else (np.where(wants, start + choice, 0), columns)
                items = self.items[row]
                gains = self.gains[row]
                take = wants & free[items, columns]
                if self.budgets_with_tolerance is None:
                    wants &= ~take
                else:
                    take &= spent + gains <= self.budgets_with_tolerance[arrival]
                free[items, columns] &= ~take
                spent += gains * take
                if taken is not None:
                    taken[row] |= take
            total += spent
        return total

    def moves(self, trial: int) -> tuple[Move, ...]:
        rows = np.flatnonzero(self.items[:, trial] != NOTHING)
        bits = [1 << item for item in self.items[rows, trial].tolist()]
        options = tuple(zip(bits, self.gains[rows, trial].tolist(), strict=True))
        menus = [options[start:stop] for start, stop in pairwise(np.searchsorted(rows, self.starts).tolist())]
        if self.budgets_with_tolerance is None:
            return tuple(map(Move, menus))
        return tuple(map(Move, menus, map(float, self.budgets_with_tolerance)))

    def worst(self) -> Collected:
        arrivals = len(self.starts) - 1
        # Playing every order on the whole batch pays off only with few arrivals and many trials.
        if arrivals > _MAX_ARRIVALS_TO_PERMUTE or self.count < 4**arrivals // 4:
            return super().worst()
        outcomes = [self.collect(np.array(order, dtype=np.intp)) for order in permutations(range(arrivals))]
        return Collected(np.min(outcomes, axis=0), True)
