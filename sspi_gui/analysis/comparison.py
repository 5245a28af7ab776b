"""The policies of one setting and the user's own, run on the same draws."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from sspi_gui.algorithms.bound_policy import PolicyChoice
from sspi_gui.algorithms.user_policy import PolicyCode
from sspi_gui.analysis.cache import DrawCache, usual_trials
from sspi_gui.analysis.estimate import Estimate, RatioAccumulator
from sspi_gui.analysis.jobs import Throttle, is_slow, pieces, quick_exact_against
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Batch, Sampler, estimate_of
from sspi_gui.model.errors import InputError

_LONGEST_SECONDS = 20


class Entry(NamedTuple):
    """One policy's result. For one that cannot run, ``estimate`` is None and ``failure`` says why."""

    policy: str
    title: str
    guarantee: float | None = None
    estimate: Estimate | None = None
    failure: str = ""


class Comparison(NamedTuple):
    """The entries so far. ``policy`` names the problem's own."""

    entries: list[Entry]
    policy: str
    finished: bool


class _Contestant:
    """One policy's running figures. Its failure ends its own part alone."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.exact: Estimate | None = None
        self.failure = ""
        self._sampler: Sampler | None = None
        self._guarantee: float | None = None
        self._accumulator = RatioAccumulator()

    def add(self, shared: Batch) -> None:
        if self.failure:
            return
        try:
            self._sampler = self._sampler or Sampler(self.problem, usual_trials(self.problem))
            self._guarantee = self._sampler.policy.guarantee
            # A rare value may matter to one policy alone, which then has draws of its own.
            has_same_draws = self._sampler.is_weighted == (shared.weights is not None)
            batch = self._sampler.batch(shared.trials, shared.optimum if has_same_draws else None)
            outcome = self.problem.adversary.collect(batch)
        except InputError as error:
            self.failure = str(error)
        else:
            self._accumulator.add(outcome.values, batch.optimum, outcome.complete, batch.weights)

    def entry(self) -> Entry:
        name = self.problem.policy.name
        if self.failure or self._sampler is None:
            return Entry(name, self.problem.policy_title, failure=self.failure)
        estimate = self.exact or estimate_of(self._accumulator, self._sampler.policy)
        return Entry(name, self._sampler.policy.spec.title, self._guarantee, estimate)


def compare_policies(
    cache: DrawCache, problem: Problem, others: Sequence[PolicyCode] = ()
) -> Iterator[Comparison | None]:
    """Sampled, and then exact for each policy where that is quick. ``others`` are further policies of the user's."""
    choices = {spec.name: PolicyChoice(spec.name) for spec in problem.setting.policies}
    choices |= {code.name: PolicyChoice(code.name, code) for code in others}
    choices[problem.policy.name] = problem.policy
    contestants = [_Contestant(replace(problem, policy=choice)) for choice in choices.values()]
    throttle = Throttle()

    def so_far(finished: bool = False) -> Comparison:
        return Comparison([each.entry() for each in contestants], problem.policy.name, finished)

    # The cached draws lend the prophet's values.
    for batch in pieces(cache.store(problem), slow=any(is_slow(each.problem) for each in contestants)):
        for contestant in contestants:
            contestant.add(batch)
        if batch.trials.stop >= usual_trials(problem) or throttle.seconds > _LONGEST_SECONDS:
            break
        yield so_far() if throttle.due() else None
    for contestant in contestants:
        yield so_far()
        if not contestant.failure and (estimates := (yield from quick_exact_against(contestant.problem, ()))):
            contestant.exact = estimates[0]
    yield so_far(finished=True)
