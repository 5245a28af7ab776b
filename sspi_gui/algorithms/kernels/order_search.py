"""One trial's online phase as a game over arrival orders, solved by a memoised recursion.

Vertices and items are bits. An arrival that can take nothing now never can later, so it drops out, and
arrivals that want nothing in common are solved apart. For the worst order, ``narrow_search`` reaches large sparse
components, and this recursion small dense ones.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from sspi_gui.algorithms.kernels.narrow_search import TooWideError, cheapest_sale, lightest_maximal_matching
from sspi_gui.model.errors import InputError

MAX_STATES = 4_000
_MAX_STATES_FOR_AVERAGE = 100_000
_MAX_COMPONENT_SIZE = 48
# The recursion is the quicker method with few arrivals, or if a buyer without a budget has many options.
_MAX_TINY_COMPONENT = 4
_MAX_OPTIONS_TO_COMBINE = 6


class Move(NamedTuple):
    """An arrival's options as (bits, gain), best first. With an allowance it takes all that fit, else just one.

    A buyer's options have one bit each. An edge has one option, with the bits of its two ends.
    """

    options: tuple[tuple[int, float], ...]
    allowance: float | None = None


class Solved(NamedTuple):
    """The smallest total that a search found, and its order. ``complete`` is False if a smaller may exist."""

    value: float
    order: list[int]
    complete: bool


class _CutShortError(Exception):
    pass


class OrderSearch:
    """The worst and the average arrival order of one trial, given each arrival's move."""

    def __init__(self, moves: tuple[Move, ...]) -> None:
        self._moves = moves
        self._arrivals = tuple(arrival for arrival, move in enumerate(moves) if move.options)
        self._min_of_state: dict[tuple[tuple[int, ...], int], tuple[float, list[int]]] = {}
        self._mean_of_state: dict[tuple[tuple[int, ...], int], float] = {}

    def worst(self, *, is_shown: bool = False) -> Solved:
        """The order with the smallest total. A component that is too large to search gets a heuristic order.

        Saved talks count on which of several worst orders ``is_shown``: the recursion's, wherever that finishes.
        """
        total = 0.0
        order = []
        complete = True
        for component, _ in self._components(self._arrivals, 0):
            solved = self._worst_of(component, recursion_first=is_shown or self._suits_recursion(component))
            total += solved.value
            order += solved.order
            complete &= solved.complete
        # The arrivals that take nothing come last.
        full_order = list(dict.fromkeys([*order, *range(len(self._moves))]))
        return Solved(total, full_order, complete)

    def average(self) -> float:
        """The mean total over all orders. Raises InputError if there are too many states."""
        return self._expect(self._arrivals, 0)

    def _suits_recursion(self, component: tuple[int, ...]) -> bool:
        if len(component) <= _MAX_TINY_COMPONENT:
            return True
        moves = (self._moves[arrival] for arrival in component)
        return any(move.allowance == math.inf and len(move.options) > _MAX_OPTIONS_TO_COMBINE for move in moves)

    def _worst_of(self, component: tuple[int, ...], recursion_first: bool) -> Solved:
        methods = [self._by_recursion, self._by_dynamic_program]
        for method in methods if recursion_first else reversed(methods):
            with suppress(_CutShortError, TooWideError):
                return Solved(*method(component), complete=True)
        return Solved(*self._guess(component), complete=False)

    def _by_recursion(self, component: tuple[int, ...]) -> tuple[float, list[int]]:
        self._min_of_state.clear()
        return self._search(component, 0)

    def _by_dynamic_program(self, component: tuple[int, ...]) -> tuple[float, list[int]]:
        moves = {arrival: self._moves[arrival] for arrival in component}
        if moves[component[0]].options[0][0].bit_count() == 1:
            return cheapest_sale(moves)
        edges = {}
        for arrival, move in moves.items():
            ((ends, gain),) = move.options
            edges[arrival] = ((ends & -ends).bit_length(), ends.bit_length(), gain)
        return lightest_maximal_matching(edges)

    def _play(self, arrival: int, used: int) -> tuple[float, int]:
        options, allowance = self._moves[arrival]
        gained = 0.0
        for bits, gain in options:
            if bits & used:
                continue
            if allowance is None:
                return gain, used | bits
            if gained + gain <= allowance:
                gained += gain
                used |= bits
        return gained, used

    def _wants(self, arrival: int, used: int) -> int:
        wanted = 0
        for bits, _ in self._moves[arrival].options:
            if not bits & used:
                wanted |= bits
        return wanted

    def _components(self, waiting: tuple[int, ...], used: int) -> Iterator[tuple[tuple[int, ...], int]]:
        """The connected components of the arrivals that still want something, each with the bits that it wants."""
        components: list[tuple[list[int], int]] = []
        for arrival in waiting:
            if wanted := self._wants(arrival, used):
                members = [arrival]
                apart = []
                for other_members, other_requested in components:
                    if other_requested & wanted:
                        members += other_members
                        wanted |= other_requested
                    else:
                        apart.append((other_members, other_requested))
                components = [*apart, (members, wanted)]
        return ((tuple(sorted(members)), wanted) for members, wanted in components)

    def _search(self, waiting: tuple[int, ...], used: int) -> tuple[float, list[int]]:
        total = 0.0
        order = []
        for key in self._components(waiting, used):
            component = key[0]
            if key not in self._min_of_state:
                if len(self._min_of_state) > MAX_STATES or len(component) > _MAX_COMPONENT_SIZE:
                    raise _CutShortError
                tries = []
                for arrival in self._first_candidates(component, used):
                    gain, after = self._play(arrival, used)
                    value, rest = self._search(tuple(other for other in component if other != arrival), after)
                    tries.append((gain + value, [arrival, *rest]))
                self._min_of_state[key] = min(tries)
            total += self._min_of_state[key][0]
            order += self._min_of_state[key][1]
        return total, order

    def _first_candidates(self, component: tuple[int, ...], used: int) -> tuple[int, ...]:
        """The arrivals worth trying first."""
        if any(len(self._moves[arrival].options) > 1 for arrival in component):
            return component
        # The outcome is a maximal matching. It holds any given edge or a neighbour, and that one may as well be first.
        wants = [self._wants(arrival, used) for arrival in component]
        around = (tuple(other for other, bits in zip(component, wants, strict=True) if bits & own) for own in wants)
        return min(around, key=len)

    def _guess(self, component: tuple[int, ...]) -> tuple[float, list[int]]:
        """The worse, for the policy, of two quick orders: by gain, and by gain per conflicting arrival."""
        wants = {arrival: self._wants(arrival, 0) for arrival in component}
        conflicts = {arrival: sum(1 for bits in wants.values() if bits & own) for arrival, own in wants.items()}
        gains = {arrival: self._play(arrival, 0)[0] for arrival in component}
        tries = []
        by_gain = sorted(component, key=gains.__getitem__)
        by_gain_per_conflict = sorted(component, key=lambda arrival: gains[arrival] / conflicts[arrival])
        for order in (by_gain, by_gain_per_conflict):
            total = 0.0
            used = 0
            for arrival in order:
                gain, used = self._play(arrival, used)
                total += gain
            tries.append((total, order))
        return min(tries)

    def _expect(self, waiting: tuple[int, ...], used: int) -> float:
        total = 0.0
        for key in self._components(waiting, used):
            component = key[0]
            if key not in self._mean_of_state:
                if len(self._mean_of_state) > _MAX_STATES_FOR_AVERAGE or len(component) > _MAX_COMPONENT_SIZE:
                    raise InputError(f"Too many cases: averaging the orders of {len(self._arrivals)} arrivals.")
                outcomes = 0.0
                for arrival in component:
                    gain, after = self._play(arrival, used)
                    outcomes += gain + self._expect(tuple(other for other in component if other != arrival), after)
                self._mean_of_state[key] = outcomes / len(component)
            total += self._mean_of_state[key]
        return total
