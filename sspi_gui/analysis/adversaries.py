"""The adversaries. Each is one class, which says what order it plays and what the policy then collects."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

import numpy as np

from sspi_gui.algorithms.engine_orders import OrderExplorer
from sspi_gui.algorithms.kernels.menu_plays import Menu, MenuPlays, Weight
from sspi_gui.algorithms.kernels.online_phase import Collected, OnlinePhase
from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.draws import Draws
from sspi_gui.model.errors import InputError, unknown
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import many
from sspi_gui.model.streams import random_orders


@dataclass(frozen=True)
class Trials:
    """Some trials of one policy, ready for any order. ``arrival_ranks`` ranks each arrival's largest reward.

    ``weights`` are those of the draws.
    """

    instance: Instance
    seed: int
    trials: range
    phase: OnlinePhase
    arrival_ranks: Floats
    weights: Floats | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Adversary(ABC):
    """Who chooses the arrival order."""

    name: ClassVar[str]
    label: ClassVar[str]
    # Whether one draw may cost a search when it is sampled, and when it is a case of an exact answer.
    searches_draws: ClassVar[bool] = False
    searches_cases: ClassVar[bool] = False
    # Whether the order of tied rewards changes the order of the arrivals.
    sorts_rewards: ClassVar[bool] = False

    @classmethod
    def for_order(cls, order: tuple[int, ...]) -> "Adversary":
        """This adversary in a scenario whose cards lie in this order."""
        return cls()

    def restricted(self, whole: Instance, part: Instance) -> "Adversary":
        """This adversary on a part of its instance."""
        return self.for_order(part.order_of(whole.arrival_ids[arrival] for arrival in self.fixed_order or ()))

    @property
    def fixed_order(self) -> tuple[int, ...] | None:
        """The order, if it is known before the draw."""
        return None

    @abstractmethod
    def orders(self, batch: Trials) -> Ints:
        """One order for all trials, or a column for each."""

    def order_of_draw(self, explorer: OrderExplorer) -> Sequence[int] | None:
        """Its order in one draw that the engine has prepared, or None if all orders are equally likely."""
        return self.fixed_order

    def expected_of_draw(self, explorer: OrderExplorer) -> float:
        """The exact mean over its own randomness, on one draw that the engine has prepared."""
        order = self.order_of_draw(explorer)
        return explorer.average() if order is None else explorer.total(order)

    @abstractmethod
    def play_menus(self, plays: MenuPlays, menus: list[Menu], weight: Weight) -> None:
        """Plays one case of a walk. If it sorts by reward, ``menus`` has the largest reward first."""

    def collect(self, batch: Trials) -> Collected:
        """What the policy collects in each trial."""
        return Collected(batch.phase.collect(self.orders(batch)), True)

    def expected(self, batch: Trials) -> Floats:
        """The exact mean over its own randomness, in each trial."""
        return self.collect(batch).values

    def expected_accepted(self, batch: Trials) -> Floats:
        """How often each element is accepted in each trial, over its own randomness."""
        return batch.phase.accepted(self.orders(batch)).astype(float)

    def first_order(self, batch: Trials) -> tuple[list[int], bool]:
        """Its order in the first trial, and False if that is only the worst that a search found."""
        orders = self.orders(batch)
        return (orders if orders.ndim == 1 else orders[:, 0]).tolist(), True


@dataclass(frozen=True)
class Manual(Adversary):
    """The cards' order, in every draw."""

    name = "manual"
    label = "my order"

    order: tuple[int, ...]

    @classmethod
    def for_order(cls, order: tuple[int, ...]) -> Adversary:
        return cls(order)

    @property
    def fixed_order(self) -> tuple[int, ...]:
        return self.order

    def orders(self, batch: Trials) -> Ints:
        return np.array(self.order, dtype=np.intp)

    def play_menus(self, plays: MenuPlays, menus: list[Menu], weight: Weight) -> None:
        plays.play_in_order(sorted(menus, key=lambda menu: self._positions[menu.arrival]), weight)

    @cached_property
    def _positions(self) -> dict[int, int]:
        return {arrival: position for position, arrival in enumerate(self.order)}


