"""The policies of one setting, run on the same draws."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from sspi_gui.algorithms.registry import PolicySpec, specs_of
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.estimate import Estimate, RatioAccumulator
from sspi_gui.analysis.jobs import Throttle, pieces, quick_exact, usual_trials
from sspi_gui.analysis.sampling import Sampler
from sspi_gui.model.errors import InputError
from sspi_gui.model.scenario import Scenario

_LONGEST_SECONDS = 20


class Entry(NamedTuple):
    """``estimate`` is None for a policy that cannot run on this instance."""

    policy: str
    title: str
    guarantee: float | None
    estimate: Estimate | None


class Comparison(NamedTuple):
    entries: list[Entry]
    finished: bool


def compare_policies(cache: DrawCache, scenario: Scenario) -> Iterator[Comparison | None]:
    """Sampled, with the prophet's values from the cache, and then exact for each policy where that is quick."""
    store = cache.store(scenario)
    specs = specs_of(scenario.setting)
    throttle = Throttle()
    samplers = {spec: sampler for spec in specs if (sampler := _sampler(scenario, spec))}
    accumulators = {spec: RatioAccumulator() for spec in samplers}
    exact: dict[PolicySpec, Estimate] = {}

    def entry(spec: PolicySpec) -> Entry:
        if spec not in samplers:
            return Entry(spec.policy, spec.title, None, None)
        return Entry(
            spec.policy, spec.title, samplers[spec].policy.guarantee, exact.get(spec) or accumulators[spec].estimate()
        )

    def so_far(finished: bool = False) -> Comparison:
        return Comparison(list(map(entry, specs)), finished)

    for batch in pieces(store, slow=scenario.adversary == "almighty"):
        for spec, sampler in samplers.items():
            outcome = sampler.batch(batch.trials, batch.optimum).play(scenario.adversary, sampler.instance)
            accumulators[spec].add(outcome.values, batch.optimum, outcome.complete)
        if batch.trials.stop >= usual_trials(store.sampler.instance) or throttle.seconds > _LONGEST_SECONDS:
            break
        yield so_far() if throttle.due() else None
    for spec, sampler in samplers.items():
        yield so_far()
        for estimate in quick_exact(cache, sampler.instance.scenario):
            if estimate:
                exact[spec] = estimate
            yield None
    yield so_far(finished=True)


def _sampler(scenario: Scenario, spec: PolicySpec) -> Sampler | None:
    sampler = Sampler(replace(scenario, policy=spec.policy))
    try:
        sampler.policy.coins.outcome_count()
    except InputError:
        return None
    return sampler
