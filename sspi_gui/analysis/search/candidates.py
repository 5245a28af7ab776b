"""`pair` instances in a form that is quick to change and to score.

Hard instances are made of near-ties. So a value is a whole number in two parts: its level, a multiple of ``STEP``,
and a small tie-breaking offset, which is its rank among the values of that level. No two values are equal.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from random import Random
from typing import NamedTuple

from sspi_gui.algorithms.bound_policy import PolicyChoice
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.analysis.problem import Problem, resolve
from sspi_gui.model.scenario import Scenario

MAX_ELEMENTS = 16
STEP = 100
UNIT = 10_000
TOP_LEVEL = 99_900

# Vertices are bits. Buyers have the low ones; items, and the vertices of a general graph, have the rest.
BUYER_BITS = (1 << MAX_ELEMENTS) - 1
FIRST_ITEM = 1 << MAX_ELEMENTS
MAX_ITEMS = 2 * MAX_ELEMENTS


class Candidate(NamedTuple):
    """An instance as tuples of whole numbers.

    ``links`` has each element's vertices as bits: an edge's ends, or a buyer's items.
    ``values`` has two for each element.
    ``budgets`` goes by buyer bit. One below the buyer's largest value counts as that value, so none is ever cut.
    """

    links: tuple[int, ...]
    values: tuple[int, ...]
    budgets: tuple[int, ...] = ()

    def pair(self, element: int) -> tuple[int, ...]:
        """An element's two values, in either order."""
        return self.values[2 * element : 2 * element + 2]

    def budget(self, buyer: int) -> int:
        """The budget of the buyer with this bit, which is at least its largest value."""
        own = (max(self.pair(edge)) for edge, link in enumerate(self.links) if link & buyer)
        return max(self.budgets[buyer.bit_length() - 1], *own)


@dataclass(frozen=True)
class Space:
    """What is searched. ``coefficients`` holds a start's matrix entries, by column number and row bit."""

    setting: Setting
    policy: PolicyChoice
    elements: int
    coefficients: tuple[tuple[tuple[int, int], Decimal | Fraction], ...] = ()

    def resolve(self, scenario: Scenario) -> Problem:
        """The problem of a scenario that was built in this space."""
        return resolve(scenario, PolicyLibrary((self.policy.code,) if self.policy.code else ()))


def bits_of(mask: int) -> Iterator[int]:
    """Yields each set bit as a mask of its own, the lowest first."""
    while mask:
        yield mask & -mask
        mask &= mask - 1


def union(masks: Sequence[int]) -> int:
    """The bitwise or of the masks."""
    joined = 0
    for mask in masks:
        joined |= mask
    return joined


def level_of(value: float) -> int:
    """The value without its tie-breaking offset."""
    return int(value // STEP) * STEP


def nearest_level(value: float) -> int:
    """The value rounded to a level, and at most ``TOP_LEVEL``."""
    return min(round(value / STEP) * STEP, TOP_LEVEL)


def ranked(values: Sequence[float]) -> tuple[int, ...]:
    """The values as distinct whole numbers with the same levels and order. Each level's offsets count from 1."""
    result = [0] * len(values)
    last = 0
    for index in sorted(range(len(values)), key=values.__getitem__):
        last = max(last, int(values[index] // STEP) * STEP) + 1
        result[index] = last
    return tuple(result)


def random_candidate(space: Space, random: Random) -> Candidate:
    """A graph on few vertices, whose values are each near 0 or near ``UNIT``."""
    setting = space.setting
    size = space.elements
    vertices = [FIRST_ITEM << index for index in range(size // 2 + 2)]
    if not setting.has_edges:
        links = [0] * size
    elif setting.elements == "buyers":
        links = [union(random.choices(vertices, k=2)) for _ in range(size)]
    elif setting.two_sided:
        links = [1 << random.randrange(size // 2 + 1) | random.choice(vertices[1:]) for _ in range(size)]
    else:
        links = [union(random.sample(vertices, 2)) for _ in range(size)]
    levels = []
    for _ in range(size):
        levels += [UNIT, random.choice((0, UNIT))]
    budgets = (0,) * MAX_ELEMENTS if setting.has_budgets else ()
    return Candidate(tuple(links), ranked([level + random.random() for level in levels]), budgets)
