"""One trial's online phase as a game over arrival orders, solved by a memoised recursion.

Vertices and items are bits. An arrival that can take nothing now never can later, so it drops out, and
arrivals that want nothing in common are solved apart.
"""

from collections.abc import Iterator
from typing import NamedTuple

from sspi_gui.model.errors import InputError

MAX_STATES = 4_000
_MAX_STATES_FOR_AVERAGE = 100_000
_MAX_RIVALS = 48


class Move(NamedTuple):
    """An arrival's options as (bits, gain), best first. With an allowance it takes all that fit, else just one."""

    options: tuple[tuple[int, float], ...]
    allowance: float | None = None


class Solved(NamedTuple):
    value: float
    order: list[int]
    complete: bool


class _CutShortError(Exception):
    pass


class OrderSearch:
    def __init__(self, moves: tuple[Move, ...]) -> None:
        self._moves = moves
        self._everyone = tuple(arrival for arrival, move in enumerate(moves) if move.options)
        self._least: dict[tuple[tuple[int, ...], int], tuple[float, list[int]]] = {}
        self._mean: dict[tuple[tuple[int, ...], int], float] = {}

    def worst(self) -> Solved:
        total = 0.0
        order = []
        complete = True
        for rivals, _ in self._groups(self._everyone, 0):
            self._least.clear()
            try:
                value, first = self._search(rivals, 0)
            except _CutShortError:
                value, first = self._guess(rivals)
                complete = False
            total += value
            order += first
        return Solved(total, list(dict.fromkeys([*order, *range(len(self._moves))])), complete)

    def average(self) -> float:
        return self._expect(self._everyone, 0)

    def _play(self, arrival: int, used: int) -> tuple[float, int]:
        options, allowance = self._moves[arrival]
        gained = 0.0
        for bits, gain in options:
            if bits & used:
                continue
            if allowance is None:
                return gain, used | bits
            if gained + gain <= allowance:
                gained = gained + gain
                used = used | bits
        return gained, used

    def _wants(self, arrival: int, used: int) -> int:
        wanted = 0
        for bits, _ in self._moves[arrival].options:
            if not bits & used:
                wanted |= bits
        return wanted

    def _groups(self, waiting: tuple[int, ...], used: int) -> Iterator[tuple[tuple[int, ...], int]]:
        """The connected groups of arrivals that still want something, each with the bits that it wants."""
        groups: list[tuple[list[int], int]] = []
        for arrival in waiting:
            if wanted := self._wants(arrival, used):
                members = [arrival]
                apart = []
                for group in groups:
                    if group[1] & wanted:
                        members += group[0]
                        wanted |= group[1]
                    else:
                        apart.append(group)
                groups = [*apart, (members, wanted)]
        return ((tuple(sorted(members)), wanted) for members, wanted in groups)

    def _search(self, waiting: tuple[int, ...], used: int) -> tuple[float, list[int]]:
        total = 0.0
        order = []
        for key in self._groups(waiting, used):
            rivals = key[0]
            if key not in self._least:
                if len(self._least) > MAX_STATES or len(rivals) > _MAX_RIVALS:
                    raise _CutShortError
                tries = []
                for arrival in self._openings(rivals, used):
                    gain, after = self._play(arrival, used)
                    value, rest = self._search(tuple(other for other in rivals if other != arrival), after)
                    tries.append((gain + value, [arrival, *rest]))
                self._least[key] = min(tries)
            total += self._least[key][0]
            order += self._least[key][1]
        return total, order

    def _openings(self, rivals: tuple[int, ...], used: int) -> tuple[int, ...]:
        """The arrivals worth trying first."""
        if any(len(self._moves[arrival].options) > 1 for arrival in rivals):
            return rivals
        # The outcome is a maximal matching. It holds any given edge or a neighbour, and that one may as well be first.
        wants = [self._wants(arrival, used) for arrival in rivals]
        around = (tuple(other for other, bits in zip(rivals, wants, strict=True) if bits & own) for own in wants)
        return min(around, key=len)

    def _guess(self, rivals: tuple[int, ...]) -> tuple[float, list[int]]:
        """The better of two quick orders: least gain first, and least gain for each rival that it hurts."""
        wants = {arrival: self._wants(arrival, 0) for arrival in rivals}
        crowd = {arrival: sum(1 for bits in wants.values() if bits & own) for arrival, own in wants.items()}
        gains = {arrival: self._play(arrival, 0)[0] for arrival in rivals}
        tries = []
        for order in (sorted(rivals, key=gains.__getitem__), sorted(rivals, key=lambda one: gains[one] / crowd[one])):
            total = 0.0
            used = 0
            for arrival in order:
                gain, used = self._play(arrival, used)
                total += gain
            tries.append((total, order))
        return min(tries)

    def _expect(self, waiting: tuple[int, ...], used: int) -> float:
        total = 0.0
        for key in self._groups(waiting, used):
            rivals = key[0]
            if key not in self._mean:
                if len(self._mean) > _MAX_STATES_FOR_AVERAGE or len(rivals) > _MAX_RIVALS:
                    raise InputError(f"Too many cases: averaging the orders of {len(self._everyone)} arrivals.")
                outcomes = 0.0
                for arrival in rivals:
                    gain, after = self._play(arrival, used)
                    outcomes += gain + self._expect(tuple(other for other in rivals if other != arrival), after)
                self._mean[key] = outcomes / len(rivals)
            total += self._mean[key]
        return total
