"""Maximum-weight matching of many trials at once, by a recursion along a narrow vertex order.

The table has one axis of length 2 for each vertex on the frontier: may the edges so far use it, or not?
The cost is the sum of 2^frontier over the steps, so it suits sparse graphs of any size and all small ones.
"""

from dataclasses import dataclass

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.instance import Instance

_MAX_WIDTH = 13
# Beyond this many table cells an edge, one call of a general solver for each trial is cheaper.
_CELLS_PER_EDGE = 1_200
_CELLS_AT_ONCE = 150_000
_MIN_TRIALS_AT_ONCE = 64
# Up to this many vertices, each is tried as the start of the order.
_MAX_STARTS = 40


@dataclass(frozen=True)
class Frontier:
    """A vertex order, prepared for the recursion.

    ``stages`` holds, for each vertex in turn: the vertex, its edges to earlier ones, and the vertices it finishes.
    ``width`` is the size of the largest frontier.
    ``cells`` estimates the work for one trial.
    """

    stages: list[tuple[int, list[tuple[int, int]], list[int]]]
    width: int
    cells: int

    def optimum(self, weights: Floats) -> Floats:
        """The weight of a heaviest matching, for each column of edge weights."""
        step = max(_MIN_TRIALS_AT_ONCE, _CELLS_AT_ONCE >> self.width)
        parts = [self._solve(weights[:, start : start + step]) for start in range(0, weights.shape[1], step)]
        return np.concatenate(parts)

    def _solve(self, weights: Floats) -> Floats:
        table: Floats = np.zeros(weights.shape[1])
        axes: list[int] = []
        for vertex, edges, finished in self.stages:
            # A finished vertex has no later edge, so only the half in which it may be used is kept.
            keep = tuple(1 if other in finished else slice(None) for other in axes)
            unused = table[keep]
            kept_axes = [other for other in axes if other not in finished]
            grown = np.empty((1 if vertex in finished else 2, *unused.shape))
            grown[:] = unused
            for edge, other in edges:
                position = axes.index(other)
                without = table[(*keep[:position], 0, *keep[position + 1 :])]
                better = grown[(-1, *(1 if each == other else slice(None) for each in kept_axes))]
                np.maximum(better, without + weights[edge], out=better)
            table, axes = (grown[0], kept_axes) if vertex in finished else (grown, [vertex, *kept_axes])
        return table


def find_frontier(instance: Instance) -> Frontier | None:
    """The cheapest of a few greedy vertex orders, or None if the graph is too wide."""
    neighbours = [
        {end for edge in edges for end in instance.ends[edge] if end != vertex}
        for vertex, edges in enumerate(instance.incident)
    ]
    starts = sorted((vertex for vertex, near in enumerate(neighbours) if near), key=lambda one: len(neighbours[one]))
    tries = starts if len(starts) <= _MAX_STARTS else starts[:2]
    found = [each for start in tries if (each := _grow(instance, neighbours, [start, *starts]))]
    best = min(found, key=lambda each: each.cells, default=None)
    return best if best and best.cells <= _CELLS_PER_EDGE * len(instance.ends) else None


def _grow(instance: Instance, neighbours: list[set[int]], starts: list[int]) -> Frontier | None:
    unseen = [set(near) for near in neighbours]
    seen: set[int] = set()
    frontier: set[int] = set()
    stages = []
    width = 0
    cells = 0

    def widening(vertex: int) -> tuple[int, int, int]:
        closed = sum(1 for other in neighbours[vertex] & frontier if len(unseen[other]) == 1)
        opened = 1 if unseen[vertex] else 0
        return opened - closed, len(unseen[vertex]) - len(neighbours[vertex] & frontier), vertex

    for start in starts:
        while start not in seen or frontier:
            vertex = min({other for each in frontier for other in unseen[each]}, key=widening, default=start)
            edges = [(edge, instance.other_end(edge, vertex)) for edge in instance.incident[vertex]]
            edges = [(edge, other) for edge, other in edges if other in seen]
            cells += (2 + len(edges)) << len(frontier)
            seen.add(vertex)
            frontier.add(vertex)
            for other in neighbours[vertex]:
                unseen[other].discard(vertex)
            finished = [other for other in frontier if not unseen[other]]
            frontier.difference_update(finished)
            stages.append((vertex, edges, finished))
            width = max(width, len(frontier))
            if width > _MAX_WIDTH:
                return None
    return Frontier(stages, width, cells)
