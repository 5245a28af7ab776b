"""Algorithms 2, 4 and 8, and the variant of Appendix A: what each does with a reward or a sample as it goes by."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from sspi_gui.model.instance import Instance
from sspi_gui.model.symbolic import is_rounded
from sspi_gui.model.symbolic_draw import shown_budgets


class Outcome(NamedTuple):
    """The edge that joined a set, if one did, and why or why not."""

    edge: int | None
    reason: str


class Twin(ABC):
    """An offline algorithm that builds an online policy's sets in one pass over all values, largest first.

    ``free`` is the paper's V^S, or B^S with I^S.
    ``greedy``, ``eligible`` and ``accepted`` map an edge to its value.
    """

    title: str
    claim: str
    eligible_name = "E′"
    reward_line: str
    sample_line: str

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.names = instance.node_labels
        self.free = set(range(len(self.names)))
        self.greedy: dict[int, float] = {}
        self.eligible: dict[int, float] = {}
        self.accepted: dict[int, float] = {}

    @abstractmethod
    def reward(self, element: int, value: float) -> Outcome:
        """Handles a value that is its element's reward, which may make an edge eligible."""

    def sample(self, element: int, value: float) -> Outcome:
        """Handles a value that is its element's sample, which the greedy solution may take."""
        if obstacle := self._closed(element):
            return obstacle
        self.greedy[element] = value
        self.free.difference_update(self.instance.ends[element])
        return Outcome(element, "both ends are open, and it closes them")

    def fits(self, edge: int) -> bool:
        """Whether M stays feasible with this eligible edge."""
        return all(
            other not in self.accepted for end in self.instance.ends[edge] for other in self.instance.incident[end]
        )

    def _closed(self, edge: int) -> Outcome | None:
        closed = [end for end in self.instance.ends[edge] if end not in self.free]
        return Outcome(None, f"a sample has closed {self.names[closed[0]]}") if closed else None


class EdgeTwin(Twin):
    """Algorithm 2, the twin of Algorithm 1: a reward is eligible while both its ends are open."""

    title = "Algorithm 2"
    claim = "Claim 2.1"
    reward_line = "reward, both ends open: into E′"
    sample_line = "sample, both open: take it, close them"

    def reward(self, element: int, value: float) -> Outcome:
        if obstacle := self._closed(element):
            return obstacle
        self.eligible[element] = value
        return Outcome(element, "both ends are open")


class BuyerTwin(EdgeTwin):
    """Algorithm 4, the twin of Algorithm 3: only a buyer's largest such reward is eligible."""

    title = "Algorithm 4"
    claim = "Claim 3.1"
    eligible_name = "E⁺"
    reward_line = "reward, open, buyer’s first: into E⁺"

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self._may_try = set(instance.buyers)

    def reward(self, element: int, value: float) -> Outcome:
        buyer = self.instance.ends[element][0]
        if buyer not in self._may_try:
            return Outcome(None, f"{self.names[buyer]} already has a larger edge in E⁺")
        outcome = super().reward(element, value)
        if outcome.edge is not None:
            self._may_try.remove(buyer)
        return outcome


class TransversalTwin(BuyerTwin):
    """The twin of Algorithm 6: a buyer's value is tried on its edges in the item order, as in Algorithm 4."""

    title = "Algorithm 4, on buyers"
    claim = "Theorem A.2"
    reward_line = "reward: first open item into E⁺"
    sample_line = "sample: take it, and close both"

    def reward(self, element: int, value: float) -> Outcome:
        edge = self._first_open(element)
        if edge is None:
            return self._nothing(element)
        return self._named(super().reward(edge, value).edge)

    def sample(self, element: int, value: float) -> Outcome:
        edge = self._first_open(element)
        if edge is None:
            return self._nothing(element)
        return self._named(super().sample(edge, value).edge)

    def _first_open(self, element: int) -> int | None:
        edges = self.instance.by_item_order(self.instance.buyers[element])
        return next((edge for edge in edges if not self._closed(edge)), None)

    def _named(self, edge: int | None) -> Outcome:
        assert edge is not None
        return Outcome(edge, f"{self.names[self.instance.ends[edge][1]]} is its first open item")

    def _nothing(self, element: int) -> Outcome:
        return Outcome(None, "none of its items is open")


class AuctionTwin(Twin):
    """Algorithm 8, the twin of Algorithm 7.

    It makes two repairs to the paper's text: all items start open, and a blocked buyer is closed even to zeros.
    """

    title = "Algorithm 8"
    claim = "Claim 4.1"
    reward_line = "reward, open, fits budget: into E′"
    sample_line = "sample, open: take it, or block"

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self._budgets = shown_budgets(instance)

    def reward(self, element: int, value: float) -> Outcome:
        if obstacle := self._closed(element):
            return obstacle
        if not self._has_room(self.greedy, element, value):
            return Outcome(None, "it does not fit beside the samples taken")
        self.eligible[element] = value
        return Outcome(element, "the item is open and the budget has room")

    def sample(self, element: int, value: float) -> Outcome:
        buyer, item = self.instance.ends[element]
        if obstacle := self._closed(element):
            return obstacle
        if not self._has_room(self.greedy, element, value):
            self.free.remove(buyer)
            return Outcome(None, f"it overflows the budget, which blocks {self.names[buyer]}")
        self.greedy[element] = value
        self.free.remove(item)
        return Outcome(element, f"it fits the budget, and closes {self.names[item]}")

    def fits(self, edge: int) -> bool:
        is_unsold = self.accepted.keys().isdisjoint(self.instance.incident[self.instance.ends[edge][1]])
        return is_unsold and self._has_room(self.accepted, edge, self.eligible[edge])

    def _has_room(self, held: dict[int, float], edge: int, value: float) -> bool:
        buyer = self.instance.ends[edge][0]
        spent = sum(held.get(other, 0.0) for other in self.instance.incident[buyer])
        total = value + spent
        return total <= (self.instance.budgets_with_tolerance if is_rounded(total) else self._budgets)[buyer]
