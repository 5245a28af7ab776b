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
# Offsets are whole numbers, so a nudge of less than a half passes no other value.
_MAX_NUDGE = 0.4


def neighbour(space: Space, candidate: Candidate, random: Random) -> Candidate:
    """The candidate after one random move or a few. A single move seldom leads from one good instance to another."""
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
        mutation.copy_element(len(candidate.links))
        candidate = mutation.finished()
    return candidate


class _Mutation:
    """A candidate while it is being changed. Each move is a method."""

    def __init__(self, space: Space, candidate: Candidate, random: Random) -> None:
        self._setting = space.setting
        self._random = random
        self.links = list(candidate.links)
        self.budgets = list(candidate.budgets)
        self.values: list[float] = list(candidate.values)

    def finished(self) -> Candidate:
        """The changed candidate, with its offsets numbered afresh."""
        return Candidate(tuple(self.links), ranked(self.values), tuple(self.budgets))

    def put_beside(self) -> None:
        """Makes one value a near-tie of another."""
        value = self._beside(self.values[self._any_value()])
        self.values[self._any_value()] = value

    def reorder(self) -> None:
        """Gives a value another rank in the same level."""
        index = self._any_value()
        level = level_of(self.values[index])
        peers = [value for value in self.values if level <= value < level + STEP]
        self.values[index] = self._beside(self._random.choice(peers))

    def put_near_zero(self) -> None:
        """Drops an element's low value to the bottom of the order."""
        element = self._any_element()
        lower = min(2 * element, 2 * element + 1, key=self.values.__getitem__)
        self.values[lower] = self._random.random()

    def make_constant(self) -> None:
        """Makes an element's two values a near-tie."""
        index = self._any_value()
        other_in_pair = index ^ 1
        self.values[index] = self._beside(self.values[other_in_pair])

    def scale_value(self) -> None:
        """Moves one value to a level that is a random multiple of its own."""
        index = self._any_value()
        level = nearest_level(self.values[index] * self._factor())
        self.values[index] = level + self._random.uniform(0, STEP / 2)

    def scale_level(self) -> None:
        """Moves a whole group of near-ties, or only its upper or lower part."""
        pivot = self.values[self._any_value()]
        random = self._random
        level = level_of(pivot)
        target = nearest_level(max(level, STEP) * self._factor())
        low = level
        high = level + STEP - 1.0
        if random.random() < 0.5:
            if target > level:
                low = int(pivot)
            else:
                high = pivot
        self.values = [value - level + target if low <= value <= high else value for value in self.values]

    def exchange(self) -> None:
        """Swaps the places of two elements in the graph."""
        first = self._any_element()
        second = self._any_element()
        self.links[first], self.links[second] = self.links[second], self.links[first]

    def rewire(self, element: int | None = None) -> None:
        """Moves one end of an edge; or adds, drops or replaces one of a buyer's items."""
        element = self._any_element() if element is None else element
        link = self.links[element]
        random = self._random
        if self._setting.elements == "edges":
            end = random.choice(list(bits_of(link)))
            self.links[element] = link ^ end
            self.links[element] |= self._vertex(is_buyer=end <= BUYER_BITS, excluded=link)
        elif link:
            dropped = random.choice([0, *bits_of(link)])
            only_drops = dropped not in (0, link) and random.random() < 0.5
            added = 0 if only_drops else self._vertex(is_buyer=False, excluded=link)
            self.links[element] = (link ^ dropped) | added

    def copy_element(self, element: int | None = None) -> None:
        """Makes an element a near copy of another, elsewhere in the graph."""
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
        """Sets a budget to its minimum, or to just above or below the sum of two or three of the buyer's values."""
        buyer = self.links[self._any_element()] & BUYER_BITS
        random = self._random
        own = [level_of(value) for index, value in enumerate(self.values) if self.links[index // 2] & buyer]
        total = sum(random.choices(own, k=random.choice((2, 2, 3))))
        self.budgets[buyer.bit_length() - 1] = random.choice((0, total, total + STEP - 1))

    def _vertex(self, *, is_buyer: bool, excluded: int) -> int:
        """A vertex that is in use, or else the first that is not."""
        side = BUYER_BITS if is_buyer else ~BUYER_BITS
        used = union(self.links) & side
        choices = list(bits_of(used & ~excluded))
        is_full = self._setting.elements == "buyers" and used.bit_count() >= len(self.links)
        if choices and (is_full or self._random.random() > _PROBABILITY_OF_A_NEW_VERTEX):
            return self._random.choice(choices)
        if is_full:
            return excluded & -excluded
        unused = ~used & (side if is_buyer else -FIRST_ITEM)
        return unused & -unused

    def _beside(self, value: float) -> float:
        return max(value + self._random.uniform(-_MAX_NUDGE, _MAX_NUDGE), level_of(value))

    def _factor(self) -> float:
        small_change = self._random.lognormvariate(0, 0.1)
        large_change = self._random.lognormvariate(0, 0.5)
        return self._random.choice((0.5, 2.0, small_change, large_change))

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
_GRAPH_MOVES: list[_Move] = [*[_Mutation.rewire] * 4, *[_Mutation.copy_element] * 2, _Mutation.exchange]


def _moves(space: Space) -> list[_Move]:
    setting = space.setting
    moves = _VALUE_MOVES.copy()
    if setting.has_edges:
        moves += _GRAPH_MOVES
    if setting.has_item_order:
        moves.append(_Mutation.swap_items)
    if setting.has_budgets:
        moves += [_Mutation.set_budget] * 2
    return moves
