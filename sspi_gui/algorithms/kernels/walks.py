"""A policy as it reads all samples and rewards in decreasing order, as the paper's offline algorithms do.

Exact answers use this to leave out the draws that cannot matter, and to merge the cases that end alike.
A set of draws is an integer, with ``BITS`` bits for each element.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from sspi_gui.algorithms.kernels.menu_plays import MenuPlays, Weight
from sspi_gui.model.formula import Rational
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Element

BITS = 4
SAMPLE = 1
REWARD = 2
# The 0 that a secretary gives in place of a sample.
ZERO_SAMPLE = 4
# The reward, as far as an adversary sorts by it. No policy closes this one.
SORT_KEY = 8
ALL_DRAWS = SAMPLE | REWARD | ZERO_SAMPLE


class Reading(NamedTuple):
    """What one draw does.

    ``closes`` holds the draws that can have no effect from now on.
    ``memory`` is what else the policy must remember.
    ``option`` is what a sample takes or a reward makes eligible: an edge or, without edges, the element.
    """

    closes: int
    memory: Hashable = None
    option: int | None = None


class Walk(ABC):
    """One policy's rule for a draw that is still open. It only adds and compares, so values may be integers."""

    reads_samples = True
    # Whether its samples build a greedy solution.
    is_greedy = True
    # Whether an arrival's choice depends on the order of its own equal rewards.
    compares_rewards = False
    # Whether an arrival prefers the highest reward less its price, and not the highest reward.
    subtracts_prices = False
    # Whether the total can depend on the order in which equal rewards arrive.
    depends_on_tied_arrivals = True

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        # Each node's budget. Exact answers put in integers, with None for no limit.
        self.budgets: Sequence[Any] = instance.budgets_with_tolerance
        self.closed_at_start = 0
        self.memory_at_start: Hashable = None
        self._draws_at: dict[tuple[int, int], int] = {}

    @abstractmethod
    def read(self, memory: Any, element: int, is_reward: bool, value: Any) -> Reading:
        """The effect of the next draw."""

    def claims(self, option: int) -> int:
        """As bits, what accepting an option uses up. Here it is the edge's item."""
        return 1 << self.instance.ends[option][1]

    def plays(self, divide: Callable[[Weight, int], Weight], count_steps: Callable[[int], None]) -> MenuPlays:
        """What plays the online phase of its cases."""
        return MenuPlays(divide, count_steps)

    def price_owners(self) -> Sequence[Element]:
        """The nodes or elements that can have a price."""
        return self.instance.nodes

    def priced(self, memory: Any, element: int, option: int | None) -> Sequence[Element]:
        """The nodes or elements whose price a sample sets, given what it took. Here they are the edge's ends."""
        return [] if option is None else [self.instance.nodes[end] for end in self.instance.ends[option]]

    def draws_at(self, node: int, which: int = ALL_DRAWS) -> int:
        """These draws of all the edges at a node."""
        if (node, which) not in self._draws_at:
            self._draws_at[node, which] = draws_of(self.instance.incident[node], which)
        return self._draws_at[node, which]


class Part(NamedTuple):
    """Elements on which a policy acts as if there were no others, with the probability that its coins make it so.

    With ``watches``, a fair coin makes each element give its sample, or else its reward and the sample 0.
    ``scale`` multiplies the samples.
    """

    probability: Fraction
    elements: Sequence[int]
    walk: Walk
    watches: bool = False
    scale: Rational = 1


def draws_of(elements: Iterable[int], which: int = ALL_DRAWS) -> int:
    """The set of these draws of each element."""
    return sum(which << BITS * element for element in elements)


class EdgeWalk(Walk):
    """Algorithm 1: a sample prices both ends of its edge, and a reward that comes before that is eligible."""

    def read(self, memory: Any, element: int, is_reward: bool, value: Any) -> Reading:
        if is_reward:
            return Reading(0, option=element)
        first, second = self.instance.ends[element]
        return Reading(self.draws_at(first) | self.draws_at(second), option=element)

    def claims(self, option: int) -> int:
        first, second = self.instance.ends[option]
        return 1 << first | 1 << second


