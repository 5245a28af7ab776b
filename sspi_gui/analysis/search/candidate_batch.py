"""Many candidates of one size as arrays. A set of elements is one integer, with a bit for each."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from sspi_gui.analysis.search.candidates import BUYER_BITS, Candidate
from sspi_gui.model.arrays import Bools, Ints


class CandidateBatch:
    """Candidates of one size, as arrays with a row for each candidate and a column for each element.

    Elements go by their high value, largest first.
    ``count`` is the number of candidates, and ``size`` the number of elements in each.
    ``high`` and ``low`` are each element's two values, and ``links`` its vertices.
    """

    def __init__(self, candidates: Sequence[Candidate]) -> None:
        self._candidates = candidates
        self.count = len(candidates)
        self.size = len(candidates[0].links)
        pairs = np.array([each.values for each in candidates], dtype=np.int64).reshape(self.count, self.size, 2)
        high = pairs.max(axis=2)
        order = np.arange(self.count)[:, None], np.argsort(-high, axis=1)
        self.high: Ints = high[order]
        self.low: Ints = pairs.min(axis=2)[order]
        self.links: Ints = np.array([each.links for each in candidates], dtype=np.int64)[order]

    @cached_property
    def neighbours(self) -> Ints:
        """The edges that share a vertex with each edge, itself included."""
        return _sharing(self.links)

    @cached_property
    def same_buyer(self) -> Ints:
        """The edges that share their buyer with each edge, itself included."""
        return _sharing(self.links & BUYER_BITS)

    @cached_property
    def same_item(self) -> Ints:
        """The edges that share their item with each edge, itself included."""
        return _sharing(self.links & ~BUYER_BITS)

    @cached_property
    def budgets(self) -> Ints:
        """The budget of each edge's buyer."""
        stated = np.array([each.budgets for each in self._candidates])
        largest = np.take_along_axis(self.high, lowest_bit(self.same_buyer), axis=1)
        by_edge = np.take_along_axis(stated, lowest_bit(self.links), axis=1)
        return np.asarray(np.maximum(by_edge, largest))


def lowest_bit(masks: Ints) -> Ints:
    """The position of each mask's lowest bit."""
    return np.bitwise_count((masks & -masks) - 1).astype(np.intp)


def members(sets: Ints, size: int) -> Bools:
    """Unpacks bit sets into booleans, with a row for each set and a column for each element."""
    octets = sets.astype("<u2").view(np.uint8)
    return np.unpackbits(octets, bitorder="little").view(bool).reshape(-1, 16)[:, :size]


def _sharing(vertices: Ints) -> Ints:
    """The set of edges that have one of these vertices in common with each edge."""
    overlaps = (vertices[:, :, None] & vertices[:, None, :]) != 0
    element_bits = 1 << np.arange(vertices.shape[1])
    return np.asarray(overlaps @ element_bits)
