"""Ranks fixed orders by what a policy collects in them: exactly, or on the same draws."""

import math
from collections.abc import Generator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from sspi_gui.analysis.adversaries import Manual
from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.exact.cases import QUICK
from sspi_gui.analysis.exact.means import exact_steps
from sspi_gui.analysis.order_candidates import Order, moves_of
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Sampler
from sspi_gui.model.arrays import Floats
from sspi_gui.model.errors import InputError

# These draws lie far beyond those of the statistics, which are therefore fresh for the order found.
_FIRST_TRIAL = 2**40
_MIN_DRAWS = 200
# More than the usual 1.96, since the worst order is compared with many.
_STANDARD_ERRORS = 3
# Means that differ by less than this fraction differ only by rounding.
_ROUNDING = 1e-12
# A kernel plays at most this many cases of an exact answer, summed over the orders.
_MAX_PLAYED_CASES = 2**22


class _Budget(NamedTuple):
    """Limits on sampled work. A value is one element in one draw. Counting these keeps the clock out of a search.

    ``planned_values`` and ``max_values`` are summed over the orders. The first sets the number of draws, and the
    second ends a local search.
    ``overhead`` is the cost of trying an order, in draws.
    """

    max_draws: int
    drawn_values: int
    planned_values: int
    max_values: int
    overhead: int


_KERNEL_BUDGET = _Budget(50_000, 400_000, 400_000_000, 2_000_000_000, 2_000)
_DEFINITION_BUDGET = _Budget(4_000, 20_000, 2_000_000, 3_000_000, 0)


def exact_ranking(problem: Problem, orders: Sequence[Order]) -> Generator[float, None, dict[Order, Estimate]]:
    """Each order's exact ratio, the worst order first and equal ones as given. Empty if that is not quick."""
    orders = list(dict.fromkeys(orders))
    if not problem.instance.elements:
        return {}
    limits = QUICK._replace(cases=min(QUICK.cases, _MAX_PLAYED_CASES // len(orders)))
    with suppress(InputError):
        for fraction, estimates in exact_steps(problem, limits, list(map(Manual, orders))):
            if estimates:
                return _worst_first(dict(zip(orders, estimates, strict=True)))
            yield fraction
    return {}


def _worst_first(estimates: dict[Order, Estimate]) -> dict[Order, Estimate]:
    fractions = {order: each.fractions.algorithm for order, each in estimates.items() if each.fractions}
    if len(fractions) == len(estimates):
        worst = min(fractions, key=fractions.__getitem__)
    else:
        threshold = min(each.algorithm for each in estimates.values()) * (1 + _ROUNDING)
        worst = next(order for order, each in estimates.items() if each.algorithm <= threshold)
    return {worst: estimates[worst]} | estimates


class SampledRanking:
    """Tries orders on the same draws. Its searches yield the fraction that is done.

    ``worst`` is the order in which the policy has collected least.
    ``rivals`` are the orders tried against it that these draws cannot tell apart from it, each with its excess.
    """

    def __init__(self, problem: Problem, start: Order, planned_orders: int) -> None:
        instance = problem.instance
        budget = _KERNEL_BUDGET if problem.has_kernel else _DEFINITION_BUDGET
        size = max(len(instance.edges), len(instance.elements), 1)
        affordable = budget.planned_values // (size * planned_orders) - budget.overhead
        self.draw_count = max(_MIN_DRAWS, min(budget.max_draws, budget.drawn_values // size, affordable))
        self._max_tried = max(4, budget.max_values // (size * (self.draw_count + budget.overhead)))
        sampler = Sampler(problem, self.draw_count)
        trials = range(_FIRST_TRIAL, _FIRST_TRIAL + self.draw_count)
        draws = sampler.draws(trials)
        self._phase = sampler.run(draws, trials).phase
        self._weights = np.ones(self.draw_count) if draws.weights is None else draws.weights
        means = draws.rewards @ self._weights
        largest = [means[elements].max(initial=0) for elements in instance.elements_of_arrival]
        self._smallest_first = tuple(np.argsort(largest, kind="stable").tolist())
        self.tried = 1
        self.worst = start
        self.rivals: dict[Order, float] = {}
        self._worst_values = self._collected(start)

    def exhaustive(self, orders: Sequence[Order]) -> Generator[float, None, None]:
        """Tries these orders, of which the first is the start, and then compares each with the worst."""
        worst_since = 0
        for done, order in enumerate(orders[1:], start=1):
            if self._improves(order):
                worst_since = done
            yield done / (2 * len(orders))
        # The later ones have met the worst order already.
        for done, order in enumerate(orders[:worst_since]):
            self._compare(order, self._collected(order))
            yield (1 + done / worst_since) / 2

    def local(self) -> Generator[float, None, bool]:
        """Moves one arrival at a time while that helps. Returns False if the budget ran out first."""
        if self._smallest_first != self.worst:
            self._improves(self._smallest_first)
        has_improved = True
        while has_improved:
            has_improved = False
            for moved in self.worst:
                for order in moves_of(self.worst, moved, self._phase.interfere):
                    if self.tried >= self._max_tried:
                        return False
                    if self._improves(order):
                        has_improved = True
                    yield self.tried / self._max_tried
        return True

    def _collected(self, order: Order) -> Floats:
        return self._phase.collect(np.array(order, dtype=np.intp)) * self._weights

    def _improves(self, order: Order) -> bool:
        """Tries an order, and keeps it if the policy collects less than in any before."""
        self.tried += 1
        values = self._collected(order)
        if values.sum() >= self._worst_values.sum() * (1 - _ROUNDING):
            self._compare(order, values)
            return False
        former = self.worst
        former_values = self._worst_values
        self.worst = order
        self._worst_values = values
        self.rivals = {}
        self._compare(former, former_values)
        return True

    def _compare(self, order: Order, values: Floats) -> None:
        """Makes an order a rival, with its excess over the worst, unless the paired difference is significant."""
        differences = values - self._worst_values
        excess = float(differences.mean())
        noise = _STANDARD_ERRORS * float(differences.std(ddof=1)) / math.sqrt(self.draw_count)
        if excess <= noise + _ROUNDING * float(values.mean()):
            self.rivals[order] = excess
