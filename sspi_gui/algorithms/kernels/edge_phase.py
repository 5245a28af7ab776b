"""Edges arrive, and an eligible one is taken if both its ends are free."""

from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np

from sspi_gui.algorithms.kernels.online_phase import Collected, SearchedPhase
from sspi_gui.algorithms.kernels.order_search import Move
from sspi_gui.model.arrays import Bools, Floats, Ints
from sspi_gui.model.instance import Instance

_MAX_LISTED_MATCHINGS = 6_000
_CELLS_AT_ONCE = 200_000
_RANKS_AT_ONCE = 64
# The bits of an int64, without its sign.
_MAX_VERTICES_AS_BITS = 63
_MAX_EDGES_AS_BITS = 62


@dataclass(frozen=True)
class EdgePhase(SearchedPhase):
    """An online phase that builds a matching from the eligible edges, in their order of arrival."""

    per_trial: ClassVar[tuple[str, ...]] = ("gains", "eligible")

    eligible: Bools
    instance: Instance

    def collect(self, order: Ints) -> Floats:
        if order.ndim == 2:
            return np.asarray((self.gains * self.accepted(order)).sum(axis=0))
        return np.asarray(np.einsum("et,et->t", self.gains, self.accepted(order)))

    def accepted(self, order: Ints) -> Bools:
        if order.ndim == 2:
            return first_fit(self.instance, order, self.eligible)
        free = np.ones((len(self.instance.node_ids), self.count), dtype=bool)
        taken = np.empty_like(self.eligible)
        for edge in order.tolist():
            first, second = self.instance.ends[edge]
            take = np.logical_and(free[first], free[second], out=taken[edge])
            take &= self.eligible[edge]
            free[first] ^= take
            free[second] ^= take
        return taken

    def interfere(self, first: int, second: int) -> bool:
        return not set(self.instance.ends[first]).isdisjoint(self.instance.ends[second])

    def moves(self, trial: int) -> tuple[Move, ...]:
        moves = [Move(())] * len(self.eligible)
        edges = np.flatnonzero(self.eligible[:, trial])
        for edge, gain in zip(edges.tolist(), self.gains[edges, trial].tolist(), strict=True):
            first, second = self.instance.ends[edge]
            moves[edge] = Move(((1 << first | 1 << second, gain),))
        return tuple(moves)

    def worst(self) -> Collected:
        """The lightest maximal matching of the eligible edges."""
        listed = _matchings(self.instance)
        if listed is None:
            return super().worst()
        members, covered, incidence = listed
        eligible = (1 << np.arange(len(self.eligible))) @ self.eligible
        values = np.empty(self.count)
        step = max(1, _CELLS_AT_ONCE // len(members))
        for start in range(0, self.count, step):
            trials = slice(start, start + step)
            here = eligible[trials, None]
            maximal = ((members & ~here) | (here & ~covered)) == 0
            values[trials] = np.where(maximal, self.gains[:, trials].T @ incidence, np.inf).min(axis=1)
        return Collected(values, True)


def first_fit(instance: Instance, order: Ints, allowed: Bools | None = None) -> Bools:
    """Goes through each trial's column of edges, and takes every allowed edge whose ends are both free."""
    count = order.shape[1]
    columns = np.arange(count)
    cells = order * count + columns
    fits = np.ones(order.shape, dtype=bool) if allowed is None else allowed.take(cells)
    first, second = instance.end_arrays
    if len(instance.node_ids) <= _MAX_VERTICES_AS_BITS:
        # All vertices fit the bits of one integer, which saves four gathers a rank.
        bits = (1 << first | 1 << second).take(order)
        used = np.zeros(count, dtype=bits.dtype)
        for take, wanted in zip(fits, bits, strict=True):
            take &= (used & wanted) == 0
            used |= wanted * take
    else:
        free = np.ones(len(instance.node_ids) * count, dtype=bool)
        # A few ranks at a time, so that their cells stay in the processor's cache however large the graph is.
        for start in range(0, len(order), _RANKS_AT_ONCE):
            ranks = slice(start, start + _RANKS_AT_ONCE)
            firsts = first.take(order[ranks]) * count + columns
            seconds = second.take(order[ranks]) * count + columns
            for take, u, v in zip(fits[ranks], firsts, seconds, strict=True):
                take &= free.take(u)
                take &= free.take(v)
                free[u[take]] = False
                free[v[take]] = False
    taken = np.empty(order.shape, dtype=bool)
    taken.ravel()[cells] = fits
    return taken


@lru_cache(maxsize=4)
def _matchings(instance: Instance) -> tuple[Ints, Ints, Floats] | None:
    """Every matching of a small graph: its edges as bits, the edges that it touches as bits, and as a 0/1 column."""
    if len(instance.ends) > _MAX_EDGES_AS_BITS:
        return None
    found = [(0, 0)]
    for edge, (u, v) in enumerate(instance.ends):
        around = sum(1 << other for other in {*instance.incident[u], *instance.incident[v]})
        found += [(members | 1 << edge, covered | around) for members, covered in found if not covered >> edge & 1]
        if len(found) > _MAX_LISTED_MATCHINGS:
            return None
    members, covered = np.array(found, dtype=np.int64).T.copy()
    incidence = (members >> np.arange(len(instance.ends))[:, None] & 1).astype(float)
    return members, covered, incidence
