"""One point of a sweep. Its numbers depend on the problem alone, and never on the clock."""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from sspi_gui.analysis.cache import CHECKPOINTS, usual_trials
from sspi_gui.analysis.estimate import Estimate, RatioAccumulator
from sspi_gui.analysis.exact.cases import QUICK
from sspi_gui.analysis.exact.means import exact_steps
from sspi_gui.analysis.jobs import Throttle
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Sampler, estimate_of
from sspi_gui.analysis.simulation import RatioSums
from sspi_gui.model.errors import InputError, PolicyError

_RELATIVE_MARGIN = 0.01
_MIN_TRIALS = 1_000
# An unfinished figure is sent only after so many trials and so much time.
_MIN_TRIALS_TO_SHOW = 100
_SECONDS_TO_SHOW = 0.2
# Sampling gives up on the margin after this many values, with a kernel and without.
_MAX_VALUES = 100_000_000
_MAX_VALUES_WITHOUT_KERNEL = 4_000_000
# A part of a point has at least this many values, so that it repays building its sampler.
_MIN_VALUES_IN_A_PART = 3_000_000
_MAX_PARTS = 64


class Measurement(NamedTuple):
    """The ratio at one point, with the guarantee there. It is not finished while sampling goes on."""

    estimate: Estimate
    guarantee: float | None
    is_finished: bool = True


def problem_size(problem: Problem) -> int:
    """The number of edges, or of elements if that is larger. The work grows with it."""
    return max(1, len(problem.instance.edges), len(problem.instance.elements))


def measure_point(
    problem: Problem, trials: int | None = None, *, tries_exact: bool = True
) -> Iterator[Measurement | None]:
    """Exact if that is quick. Otherwise sampled on ``trials`` draws, or else to ±1%. The last result is finished."""
    max_trials = trials or _max_trials(problem)
    sampler = Sampler(problem, max_trials)
    guarantee = sampler.policy.guarantee
    if tries_exact and (exact := (yield from _exact(problem))):
        yield Measurement(exact, guarantee)
        return
    sums = RatioSums(sampler)
    accumulator = sums.ratio
    throttle = Throttle()
    # Sums round differently in batches of other sizes, so the size is fixed.
    batch_size = _batch_size(sampler)
    while accumulator.count < max_trials:
        sums.add_trials(sampler, range(accumulator.count, min(accumulator.count + batch_size, max_trials)))
        if trials is None and _can_stop(accumulator, problem):
            break
        is_due = accumulator.count >= _MIN_TRIALS_TO_SHOW and throttle.seconds > _SECONDS_TO_SHOW and throttle.due()
        yield Measurement(accumulator.estimate(problem.instance), guarantee, is_finished=False) if is_due else None
    estimate = estimate_of(accumulator, sampler.policy)
    if trials is None and estimate.ratio and not _is_tight(estimate):
        note = f"Sampling stopped at {accumulator.count:,} draws, short of ±1%."
        estimate = replace(estimate, notes=(*estimate.notes, note))
    yield Measurement(estimate, guarantee)


def parts_of(problem: Problem, trials: int | None) -> list[range]:
    """The trials of a long point, in parts that processes can share. It is empty for a point that is measured whole.

    That is one that is short, may be exact, has no kernel, or finds its number of trials as it goes.
    """
    if trials is None or problem.instance.is_finite or not problem.has_kernel:
        return []
    count = min(_MAX_PARTS, trials * problem_size(problem) // _MIN_VALUES_IN_A_PART)
    if count < 2:
        return []
    return [range(trials * part // count, trials * (part + 1) // count) for part in range(count)]


def sample_part(problem: Problem, trials: int, part: range) -> Iterator[RatioAccumulator | None]:
    """None after each batch, and then the sums over one of the point's parts."""
    sampler = Sampler(problem, trials)
    sums = RatioSums(sampler)
    batch_size = _batch_size(sampler)
    for start in range(0, len(part), batch_size):
        sums.add_trials(sampler, part[start : start + batch_size])
        yield None
    yield sums.ratio


def merge_parts(problem: Problem, parts: Iterable[RatioAccumulator]) -> Measurement:
    """The point's measurement from the sums of all its parts, given in their order."""
    total = RatioAccumulator(keeps_curve=False)
    for part in parts:
        total.merge(part)
    policy = problem.bind()
    return Measurement(estimate_of(total, policy), policy.guarantee)


def _exact(problem: Problem) -> Generator[None, None, Estimate | None]:
    try:
        for _, estimates in exact_steps(problem, QUICK):
            if estimates:
                return estimates[0]
            yield None
    except PolicyError:
        raise
    except InputError:
        # The answer is not quick, or the values are not finitely many.
        pass
    return None


def _batch_size(sampler: Sampler) -> int:
    size = problem_size(sampler.problem)
    if not sampler.prophet.is_quick:
        return 10
    if not sampler.policy.kernel:
        return 100 if size <= 100 else 10
    if sampler.problem.adversary.searches_draws:
        return 100
    return 1_000 if size <= 100 else 200


def _max_trials(problem: Problem) -> int:
    values = _MAX_VALUES if problem.has_kernel else _MAX_VALUES_WITHOUT_KERNEL
    return min(CHECKPOINTS[-1], max(1, values // problem_size(problem) // _MIN_TRIALS) * _MIN_TRIALS)


def _is_tight(estimate: Estimate) -> bool:
    return estimate.ratio is not None and estimate.margin <= _RELATIVE_MARGIN * estimate.ratio


def _can_stop(accumulator: RatioAccumulator, problem: Problem) -> bool:
    estimate = accumulator.estimate()
    if accumulator.count >= usual_trials(problem):
        looks_done = estimate.ratio is None or _is_tight(estimate)
    else:
        looks_done = accumulator.count % _MIN_TRIALS == 0 and _is_tight(estimate)
    return looks_done and not accumulator.estimate(problem.instance).unsettled
