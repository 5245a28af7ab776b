"""The engine, which runs a policy's definition. It owns the order, feasibility and the totals.

It only compares and adds numbers, so they may be floats or fractions.
"""

import dis
import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from sspi_gui.algorithms.policy import Ids, Numbers, Policy
from sspi_gui.algorithms.problem_view import ProblemView
from sspi_gui.algorithms.randomness import Randomness
from sspi_gui.model.errors import PolicyError, quoted

NO_IDS: Ids = frozenset()

# A number for each element, in file order.
Values = Sequence[float]


class Decision(NamedTuple):
    """What a policy did at one arrival: the ids that it took, all that it then has, and its total so far."""

    arrival: int
    chosen: Sequence[str]
    accepted: Ids
    total: float


class Engine:
    """One policy on one problem. ``title`` names the policy in messages."""

    def __init__(self, definition: type[Policy], view: ProblemView, options: Mapping[str, float], title: str) -> None:
        self.view = view
        self.title = title
        self.policy = definition()
        vars(self.policy).update(options)
        self.policy.problem = view
        self.reads_arrived = _reads_last_argument(definition.choose)
        self._reads_samples = reads_samples(definition)
        self._ids = view.instance.element_ids
        self._arrival_ids = view.instance.arrival_ids
        self._offers = [
            [(self._ids[element], element) for element in elements] for elements in view.instance.elements_of_arrival
        ]
        self.policy.setup()

    def prepare(self, sample_sets: Sequence[Values], random: Randomness) -> None:
        """Starts a draw."""
        policy = self.policy
        maps: list[Numbers] = [dict(zip(self._ids, samples, strict=True)) for samples in sample_sets]
        if self._reads_samples:
            policy.sample_sets = maps
        policy.random = random
        random.is_open = True
        policy.prepare(maps[0])
        random.is_open = False

    def offered(self, arrival: int, rewards: Values) -> dict[str, float]:
        """The rewards that an arrival reveals."""
        return {name: rewards[element] for name, element in self._offers[arrival]}

    def decide(self, arrival: int, rewards: Values, accepted: Ids, arrived: Ids) -> Decision:
        """Asks the policy about one arrival. The decision's total is what this arrival adds."""
        answer = self.policy.choose(self.offered(arrival, rewards), accepted, arrived)
        return self._checked(arrival, answer, rewards, accepted, 0)

    def play(self, rewards: Values, order: Iterable[int]) -> list[Decision]:
        """Plays the prepared draw in one order. Arrivals at which nothing is taken are left out."""
        # This is the inner loop of sampling, so ``offered`` is written out and refusals cost no call.
        choose = self.policy.choose
        offers = self._offers
        accepted = NO_IDS
        arrived = NO_IDS
        total: float = 0
        decisions = []
        for arrival in order:
            offered = {}
            for name, element in offers[arrival]:
                offered[name] = rewards[element]
            answer = choose(offered, accepted, arrived)
            if type(answer) is not list or answer:
                decision = self._checked(arrival, answer, rewards, accepted, total)
                _, chosen, accepted, total = decision
                if chosen:
                    decisions.append(decision)
            if self.reads_arrived:
                arrived |= {self._arrival_ids[arrival]}
        return decisions

    def total(self, rewards: Values, order: Iterable[int]) -> float:
        """What the policy collects from the prepared draw in one order."""
        decisions = self.play(rewards, order)
        return decisions[-1].total if decisions else 0

    def selection(self, rewards: Values, order: Iterable[int]) -> list[int]:
        """The elements that the policy accepts from the prepared draw in one order."""
        decisions = self.play(rewards, order)
        return list(map(self.view.element_of, decisions[-1].accepted)) if decisions else []

    def check_repeatable(self, prepare: Callable[[], Values], order: Sequence[int] | None) -> None:
        """Raises PolicyError if the same draw and order end differently twice. Then no answer could be trusted.

        ``prepare`` starts that draw afresh, and returns its rewards.
        """
        order = order or range(len(self._arrival_ids))
        rewards = prepare()
        first = self.play(rewards, order)
        if self.play(rewards, order) != first:
            raise PolicyError(
                f"{self.title} chooses differently when the same arrivals come again. choose must change nothing "
                "and toss no coin: read what was taken from “accepted”, and toss in prepare with self.random."
            )
        if self.play(prepare(), order) != first:
            raise PolicyError(
                f"{self.title} plays the same draw differently the second time. prepare must start afresh, "
                "and take its coins from self.random."
            )

    def _checked(self, arrival: int, answer: Any, rewards: Values, accepted: Ids, total: float) -> Decision:
        """The policy's answer as a decision. Raises PolicyError if it breaks a rule."""
        chosen = answer if type(answer) is list else self._as_list(arrival, answer)
        before = total
        for name in chosen:
            element = self._element_on_offer(arrival, name)
            grown = accepted | {name}
            if name in accepted:
                raise self._error(arrival, f"it takes {quoted(name)} twice")
            if not self.view.is_feasible(grown):
                reason = self.view.obstacle(name, accepted)
                rule = f"That breaks the constraint of the setting {self.view.setting}"
                raise self._error(arrival, f"it takes {quoted(name)}, but {reason}. {rule}")
            accepted = grown
            total += rewards[element]
        if chosen and self.view.instance.setting.has_budgets:
            buyer = self._arrival_ids[arrival]
            if not self.view.fits_budget(buyer, sum(rewards[self.view.number_of(name)] for name in chosen)):
                total = before + self.view.budgets[buyer]
        return Decision(arrival, tuple(chosen), accepted, total)

    def _as_list(self, arrival: int, answer: Any) -> list[str]:
        if answer is None:
            return []
        if isinstance(answer, str) or not isinstance(answer, Iterable):
            raise self._error(arrival, f"choose returns {quoted(answer)}. It must return a list of ids, or []")
        return list(answer)

    def _element_on_offer(self, arrival: int, name: Any) -> int:
        instance = self.view.instance
        if isinstance(name, str):
            for offered, element in self._offers[arrival]:
                if offered == name:
                    return element
            if instance.setting.has_item_order and name in self.view.edges_at[self._arrival_ids[arrival]]:
                return arrival
        offers = ", ".join(offered for offered, _ in self._offers[arrival][:5]) or "nothing"
        raise self._error(arrival, f"it takes {quoted(name)}, which is not on offer. This arrival offers {offers}")

    def _error(self, arrival: int, fault: str) -> PolicyError:
        return PolicyError(f"{self.title}, when {quoted(self._arrival_ids[arrival])} arrives: {fault}.")


def reads_samples(definition: type[Policy]) -> bool:
    """Whether a policy is given samples. If not, exact answers need not go through them."""
    return definition.prepare is not Policy.prepare or hasattr(definition, "sample_count")


def _reads_last_argument(choose: Any) -> bool:
    """False only if ``choose`` surely ignores ``arrived``, which makes the search over orders much smaller."""
    code = getattr(choose, "__code__", None)
    if code is None or code.co_argcount != 4 or code.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS):
        return True
    if {"locals", "vars", "eval", "exec", "_getframe", "currentframe"}.intersection(code.co_names):
        return True
    name = code.co_varnames[3]
    # From Python 3.13 on, one instruction can name two variables.
    operands = (instruction.argval for instruction in dis.get_instructions(code))
    return any(name in operand if isinstance(operand, tuple) else name == operand for operand in operands)
