"""What Algorithms 1, 3, 5, 6 and 7 collect on average against the almighty adversary, for a batch of candidates."""

from collections.abc import Callable

import numpy as np

from sspi_gui.analysis.search.branches import Branches, auction_branches, matching_branches, transversal_branches
from sspi_gui.analysis.search.candidate_batch import CandidateBatch, lowest_bit, members
from sspi_gui.analysis.search.candidates import BUYER_BITS
from sspi_gui.model.arrays import Floats, Ints

# Given games and the eligible edges left in each, every arrival worth trying next:
# the row that it continues, what it collects, and the edges that it rules out.
_Arrivals = Callable[[Ints, Ints], tuple[Ints, Ints, Ints]]


def edge_arrivals(batch: CandidateBatch) -> Floats:
    """The mean that the matching policy for edge arrivals collects in the worst order, for each candidate."""
    owner, eligible, probability = _merged(batch, matching_branches(batch))

    def arrivals(games: Ints, left: Ints) -> tuple[Ints, Ints, Ints]:
        # A maximal matching holds any given edge or a neighbour of it.
        rows, edges = np.nonzero(members(batch.neighbours[owner[games], lowest_bit(left)] & left, batch.size))
        cells = owner[games[rows]], edges
        return rows, batch.high[cells], batch.neighbours[cells]

    return _sums(owner, probability * _min_over_orders(eligible, arrivals), batch.count)


def buyer_arrivals(batch: CandidateBatch) -> Floats:
    """The mean that the matching policy for buyer arrivals collects in the worst order, for each candidate."""
    owner, eligible, probability = _merged(batch, matching_branches(batch))
    tries = np.empty((batch.size, len(owner)), dtype=np.int64)
    served = np.zeros_like(eligible)
    for edge in range(batch.size):
        link = batch.links[owner, edge]
        link *= (eligible >> edge & 1) * (link & served == 0)
        served |= link & BUYER_BITS
        tries[edge] = link & ~BUYER_BITS
    return _sums(owner, probability * _smallest_first(batch, owner, tries), batch.count)


def transversal(batch: CandidateBatch) -> Floats:
    """The mean that the policy for transversal matroids collects in the worst order, for each candidate."""
    branches = transversal_branches(batch)
    tries = members(branches.eligible, batch.size).astype(np.int64) << branches.notes
    return _sums(branches.owner, branches.probability * _smallest_first(batch, branches.owner, tries.T), batch.count)


def truthful(batch: CandidateBatch) -> Floats:
    """The mean welfare of the truthful mechanism in the worst order, for each candidate."""
    branches = matching_branches(batch, with_samples=True)
    owner = branches.owner
    rows, edges = np.nonzero(members(branches.eligible, batch.size))
    cells = owner[rows], edges
    prices = (branches.notes[rows] * members(batch.neighbours[cells], batch.size)).max(axis=1)
    # Equal utilities go to the larger reward, which is the earlier edge.
    utility_order = np.zeros(branches.notes.shape, dtype=np.int32)
    utility_order[rows, edges] = (batch.high[cells] - prices) * batch.size - edges
    preferred = np.zeros(branches.notes.shape, dtype=np.int64)
    is_better = utility_order[rows] > utility_order[rows, edges][:, None]
    preferred[rows, edges] = is_better @ (1 << np.arange(batch.size)) & batch.same_buyer[cells]

    def arrivals(games: Ints, left: Ints) -> tuple[Ints, Ints, Ints]:
        rows, edges = np.nonzero(members(_first_component(batch, owner[games], left), batch.size))
        is_favourite = preferred[games[rows], edges] & left[rows] == 0
        rows = rows[is_favourite]
        cells = owner[games[rows]], edges[is_favourite]
        return rows, batch.high[cells], batch.neighbours[cells]

    return _sums(owner, branches.probability * _min_over_orders(branches.eligible, arrivals), batch.count)


def auction(batch: CandidateBatch) -> Floats:
    """The mean that the policy for buyers with budgets collects in the worst order, for each candidate."""
    owner, eligible, probability = _merged(batch, auction_branches(batch))

    def arrivals(games: Ints, left: Ints) -> tuple[Ints, Ints, Ints]:
        rows, edges = np.nonzero(members(_first_component(batch, owner[games], left), batch.size))
        buyer_edges = batch.same_buyer[owner[games[rows]], edges] & left[rows]
        is_first_of_buyer = lowest_bit(buyer_edges) == edges
        rows = rows[is_first_of_buyer]
        buyer_edges = buyer_edges[is_first_of_buyer]
        spent = np.zeros_like(buyer_edges)
        ruled_out = buyer_edges.copy()
        while len(active := np.flatnonzero(buyer_edges)):
            cells = owner[games[rows[active]]], lowest_bit(buyer_edges[active])
            fits = spent[active] + batch.high[cells] <= batch.budgets[cells]
            spent[active] += batch.high[cells] * fits
            sold = batch.same_item[cells] * fits
            ruled_out[active] |= sold
            buyer_edges[active] &= ~(sold | 1 << cells[1])
        return rows, spent, ruled_out

    return _sums(owner, probability * _min_over_orders(eligible, arrivals), batch.count)


def _merged(batch: CandidateBatch, branches: Branches) -> tuple[Ints, Ints, Floats]:
    """The owner, eligible set and probability of the branches, with each candidate's equal sets merged."""
    probabilities = _sums(branches.owner << batch.size | branches.eligible, branches.probability)
    keys = np.flatnonzero(probabilities != 0)
    return keys >> batch.size, keys & ((1 << batch.size) - 1), probabilities[keys]


def _min_over_orders(eligible: Ints, arrivals: _Arrivals) -> Floats:
    """The minimum over all orders of what is collected in each game, which is one set of eligible edges.

    All games advance together, one arrival at a time.
    """
    min_totals = np.where(eligible == 0, 0.0, np.inf)
    games = np.flatnonzero(eligible)
    left = eligible[games]
    total = np.zeros(len(games))
    while len(games):
        rows, gains, ruled_out = arrivals(games, left)
        games = games[rows]
        left = left[rows] & ~ruled_out
        total = total[rows] + gains
        np.minimum.at(min_totals, games, np.where(left == 0, total, np.inf))
        may_improve = np.flatnonzero(total < min_totals[games])
        games = games[may_improve]
        left = left[may_improve]
        total = total[may_improve]
    return min_totals


def _first_component(batch: CandidateBatch, owner: Ints, left: Ints) -> Ints:
    """The connected component of the first edge left. The others can wait, since their arrivals change nothing here."""
    reached = left & -left
    visited = np.zeros_like(left)
    while len(rows := np.flatnonzero(reached != visited)):
        edges = lowest_bit(reached[rows] ^ visited[rows])
        visited[rows] |= 1 << edges
        reached[rows] |= batch.neighbours[owner[rows], edges] & left[rows]
    return reached


def _smallest_first(batch: CandidateBatch, owner: Ints, tries: Ints) -> Ints:
    """The total when each item goes to the smallest reward that tries it.

    ``tries`` has a row of item bits for each element.
    """
    sold = np.zeros(len(owner), dtype=np.int64)
    total = np.zeros(len(owner), dtype=np.int64)
    for element in reversed(range(batch.size)):
        total += batch.high[:, element][owner] * (tries[element] & ~sold != 0)
        sold |= tries[element]
    return total


def _sums(keys: Ints, amounts: Floats, length: int = 0) -> Floats:
    return np.asarray(np.bincount(keys, amounts, length), dtype=float)
