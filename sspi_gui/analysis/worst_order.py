"""Searches for the fixed arrival order that hurts a policy most."""

import math
import time
from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np

from sspi_gui.algorithms.kernels.online_phase import OnlinePhase
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.jobs import Throttle
from sspi_gui.analysis.orders import OrderComparison, compare_orders, manual_order
from sspi_gui.analysis.problem import Problem
from sspi_gui.model.draws import draw_trials

MAX_FOR_EXHAUSTIVE = 7
# Tuning draws lie far beyond those of the statistics, which are therefore fresh for the order found.
_TUNING_START = 2**40
_TUNING_VALUES = 120_000
_MIN_TUNING_DRAWS = 200
_MAX_TUNING_DRAWS = 8_000
_MAX_SECONDS = 8.0


class WorstOrder(NamedTuple):
    """The progress or the result of a search for the worst fixed order.

    ``method`` says in words what the search is doing, or what it did.
    ``fraction`` is how much of it is done.
    ``before`` and ``after`` measure the manual order and the one found, on fresh draws or exactly.
    """

    method: str
    fraction: float
    order: tuple[str, ...] = ()
    before: OrderComparison | None = None
    after: OrderComparison | None = None

    @property
    def finished(self) -> bool:
        """Whether the search is over and its order has been measured."""
        return self.after is not None


class _Search:
    """A search over fixed orders. It yields the fraction that is done, and describes itself in ``method``."""

    def __init__(self, phase: OnlinePhase, start: list[int]) -> None:
        self._phase = phase
        self.method = ""
        self.tried = 0
        self.best = start
        self._min_total = math.inf

    def improves(self, order: list[int]) -> bool:
        """Tries an order, and keeps it if the policy collects less than in any before."""
        self.tried += 1
        total = float(self._phase.collect(np.array(order, dtype=np.intp)).sum())
        is_better = total < self._min_total * (1 - 1e-12)
        if is_better:
            self.best = order
            self._min_total = total
        return is_better

    def exhaustive(self) -> Iterator[float]:
        count = math.factorial(len(self.best))
        for order in permutations(self.best):
            self.improves(list(order))
            yield self.tried / count
        self.method = f"Exhaustive search: all {count:,} orders were tried"

    def local(self, other_start: list[int]) -> Iterator[float]:
        """Moves one arrival at a time, for as long as that helps."""
        started = time.perf_counter()
        has_improved = True
        self.improves(self.best)
        self.improves(other_start)
        while has_improved:
            has_improved = False
            for moved in list(self.best):
                rest = [other for other in self.best if other != moved]
                for slot in range(len(rest) + 1):
                    if slot == 0 or self._phase.interfere(moved, rest[slot - 1]):
                        if self.improves([*rest[:slot], moved, *rest[slot:]]):
                            has_improved = True
                        fraction = (time.perf_counter() - started) / _MAX_SECONDS
                        if fraction >= 1:
                            self.method = f"Local search, out of time: {self.tried:,} orders were tried"
                            return
                        yield fraction
        self.method = f"Local search, until no single move helped: {self.tried:,} orders were tried"


def find_worst_order(cache: DrawCache, problem: Problem) -> Iterator[WorstOrder | None]:
    """Searches from the problem's manual order, and then measures what it found beside that order."""
    instance = problem.instance
    throttle = Throttle()
    count = _MIN_TUNING_DRAWS
    if problem.has_kernel:
        size = max(len(instance.edges), len(instance.elements), 1)
        count = max(count, min(_TUNING_VALUES // size, _MAX_TUNING_DRAWS))
    trials = range(_TUNING_START, _TUNING_START + count)
    draws = draw_trials(instance, problem.seed, trials)
    search = _Search(cache.store(problem).sampler.run(draws, trials).phase, list(manual_order(problem)))
    # Without a kernel, one arrival fewer takes about the same time.
    max_arrivals = MAX_FOR_EXHAUSTIVE if problem.has_kernel else MAX_FOR_EXHAUSTIVE - 1
    is_exhaustive = len(instance.arrivals) <= max_arrivals
    if is_exhaustive:
        steps = search.exhaustive()
        status = "Trying every order…"
    else:
        means = [draws.rewards[elements].mean(axis=1).max(initial=0) for elements in instance.elements_of_arrival]
        steps = search.local(np.argsort(means, kind="stable").tolist())
        status = "Moving one arrival at a time…"
    for fraction in steps:
        yield WorstOrder(status, fraction) if throttle.due() else None
    method = f"{search.method}, each on the same {count:,} draws."
    if not is_exhaustive:
        method += " A worse order may exist."
    order = tuple(instance.arrival_ids[arrival] for arrival in search.best)
    for measured in compare_orders(cache, problem, [("found", order)]):
        yield WorstOrder(method, 1.0, order, *measured) if measured else None
