"""The worst order and the mean over all orders for any policy, by asking the engine about one prepared draw."""

from collections import defaultdict
from collections.abc import Sequence

from sspi_gui.algorithms.engine import NO_IDS, Decision, Engine, Values
from sspi_gui.algorithms.policy import Ids
from sspi_gui.model.errors import InputError

MAX_STEPS_FOR_WORST = 40_000
_MAX_STEPS_FOR_AVERAGE = 400_000

Arrivals = frozenset[int]
# A total, and the arrivals in the order that gives it.
Outcome = tuple[float, tuple[int, ...]]


class _CutShortError(Exception):
    pass


class OrderExplorer:
    """Memoised recursions over the orders of one draw. ``steps`` counts the decisions that they have looked at."""

    def __init__(self, engine: Engine, rewards: Values) -> None:
        self.steps = 0
        self.engine = engine
        self.rewards = rewards
        self.instance = engine.view.instance
        self._arrival_ids = engine.view.instance.arrival_ids
        self._everyone = frozenset(range(len(self._arrival_ids)))
        self._max_steps = 0
        self._decisions: dict[tuple[int, Ids, Ids], Decision] = {}
        self._worst: dict[tuple[Ids, Arrivals], Outcome] = {}
        self._mean: dict[tuple[Ids, Arrivals], float] = {}

    def total(self, order: Sequence[int]) -> float:
        """What the policy collects in one order."""
        self.steps += len(order)
        return self.engine.total(self.rewards, order)

    def by_largest_reward(self, *, reverse: bool) -> list[int]:
        """The arrivals sorted by reward. A buyer counts with its largest, and one without an edge is lowest."""
        brought = self.instance.elements_of_arrival
        largest = [max((self.rewards[element] for element in elements), default=-1) for elements in brought]
        return sorted(range(len(largest)), key=largest.__getitem__, reverse=reverse)

    def worst(self) -> tuple[float, list[int], bool]:
        """The least total, an order that gives it, and whether the search was complete."""
        self._max_steps = self.steps + MAX_STEPS_FOR_WORST
        try:
            if self.engine.reads_arrived:
                self._check_subsets_fit(MAX_STEPS_FOR_WORST)
                total, order = self._worst_of_all(NO_IDS, self._everyone)
                return total, list(order), True
            total, takers = self._worst_of_takers(NO_IDS, self._everyone, self._everyone)
        except _CutShortError:
            return *self._guess(), False
        self._max_steps += MAX_STEPS_FOR_WORST
        return total, self._with_refusals(takers), True

    def average(self) -> float:
        """The mean total over all orders. Raises InputError if there are too many arrivals."""
        self._max_steps = self.steps + _MAX_STEPS_FOR_AVERAGE
        try:
            self._check_subsets_fit(_MAX_STEPS_FOR_AVERAGE)
            return self._mean_of_all(NO_IDS, self._everyone)
        except _CutShortError:
            raise InputError(f"Too many cases: averaging the orders of {len(self._everyone)} arrivals.") from None

    def selections_in_random_order(self) -> dict[Ids, float]:
        """What the policy can end with over all orders, each with its probability. Call ``average`` first."""
        self._max_steps = self.steps + _MAX_STEPS_FOR_AVERAGE
        states = {(NO_IDS, self._everyone): 1.0}
        for _ in self._everyone:
            following: dict[tuple[Ids, Arrivals], float] = defaultdict(float)
            for (accepted, waiting), probability in states.items():
                for arrival, _chosen, after, _gain in self._next_decisions(accepted, waiting):
                    following[after, waiting - {arrival}] += probability / len(waiting)
            states = following
        return {accepted: probability for (accepted, _), probability in states.items()}

    def _check_subsets_fit(self, steps: int) -> None:
        if len(self._everyone) * 2 ** len(self._everyone) > 2 * steps:
            raise _CutShortError

    def _decide(self, arrival: int, accepted: Ids, arrived: Ids = NO_IDS) -> Decision:
        self.steps += 1
        if self.steps > self._max_steps:
            raise _CutShortError
        key = arrival, accepted, arrived
        if key not in self._decisions:
            self._decisions[key] = self.engine.decide(arrival, self.rewards, accepted, arrived)
        return self._decisions[key]

    def _next_decisions(self, accepted: Ids, waiting: Arrivals) -> list[Decision]:
        arrived = NO_IDS
        if self.engine.reads_arrived:
            arrived = frozenset(self._arrival_ids[arrival] for arrival in self._everyone - waiting)
        return [self._decide(arrival, accepted, arrived) for arrival in sorted(waiting)]

    def _worst_of_all(self, accepted: Ids, waiting: Arrivals) -> Outcome:
        """Tries every waiting arrival as the next one."""
        if waiting and (accepted, waiting) not in self._worst:
            outcomes = []
            for arrival, _, after, gain in self._next_decisions(accepted, waiting):
                total, order = self._worst_of_all(after, waiting - {arrival})
                outcomes.append((gain + total, (arrival, *order)))
            self._worst[accepted, waiting] = min(outcomes)
        return self._worst[accepted, waiting] if waiting else (0, ())

    def _worst_of_takers(self, accepted: Ids, waiting: Arrivals, unplaced: Arrivals) -> Outcome:
        """For a policy that ignores who has arrived. Only the arrivals that take something are put in order.

        Any other can come at whichever point it is refused. ``unplaced`` holds those that had no such point yet.
        """
        if (accepted, unplaced) not in self._worst:
            takers = [decision for decision in self._next_decisions(accepted, waiting) if decision.chosen]
            left = unplaced.intersection(decision.arrival for decision in takers)
            outcomes = []
            for arrival, _, after, gain in takers if left else ():
                total, order = self._worst_of_takers(after, waiting - {arrival}, left - {arrival})
                outcomes.append((gain + total, (arrival, *order)))
            self._worst[accepted, unplaced] = min(outcomes, default=(0, ()))
        return self._worst[accepted, unplaced]

    def _with_refusals(self, takers: tuple[int, ...]) -> list[int]:
        """The whole order: each other arrival comes at the last point at which it is refused."""
        states = [NO_IDS]
        for arrival in takers:
            states.append(self._decide(arrival, states[-1]).accepted)
        place: dict[int, float] = {arrival: position + 0.5 for position, arrival in enumerate(takers)}
        for arrival in self._everyone.difference(takers):
            place[arrival] = max(at for at, state in enumerate(states) if not self._decide(arrival, state).chosen)
        return sorted(sorted(place), key=place.__getitem__)

    def _mean_of_all(self, accepted: Ids, waiting: Arrivals) -> float:
        if waiting and (accepted, waiting) not in self._mean:
            decisions = self._next_decisions(accepted, waiting)
            totals = (gain + self._mean_of_all(after, waiting - {arrival}) for arrival, _, after, gain in decisions)
            self._mean[accepted, waiting] = sum(totals) / len(waiting)
        return self._mean[accepted, waiting] if waiting else 0

    def _guess(self) -> tuple[float, list[int]]:
        """The worse of two quick orders: by increasing and by decreasing reward."""
        rising = self.by_largest_reward(reverse=False)
        return min((self.total(order), order) for order in (rising, rising[::-1]))
