"""One trial's online phase as a game over arrival orders, solved by a memoised recursion.

Vertices and items are bits. An arrival that can take nothing now never can later, so it drops out, and
arrivals that want nothing in common are solved apart.
"""

from collections.abc import Iterator
from typing import NamedTuple

from sspi_gui.model.errors import InputError

MAX_STATES = 4_000
_MAX_STATES_FOR_AVERAGE = 100_000
_MAX_COMPONENT_SIZE = 48


class Move(NamedTuple):
    """An arrival's options as (bits, gain), best first. With an allowance it takes all that fit, else just one."""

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

    def worst(self) -> Solved:
        """The order with the smallest total. A component that is too large to search gets a heuristic order."""
        total = 0.0
        order = []
        complete = True
        for component, _ in self._components(self._arrivals, 0):
            self._min_of_state.clear()
            try:
                value, first = self._search(component, 0)
            except _CutShortError:
                value, first = self._guess(component)
                complete = False
            total += value
            order += first
        # The arrivals that take nothing come last.
        full_order = list(dict.fromkeys([*order, *range(len(self._moves))]))
        return Solved(total, full_order, complete)

    def average(self) -> float:
        """The mean total over all orders. Raises InputError if there are too many states."""
        return self._expect(self._arrivals, 0)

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
