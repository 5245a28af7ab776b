"""Constraints under which an edge uses up vertices."""

from collections.abc import Set
from functools import reduce
from operator import or_

from sspi_gui.algorithms.constraints.constraint import Constraint, TryAdd


class Matchings(Constraint):
    """The sets of edges in which no two share a vertex."""

    is_local = True

    def incremental_test(self) -> TryAdd:
        used: set[int] = set()

        def try_add(edge: int) -> bool:
            ends = self.used_by(edge)
            fits = used.isdisjoint(ends)
            if fits:
                used.update(ends)
            return fits

        return try_add

    def used_by(self, edge: int) -> tuple[int, ...]:
        """The vertices that an edge uses up."""
        return self.instance.ends[edge]

    def conflicts(self) -> list[int]:
        at_node = [sum(1 << edge for edge in edges) for edges in self.instance.incident]
        return [reduce(or_, (at_node[node] for node in self.used_by(edge))) for edge in range(self.size)]

    def obstacle(self, element: int, taken: Set[int]) -> str:
        vertex = next(end for end in self.used_by(element) if not taken.isdisjoint(self.instance.incident[end]))
        return f"{self.instance.node_labels[vertex]} is taken"


class Assignments(Matchings):
    """The sets of edges that sell no item twice. A buyer may get many."""

    def used_by(self, edge: int) -> tuple[int, ...]:
        return self.instance.ends[edge][1:]
