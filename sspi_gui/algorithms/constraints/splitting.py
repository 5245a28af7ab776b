"""Splits a matroid's elements into independent sets, by shortest augmenting paths (Edmonds)."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from sspi_gui.algorithms.constraints.matroid import Matroid
from sspi_gui.model.errors import InputError

# In elements handed to the independence test: some ten seconds of work.
_MAX_WORK = 12_000_000


class Split(NamedTuple):
    """A cover of a matroid's parallel classes by independent sets.

    ``groups`` maps the element kept of each parallel class to the class.
    ``sets`` holds the independent sets, made of the elements kept.
    Each such element is in 1/``alpha`` of the sets.
    """

    groups: dict[int, list[int]]
    sets: list[list[int]]
    alpha: Fraction


@lru_cache(maxsize=4)
def split_in_three(matroid: Matroid) -> Split:
    """Covers a co-graphic matroid by three independent sets, once loops and parallel elements are removed."""
    splitter = _Splitter(matroid)
    groups = splitter.parallel_groups()
    sets, denser = splitter.split(list(groups), Fraction(3))
    assert not denser
    return Split(groups, sets, Fraction(3))


@lru_cache(maxsize=4)
def split_by_density(matroid: Matroid) -> Split:
    """Covers a matroid of density γ = a/b by a independent sets, with each element in b of them.

    A split that fails shows a denser subset, whose density is tried next.
    """
    splitter = _Splitter(matroid)
    groups = splitter.parallel_groups()
    sets: list[list[int]] = [[]]
    density = Fraction(1)
    densest = list(groups)
    while densest:
        density = Fraction(len(densest), matroid.rank(densest))
        sets, densest = splitter.split(list(groups), density)
    return Split(groups, sets, density)


class _Splitter:
    def __init__(self, matroid: Matroid) -> None:
        self._matroid = matroid
        self._work = 0

    def parallel_groups(self) -> dict[int, list[int]]:
        """The parallel classes, each under its first element. Loops are dropped."""
        groups: dict[int, list[int]] = {}
        for element in range(self._matroid.size):
            if self._is_independent([element]):
                kept = next((other for other in groups if not self._is_independent([other, element])), element)
                groups.setdefault(kept, []).append(element)
        return groups

    def split(self, elements: list[int], density: Fraction) -> tuple[list[list[int]], list[int]]:
        """The sets, and a subset that is denser than ``density`` if there is one."""
        sets: list[list[int]] = [[] for _ in range(density.numerator)]
        for element in elements:
            for _ in range(density.denominator):
                if denser := self._insert(element, sets):
                    return sets, denser
        return sets, []

    def _insert(self, newcomer: int, sets: list[list[int]]) -> list[int]:
        """Adds one copy of an element to the sets, along a shortest augmenting path.

        Returns nothing on success, else all that the search reached. Copies are alike, so one visit each will do.
        """
        replaced_by: dict[int, tuple[int, list[int]]] = {}
        queue = [newcomer]
        for element in queue:
            others = sorted((members for members in sets if element not in members), key=len)
            self._work += len(sets)
            home = next((members for members in others if self._is_independent([*members, element])), None)
            if home is not None:
                home.append(element)
                while element != newcomer:
                    successor, members = replaced_by[element]
                    members[members.index(element)] = successor
                    element = successor
                return []
            for members in others:
                for candidate in members:
                    if candidate == newcomer or candidate in replaced_by:
                        continue
                    if self._is_independent([element if member == candidate else member for member in members]):
                        replaced_by[candidate] = element, members
                        queue.append(candidate)
        return queue

    def _is_independent(self, elements: list[int]) -> bool:
        self._work += len(elements)
        if self._work > _MAX_WORK:
            raise InputError(
                f"Splitting these {self._matroid.size:,} elements into independent sets takes too long. "
                "Use a smaller instance, or another policy."
            )
        return self._matroid.is_independent(elements)