class TruthfulWalk(EdgeWalk):
    """Algorithm 5: the same edges are eligible, and a buyer chooses among them by utility."""

    compares_rewards = True
    subtracts_prices = True
    claims = Walk.claims


class OneTryWalk(EdgeWalk):
    """Algorithm 3: a buyer's first eligible reward is its only one."""

    claims = Walk.claims

    def read(self, memory: Any, element: int, is_reward: bool, value: Any) -> Reading:
        if not is_reward:
            return super().read(memory, element, is_reward, value)
        buyer, _ = self.instance.ends[element]
        return Reading(self.draws_at(buyer, REWARD), option=element)


class TransversalWalk(Walk):
    """Algorithm 6: each draw goes to its buyer's first item without a price. The memory holds the priced items."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.memory_at_start = 0

    def read(self, memory: Any, element: int, is_reward: bool, value: Any) -> Reading:
        for edge in self.instance.by_item_order(self.instance.buyers[element]):
            item = self.claims(edge)
            if not memory & item:
                return Reading(0, memory, edge) if is_reward else Reading(draws_of([element]), memory | item, edge)
        return Reading(0, memory)


class AuctionWalk(Walk):
    """Algorithm 7. The memory holds what each buyer has spent, while that can matter."""

    compares_rewards = True

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.memory_at_start = frozenset()

    def read(self, memory: Any, element: int, is_reward: bool, value: Any) -> Reading:
        buyer, item = self.instance.ends[element]
        spent = dict(memory)
        total = spent.pop(buyer, 0) + value
        budget = self.budgets[buyer]
        fits = budget is None or total <= budget
        if is_reward:
            return Reading(0, memory, element if fits else None)
        if fits and budget is not None and total:
            spent[buyer] = total
        after = frozenset(spent.items())
        return Reading(self.draws_at(item), after, element) if fits else Reading(self.draws_at(buyer), after)

    def price_owners(self) -> Sequence[Element]:
        return [self.instance.nodes[item] for item in self.instance.items]

    def priced(self, memory: Any, element: int, option: int | None) -> Sequence[Element]:
        return super().priced(memory, element, option)[1:]


class BlockWalk(Walk):
    """A partition: a block's first sample is its price. ``block_of`` leaves out the elements that are in no block."""

    is_greedy = False
    depends_on_tied_arrivals = False

    def __init__(self, instance: Instance, block_of: Mapping[int, int]) -> None:
        super().__init__(instance)
        self._block_of = block_of
        self._draws_in: dict[int, int] = {}
        for element, block in block_of.items():
            self._draws_in[block] = self._draws_in.get(block, 0) | draws_of([element])

    def read(self, memory: Any, element: int, is_reward: bool, value: Any) -> Reading:
        if element not in self._block_of:
            return Reading(0)
        return Reading(0, option=element) if is_reward else Reading(self._draws_in[self._block_of[element]])

    def claims(self, option: int) -> int:
        return 1 << self._block_of[option]

    def price_owners(self) -> Sequence[Element]:
        return self.instance.elements

    def priced(self, memory: Any, element: int, option: int | None) -> Sequence[Element]:
        block = self._block_of.get(element)
        return [self.instance.elements[other] for other, each in self._block_of.items() if each == block]


class FirstComeWalk(Walk):
    """The baseline, for which every reward is eligible."""

    reads_samples = False
    is_greedy = False

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.compares_rewards = not instance.setting.elements_arrive_alone

    def read(self, memory: Any, element: int, is_reward: bool, value: Any) -> Reading:
        return Reading(0, option=element if is_reward else None)

    def claims(self, option: int) -> int:
        first, second = self.instance.ends[option]
        return 1 << second if self.instance.setting.two_sided else 1 << first | 1 << second
