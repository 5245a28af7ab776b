"""The policies of one setting and the user's own, run on the same draws."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sspi_gui.algorithms.bound_policy import PolicyChoice
from sspi_gui.algorithms.spec import Knowledge
from sspi_gui.algorithms.user_policy import PolicyCode
from sspi_gui.analysis.cache import SLICE_SECONDS, DrawCache, usual_trials
from sspi_gui.analysis.estimate import Estimate, RatioAccumulator
from sspi_gui.analysis.jobs import Throttle, is_slow, quick_exact_against
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Batch, BatchSizer, Sampler, estimate_of
from sspi_gui.model.arrays import Floats
from sspi_gui.model.errors import InputError
from sspi_gui.model.numbers import short_text

# The policies with a kernel are sampled for this long at most, and then the others for as long.
_LONGEST_SECONDS = 15
_FIRST_SLOW_TRIALS = 4


class Entry(NamedTuple):
    """One policy's result. ``estimate`` is None while it waits for its turn, or if ``failure`` says why it cannot run.

    ``guarantee`` is given only if it is proved against the problem's adversary.
    ``notes`` are the policy's own, such as that its prices are estimates.
    """

    policy: str
    title: str
    knowledge: Knowledge
    guarantee: float | None = None
    estimate: Estimate | None = None
    failure: str = ""
    notes: tuple[str, ...] = ()


class Comparison(NamedTuple):
    """The entries so far. ``policy`` names the problem's own."""

    entries: list[Entry]
    policy: str
    finished: bool

    @property
    def ranked(self) -> list[Entry]:
        """The policies that can run, from those that know least to those that know most."""
        running = (entry for entry in self.entries if not entry.failure)
        return sorted(running, key=lambda entry: list(Knowledge).index(entry.knowledge))


class _SharedProphet:
    """The prophet's values in the first trials, worked out once for all policies."""

    def __init__(self) -> None:
        self._values: dict[int, Floats] = {}

    def batch(self, sampler: Sampler, trials: range) -> Batch:
        """One policy's batch. Each policy must ask for its trials in order."""
        # A rare value may matter to one policy alone, which then has draws of its own.
        kind = sampler.policy.sample_count if sampler.is_weighted else 0
        known = self._values.get(kind, np.zeros(0))
        if len(known) < trials.stop:
            fresh = sampler.draws(range(len(known), trials.stop))
            known = np.concatenate([known, sampler.prophet.values(fresh.rewards)])
            self._values[kind] = known
        return sampler.batch(trials, known[trials.start : trials.stop])


class _Contestant:
    """One policy's running figures. Its failure ends its own part alone."""

    def __init__(self, problem: Problem, prophet: _SharedProphet) -> None:
        self.problem = problem
        knowledge = problem.built_in.knowledge if problem.built_in else Knowledge.SAMPLES
        self.entry = Entry(problem.policy.name, _with_options(problem.policy_title, problem.policy), knowledge)
        self._prophet = prophet
        self._trials = usual_trials(problem)
        self._sampler: Sampler | None = None
        self._batch_sizer = BatchSizer(SLICE_SECONDS, _FIRST_SLOW_TRIALS, self._trials)
        self._accumulator = RatioAccumulator()

    @property
    def wants_draws(self) -> bool:
        return not self.entry.failure and self._accumulator.count < self._trials

    def sample(self) -> None:
        """Runs as many trials as fit in a slice of time."""
        try:
            self._sample()
        except InputError as error:
            self.entry = self.entry._replace(estimate=None, failure=str(error), notes=())

    def try_exact(self) -> Iterator[None]:
        """Replaces the sampled figure if the exact one is quick."""
        if not self.entry.failure and (estimates := (yield from quick_exact_against(self.problem, ()))):
            notes = tuple(note for note in self.entry.notes if note in estimates[0].notes)
            self.entry = self.entry._replace(estimate=estimates[0], notes=notes)

    def _sample(self) -> None:
        if self._sampler is None:
            self._sampler = Sampler(self.problem, self._trials)
            if not is_slow(self.problem):
                self._batch_sizer = self._sampler.batch_sizer(SLICE_SECONDS)
        done = self._accumulator.count
        trials = range(done, min(done + self._batch_sizer.size, self._trials))
        started = time.perf_counter()
        batch = self._prophet.batch(self._sampler, trials)
        outcome = self.problem.adversary.collect(batch)
        self._batch_sizer.took(len(trials), started)
        self._accumulator.add(outcome.values, batch.optimum, outcome.complete, batch.weights)
        policy = self._sampler.policy
        self.entry = self.entry._replace(
            title=_with_options(policy.spec.title, policy.choice),
            knowledge=policy.knowledge,
            guarantee=policy.guarantee,
            estimate=estimate_of(self._accumulator, policy),
            notes=policy.notes,
        )


def _with_options(title: str, choice: PolicyChoice) -> str:
    """The title with the options that are set, unless they only bring up the sliders of the paper's prices."""
    unchanged = () if choice.code else (("scale", 1), ("sample_count", 1))
    changed = [f"{name} {short_text(value)}" for name, value in choice.options if (name, value) not in unchanged]
    return ", ".join([title, *changed])


def compare_policies(
    cache: DrawCache, problem: Problem, others: Sequence[PolicyCode] = ()
) -> Iterator[Comparison | None]:
    """Sampled, and then exact for each policy where that is quick. ``others`` are further policies of the user's.

    The policies with a kernel are finished first. The slow ones then run on the first of the same draws.
    """
    choices = {spec.name: PolicyChoice(spec.name) for spec in problem.setting.policies}
    choices |= {code.name: PolicyChoice(code.name, code) for code in others}
    choices[problem.policy.name] = problem.policy
    prophet = _SharedProphet()
    contestants = [_Contestant(replace(problem, policy=choice), prophet) for choice in choices.values()]

    def so_far(finished: bool = False) -> Comparison:
        return Comparison([each.entry for each in contestants], problem.policy.name, finished)

    for has_kernel in (True, False):
        group = [each for each in contestants if each.problem.has_kernel == has_kernel]
        throttle = Throttle()
        while throttle.seconds < _LONGEST_SECONDS and (waiting := [each for each in group if each.wants_draws]):
            for contestant in waiting:
                contestant.sample()
                yield so_far() if throttle.due() else None
        for contestant in group:
            yield so_far()
            yield from contestant.try_exact()
        yield so_far()
    yield so_far(finished=True)
