"""The matroids of Table 1."""

import math
from abc import abstractmethod
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from sspi_gui.algorithms.constraints.constraint import TryAdd
from sspi_gui.algorithms.constraints.matroid import Matroid
from sspi_gui.model.arrays import Bools, Ints


class SingleChoice(Matroid):
    """The uniform matroid of rank 1: at most one element may be chosen."""

    dependent_reason = "the choice is already made"

    def incremental_test(self) -> TryAdd:
        is_empty = True

        def try_add(element: int) -> bool:
            nonlocal is_empty
            fits = is_empty
            is_empty = False
            return fits

        return try_add

    def greedy(self, order: Ints) -> Bools:
        return np.asarray(np.arange(self.size)[:, None] == order[:1])

    def conflicts(self) -> list[int]:
        return [(1 << self.size) - 1] * self.size

    def orders_that_take(self, elements: Sequence[int]) -> list[int]:
        return [math.factorial(len(elements) - 1) for _ in elements]


class NodeMatroid(Matroid):
    """A matroid whose elements touch nodes: an edge its ends, or a column the rows of its entries."""

    @property
    @abstractmethod
    def contacts(self) -> Sequence[Collection[int]]:
        """The nodes that each element touches."""

    @property
    def max_contacts(self) -> int:
        """The most nodes that one element touches, and at least 1."""
        return max([1, *map(len, self.contacts)])


class Graphic(NodeMatroid):
    """The matroid whose independent sets are the forests of the graph."""

    is_local = True
    dependent_reason = "it would close a cycle"
    max_contacts = 2

    @property
    def contacts(self) -> Sequence[Collection[int]]:
        return self.instance.ends

    def incremental_test(self) -> TryAdd:
        parents: dict[int, int] = {}

        def root(node: int) -> int:
            while node in parents:
                parents[node] = parents.get(parents[node], parents[node])
                node = parents[node]
            return node

        def try_add(edge: int) -> bool:
            first, second = map(root, self.instance.ends[edge])
            if first != second:
                parents[first] = second
            return first != second

        return try_add

    def greedy(self, order: Ints) -> Bools:
        columns = np.arange(order.shape[1])
        first, second = self.instance.end_arrays
        component = np.tile(np.arange(len(self.instance.node_ids), dtype=np.int16)[:, None], order.shape[1])
        taken = np.zeros(order.shape, dtype=bool)
        for edges in order:
            kept = component[first[edges], columns]
            merged = component[second[edges], columns]
            joins = kept != merged
            taken[edges, columns] = joins
            if joins.any():
                component += (component == merged) * (kept - merged)
        return taken


class Cographic(Matroid):
    """The dual of the graphic matroid: a set is independent if deleting it adds no component."""

    is_local = True
    loop_name = "bridge"
    dependent_reason = "deleting it too would cut the graph apart"

    def incremental_test(self) -> TryAdd:
        basis: dict[int, int] = {}

        def try_add(edge: int) -> bool:
            vector = self._cycles[edge]
            while vector.bit_length() in basis:
                vector ^= basis[vector.bit_length()]
            if vector:
                basis[vector.bit_length()] = vector
            return vector != 0

        return try_add

    def greedy(self, order: Ints) -> Bools:
        """By duality, it is what the greedy forest of the reverse order leaves out."""
        return ~Graphic(self.instance).greedy(order[::-1])

    @cached_property
    def _cycles(self) -> list[int]:
        """For each edge, as bits, the fundamental cycles through it. A set holds a cut when some of them cancel."""
        instance = self.instance
        came_by: dict[int, int | None] = {}
        for start in range(len(instance.node_ids)):
            if start in came_by:
                continue
            came_by[start] = None
            queue = [start]
            for node in queue:
                for edge in instance.incident[node]:
                    other = instance.other_end(edge, node)
                    if other not in came_by:
                        came_by[other] = edge
                        queue.append(other)
        cycles = [0] * self.size
        leaving = [0] * len(instance.node_ids)
        for bit, edge in enumerate(sorted(set(range(self.size)).difference(came_by.values()))):
            cycles[edge] = 1 << bit
            for end in instance.ends[edge]:
                leaving[end] ^= 1 << bit
        for node, tree_edge in reversed(came_by.items()):
            if tree_edge is not None:
                cycles[tree_edge] = leaving[node]
                leaving[instance.other_end(tree_edge, node)] ^= leaving[node]
        return cycles


class Linear(NodeMatroid):
    """The matroid of a matrix's columns, with linear independence over the rationals."""

    is_local = True
    loop_name = "zero column"
    dependent_reason = "it is a combination of the columns already taken"

    @property
    def contacts(self) -> Sequence[Collection[int]]:
        return self.columns

    @cached_property
    def columns(self) -> list[dict[int, Fraction]]:
        """Each column as a map from row to entry. Parallel edges add, and a zero entry is absent."""
        columns = []
        for buyer in self.instance.buyers:
            entries: dict[int, Fraction] = {}
            for edge in self.instance.incident[buyer]:
                row = self.instance.ends[edge][1]
                entries[row] = entries.get(row, 0) + Fraction(self.instance.edges[edge].coefficient)
            columns.append({row: entry for row, entry in entries.items() if entry})
        return columns

    def incremental_test(self) -> TryAdd:
        basis: dict[int, dict[int, Fraction]] = {}

        def try_add(column: int) -> bool:
            vector = self.columns[column]
            while vector and (pivot := min(vector)) in basis:
                other = basis[pivot]
                factor = vector[pivot] / basis[pivot][pivot]
                reduced = {row: vector.get(row, 0) - factor * other.get(row, 0) for row in vector.keys() | other.keys()}
                vector = {row: entry for row, entry in reduced.items() if entry}
            if vector:
                basis[min(vector)] = vector
            return bool(vector)

        return try_add


class Transversal(Matroid):
    """The matroid in which a set of buyers is independent if they can all be matched.

    The number ``size + edge`` stands for that edge's buyer, held to that edge's item.
    """

    is_local = True
    loop_name = "buyer without an edge"
    dependent_reason = "no item is left for it"

    def incremental_test(self) -> TryAdd:
        instance = self.instance
        holder: dict[int, int] = {}
        held: dict[int, int] = {}
        edges_of: dict[int, list[int]] = {}

        def try_add(element: int) -> bool:
            if element >= self.size:
                edges = [element - self.size]
                newcomer = instance.ends[edges[0]][0]
            else:
                newcomer = instance.buyers[element]
                edges = instance.incident[newcomer]
            if newcomer in held:
                return False
            edges_of[newcomer] = edges
            wanted_by: dict[int, int] = {}
            queue = [newcomer]
            for buyer in queue:
                for item in (instance.ends[edge][1] for edge in edges_of[buyer]):
                    if item in wanted_by:
                        continue
                    wanted_by[item] = buyer
                    if item not in holder:
                        _augment(item, wanted_by, holder, held)
                        return True
                    queue.append(holder[item])
            return False

        return try_add


def _augment(item: int | None, wanted_by: dict[int, int], holder: dict[int, int], held: dict[int, int]) -> None:
    """Flips the augmenting path that ends at a free item."""
    while item is not None:
        buyer = wanted_by[item]
        holder[item] = buyer
        released = held.get(buyer)
        held[buyer] = item
        item = released
