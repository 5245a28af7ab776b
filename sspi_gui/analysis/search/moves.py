"""Small random changes to a candidate."""

from collections.abc import Callable
from random import Random

from sspi_gui.analysis.search.candidates import (
    BUYER_BITS,
    FIRST_ITEM,
    STEP,
    Candidate,
    Space,
    bits_of,
    level_of,
    nearest_level,
    ranked,
    union,
)

PROBABILITY_OF_ANOTHER_MOVE = 0.35
_PROBABILITY_OF_A_NEW_VERTEX = 0.2


def neighbour(space: Space, candidate: Candidate, random: Random) -> Candidate:
    """One move or a few, since a single move seldom leads from one good instance to another."""
    mutation = _Mutation(space, candidate, random)
    moves = _moves(space)
    random.choice(moves)(mutation)
    while random.random() < PROBABILITY_OF_ANOTHER_MOVE:
        random.choice(moves)(mutation)
    return mutation.finished()


def grown(space: Space, candidate: Candidate, size: int, random: Random) -> Candidate:
    """Adds elements, each a variation on one that is there, until there are ``size``."""
    while len(candidate.links) < size:
        mutation = _Mutation(space, candidate, random)
        mutation.links.append(mutation.links[0])
        mutation.values += mutation.values[:2]
        mutation.imitate(len(candidate.links))
        candidate = mutation.finished()
    return candidate


class _Mutation:
    def __init__(self, space: Space, candidate: Candidate, random: Random) -> None:
        self._setting = space.setting
        self._random = random
        self.links = list(candidate.links)
        self.budgets = list(candidate.budgets)
        self.values: list[float] = list(candidate.values)

    def finished(self) -> Candidate:
        return Candidate(tuple(self.links), ranked(self.values), tuple(self.budgets))

    def put_beside(self) -> None:
        self.values[self._any_value()] = self._beside(self.values[self._any_value()])

    def reorder(self) -> None:
        """Another rank in the same level."""
        index = self._any_value()
        level = level_of(self.values[index])
        peers = [value for value in self.values if level <= value < level + STEP]
        self.values[index] = self._beside(self._random.choice(peers))

    def put_near_zero(self) -> None:
        element = self._any_element()
        lower = min(2 * element, 2 * element + 1, key=self.values.__getitem__)
        self.values[lower] = self._random.random()

    def make_constant(self) -> None:
        index = self._any_value()
        self.values[index] = self._beside(self.values[index ^ 1])

    def scale_value(self) -> None:
        index = self._any_value()
        self.values[index] = nearest_level(self.values[index] * self._factor()) + self._random.uniform(0, STEP / 2)

    def scale_level(self) -> None:
        """Moves a whole group of near-ties, or only its upper or lower part."""
        pivot = self.values[self._any_value()]
        random = self._random
        level = level_of(pivot)
        target = nearest_level(max(level, STEP) * self._factor())
        low = level
        high = level + STEP - 1.0
        if random.random() < 0.5:
            low, high = (int(pivot), high) if target > level else (low, pivot)
        self.values = [value - level + target if low <= value <= high else value for value in self.values]

    def exchange(self) -> None:
        first = self._any_element()
        second = self._any_element()
        self.links[first], self.links[second] = self.links[second], self.links[first]

    def rewire(self, element: int | None = None) -> None:
        element = self._any_element() if element is None else element
        link = self.links[element]
        random = self._random
        if self._setting.elements == "edges":
            end = random.choice(list(bits_of(link)))
            self.links[element] = link ^ end
            self.links[element] |= self._vertex(is_buyer=end <= BUYER_BITS, barred=link)
        elif link:
            dropped = random.choice([0, *bits_of(link)])
            keeps_one = dropped not in (0, link) and random.random() < 0.5
            self.links[element] = link ^ dropped | (0 if keeps_one else self._vertex(is_buyer=False, barred=link))

    def imitate(self, element: int | None = None) -> None:
        """An element becomes a near copy of another, elsewhere in the graph."""
        element = self._any_element() if element is None else element
        model = self._any_element()
        self.values[2 * element : 2 * element + 2] = map(self._beside, self.values[2 * model : 2 * model + 2])
        self.links[element] = self.links[self._any_element()]
        self.rewire(element)

    def swap_items(self) -> None:
        """Changes the fixed order of the items."""
        first, second = self._random.choices(list(bits_of(union(self.links))), k=2)
        both = first ^ second
        self.links = [link ^ both if (link & both).bit_count() == 1 else link for link in self.links]

    def set_budget(self) -> None:
        """To the least, or to a hair above or below the sum of two values."""
        buyer = self.links[self._any_element()] & BUYER_BITS
        random = self._random
        own = [level_of(value) for index, value in enumerate(self.values) if self.links[index // 2] & buyer]
        total = sum(random.choices(own, k=random.choice((2, 2, 3))))
        self.budgets[buyer.bit_length() - 1] = random.choice((0, total, total + STEP - 1))

    def _vertex(self, *, is_buyer: bool, barred: int) -> int:
        """A vertex that is in use, or else the first that is not."""
        side = BUYER_BITS if is_buyer else ~BUYER_BITS
        used = union(self.links) & side
        choices = list(bits_of(used & ~barred))
        is_full = self._setting.elements == "buyers" and used.bit_count() >= len(self.links)
        if choices and (is_full or self._random.random() > _PROBABILITY_OF_A_NEW_VERTEX):
            return self._random.choice(choices)
        if is_full:
            return barred & -barred
        unused = ~used & (side if is_buyer else -FIRST_ITEM)
        return unused & -unused

    def _beside(self, value: float) -> float:
        return max(value + self._random.uniform(-0.4, 0.4), level_of(value))

    def _factor(self) -> float:
        return self._random.choice((0.5, 2.0, *(self._random.lognormvariate(0, spread) for spread in (0.1, 0.5))))

    def _any_element(self) -> int:
        return self._random.randrange(len(self.links))

    def _any_value(self) -> int:
        return self._random.randrange(len(self.values))


_Move = Callable[[_Mutation], None]
# A move is listed as often as it should be picked.
_VALUE_MOVES: list[_Move] = [
    *[_Mutation.put_beside, _Mutation.reorder] * 3,
    _Mutation.put_near_zero,
    _Mutation.make_constant,
    _Mutation.scale_value,
    _Mutation.scale_level,
]
_GRAPH_MOVES: list[_Move] = [*[_Mutation.rewire] * 4, *[_Mutation.imitate] * 2, _Mutation.exchange]


def _moves(space: Space) -> list[_Move]:
    setting = space.setting
    return (
        _VALUE_MOVES
        + _GRAPH_MOVES * setting.has_edges
        + [_Mutation.swap_items] * setting.has_item_order
        + [_Mutation.set_budget] * 2 * setting.has_budgets
    )
