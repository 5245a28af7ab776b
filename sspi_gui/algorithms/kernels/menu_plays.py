"""The online phase of many cases in exact arithmetic: how often each offer is accepted under one adversary.

The cases share their work, since what is left of one after some arrivals is often another.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

# A probability times a scale: an integer, or else a formula.
Weight = Any


class Offer(NamedTuple):
    """An eligible reward. ``claims`` holds what accepting it uses up, as bits."""

    element: int
    value: int
    claims: int


class Menu:
    """An arrival's offers, the best first. With a budget it takes all that fit, and else one.

    ``taken`` is what it takes if it comes next, which is worth ``gain`` and uses up ``claims``.
    ``wants`` holds the claims of all its offers.
    """

    def __init__(self, table: "MenuTable", arrival: int, offers: tuple[Offer, ...], budget: float | None) -> None:
        self._table = table
        self._budget = budget
        self._rests: dict[int, Menu | None] = {0: self}
        self.arrival = arrival
        self.offers = offers
        self.taken: tuple[Offer, ...] = ()
        self.gain = 0
        self.claims = 0
        self.wants = 0
        for offer in offers:
            self.wants |= offer.claims
            fits = not self.taken if budget is None else self.gain + offer.value <= budget
            if fits and not offer.claims & self.claims:
                self.taken += (offer,)
                self.gain += offer.value
                self.claims |= offer.claims

    def without(self, used: int) -> "Menu | None":
        """The menu once these bits are used up, or None if nothing is left."""
        used &= self.wants
        if used not in self._rests:
            offers = tuple(offer for offer in self.offers if not offer.claims & used)
            self._rests[used] = self._table[self.arrival, offers, self._budget] if offers else None
        return self._rests[used]


class MenuTable(dict[tuple[int, tuple[Offer, ...], float | None], Menu]):
    """Each menu once, by arrival, offers and budget, so that menus can be compared by identity."""

    def __missing__(self, key: tuple[int, tuple[Offer, ...], float | None]) -> Menu:
        self[key] = Menu(self, *key)
        return self[key]


Component = tuple[Menu, ...]


class MenuPlays:
    """Plays cases, and sums in ``accepted`` the weight with which each offer is accepted.

    ``divide`` splits a weight without rounding. ``count_steps`` is told the work, and may raise to end it.
    """

    def __init__(self, divide: Callable[[Weight, int], Weight], count_steps: Callable[[int], None]) -> None:
        self._divide = divide
        self._count_steps = count_steps
        self.accepted: dict[Offer, Weight] = defaultdict(int)
        self._worst: dict[Component, tuple[int, tuple[Offer, ...]]] = {}
        # By size, the components that wait for a random order, with their weights.
        self._waiting: dict[int, dict[Component, Weight]] = defaultdict(lambda: defaultdict(int))

    def play_in_order(self, menus: Iterable[Menu], weight: Weight) -> None:
        """One case, with its arrivals in this order."""
        used = 0
        for menu in menus:
            if rest := menu.without(used):
                used |= rest.claims
                for offer in rest.taken:
                    self.accepted[offer] += weight

    def play_worst(self, menus: Sequence[Menu], weight: Weight) -> None:
        """One case, in the order that gives the least."""
        for component in _components(menus):
            for offer in self._worst_of(component)[1]:
                self.accepted[offer] += weight

    def play_at_random(self, menus: Sequence[Menu], weight: Weight) -> None:
        """One case, in a uniformly random order. It counts only after ``finish``."""
        for component in _components(menus):
            self._waiting[len(component)][component] += weight

    def finish(self) -> Iterator[None]:
        """Plays what waits for a random order. Each arrival of a component is as likely to be its first."""
        while self._waiting:
            size = max(self._waiting)
            for component, weight in self._waiting.pop(size).items():
                self._count_steps(3 * size * (size + 4))
                part = self._divide(weight, size)
                for first in component:
                    for offer in first.taken:
                        self.accepted[offer] += part
                    self.play_at_random(_after(first, component), part)
                yield None

    def _worst_of(self, component: Component) -> tuple[int, tuple[Offer, ...]]:
        if component not in self._worst:
            outcomes = []
            for first in _first_candidates(component):
                self._count_steps(3 * (len(component) + 4))
                total = first.gain
                offers = first.taken
                for rest in _components(_after(first, component)):
                    more, taken = self._worst_of(rest)
                    total += more
                    offers += taken
                outcomes.append((total, offers))
            self._worst[component] = min(outcomes)
        return self._worst[component]


def _after(first: Menu, component: Component) -> list[Menu]:
    return [rest for menu in component if menu is not first and (rest := menu.without(first.claims))]


def _first_candidates(component: Component) -> Sequence[Menu]:
    """With one offer each, an outcome holds any given menu or one that blocks it, and that may as well come first."""
    if any(len(menu.offers) > 1 for menu in component):
        return component
    return min(([other for other in component if other.wants & menu.wants] for menu in component[:3]), key=len)


def _components(menus: Sequence[Menu]) -> list[Component]:
    """The menus in groups that want nothing in common."""
    groups: list[tuple[int, list[Menu]]] = []
    for menu in menus:
        wanted = menu.wants
        members = [menu]
        apart = []
        for group in groups:
            if group[0] & wanted:
                wanted |= group[0]
                members += group[1]
            else:
                apart.append(group)
        apart.append((wanted, members))
        groups = apart
    return [tuple(sorted(members, key=attrgetter("arrival"))) for _, members in groups]
