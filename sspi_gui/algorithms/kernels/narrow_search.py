"""The least that a sparse online phase can collect, by a dynamic program over its outcomes rather than its orders.

Vertices and items are bits. The program makes one decision for each vertex or buyer. Its state is which bits are taken,
and which are owed: an earlier decision holds only if somebody takes them. A bit leaves the state after the last
decision that names it, so an order of the decisions that keeps few bits open keeps the states few.
"""

from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

# The most pairs of a state and a choice, for one decision.
MAX_TRANSITIONS = 20_000
_MAX_BUNDLES = 256
_MAX_BRANCHES = 60

# An edge's two vertices and its gain.
WeightedEdge = tuple[int, int, float]
# A buyer's options as (item's bit, gain), best first, and its allowance. Without one it takes a single option.
Menu = tuple[Sequence[tuple[int, float]], float | None]
# A gain, the bits that must be free, those it takes, those that others must take, and a label for the caller.
_Choice = tuple[float, int, int, int, Any]


class TooWideError(Exception):
    """The dynamic program has too many states."""


class _Decision(NamedTuple):
    """The choices of one vertex or buyer, and the bits that no later decision names."""

    choices: list[_Choice]
    closes: int


class _Bundle(NamedTuple):
    """The items that a buyer takes, and those that must be sold before it comes."""

    buyer: int
    takes: int
    owed: int
    gain: float


def lightest_maximal_matching(edges: Mapping[int, WeightedEdge]) -> tuple[float, list[int]]:
    """The weight of the lightest maximal matching, and the keys of its edges. Raises TooWideError.

    The cost is linear in the edges, and exponential in the vertices that are open at once.

    >>> lightest_maximal_matching({0: (0, 1, 2.0), 1: (1, 2, 3.0), 2: (2, 3, 2.0)})
    (3.0, [1])
    """
    numbers: dict[int, int] = {}
    incident: dict[int, list[tuple[int, float, int]]] = {}
    neighbourhoods: dict[int, int] = {}
    for edge, (first, second, gain) in edges.items():
        u = numbers.setdefault(first, 1 << len(numbers))
        v = numbers.setdefault(second, 1 << len(numbers))
        for own, other in ((u, v), (v, u)):
            incident.setdefault(own, []).append((other, gain, edge))
            neighbourhoods[own] = neighbourhoods.get(own, own) | other
    decisions = []
    decided = 0
    for own in _narrow_order(neighbourhoods):
        decided |= own
        is_matched_already: _Choice = (0.0, 0, 0, own, None)
        stays_single: _Choice = (0.0, own, 0, neighbourhoods[own] & ~decided, None)
        matches: list[_Choice] = [
            (gain, own | other, own | other, 0, edge) for other, gain, edge in incident[own] if not other & decided
        ]
        decisions.append(_Decision([is_matched_already, stays_single, *matches], own))
    cheapest = _cheapest(decisions)
    assert cheapest, "every graph has a maximal matching"
    return cheapest


def cheapest_sale(menus: Mapping[int, Menu]) -> tuple[float, list[int]]:
    """The least total over all orders of the buyers, and such an order. Raises TooWideError.

    The program gives each buyer a bundle, so that it passes over only what others take. If some buyers would then
    have to come before each other, it branches on which of their bundles to rule out, the cheapest branch first.

    >>> cheapest_sale({0: ([(1, 5.0), (2, 4.0)], None), 1: ([(1, 3.0)], None)})
    (5.0, [0, 1])
    """
    decisions = _buyer_decisions(menus)
    numbers = count()
    branches: list[tuple[float, int, list[_Bundle], frozenset[_Bundle]]] = []
    unsolved = [frozenset[_Bundle]()]
    while True:
        for ruled_out in unsolved:
            number = next(numbers)
            if number > _MAX_BRANCHES:
                raise TooWideError
            allowed = [
                _Decision([choice for choice in choices if choice[-1] not in ruled_out], closes)
                for choices, closes in decisions
            ]
            if cheapest := _cheapest(allowed):
                heappush(branches, (cheapest[0], number, cheapest[1], ruled_out))
        total, _, bundles, ruled_out = heappop(branches)
        order, cycle = _order_or_cycle(bundles)
        if not cycle:
            return total, order
        unsolved = [ruled_out | {bundle} for bundle in cycle]


