"""Goes through every way that one draw can play out, by playing it again and again.

A run forks where the policy tosses a coin, and where it compares two drawn numbers of equal value. Ties that nothing
looks at cost nothing.
"""

import math
from fractions import Fraction
from functools import lru_cache
from random import Random
from typing import Any

from sspi_gui.algorithms.randomness import Item, Randomness
from sspi_gui.model.exact_drawn import exact_value
from sspi_gui.model.numbers import exact_text

_MAX_LENGTH_OF_A_TYPED_NUMBER = 14


class Forks(Randomness):
    """One path through the forks of a draw. It is the policy's ``self.random``, and it orders the tie tags.

    With a ``probe``, each fork is taken at random. Otherwise ``advance`` goes through all paths, depth first.
    """

    def __init__(self, probe: Random | None = None) -> None:
        self._probe = probe
        # False once a coin's probability was a float that is no short number, such as 1/√2.
        self.is_rational = True
        # At each fork so far: the branch that is taken, and how many there are.
        self._path: list[list[int]] = []
        self.restart()

    def restart(self) -> None:
        """Goes back to the beginning of the present path."""
        self._depth = 0
        self._coin_probability: Any = Fraction(1)
        # For each draw that has been in a tie, as bits: the draws whose tags are known to be lower.
        self._below: dict[int, int] = {}

    def advance(self) -> bool:
        """Goes to the beginning of the next path. Returns False if there is none."""
        while self._path and self._path[-1][0] + 1 == self._path[-1][1]:
            self._path.pop()
        if self._path:
            self._path[-1][0] += 1
        self.restart()
        return bool(self._path)

    @property
    def probability(self) -> Any:
        """Of the present path, once it has been played."""
        return self._coin_probability * _probability_of_order(tuple(sorted(self._below.items())))

    @property
    def path_count(self) -> int:
        """How many paths there would be if all forked as this one does. Over random paths its mean is their number."""
        return math.prod(count for _, count in self._path)

    def is_lower(self, first: int, second: int) -> bool:
        """Whether the first draw's tag is below the second's. It forks unless earlier answers settle that."""
        if self._below.setdefault(second, 0) >> first & 1:
            return True
        if self._below.setdefault(first, 0) >> second & 1:
            return False
        is_lower = self._fork(2) == 0
        low, high = (first, second) if is_lower else (second, first)
        gained = self._below[low] | 1 << low
        for draw, below in self._below.items():
            if draw == high or below >> high & 1:
                self._below[draw] = below | gained
        return is_lower

    def _fork(self, count: int) -> int:
        if count == 1:
            return 0
        if self._depth == len(self._path):
            self._path.append([self._probe.randrange(count) if self._probe else 0, count])
        self._depth += 1
        return self._path[self._depth - 1][0]

    def _coin(self, p: float, stream: str | None) -> bool:
        if isinstance(p, float) and len(exact_text(p)) > _MAX_LENGTH_OF_A_TYPED_NUMBER:
            self.is_rational = False
        exact = exact_value(p)
        is_heads = exact == 1 if exact in (0, 1) else self._fork(2) == 0
        self._coin_probability *= exact if is_heads else 1 - exact
        return is_heads

    def _index(self, count: int, stream: str | None) -> int:
        self._coin_probability /= count
        return self._fork(count)

    def _shuffled(self, items: list[Item], stream: str | None) -> list[Item]:
        return [items.pop(self._index(len(items), None)) for _ in range(len(items))]


class LazyTag:
    """A tie tag that has no value. It is compared by asking the forks, and lies between 0 and ``sign``."""

    __slots__ = ("_draw", "_forks", "_sign")

    def __init__(self, forks: Forks, draw: int, sign: int = 1) -> None:
        self._forks = forks
        self._draw = draw
        self._sign = sign

    def __neg__(self) -> "LazyTag":
        return LazyTag(self._forks, self._draw, -self._sign)

    def __hash__(self) -> int:
        return hash((self._draw, self._sign))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LazyTag) and (self._draw, self._sign) == (other._draw, other._sign)

    def __lt__(self, other: "LazyTag | float") -> bool:
        if not isinstance(other, LazyTag):
            return self._sign / 2 < other
        if self._sign != other._sign or self._draw == other._draw:
            return self._sign < other._sign
        return self._forks.is_lower(self._draw, other._draw) == (self._sign > 0)

    def __le__(self, other: "LazyTag | float") -> bool:
        return self == other or self < other

    def __gt__(self, other: "LazyTag | float") -> bool:
        return not self <= other

    def __ge__(self, other: "LazyTag | float") -> bool:
        return not self < other


def _probability_of_order(below: tuple[tuple[int, int], ...]) -> Fraction:
    """The probability that independent tags respect a partial order. Its connected parts are independent."""
    parts: list[int] = []
    for draw, lower in below:
        part = lower | 1 << draw
        parts = [*(other for other in parts if not other & part), part | sum(other for other in parts if other & part)]
    probabilities = (_probability_of_part(tuple(each for each in below if part >> each[0] & 1)) for part in parts)
    return math.prod(probabilities, start=Fraction(1))


@lru_cache(maxsize=100_000)
def _probability_of_part(below: tuple[tuple[int, int], ...]) -> Fraction:
    """Any draw is as likely to have the highest tag, and only one that is below no other may have it."""
    if len(below) <= 2:
        return Fraction(1, len(below))
    covered = 0
    for _, lower in below:
        covered |= lower
    tops = [at for at, (draw, _) in enumerate(below) if not covered >> draw & 1]
    return sum((_probability_of_order(below[:at] + below[at + 1 :]) for at in tops), Fraction(0)) / len(below)
