"""Exact answers by a policy's definition, run on every outcome of the values and every fork of each."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from random import Random
from typing import NamedTuple

import numpy as np

from sspi_gui.algorithms.bound_policy import BoundPolicy
from sspi_gui.algorithms.engine import Engine, Values, reads_samples
from sspi_gui.algorithms.engine_orders import OrderExplorer
from sspi_gui.analysis.adversaries import Adversary
from sspi_gui.analysis.exact.cases import PROBES, Limits, PartialMeans, ValueCases, too_many_cases
from sspi_gui.analysis.exact.forks import Forks, LazyTag
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.numbers import many

# What one run costs for each drawn number, against one call of ``choose``.
_STEPS_A_NUMBER = 1
_STEPS_AT_ONCE = 10_000


class DefinitionCases:
    """All cases of any policy. Raises InputError if there are too many: at once, unless the estimate misleads."""

    def __init__(self, policy: BoundPolicy, adversaries: Sequence[Adversary], limits: Limits) -> None:
        self._policy = policy
        self._adversaries = adversaries
        self._limits = limits
        self._steps = 0
        self._values = ValueCases(policy.instance, policy.sample_count if reads_samples(policy.spec.definition) else 0)
        max_cases = limits.cases // (1 if policy.prophet.is_quick else 256)
        if self._values.count > max_cases:
            raise too_many_cases(f"{many(self._values.count)}, and the limit is {max_cases:,}")
        for adversary in adversaries:
            policy.run(partial(self._estimate_work, adversary), adversary.fixed_order)

    def __iter__(self) -> Iterator[PartialMeans]:
        size = len(self._policy.instance.elements)
        count = self._values.count
        self._steps = 0
        for start in range(0, count, self._limits.cases_at_once):
            numbers = np.arange(start, min(start + self._limits.cases_at_once, count))
            values, probabilities = self._values.values(numbers)
            optimum = math.fsum(probabilities * self._policy.prophet.values(values[len(values) - size :]))
            yield PartialMeans([0.0] * len(self._adversaries), optimum, start / count)
            for at, adversary in enumerate(self._adversaries):
                paths = self._paths(values.T.tolist(), probabilities.tolist())
                while terms := self._policy.run(partial(self._play_some, adversary, paths), adversary.fixed_order):
                    means = [0.0] * len(self._adversaries)
                    means[at] = math.fsum(terms.values())
                    done = (at + max(terms) / len(numbers)) / len(self._adversaries)
                    yield PartialMeans(means, 0.0, (start + done * len(numbers)) / count)

    @staticmethod
    def _paths(cases: list[list[float]], probabilities: list[float]) -> Iterator["_Path"]:
        """Each path must be played before the next is asked for, since playing it finds the forks."""
        for position, (values, probability) in enumerate(zip(cases, probabilities, strict=True)):
            forks = Forks()
            path = _Path(position, _drawn(values, forks), forks, probability)
            yield path
            while forks.advance():
                yield path

    def _play_some(self, adversary: Adversary, paths: Iterator["_Path"], engine: Engine) -> dict[int, float]:
        """What the next paths add to the mean, by case. It is empty when none is left."""
        terms: dict[int, list[float]] = {}
        stop = self._steps + _STEPS_AT_ONCE
        for position, numbers, forks, probability in paths:
            total = self._play(adversary, engine, numbers, forks)
            terms.setdefault(position, []).append(probability * forks.probability * total)
            if self._steps > 3 * self._limits.steps:
                raise too_many_cases(f"their ties and coins take over {many(self._steps)} steps")
            if self._steps > stop:
                break
        return {position: math.fsum(each) for position, each in terms.items()}

    def _play(self, adversary: Adversary, engine: Engine, numbers: list[Drawn], forks: Forks) -> float:
        explorer = OrderExplorer(engine, self._prepare(engine, numbers, forks))
        total = adversary.expected_of_draw(explorer)
        self._steps += explorer.steps + _STEPS_A_NUMBER * (len(numbers) + 1)
        return total

    def _prepare(self, engine: Engine, numbers: list[Drawn], forks: Forks) -> Values:
        size = len(self._policy.instance.elements)
        engine.prepare([numbers[size * copy : size * (copy + 1)] for copy in range(self._policy.sample_count)], forks)
        return numbers[len(numbers) - size :]

    def _estimate_work(self, adversary: Adversary, engine: Engine) -> None:
        """Plays a few random paths, and scales their work up (Knuth 1975)."""
        random = Random(0)
        numbers = np.array([random.randrange(self._values.count) for _ in range(PROBES)])
        work = 0
        for done, values in enumerate(self._values.values(numbers)[0].T.tolist(), start=1):
            forks = Forks(random)
            self._steps = 0
            self._play(adversary, engine, _drawn(values, forks), forks)
            work += self._steps * forks.path_count * self._values.count * len(self._adversaries)
            if work > self._limits.steps * PROBES:
                cases = f"{self._values.count:,} for the values"
                raise too_many_cases(f"{cases}, and {many(work // done)} steps with the ties, coins and orders")
            # Made-up tags and coins will do to see that a draw ends alike twice.
            drawn = [Drawn(value, random.random()) for value in values]
            engine.check_repeatable(partial(self._prepare_seeded, engine, drawn, done), adversary.fixed_order)

    def _prepare_seeded(self, engine: Engine, numbers: list[Drawn], seed: int) -> Values:
        return self._prepare(engine, numbers, Forks(Random(seed)))


class _Path(NamedTuple):
    position: int
    numbers: list[Drawn]
    forks: Forks
    probability: float


def _drawn(values: list[float], forks: Forks) -> list[Drawn]:
    return [Drawn(value, LazyTag(forks, draw)) for draw, value in enumerate(values)]
