"""The draws that cost the policy most: the prophet's lead in each, times how often it comes."""

from collections.abc import Iterator
from dataclasses import dataclass
from hashlib import blake2b
from heapq import nlargest
from typing import NamedTuple

import numpy as np

from sspi_gui.analysis.cache import DrawCache, usual_trials
from sspi_gui.analysis.jobs import Throttle, is_slow, pieces
from sspi_gui.analysis.problem import Problem
from sspi_gui.model.draws import ShownDraw

MAX_LISTED = 8
_LONGEST_SECONDS = 10


class CostlyDraw(NamedTuple):
    """Draws that have the same values and end alike. ``shown`` is the first of them.

    ``weight`` estimates their probability, and ``loss_fraction`` their part of E[prophet] − E[policy].
    """

    shown: ShownDraw
    optimum: float
    algorithm: float
    weight: float
    loss_fraction: float


class WorstDraws(NamedTuple):
    """The costliest of so many ``trials``, the worst first."""

    draws: list[CostlyDraw]
    trials: int


@dataclass
class _Group:
    trial: int
    optimum: float
    algorithm: float
    weight: float = 0.0

    @property
    def loss(self) -> float:
        return self.weight * (self.optimum - self.algorithm)


def worst_draws(cache: DrawCache, problem: Problem) -> Iterator[WorstDraws | None]:
    """Goes through the draws of the ratio chart."""
    store = cache.store(problem)
    throttle = Throttle()
    groups: dict[bytes, _Group] = {}
    for batch in pieces(store, slow=is_slow(problem)):
        draws = store.sampler.draws(batch.trials)
        collected = problem.adversary.collect(batch).values
        weights = np.ones(draws.count) if draws.weights is None else draws.weights
        cases = np.ascontiguousarray(np.vstack([draws.samples, draws.rewards, collected]).T)
        for at in np.flatnonzero(batch.optimum > collected * (1 + 1e-9)).tolist():
            group = _Group(batch.trials[at], float(batch.optimum[at]), float(collected[at]))
            groups.setdefault(blake2b(cases[at].tobytes(), digest_size=16).digest(), group).weight += weights[at]
        count = batch.trials.stop
        is_last = count >= usual_trials(problem) or throttle.seconds > _LONGEST_SECONDS
        if not (is_last or throttle.due()):
            yield None
            continue
        total = sum(group.loss for group in groups.values())
        listed = [
            CostlyDraw(
                store.sampler.shown_draw(each.trial),
                each.optimum,
                each.algorithm,
                each.weight / count,
                each.loss / total,
            )
            for each in nlargest(MAX_LISTED, groups.values(), key=lambda group: group.loss)
        ]
        yield WorstDraws(listed, count)
        if is_last:
            return