def _buyer_decisions(menus: Mapping[int, Menu]) -> list[_Decision]:
    wanted = {buyer: sum({bit for bit, _ in options}) for buyer, (options, _) in menus.items()}
    shared = 0
    seen = 0
    for bits in wanted.values():
        shared |= seen & bits
        seen |= bits
    decisions = []
    wanted_later = 0
    for buyer in reversed(list(_narrow_order(wanted))):
        choices = [
            (gain, takes, takes, owed, _Bundle(buyer, takes, owed, gain))
            for gain, takes, owed in _bundles(menus[buyer], shared)
        ]
        decisions.append(_Decision(choices, wanted[buyer] & ~wanted_later))
        wanted_later |= wanted[buyer]
    return decisions[::-1]


def _bundles(menu: Menu, shared: int) -> list[tuple[float, int, int]]:
    """All that a buyer can end with: the gain, the items taken, and the ``shared`` ones that were sold before."""
    options, allowance = menu
    bundles = [(0.0, 0, 0)]
    for bit, gain in options:
        extended = []
        for spent, takes, owed in bundles:
            fits = not takes if allowance is None else spent + gain <= allowance
            if not fits or bit & (takes | owed):
                extended.append((spent, takes, owed))
                continue
            extended.append((spent + gain, takes | bit, owed))
            if bit & shared:
                extended.append((spent, takes, owed | bit))
        bundles = extended
        if len(bundles) > _MAX_BUNDLES:
            raise TooWideError
    return bundles


def _order_or_cycle(bundles: list[_Bundle]) -> tuple[list[int], list[_Bundle]]:
    """The buyers in an order that gives each its bundle. If there is none, also bundles that wait for each other."""
    order = []
    sold = 0
    waiting = bundles
    while ready := [bundle for bundle in waiting if not bundle.owed & ~sold]:
        waiting = [bundle for bundle in waiting if bundle.owed & ~sold]
        for bundle in ready:
            order.append(bundle.buyer)
            sold |= bundle.takes
    path = waiting[:1]
    while path:
        awaited = next(bundle for bundle in waiting if bundle.takes & path[-1].owed)
        if awaited in path:
            return order, path[path.index(awaited) :]
        path.append(awaited)
    return order, []


def _narrow_order(names: Mapping[int, int]) -> Iterator[int]:
    """An order of decisions, given the bits that each names. The next is one nearby that opens the fewest new bits."""
    named_by: dict[int, list[int]] = {}
    for decision, bits in names.items():
        for bit in _each_bit(bits):
            named_by.setdefault(bit, []).append(decision)
    unopened = {decision: bits.bit_count() for decision, bits in names.items()}
    opened = 0
    for start in sorted(names, key=unopened.__getitem__):
        nearby = {start: 0} if start in unopened else {}
        while nearby:
            decision = min(nearby, key=nearby.__getitem__)
            del nearby[decision], unopened[decision]
            yield decision
            for bit in _each_bit(names[decision] & ~opened):
                for other in named_by[bit]:
                    if other in unopened:
                        unopened[other] -= 1
                        nearby[other] = unopened[other]
            opened |= names[decision]


def _each_bit(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest
        bits ^= lowest


def _cheapest(decisions: Sequence[_Decision]) -> tuple[float, list[Any]] | None:
    """The least total gain of one choice for each decision, and their labels. None if no choices fit together."""
    # Taken and owed bits, to the least total and its labels as a linked list.
    states: dict[tuple[int, int], tuple[float, Any]] = {(0, 0): (0.0, None)}
    for choices, closes in decisions:
        if len(states) * len(choices) > MAX_TRANSITIONS:
            raise TooWideError
        stays_open = ~closes
        following: dict[tuple[int, int], tuple[float, Any]] = {}
        for (taken, owed), (total, labels) in states.items():
            for gain, needs_free, takes, owes, label in choices:
                if needs_free & taken:
                    continue
                now_taken = taken | takes
                now_owed = (owed | owes) & ~now_taken
                if now_owed & closes:
                    continue
                state = (now_taken & stays_open, now_owed)
                known = following.get(state)
                if known is None or total + gain < known[0]:
                    following[state] = (total + gain, labels if label is None else (label, labels))
        states = following
    if not states:
        return None
    total, labels = states[0, 0]
    chosen = []
    while labels:
        label, labels = labels
        chosen.append(label)
    return total, chosen[::-1]
