"""The sample pass of Algorithms 1, 3, 5, 6 and 7, for every toss of every candidate's coins.

Go down through all values. A reward beats its prices just if a sample in its place would be taken. So an element's
coin matters only if the element is still open at its high value, and only there does a run fork: the high value is
a sample, or it is a reward and the low value is a sample later on. That makes far fewer branches than 2^m.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sspi_gui.analysis.search.candidate_batch import CandidateBatch, lowest_bit
from sspi_gui.analysis.search.candidates import BUYER_BITS
from sspi_gui.model.arrays import Bools, Floats, Ints


class Turn(NamedTuple):
    """The next largest value of each candidate."""

    element: Ints
    link: Ints
    value: Ints
    is_high: Bools


class Branches:
    """The branches of the sample pass for a batch of candidates, with a row for each.

    ``owner`` is the branch's candidate.
    ``closed`` is the set of vertices that take no more samples.
    ``eligible`` is the set of elements whose reward beats its prices.
    ``probability`` is that of the coin tosses that lead to the branch.
    ``notes`` holds what else an algorithm needs, in a column for each element.
    """

    def __init__(self, batch: CandidateBatch, *, with_notes: bool) -> None:
        self.owner: Ints = np.arange(batch.count)
        self.closed: Ints = np.zeros(batch.count, dtype=np.int64)
        self.eligible: Ints = np.zeros(batch.count, dtype=np.int64)
        self.probability: Floats = np.ones(batch.count)
        note_columns = batch.size if with_notes else 0
        self.notes: Ints = np.zeros((batch.count, note_columns), dtype=np.int32)

    def fork(self, rows: Ints, turn: Turn, fits: Bools | None = None) -> Ints:
        """Copies those of the open ``rows`` that are at a high value, as the branches in which it is a reward.

        Returns the rows that were copied. The copies are the last rows, in the same order.
        """
        is_high = turn.is_high[self.owner[rows]]
        rows = rows[is_high]
        if len(rows):
            owner = self.owner[rows]
            gained = 1 << turn.element[owner] if fits is None else fits[is_high] << turn.element[owner]
            self.probability[rows] /= 2
            self.owner = np.concatenate([self.owner, owner])
            self.closed = np.concatenate([self.closed, self.closed[rows]])
            self.eligible = np.concatenate([self.eligible, self.eligible[rows] | gained])
            self.probability = np.concatenate([self.probability, self.probability[rows]])
            if self.notes.size:
                self.notes = np.concatenate([self.notes, self.notes.take(rows, axis=0)])
        return rows


def matching_branches(batch: CandidateBatch, *, with_samples: bool = False) -> Branches:
    """The branches of the greedy matching on the samples. If asked, notes the sample of each edge that is taken."""
    branches = Branches(batch, with_notes=with_samples)
    for turn in _turns(batch):
        links = turn.link[branches.owner]
        rows = np.flatnonzero(links & branches.closed == 0)
        branches.fork(rows, turn)
        branches.closed[rows] |= links[rows]
        if with_samples:
            owner = branches.owner[rows]
            branches.notes[rows, turn.element[owner]] = turn.value[owner]
    return branches


def transversal_branches(batch: CandidateBatch) -> Branches:
    """The branches in which each buyer's sample takes its first free item.

    Notes the position of the item that each eligible buyer tries.
    """
    branches = Branches(batch, with_notes=True)
    for turn in _turns(batch):
        free = turn.link[branches.owner] & ~branches.closed
        # A buyer whose high value was its sample has had its item.
        free *= turn.is_high[branches.owner] | branches.eligible >> turn.element[branches.owner] & 1
        rows = np.flatnonzero(free)
        forked = branches.fork(rows, turn)
        copies = np.arange(len(free), len(branches.owner))
        branches.notes[copies, turn.element[branches.owner[forked]]] = lowest_bit(free[forked])
        branches.closed[rows] |= free[rows] & -free[rows]
    return branches


def auction_branches(batch: CandidateBatch) -> Branches:
    """The branches of the greedy allocation of samples under budgets.

    Notes what each buyer has spent on samples, in the column of its first edge.
    """
    branches = Branches(batch, with_notes=True)
    first_edges = lowest_bit(batch.same_buyer)
    for turn in _turns(batch):
        rows = np.flatnonzero(turn.link[branches.owner] & branches.closed == 0)
        owner = branches.owner[rows]
        edges = owner, turn.element[owner]
        spent = branches.notes[rows, first_edges[edges]] + turn.value[owner]
        fits = spent <= batch.budgets[edges]
        branches.fork(rows, turn, fits)
        # A sample that fits takes its item, and one that does not blocks its buyer.
        branches.closed[rows] |= turn.link[owner] & np.where(fits, ~BUYER_BITS, BUYER_BITS)
        branches.notes[rows, first_edges[edges]] = spent
    return branches


def _turns(batch: CandidateBatch) -> Iterator[Turn]:
    values = np.concatenate([batch.high, batch.low], axis=1)
    order = np.argsort(-values, axis=1).T.copy()
    candidates = np.arange(batch.count)
    elements = order % batch.size
    return map(Turn, elements, batch.links[candidates, elements], values[candidates, order], order < batch.size)
