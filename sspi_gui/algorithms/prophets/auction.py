"""The prophet of an auction: maximises the sum of min(budget, bundle value), and may overfill a budget."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from sspi_gui.algorithms.prophets.exact import best_allocation
from sspi_gui.algorithms.prophets.prophet import Choice, Prophet
from sspi_gui.model.arrays import Bools, Floats
from sspi_gui.model.errors import InputError

SOLVER_SECONDS = 20.0
_MAX_CELLS = 1_500_000
_MAX_ITEMS = 18
_MAX_BUNDLES = 5_000
_QUICK_BUNDLES = 500
_CELLS_AT_ONCE = 400_000
# HiGHS stops at an absolute gap of 1e-6, so the values are scaled up to make that negligible.
_SOLVER_SCALE = 1e5


class AuctionProphet(Prophet):
    """The best assignment of items to buyers with budgets.

    It uses a recursion over subsets of items where that is cheap, and else one integer program a trial.
    """

    @property
    def is_quick(self) -> bool:
        if self._is_unlimited:
            return True
        return self._is_small and sum(2 ** len(menu) for menu in self._menus.values()) < _QUICK_BUNDLES

    def values(self, rewards: Floats) -> Floats:
        if self._is_unlimited:
            best = (rewards[self.instance.incident[item]].max(axis=0) for item in self._items)
            return np.asarray(sum(best, np.zeros(rewards.shape[1])))
        if not self._is_small:
            return np.array([self._worth(self._solve(column), column) for column in rewards.T])
        step = max(1, _CELLS_AT_ONCE >> len(self._items))
        everything = (1,) * len(self._items)
        parts = (rewards[:, start : start + step] for start in range(0, rewards.shape[1], step))
        return np.concatenate([self._tables(part)[-1][everything] for part in parts])

    def choice(self, rewards: Floats) -> Choice:
        if self._is_unlimited:
            edges = [max(self.instance.incident[item], key=lambda edge: rewards[edge]) for item in self._items]
        elif self._is_small:
            edges = np.flatnonzero(self._retrace(rewards[:, None])).tolist()
        else:
            edges = self._solve(rewards)
        return Choice(self._worth(edges, rewards), sorted(edge for edge in edges if rewards[edge] > 0), [])

    def selections(self, rewards: Floats) -> Bools:
        if self._is_unlimited or not self._is_small:
            return super().selections(rewards)
        step = max(1, _CELLS_AT_ONCE >> len(self._items))
        parts = [self._retrace(rewards[:, start : start + step]) for start in range(0, rewards.shape[1], step)]
        return np.hstack(parts) & (rewards > 0)

    def best_set(self, values: Mapping[int, int], budgets: Sequence[int | None]) -> list[int]:
        return best_allocation(self.instance, values, budgets)

    @cached_property
    def _items(self) -> list[int]:
        return [item for item in self.instance.items if self.instance.incident[item]]

    @cached_property
    def _menus(self) -> dict[int, dict[int, list[int]]]:
        """For each buyer: an item's axis in the table, and the buyer's edges to it."""
        axes = {item: axis for axis, item in enumerate(self._items)}
        menus: dict[int, dict[int, list[int]]] = {}
        for edge, (buyer, item) in enumerate(self.instance.ends):
            menus.setdefault(buyer, {}).setdefault(axes[item], []).append(edge)
        return menus

    @cached_property
    def _is_unlimited(self) -> bool:
        return bool(np.isinf(self.instance.caps).all())

    @cached_property
    def _is_small(self) -> bool:
        degrees = [len(menu) for menu in self._menus.values()]
        if len(self._items) > _MAX_ITEMS or sum(2**degree for degree in degrees) > _MAX_BUNDLES:
            return False
        return bool(sum(1.5**degree for degree in degrees) * 2 ** len(self._items) <= _MAX_CELLS)

    def _worth(self, edges: list[int], rewards: Floats) -> float:
        bundles: dict[int, float] = {}
        for edge in edges:
            buyer = self.instance.ends[edge][0]
            bundles[buyer] = bundles.get(buyer, 0.0) + float(rewards[edge])
        return math.fsum(min(self.instance.budgets[buyer], total) for buyer, total in bundles.items())

    def _bundles(self, buyer: int, rewards: Floats) -> Iterator[tuple[set[int], Any]]:
        """Each set of axes that the buyer might get, with its worth to the buyer."""
        values = {axis: rewards[edges].max(axis=0) for axis, edges in self._menus[buyer].items()}
        for chosen in product((False, True), repeat=len(values)):
            bundle = {axis for axis, is_in in zip(values, chosen, strict=True) if is_in}
            yield bundle, np.minimum(sum(values[axis] for axis in bundle), self.instance.budgets[buyer])

    def _tables(self, rewards: Floats) -> list[Floats]:
        """After each buyer: the best value from the buyers so far, for each set of items that they may use."""
        axes = range(len(self._items))
        tables = [np.zeros((2,) * len(axes) + (rewards.shape[1],))]
        for buyer in self._menus:
            before = tables[-1]
            after = tables[-1].copy()
            for bundle, worth in self._bundles(buyer, rewards):
                with_bundle = after[tuple(1 if axis in bundle else slice(None) for axis in axes)]
                without = before[tuple(0 if axis in bundle else slice(None) for axis in axes)]
                np.maximum(with_bundle, without + worth, out=with_bundle)
            tables.append(after)
        return tables

    def _retrace(self, rewards: Floats) -> Bools:
        """Marks the edges of an optimum in each trial. A set of items is a number, which indexes a flat table."""
        columns = np.arange(rewards.shape[1])
        bits = [1 << axis for axis in reversed(range(len(self._items)))]
        left = np.full(len(columns), sum(bits))
        taken = np.zeros(rewards.shape, dtype=bool)
        for buyer, table in reversed(list(zip(self._menus, self._tables(rewards), strict=False))):
            flat = table.reshape(-1, len(columns))
            best_total = np.full(len(columns), -np.inf)
            best = np.zeros_like(left)
            for bundle, worth in self._bundles(buyer, rewards):
                wanted = sum(bits[axis] for axis in bundle)
                total = np.where(left & wanted == wanted, worth + flat[left & ~wanted, columns], -np.inf)
                best[total > best_total] = wanted
                best_total = np.maximum(best_total, total)
            for axis, edges in self._menus[buyer].items():
                taken[np.array(edges)[rewards[edges].argmax(axis=0)], columns] = best & bits[axis] > 0
            left &= ~best
        return taken

    def _solve(self, rewards: Floats) -> list[int]:
        """The edges of an optimum, by an integer program with a variable for each edge and for each buyer's value."""
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import coo_array

        if not rewards.any():
            return []
        scale = _SOLVER_SCALE / rewards.max()
        edges = len(rewards)
        nodes = len(self.instance.node_ids)
        first, second = self.instance.end_arrays
        buyers = np.array(self.instance.buyers)
        # One row a node. An item is sold at most once, and a buyer counts for no more than its bundle.
        rows = np.concatenate([second, first, buyers])
        columns = np.concatenate([np.arange(edges), np.arange(edges + len(buyers))])
        entries = np.concatenate([np.ones(edges), -rewards * scale, np.ones(len(buyers))])
        limits = np.ones(nodes)
        limits[buyers] = 0
        is_edge = np.arange(edges + len(buyers)) < edges
        result = milp(
            -1.0 * ~is_edge,
            integrality=is_edge,
            bounds=Bounds(0, np.concatenate([np.ones(edges), np.array(self.instance.budgets)[buyers] * scale])),
            constraints=LinearConstraint(coo_array((entries, (rows, columns)), (nodes, len(is_edge))), -np.inf, limits),
            options={"time_limit": SOLVER_SECONDS, "mip_rel_gap": 0},
        )
        if result.status != 0:
            cause = f"ran out of its {SOLVER_SECONDS:g} seconds" if result.status == 1 else f"failed ({result.message})"
            raise InputError(f"The prophet’s solver {cause} before it proved an optimum. Use a smaller auction.")
        return list(np.flatnonzero(result.x[:edges] > 0.5).tolist())