class RandomOrder(Adversary):
    """A fresh uniform order in each draw."""

    name = "random"
    label = "random order"
    searches_cases = True

    def orders(self, batch: Trials) -> Ints:
        return random_orders(batch.seed, "order", batch.instance.arrival_ids, batch.trials)

    def expected(self, batch: Trials) -> Floats:
        return batch.phase.average()

    def expected_accepted(self, batch: Trials) -> Floats:
        return batch.phase.accepted_on_average()

    def play_menus(self, plays: MenuPlays, menus: list[Menu], weight: Weight) -> None:
        plays.play_at_random(menus, weight)


class Increasing(Adversary):
    """The smallest reward first."""

    name = "increasing"
    label = "increasing"
    sorts_rewards = True

    def orders(self, batch: Trials) -> Ints:
        return np.argsort(batch.arrival_ranks, axis=0, kind="stable")

    def order_of_draw(self, explorer: OrderExplorer) -> Sequence[int]:
        return explorer.by_largest_reward(reverse=False)

    def play_menus(self, plays: MenuPlays, menus: list[Menu], weight: Weight) -> None:
        plays.play_in_order(reversed(menus), weight)


class Decreasing(Adversary):
    """The largest reward first."""

    name = "decreasing"
    label = "decreasing"
    sorts_rewards = True

    def orders(self, batch: Trials) -> Ints:
        return np.argsort(-batch.arrival_ranks, axis=0, kind="stable")

    def order_of_draw(self, explorer: OrderExplorer) -> Sequence[int]:
        return explorer.by_largest_reward(reverse=True)

    def play_menus(self, plays: MenuPlays, menus: list[Menu], weight: Weight) -> None:
        plays.play_in_order(menus, weight)


class Almighty(Adversary):
    """The worst order for each draw, knowing all values and the policy's coins."""

    name = "almighty"
    label = "almighty"
    searches_draws = True
    searches_cases = True

    def orders(self, batch: Trials) -> Ints:
        return np.array([batch.phase.worst_order(trial)[0] for trial in range(batch.phase.count)], dtype=np.intp).T

    def collect(self, batch: Trials) -> Collected:
        return batch.phase.worst()

    def expected(self, batch: Trials) -> Floats:
        values, is_complete = batch.phase.worst()
        if not is_complete:
            raise _too_many_orders(batch.instance)
        return values

    def order_of_draw(self, explorer: OrderExplorer) -> Sequence[int]:
        return explorer.worst()[1]

    def expected_of_draw(self, explorer: OrderExplorer) -> float:
        total, _, is_complete = explorer.worst()
        if not is_complete:
            raise _too_many_orders(explorer.instance)
        return total

    def play_menus(self, plays: MenuPlays, menus: list[Menu], weight: Weight) -> None:
        plays.play_worst(menus, weight)

    def first_order(self, batch: Trials) -> tuple[list[int], bool]:
        return batch.phase.worst_order(0)


ADVERSARIES: dict[str, type[Adversary]] = {
    each.name: each for each in (Manual, RandomOrder, Increasing, Decreasing, Almighty)
}


def find_adversary(name: str) -> type[Adversary]:
    """The adversary of this name. Raises InputError, with the nearest name, if there is none."""
    if name not in ADVERSARIES:
        raise InputError(unknown("adversary", name, ADVERSARIES))
    return ADVERSARIES[name]


def arrival_ranks(instance: Instance, draws: Draws) -> Floats:
    """Each arrival's largest reward as a rank. A buyer with no edge is lowest."""
    ranks = draws.ranks[1]
    if instance.setting.elements_arrive_alone:
        return ranks
    largest = [ranks[elements].max(axis=0, initial=-1.0) for elements in instance.elements_of_arrival]
    return np.array(largest).reshape(-1, draws.count)


def _too_many_orders(instance: Instance) -> InputError:
    orders = many(math.factorial(len(instance.arrivals)))
    return InputError(f"Too many cases for an exact answer: the almighty adversary has {orders} orders to search.")
