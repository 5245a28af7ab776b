"""What a walk has seen that the online phase needs, as the bits of one integer: a *record*."""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from sspi_gui.algorithms.kernels.menu_plays import Menu, MenuTable, Offer
from sspi_gui.algorithms.kernels.walks import Walk


class _Price(NamedTuple):
    node: int
    value: int


class _SortKey(NamedTuple):
    """An arrival's largest reward."""

    arrival: int
    value: int


class _Eligible(NamedTuple):
    offer: Offer
    option: int


Event = _Price | _SortKey | _Eligible


class Records:
    """Gives each event a bit, and reads a record as menus.

    Where the order of some equal rewards matters they form a group, and each has a bit for every place in that order.
    ``sorts_arrivals`` says that an adversary sorts the arrivals by reward.
    """

    def __init__(self, walk: Walk, *, sorts_arrivals: bool) -> None:
        self._walk = walk
        self._instance = walk.instance
        self._sorts_ties = sorts_arrivals and walk.depends_on_tied_arrivals
        self._bits: dict[tuple[type, Event], list[int]] = {}
        self._groups: dict[Hashable, int] = {}
        # For each bit: the value's negative and the place, which sort the events, and the event.
        self._events: list[tuple[int, int, Event]] = []
        self._menus = MenuTable()

    def with_eligible(self, records: Sequence[int], element: int, option: int, value: int, tied: int) -> list[int]:
        """The records with a reward that has become eligible. At most ``tied`` draws have its value."""
        event = _Eligible(Offer(element, value, self._walk.claims(option)), option)
        if self._walk.compares_rewards:
            return self._with(records, event, value, (self._instance.arrival_of[element], value), tied)
        if self._sorts_ties and self._instance.setting.elements_arrive_alone:
            return self._with(records, event, value, value, tied)
        return self._with(records, event, value)

    def with_sort_key(self, records: Sequence[int], arrival: int, value: int, tied: int) -> list[int]:
        """The records with an arrival's largest reward."""
        return self._with(records, _SortKey(arrival, value), value, value, tied)

    def with_prices(self, records: Sequence[int], edge: int, value: int) -> list[int]:
        """The records with a sample that prices both ends of an edge."""
        first, second = self._instance.ends[edge]
        return self._with(self._with(records, _Price(first, value), value), _Price(second, value), value)

    def menus(self, record: int) -> list[Menu]:
        """The menus of the arrivals that have an eligible reward, the largest reward first."""
        found = []
        while record:
            position = record.bit_length() - 1
            record ^= 1 << position
            found.append(self._events[position])
        found.sort(key=lambda each: each[:2])
        eligible: dict[int, list[_Eligible]] = {}
        prices = {}
        by_key = []
        for _, _, event in found:
            if isinstance(event, _Eligible):
                eligible.setdefault(self._instance.arrival_of[event.offer.element], []).append(event)
            elif isinstance(event, _Price):
                prices[event.node] = event.value
            else:
                by_key.append(event.arrival)
        return [self._menu(arrival, eligible[arrival], prices) for arrival in by_key or eligible if arrival in eligible]

    def _menu(self, arrival: int, eligible: list[_Eligible], prices: dict[int, int]) -> Menu:
        instance = self._instance
        if self._walk.subtracts_prices:
            eligible.sort(
                key=lambda each: max(prices.get(end, 0) for end in instance.ends[each.option]) - each.offer.value
            )
        budget = None
        if instance.setting.has_budgets:
            budget = self._walk.budgets[instance.buyers[arrival]]
            if budget is None:
                budget = math.inf
        return self._menus[arrival, tuple(each.offer for each in eligible), budget]

    def _with(
        self, records: Sequence[int], event: Event, value: int, group: Hashable = None, size: int = 1
    ) -> list[int]:
        key = type(event), event
        if key not in self._bits:
            self._bits[key] = [1 << len(self._events) + place for place in range(size)]
            self._events += [(-value, place, event) for place in range(size)]
            self._groups[group] = self._groups.get(group, 0) | sum(self._bits[key])
        bits = self._bits[key]
        if size == 1:
            (bit,) = bits
            return [record | bit for record in records]
        members = self._groups[group]
        return [record | bits[(record & members).bit_count()] for record in records]
