"""The state that a policy keeps while all samples and rewards go by in decreasing order.

Exact answers use this to merge the orders of tied draws that end alike. Sets are the bits of integers.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import Any

from sspi_gui.model.instance import Instance


class TieState(ABC):
    """The state that a policy keeps while ties are broken."""

    start: Hashable = ()
    # Whether the online phase compares eligible rewards with each other.
    compares_rewards = False
    # Whether the total can depend on the order in which equal rewards arrive.
    depends_on_tied_arrivals = True

    @abstractmethod
    def advance(self, state: Any, element: int, is_reward: bool, value: float) -> Hashable | None:
        """The state after this draw, or None if the draw has no effect now and would have none later."""


class MatchingTieState(TieState):
    """The tie state of Algorithms 1, 3, 5 and 6.

    It holds the priced vertices, the taken edges, the eligible edges, and the buyers that have had their try.
    """

    start = (0, 0, 0, 0)

    def __init__(self, instance: Instance, *, one_try: bool = False, compares_rewards: bool = False) -> None:
        self._instance = instance
        self._one_try = one_try
        self.compares_rewards = compares_rewards

    def advance(self, state: Any, element: int, is_reward: bool, value: float) -> Hashable | None:
        priced, taken, eligible, tried = state
        edge = self._open_edge(element, priced)
        if edge is None:
            return None
        first, second = self._instance.ends[edge]
        if not is_reward:
            return priced | 1 << first | 1 << second, taken | 1 << edge, eligible, tried
        if tried >> first & 1:
            return None
        if self._one_try:
            tried |= 1 << first
        return priced, taken, eligible | 1 << edge, tried

    def _open_edge(self, element: int, priced: int) -> int | None:
        instance = self._instance
        edges = instance.by_item_order(instance.buyers[element]) if instance.element_nodes else (element,)
        for edge in edges:
            first, second = instance.ends[edge]
            if not (priced >> first | priced >> second) & 1:
                return edge
        return None


class AuctionTieState(TieState):
    """The tie state of Algorithm 7.

    It holds the priced items and blocked buyers, what each node has spent, and the eligible edges.
    """

    compares_rewards = True

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.start = (0, (0.0,) * len(instance.node_ids), 0)

    def advance(self, state: Any, element: int, is_reward: bool, value: float) -> Hashable | None:
        closed, spent, eligible = state
        buyer, item = self._instance.ends[element]
        if (closed >> buyer | closed >> item) & 1:
            return None
        fits = spent[buyer] + value <= self._instance.budgets_with_tolerance[buyer]
        if is_reward:
            return (closed, spent, eligible | 1 << element) if fits else None
        if not fits:
            return closed | 1 << buyer, spent, eligible
        spent = (*spent[:buyer], spent[buyer] + value, *spent[buyer + 1 :])
        return closed | 1 << item, spent, eligible


class BlockTieState(TieState):
    """The tie state of a partition: the priced blocks and the eligible elements."""

    start = (0, 0)
    depends_on_tied_arrivals = False

    def __init__(self, slots: list[int]) -> None:
        self._slots = slots

    def advance(self, state: Any, element: int, is_reward: bool, value: float) -> Hashable | None:
        priced, eligible = state
        block = self._slots[element]
        if block < 0 or priced >> block & 1:
            return None
        if is_reward:
            return priced, eligible | 1 << element
        return priced | 1 << block, eligible


class NoSamplesTieState(TieState):
    """The empty tie state of the baseline, for which every reward is eligible."""

    def __init__(self, *, compares_rewards: bool) -> None:
        self.compares_rewards = compares_rewards

    def advance(self, state: Any, element: int, is_reward: bool, value: float) -> Hashable | None:
        return self.start if is_reward else None


class WatchingTieState(TieState):
    """The tie state of the secretary reduction: the wrapped policy's, which never sees a watched reward."""

    def __init__(self, inner: TieState, watched: list[int]) -> None:
        self._inner = inner
        self._watched = watched
        self.start = inner.start
        self.compares_rewards = inner.compares_rewards
        self.depends_on_tied_arrivals = inner.depends_on_tied_arrivals

    def advance(self, state: Any, element: int, is_reward: bool, value: float) -> Hashable | None:
        if is_reward and self._watched[element]:
            return None
        return self._inner.advance(state, element, is_reward, value)
