"""Solves z = max(0, M − Q·(p(u) + p(v))) on every edge, where p(v) sums z over the edges at v.

These are the conditions for the least value of Σ z²/2Q + Σ p²/2 − Σ zM/Q over z ≥ 0. That is strictly convex, so the
solution is unique.
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from sspi_gui.model.errors import InputError

Ends = Mapping[str, tuple[str, str]]
ByEdge = Mapping[str, Any]

# Coordinate descent ends when no z moves by more than this part of itself, or of M.
_TOLERANCE = 1e-15
_MAX_SWEEPS = 2_000
_MAX_EDGES_IN_FRACTIONS = 40


def edge_surpluses(ends: Ends, m: ByEdge, q: ByEdge) -> dict[str, Any]:
    """Each edge's z: in floats if M is given in floats, and else exactly.

    >>> edge_surpluses({"AB": ("A", "B")}, {"AB": 6.0}, {"AB": 1.0})
    {'AB': 2.0}
    """
    edges = [edge for edge in ends if q[edge] > 0]
    in_floats = all(isinstance(each, float) for each in m.values())
    solve = _by_coordinate_descent if in_floats else _by_pivoting
    return {edge: 0 * m[edge] for edge in ends} | solve(edges, ends, m, q)


def _by_coordinate_descent(edges: list[str], ends: Ends, m: ByEdge, q: ByEdge) -> dict[str, float]:
    z = dict.fromkeys(edges, 0.0)
    prices: dict[str, float] = defaultdict(float)
    for _ in range(_MAX_SWEEPS):
        has_moved = False
        for edge in edges:
            u, v = ends[edge]
            others = prices[u] + prices[v] - 2 * z[edge]
            change = max(0.0, (m[edge] - q[edge] * others) / (1 + 2 * q[edge])) - z[edge]
            z[edge] += change
            prices[u] += change
            prices[v] += change
            has_moved |= abs(change) > _TOLERANCE * m[edge]
        if not has_moved:
            break
    return z


def _by_pivoting(edges: list[str], ends: Ends, m: ByEdge, q: ByEdge) -> dict[str, Any]:
    """Guesses where z is positive, solves, and corrects the first wrong guess. That ends (Murty 1974)."""
    z: dict[str, Any] = {}
    for group in _connected(edges, ends):
        if len(group) > _MAX_EDGES_IN_FRACTIONS:
            raise InputError(f"Too many cases: exact prices for over {_MAX_EDGES_IN_FRACTIONS} connected edges.")
        shared = {edge: {other: len({*ends[edge]} & {*ends[other]}) for other in group} for edge in group}
        active = set(group)
        while True:
            solution = _solve([edge for edge in group if edge in active], shared, m, q)
            costs = {edge: sum(shared[edge][other] * each for other, each in solution.items()) for edge in group}
            wrong = [
                each for each in group if (solution[each] < 0 if each in active else m[each] > q[each] * costs[each])
            ]
            if not wrong:
                break
            active ^= {wrong[0]}
        z |= solution
    return z


def _solve(edges: list[str], shared: Mapping[str, Mapping[str, int]], m: ByEdge, q: ByEdge) -> dict[str, Any]:
    """z + Q·(p(u) + p(v)) = M on these edges, by elimination. The matrix is a scaled positive definite one."""
    rows = [[*(q[edge] * shared[edge][other] + int(edge == other) for other in edges), m[edge]] for edge in edges]
    for column in range(len(edges)):
        pivot = rows[column] = [entry / rows[column][column] for entry in rows[column]]
        for number, row in enumerate(rows):
            if number != column and row[column]:
                rows[number] = [entry - row[column] * other for entry, other in zip(row, pivot, strict=True)]
    return {edge: row[-1] for edge, row in zip(edges, rows, strict=True)}


def _connected(edges: list[str], ends: Ends) -> list[list[str]]:
    groups: list[tuple[set[str], list[str]]] = []
    for edge in edges:
        touched = [group for group in groups if not group[0].isdisjoint(ends[edge])]
        groups = [group for group in groups if group[0].isdisjoint(ends[edge])]
        nodes = set(ends[edge]).union(*(each for each, _ in touched))
        groups.append((nodes, [edge, *(other for _, members in touched for other in members)]))
    return [members for _, members in groups]
