"""A matroid over an instance's elements, given by a test of independence."""

from collections.abc import Iterable, Sequence, Set
from functools import cached_property
from itertools import compress
from math import factorial

import numpy as np

from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.model.arrays import Bools, Ints
from sspi_gui.model.errors import InputError

# Up to this many elements, the ranks of subsets are kept in a table.
_MAX_TABULATED = 16


class Matroid(Constraint):
    """A constraint under which the greedy selection is optimal."""

    # The word for an element that can never be chosen.
    loop_name = "loop"
    dependent_reason = "it depends on those already taken"

    def obstacle(self, element: int, taken: Set[int]) -> str:
        return self.dependent_reason if self.is_independent([element]) else f"it is a {self.loop_name}"

    def rank(self, elements: Iterable[int]) -> int:
        """The size of a largest independent subset of these elements."""
        try_add = self.incremental_test()
        return len(list(filter(try_add, elements)))

    def greedy(self, order: Ints) -> Bools:
        """Goes through each column of elements, and marks those that keep the selection independent."""
        taken = np.zeros(order.shape, dtype=bool)
        if self.size > _MAX_TABULATED:
            for trial, elements in enumerate(order.T.tolist()):
                taken[list(filter(self.incremental_test(), elements)), trial] = True
            return taken
        chosen = np.zeros(order.shape[1], dtype=np.int64)
        for elements in order:
            grown = chosen | 1 << elements
            chosen = np.where(self._ranks_of(grown) == np.bitwise_count(grown), grown, chosen)
        return np.asarray(chosen >> np.arange(self.size)[:, None] & 1, dtype=bool)

    def orders_that_take(self, elements: Sequence[int]) -> list[int]:
        """For each of these elements, in how many of their orders those before it do not span it."""
        size = len(elements)
        if size > _MAX_TABULATED:
            raise InputError(f"Too many cases: the {2**size:,} subsets that may arrive before an element.")
        subsets = np.arange(1 << size)
        members = subsets[:, None] >> np.arange(size) & 1
        if self.size <= _MAX_TABULATED:
            ranks = self._ranks_of(members @ (1 << np.array(elements, dtype=np.int64)))
        else:
            ranks = np.array([self.rank(compress(elements, row)) for row in members.tolist()])
        orders = np.array([factorial(before) * factorial(size - 1 - before) for before in range(size)])
        counts = []
        for position in range(size):
            before = subsets[members[:, position] == 0]
            counts.append(int(orders[np.bitwise_count(before)] @ (ranks[before | 1 << position] - ranks[before])))
        return counts

    @cached_property
    def _rank_table(self) -> Ints:
        return np.full(1 << self.size, -1, dtype=np.int8)

    def _ranks_of(self, subsets: Ints) -> Ints:
        table = self._rank_table
        for subset in np.unique(subsets[table[subsets] < 0]).tolist():
            table[subset] = self.rank(element for element in range(self.size) if subset >> element & 1)
        return table[subsets]
