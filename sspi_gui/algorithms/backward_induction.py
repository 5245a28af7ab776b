"""The mean that the best online policy still collects, from each arrival and each state on."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

import numpy as np

from sspi_gui.algorithms.exact_view import ExactView
from sspi_gui.algorithms.problem_view import ProblemView
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.errors import InputError

# Elements of one arrival that may be taken together. Waiting is the empty one.
Bundle = tuple[str, ...]

MAX_STATES = 20_000
# A step is one outcome of the rewards against one bundle. Fractions take about ten times as long as floats.
_MAX_STEPS = 1_500_000
_MAX_EXACT_STEPS = 150_000
_QUANTILES = 4_096


class BackwardInduction:
    """Works back from the last arrival. Raises InputError at once if it cannot.

    A state is a set of elements, as bits. If conflicts are between pairs, it holds the later elements that are blocked.
    Otherwise it holds the accepted ones.
    ``value`` is the mean from the start. ``is_numerical`` says that a distribution is continuous.
    """

    def __init__(self, problem: ProblemView) -> None:
        if problem.order is None:
            raise InputError("Optimal online must know the order, so it needs the adversary “manual” (my order).")
        self._problem = problem
        self._arrivals = [problem.arrivals[arrival] for arrival in problem.order]
        self._position = {element: at for at, elements in enumerate(self._arrivals) for element in elements}
        self._bit = {element: 1 << number for number, element in enumerate(problem.elements)}
        # The budget of each element's buyer.
        self._budgets: dict[str, Any] = {}
        if problem.instance.setting.has_budgets:
            self._budgets = {element: problem.budgets[problem.ends[element][0]] for element in problem.elements}
        conflicts = problem.constraint.conflicts()
        self._is_pairwise = conflicts is not None
        self._effect = self._bit if conflicts is None else dict(zip(problem.elements, conflicts, strict=True))
        self._atoms = {element: problem.distribution(element).atoms() for element in problem.elements}
        self.is_numerical = not all(self._atoms.values())
        self._steps_left = _MAX_EXACT_STEPS if isinstance(problem, ExactView) else _MAX_STEPS
        self._matters = self._later_bits()
        # For each position and state: the mean of what comes later, after each bundle.
        self._later: list[dict[int, dict[Bundle, Any]]] = self._reachable_states()
        self.value = self._work_back()

    def later_values(self, element: str, accepted: frozenset[str]) -> dict[Bundle, Any]:
        """For each bundle that can be taken when this element arrives, the mean of all that comes after."""
        position = self._position[element]
        state = 0
        for each in accepted:
            state |= self._effect[each]
        return self._later[position][state & self._matters[position]]

    def gain(self, bundle: Bundle, rewards: Mapping[str, Any]) -> Any:
        """What a bundle adds to the total."""
        total = 0
        for element in bundle:
            total += rewards[element]
        return min(total, self._budgets[bundle[0]]) if bundle and self._budgets else total

    def _later_bits(self) -> list[int]:
        """For each position, the bits of a state that still matter."""
        masks = [0]
        for elements in reversed(self._arrivals):
            masks.append(masks[-1] | sum(self._bit[element] for element in elements) if self._is_pairwise else -1)
        return masks[::-1]

    def _reachable_states(self) -> list[dict[int, dict[Bundle, Any]]]:
        """For each position and state, the state after each bundle."""
        layers = []
        states = {0}
        count = 0
        for position, elements in enumerate(self._arrivals):
            if len(elements) > 1 and (names := [each for each in elements if not self._atoms[each]]):
                raise InputError(
                    f"Optimal online takes continuous distributions only where one element arrives at a time. "
                    f"{names[0]} is {self._problem.distribution(names[0])}, and arrives with others."
                )
            layers.append({state: self._moves(position, state) for state in states})
            states = {after for moves in layers[-1].values() for after in moves.values()}
            count += len(states)
            if count > MAX_STATES:
                raise InputError(f"Optimal online would have to remember over {MAX_STATES:,} states in this order.")
        return layers

    def _moves(self, position: int, state: int) -> dict[Bundle, int]:
        takes_many = self._problem.instance.setting.has_budgets
        moves: dict[Bundle, int] = {(): state}
        outcomes = 1
        for element in self._arrivals[position]:
            if not self._fits(element, state):
                continue
            for bundle, before in list(moves.items()) if takes_many else [((), state)]:
                if not bundle or self._fits(element, before):
                    moves[*bundle, element] = before | self._effect[element]
            size = len(self._atoms[element]) or 1
            outcomes = outcomes * size if takes_many else outcomes + size
            if outcomes * len(moves) > self._steps_left:
                raise InputError("Too many cases: optimal online has too many outcomes to weigh at its arrivals.")
        self._steps_left -= outcomes * len(moves)
        return {bundle: after & self._matters[position + 1] for bundle, after in moves.items()}

    def _fits(self, element: str, state: int) -> bool:
        if self._is_pairwise:
            return not state & self._bit[element]
        numbers = []
        state |= self._bit[element]
        while state:
            numbers.append(state.bit_length() - 1)
            state ^= 1 << numbers[-1]
        return self._problem.constraint.is_independent(numbers)

    def _work_back(self) -> Any:
        values: dict[int, Any] = {0: 0}
        for elements, layer in zip(reversed(self._arrivals), reversed(self._later), strict=True):
            continuous = [each for each in elements if not self._atoms[each]]
            mean_up_to = _truncated_means(self._problem.distribution(continuous[0])) if continuous else None
            for state, moves in layer.items():
                layer[state] = {bundle: values[after] for bundle, after in moves.items()}
            values = {state: self._mean_of_best(later, mean_up_to) for state, later in layer.items()}
        return values[0]

    def _mean_of_best(self, later: dict[Bundle, Any], mean_up_to: Callable[[float], float] | None) -> Any:
        """E[max over the bundles of the gain plus what comes later]."""
        singles = [bundle for bundle in later if len(bundle) == 1]
        if mean_up_to and singles:
            budget = self._budgets.get(singles[0][0], math.inf)
            return later[()] + mean_up_to(budget) - mean_up_to(min(budget, later[()] - later[singles[0]]))
        if len(later) > len(singles) + 1:
            return self._mean_over_joint_outcomes(later, [element for (element,) in singles])
        # The rewards are independent, so the best so far can be carried along as a distribution.
        best = {later[()]: 1}
        for bundle in singles:
            following: dict[Any, Any] = defaultdict(int)
            for reward, mass in self._atoms[bundle[0]].items():
                worth = self.gain(bundle, {bundle[0]: reward}) + later[bundle]
                for value, probability in best.items():
                    following[max(value, worth)] += mass * probability
            best = following
        return sum(value * probability for value, probability in best.items())

    def _mean_over_joint_outcomes(self, later: dict[Bundle, Any], elements: list[str]) -> Any:
        mean = 0
        for outcome in product(*(self._atoms[element].items() for element in elements)):
            rewards = {element: reward for element, (reward, _) in zip(elements, outcome, strict=True)}
            best = max(self.gain(bundle, rewards) + value for bundle, value in later.items())
            mean += best * math.prod(mass for _, mass in outcome)
        return mean


def _truncated_means(distribution: Distribution) -> Callable[[float], float]:
    """The function t ↦ E[min(X, t)], by the midpoint rule on quantiles that crowd towards the upper tail."""
    tails = np.union1d(np.linspace(0, 1, _QUANTILES + 1), np.geomspace(1e-15, 0.1, _QUANTILES))[::-1]
    values = distribution.quantile(1 - (tails[1:] + tails[:-1]) / 2)
    below = np.concatenate([[0.0], np.cumsum(values * -np.diff(tails))])

    def mean_up_to(limit: float) -> float:
        if limit == math.inf:
            return distribution.mean
        count = int(np.searchsorted(values, limit))
        return float(below[count] + limit * tails[count])

    return mean_up_to
