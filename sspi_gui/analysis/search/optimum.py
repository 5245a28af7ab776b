"""The prophet's mean for a batch of candidates.

A pair within one level counts as the constant halfway between its values. That spares its coin, and is off by less
than a tie-breaking offset.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from sspi_gui.analysis.search.candidate_batch import CandidateBatch, lowest_bit, members
from sspi_gui.analysis.search.candidates import STEP
from sspi_gui.model.arrays import Floats, Ints

_CELLS_AT_ONCE = 250_000


def best_matching(batch: CandidateBatch) -> Floats:
    """The expected weight of the maximum matching, for each candidate."""
    return _mean_of_best(batch, *_maximal_sets(batch, batch.neighbours))


def best_allocation(batch: CandidateBatch) -> Floats:
    """The expected value of the best allocation of items to buyers with budgets, for each candidate."""
    return _mean_of_best(batch, *_maximal_sets(batch, batch.same_item), has_budgets=True)


def best_transversal(batch: CandidateBatch) -> Floats:
    """The expected weight of the best set of buyers that can be matched, for each candidate.

    By Hall's theorem, a set of buyers is independent unless a part of it has fewer items than buyers.
    """
    items = np.zeros((1, batch.count), dtype=np.int64)
    for links in batch.links.T:
        items = np.concatenate([items, items | links])
    sizes = np.bitwise_count(np.arange(len(items)))[:, None]
    is_independent = np.bitwise_count(items) >= sizes
    for buyer in range(batch.size):
        halves = is_independent.reshape(-1, 2, batch.count << buyer)
        halves[:, 1] &= halves[:, 0]
    ranks = (sizes * is_independent).T.copy()
    owner, bases = np.nonzero(ranks == ranks.max(axis=1, keepdims=True))
    return _mean_of_best(batch, owner, bases)


def _maximal_sets(batch: CandidateBatch, conflicts: Ints) -> tuple[Ints, Ints]:
    """Every maximal set of edges without a conflict, with its candidate, sorted by candidate."""
    owner = np.arange(batch.count)
    chosen = np.zeros_like(owner)
    left = np.full_like(owner, (1 << batch.size) - 1)
    passed = np.zeros_like(owner)
    found = []
    while len(owner):
        # The set holds the first edge left or one in conflict with it. Those that an earlier row chose are passed over.
        options = conflicts[owner, lowest_bit(left)] & left & ~passed
        rows, edges = np.nonzero(members(options, batch.size))
        owner = owner[rows]
        chosen = chosen[rows] | 1 << edges
        left = left[rows] & ~conflicts[owner, edges]
        passed = passed[rows] | options[rows] & ((1 << edges) - 1)
        found.append((owner << batch.size | chosen)[left == 0])
        rows = np.flatnonzero(left)
        owner = owner[rows]
        chosen = chosen[rows]
        left = left[rows]
        passed = passed[rows]
    keys = np.sort(np.concatenate(found))
    return keys >> batch.size, keys & ((1 << batch.size) - 1)


def _mean_of_best(batch: CandidateBatch, owner: Ints, sets: Ints, *, has_budgets: bool = False) -> Floats:
    """The mean, over each candidate's coins, of the value of its best set. ``owner`` is each set's candidate."""
    is_constant = batch.high // STEP == batch.low // STEP
    floors = np.where(is_constant, (batch.high + batch.low) / 2, batch.low)
    gaps = np.where(is_constant, 0, batch.high - batch.low)
    chosen = members(sets, batch.size)
    candidates = np.arange(batch.count)
    min_totals = (chosen * floors[owner]).sum(axis=1)
    max_totals = (chosen * (floors + gaps)[owner]).sum(axis=1)
    if has_budgets:
        return np.array([_capped_mean(batch, each, chosen[owner == each], floors, gaps) for each in range(batch.count)])
    # A set whose best case is below another's worst case is never the prophet's.
    means = np.maximum.reduceat(min_totals, np.searchsorted(owner, candidates))
    matters = (max_totals > means[owner]) | (min_totals == means[owner])
    owner = owner[matters]
    min_totals = min_totals[matters]
    gains = chosen[matters] * gaps[owner]
    bounds = np.searchsorted(owner, np.arange(batch.count + 1))
    has_coin = np.maximum.reduceat(gains, bounds[:-1]) > 0
    table = np.column_stack([gains, min_totals]).astype(np.float32)
    columns = np.column_stack([has_coin, np.ones(batch.count, dtype=bool)])
    for each in np.flatnonzero(has_coin.any(axis=1)).tolist():
        weights = table[bounds[each] : bounds[each + 1], columns[each]]
        means[each] = np.mean([(weights @ part).max(axis=0).mean(dtype=float) for part in _parts(weights)])
    return np.asarray(means)


def _capped_mean(batch: CandidateBatch, candidate: int, chosen: NDArray[np.bool_], floors: Floats, gaps: Ints) -> float:
    """The mean value of one candidate's best set, when each buyer counts for at max_totals its budget."""
    buyer_edges, first_edges = np.unique(batch.same_buyer[candidate], return_index=True)
    bundles = members(buyer_edges, batch.size)[:, None] & chosen
    budgets = batch.budgets[candidate, first_edges].astype(np.float32)[:, None]
    floor = floors[candidate]
    gap = gaps[candidate]
    min_totals = np.minimum(bundles @ floor, budgets).sum(axis=0)
    max_totals = np.minimum(bundles @ (floor + gap), budgets).sum(axis=0)
    bundles = bundles[:, max_totals >= min_totals.max()]
    has_coin = (gap > 0) & bundles.any(axis=(0, 1))
    weights = np.dstack([(bundles * gap)[:, :, has_coin], bundles @ floor]).astype(np.float32)
    totals = (np.minimum(weights @ part, budgets[:, None]).sum(axis=0) for part in _parts(weights))
    return float(np.mean([total.max(axis=0).mean(dtype=float) for total in totals]))


def _parts(weights: NDArray[np.float32]) -> list[NDArray[np.float32]]:
    """The tosses that ``weights`` is to be multiplied with, in equal parts whose products fit the cache."""
    tosses = _tosses(weights.shape[-1] - 1)
    width = 1 << (_CELLS_AT_ONCE * weights.shape[-1] // weights.size).bit_length()
    return [tosses[:, start : start + width] for start in range(0, tosses.shape[1], width)]


@cache
def _tosses(coins: int) -> NDArray[np.float32]:
    """A column for each outcome of the coins, with a last row of ones. Single precision holds these sums exactly."""
    return (np.arange(1 << coins, 2 << coins) >> np.arange(coins + 1)[:, None] & 1).astype(np.float32)
