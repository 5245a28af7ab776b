"""What Algorithms 1, 3, 5, 6 and 7 collect on average against the almighty adversary, for a stack of candidates."""

from collections.abc import Callable

import numpy as np

from sspi_gui.analysis.search.branches import Branches, auction_branches, matching_branches, transversal_branches
from sspi_gui.analysis.search.candidate_batch import Stack, lowest_bit, members
from sspi_gui.analysis.search.candidates import BUYER_BITS
from sspi_gui.model.arrays import Floats, Ints

# Given games and the eligible edges left in each, every arrival worth trying next:
# the row that it continues, what it collects, and the edges that it rules out.
_Arrivals = Callable[[Ints, Ints], tuple[Ints, Ints, Ints]]


def edge_arrivals(stack: Stack) -> Floats:
    owner, eligible, chance = _merged(stack, matching_branches(stack))

    def arrivals(games: Ints, left: Ints) -> tuple[Ints, Ints, Ints]:
        # A maximal matching holds any given edge or a neighbour of it.
        rows, edges = np.nonzero(members(stack.neighbours[owner[games], lowest_bit(left)] & left, stack.size))
        cells = owner[games[rows]], edges
        return rows, stack.high[cells], stack.neighbours[cells]

    return _sums(owner, chance * _least(eligible, arrivals), stack.count)


def buyer_arrivals(stack: Stack) -> Floats:
    owner, eligible, chance = _merged(stack, matching_branches(stack))
    tries, served = np.empty((stack.size, len(owner)), dtype=np.int64), np.zeros_like(eligible)
    for edge in range(stack.size):
        link = stack.links[owner, edge]
        link *= (eligible >> edge & 1) * (link & served == 0)
        served |= link & BUYER_BITS
        tries[edge] = link & ~BUYER_BITS
    return _sums(owner, chance * _smallest_first(stack, owner, tries), stack.count)


def transversal(stack: Stack) -> Floats:
    branches = transversal_branches(stack)
    tries = members(branches.eligible, stack.size).astype(np.int64) << branches.notes
    return _sums(branches.owner, branches.chance * _smallest_first(stack, branches.owner, tries.T), stack.count)


def truthful(stack: Stack) -> Floats:
    branches = matching_branches(stack, with_samples=True)
    owner = branches.owner
    rows, edges = np.nonzero(members(branches.eligible, stack.size))
    cells = owner[rows], edges
    prices = (branches.notes[rows] * members(stack.neighbours[cells], stack.size)).max(axis=1)
    # Equal utilities go to the larger reward, which is the earlier edge.
    appeal = np.zeros(branches.notes.shape, dtype=np.int32)
    appeal[rows, edges] = (stack.high[cells] - prices) * stack.size - edges
    preferred = np.zeros(branches.notes.shape, dtype=np.int64)
    is_better = appeal[rows] > appeal[rows, edges][:, None]
    preferred[rows, edges] = is_better @ (1 << np.arange(stack.size)) & stack.same_buyer[cells]

    def arrivals(games: Ints, left: Ints) -> tuple[Ints, Ints, Ints]:
        rows, edges = np.nonzero(members(_first_component(stack, owner[games], left), stack.size))
        is_favourite = preferred[games[rows], edges] & left[rows] == 0
        rows = rows[is_favourite]
        cells = owner[games[rows]], edges[is_favourite]
        return rows, stack.high[cells], stack.neighbours[cells]

    return _sums(owner, branches.chance * _least(branches.eligible, arrivals), stack.count)


def auction(stack: Stack) -> Floats:
    owner, eligible, chance = _merged(stack, auction_branches(stack))

    def arrivals(games: Ints, left: Ints) -> tuple[Ints, Ints, Ints]:
        rows, edges = np.nonzero(members(_first_component(stack, owner[games], left), stack.size))
        menus = stack.same_buyer[owner[games[rows]], edges] & left[rows]
        once_a_buyer = lowest_bit(menus) == edges
        rows, menus = rows[once_a_buyer], menus[once_a_buyer]
        spent, gone = np.zeros_like(menus), menus.copy()
        while len(active := np.flatnonzero(menus)):
            cells = owner[games[rows[active]]], lowest_bit(menus[active])
            fits = spent[active] + stack.high[cells] <= stack.budgets[cells]
            spent[active] += stack.high[cells] * fits
            sold = stack.same_item[cells] * fits
            gone[active] |= sold
            menus[active] &= ~(sold | 1 << cells[1])
        return rows, spent, gone

    return _sums(owner, chance * _least(eligible, arrivals), stack.count)


def _merged(stack: Stack, branches: Branches) -> tuple[Ints, Ints, Floats]:
    """Owner, eligible set and chance, with each set listed once."""
    chances = _sums(branches.owner << stack.size | branches.eligible, branches.chance)
    keys = np.flatnonzero(chances != 0)
    return keys >> stack.size, keys & ((1 << stack.size) - 1), chances[keys]


def _least(eligible: Ints, arrivals: _Arrivals) -> Floats:
    """The least that any order collects in each game. All games advance together, one arrival at a time."""
    least = np.where(eligible == 0, 0.0, np.inf)
    games = np.flatnonzero(eligible)
    left, total = eligible[games], np.zeros(len(games))
    while len(games):
        rows, gains, gone = arrivals(games, left)
        games, left, total = games[rows], left[rows] & ~gone, total[rows] + gains
        np.minimum.at(least, games, np.where(left == 0, total, np.inf))
        may_improve = np.flatnonzero(total < least[games])
        games, left, total = games[may_improve], left[may_improve], total[may_improve]
    return least


def _first_component(stack: Stack, owner: Ints, left: Ints) -> Ints:
    """Other components can wait, since their arrivals change nothing here."""
    reached, visited = left & -left, np.zeros_like(left)
    while len(rows := np.flatnonzero(reached != visited)):
        edges = lowest_bit(reached[rows] ^ visited[rows])
        visited[rows] |= 1 << edges
        reached[rows] |= stack.neighbours[owner[rows], edges] & left[rows]
    return reached


def _smallest_first(stack: Stack, owner: Ints, tries: Ints) -> Ints:
    """Each item goes to the smallest reward that tries it. ``tries`` has a row of item bits for each element."""
    sold, total = np.zeros(len(owner), dtype=np.int64), np.zeros(len(owner), dtype=np.int64)
    for element in reversed(range(stack.size)):
        total += stack.high[:, element][owner] * (tries[element] & ~sold != 0)
        sold |= tries[element]
    return total


def _sums(keys: Ints, amounts: Floats, length: int = 0) -> Floats:
    return np.asarray(np.bincount(keys, amounts, length), dtype=float)
