"""Measuring a breakdown: on the draws of the ratio, or exactly."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from sspi_gui.algorithms.definition_kernel import DefinitionPhase
from sspi_gui.algorithms.engine import Engine, Values
from sspi_gui.algorithms.kernels.kernel import BatchResult
from sspi_gui.algorithms.prophets.shares import contributions
from sspi_gui.analysis.breakdown.exact import exact_breakdown
from sspi_gui.analysis.breakdown_sums import Breakdown, BreakdownSums
from sspi_gui.analysis.cache import SLICE_SECONDS, usual_trials
from sspi_gui.analysis.exact.cases import PATIENT, QUICK
from sspi_gui.analysis.jobs import EXACT_SECONDS, Throttle
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Progress, Sampler
from sspi_gui.analysis.simulation import sum_trials
from sspi_gui.analysis.stepwise import run_to_end
from sspi_gui.model.draws import draw_trials
from sspi_gui.model.errors import InputError

_LONGEST_SECONDS = 20
# So many draws are shown while the exact breakdown is tried, or as many as a moment gives.
_FIRST_TRIALS = 1_000
_FIRST_SECONDS = 0.3


class _SampledSums(BreakdownSums):
    """The sums of a breakdown over a sampler's trials."""

    def __init__(self, sampler: Sampler) -> None:
        super().__init__(sampler.instance)

    def add_trials(self, sampler: Sampler, trials: range) -> None:
        _add_trials(sampler, self, trials)


def measure_breakdown(
    problem: Problem, trials: int | None, progress: Progress | None = None, jobs: int = 1
) -> Breakdown:
    """The breakdown on the first ``trials`` draws, or exactly if that is None."""
    if trials is None:
        return run_to_end(exact_breakdown(problem, PATIENT), progress)
    return sum_trials(_SampledSums, Sampler(problem, trials), progress, jobs).breakdown(trials)


def running_breakdown(problem: Problem, is_patient: bool = False) -> Iterator[Breakdown | None]:
    """Yields ever better breakdowns: sampled, and exact if that is quick or it ``is_patient``."""
    sums = BreakdownSums(problem.instance)
    throttle = Throttle()
    has_tried_exact = False
    done = 0
    for done in _sampling(problem, sums, usual_trials(problem)):
        yield sums.breakdown(done) if throttle.due() else None
        if not has_tried_exact and (
            done >= min(_FIRST_TRIALS, usual_trials(problem)) or throttle.seconds > _FIRST_SECONDS
        ):
            has_tried_exact = True
            yield sums.breakdown(done)
            for exact in _exact_if_possible(problem, is_patient):
                yield exact
                if exact:
                    return
        if throttle.seconds > _LONGEST_SECONDS:
            break
    yield sums.breakdown(done)


def _exact_if_possible(problem: Problem, is_patient: bool) -> Iterator[Breakdown | None]:
    throttle = Throttle()
    work = exact_breakdown(problem, PATIENT if is_patient else QUICK)
    with suppress(InputError):
        while is_patient or throttle.seconds < 2 * EXACT_SECONDS:
            try:
                next(work)
            except StopIteration as end:
                yield end.value
                return
            yield None


def _sampling(problem: Problem, sums: BreakdownSums, trials: int) -> Iterator[int]:
    """Adds batches that each take a slice of the worker's time, and yields the number of trials so far."""
    sampler = Sampler(problem, trials)
    batch_sizer = sampler.batch_sizer(SLICE_SECONDS)
    batch_sizer.size = min(batch_sizer.size, 16)
    done = 0
    while done < trials:
        started = time.perf_counter()
        batch = range(done, min(done + batch_sizer.size, trials))
        _add_trials(sampler, sums, batch)
        batch_sizer.took(len(batch), started)
        done = batch.stop
        yield done


def _add_trials(sampler: Sampler, sums: BreakdownSums, trials: range) -> None:
    adversary = sampler.problem.adversary
    draws = sampler.draws(trials)
    if draws.tags is None:
        # A secretary's samples of 0 tie, and their tags decide which of them greedy takes.
        draws = replace(draws, tags=draw_trials(sampler.instance, sampler.problem.seed, trials, with_tags=True).tags)
    results: list[BatchResult] = []
    played = sampler.run(draws, trials, lambda _draws, result, _probabilities: results.append(result))
    weights = np.ones(draws.count) if draws.weights is None else draws.weights
    accepted = played.phase.accepted(adversary.orders(played))
    taken = sampler.prophet.selections(draws.rewards)
    sums.add_prophet(draws.rewards, taken, weights)
    sums.add_batch(draws.rewards, results[0], accepted, weights)
    algorithm = contributions(sampler.instance, draws.rewards, accepted).sum(axis=0)
    optimum = contributions(sampler.instance, draws.rewards, taken).sum(axis=0)
    sums.ratio.add(algorithm, optimum, weights=draws.weights)
    if isinstance(played.phase, DefinitionPhase):

        def add_prepared(engine: Engine, rewards: Values, position: int) -> None:
            sums.add_run(sums.read_run(engine, rewards, ()), float(weights[position]))

        played.phase.each_draw(add_prepared, adversary.fixed_order)
