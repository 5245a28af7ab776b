"""Jobs behind the live charts. Each is a generator that yields often: a result to send, or None to let others run."""

import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from sspi_gui.algorithms.options import Option, options_of
from sspi_gui.algorithms.policy import Policy
from sspi_gui.algorithms.user_policy import PolicyCode
from sspi_gui.analysis.adversaries import Adversary
from sspi_gui.analysis.cache import CHECKPOINTS, SLICE_SECONDS, DrawCache, DrawStore, usual_trials
from sspi_gui.analysis.estimate import Estimate, RatioAccumulator
from sspi_gui.analysis.exact.cases import QUICK
from sspi_gui.analysis.exact.means import exact_steps
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Batch, BatchSizer, Listener, Sampler, estimate_of
from sspi_gui.model.arrays import Floats
from sspi_gui.model.errors import InputError

SINGLE_DRAWS = 300
_TIGHT = 0.01
_LONGEST_SECONDS = 60
EXACT_SECONDS = 4
ALMIGHTY_SECONDS = 10

Result = TypeVar("Result")


@dataclass(frozen=True)
class RunningRatio:
    """A sampled ratio so far.

    ``single_draws`` holds the first trials: the prophet's value in one row, the policy's below.
    They are plain draws even where the estimate's are weighted, so that each dot is as likely as any other.
    ``policy_notes`` are those of the estimate's notes that the policy itself gives.
    """

    estimate: Estimate
    curve: Floats
    single_draws: Floats
    guarantee: float | None
    finished: bool
    policy_notes: tuple[str, ...] = ()


class Throttle:
    """Says when a result is due: the first one soon, later ones no faster than they can be read."""

    def __init__(self) -> None:
        self._started = time.perf_counter()
        self._next = self._started + 0.025

    def due(self) -> bool:
        """Whether a result should be sent now."""
        now = time.perf_counter()
        if now < self._next:
            return False
        self._next = now + 0.12
        return True

    @property
    def seconds(self) -> float:
        """The time since the job began."""
        return time.perf_counter() - self._started


def running_ratio(
    cache: DrawCache, problem: Problem, seconds: float = _LONGEST_SECONDS
) -> Iterator[RunningRatio | None]:
    """Samples until the interval is tight, or for ``seconds`` at most."""
    store = cache.store(problem, CHECKPOINTS[-1])
    policy = store.sampler.policy.against(problem.adversary.name, problem.adversary.fixed_order)
    accumulator = RatioAccumulator()
    throttle = Throttle()
    single_draws = np.zeros((2, 0))
    for batch in pieces(store, slow=is_slow(problem)):
        outcome = problem.adversary.collect(batch)
        accumulator.add(outcome.values, batch.optimum, outcome.complete, batch.weights)
        if single_draws.shape[1] < SINGLE_DRAWS:
            values = [batch.optimum, outcome.values] if batch.weights is None else _plain_values(problem, batch.trials)
            single_draws = np.hstack([single_draws, values])[:, :SINGLE_DRAWS].copy()
        finished = is_settled(accumulator, problem) or throttle.seconds > seconds
        if finished or (accumulator.count >= 4 and throttle.due()):
            estimate = estimate_of(accumulator, policy)
            curve = accumulator.curve()
            if estimate.unsettled:
                # No band is drawn for an interval that cannot be trusted.
                curve[2] = 0
            yield RunningRatio(estimate, curve, single_draws, policy.guarantee, finished, policy.notes)
        else:
            yield None
        if finished:
            return


def _plain_values(problem: Problem, trials: range) -> list[Floats]:
    """What the prophet and the policy collect in those of these plain draws that the chart of single draws shows."""
    batch = Sampler(problem, is_weighted=False).batch(range(trials.start, min(trials.stop, SINGLE_DRAWS)))
    return [batch.optimum, problem.adversary.collect(batch).values]


def pieces(store: DrawStore, *, slow: bool) -> Iterator[Batch]:
    """The store's draws. For slow work they are cut up, so that the time until the next is asked for stays short."""
    batch_sizer = BatchSizer(SLICE_SECONDS, 4, CHECKPOINTS[-1])
    for batch in store.stream():
        done = 0
        while done < len(batch.trials):
            started = time.perf_counter()
            piece = batch.part(done, done + batch_sizer.size) if slow else batch
            yield piece
            done += len(piece.trials)
            batch_sizer.took(len(piece.trials), started)


def is_slow(problem: Problem) -> bool:
    """Whether scoring an order takes plain Python for each draw."""
    return problem.adversary.searches_draws or not problem.has_kernel


def is_settled(accumulator: RatioAccumulator, problem: Problem) -> bool:
    """Whether sampling can stop: at a checkpoint, with enough draws and a tight interval that can be trusted."""
    if accumulator.count not in CHECKPOINTS or accumulator.count < usual_trials(problem):
        return False
    estimate = accumulator.estimate(problem.instance)
    is_tight = estimate.ratio is None or estimate.margin <= _TIGHT * estimate.ratio
    return accumulator.count == CHECKPOINTS[-1] or (is_tight and not estimate.unsettled)


def quick_exact(cache: DrawCache, problem: Problem, listener: Listener | None = None) -> Iterator[Estimate | None]:
    """The exact ratio if it can be had quickly, and else nothing."""
    estimates = yield from quick_exact_against(problem, (), listener)
    yield from estimates


def quick_exact_against(
    problem: Problem, adversaries: Sequence[Adversary], listener: Listener | None = None
) -> Generator[None, None, list[Estimate]]:
    """Returns the exact ratio under each adversary if that can be had quickly, and else an empty list."""
    throttle = Throttle()
    if problem.instance.elements:
        with suppress(InputError):
            for _, estimates in exact_steps(problem, QUICK, adversaries, listener):
                if estimates or throttle.seconds > EXACT_SECONDS:
                    return estimates
                yield None
    return []


class PolicyInfo(NamedTuple):
    """What the window shows of a user's policy: its class's name, the first line of its docstring, its options."""

    class_name: str
    summary: str
    options: tuple[Option, ...]


def describe_policies(cache: DrawCache, code: PolicyCode) -> Iterator[list[PolicyInfo]]:
    """The policies that a user's file defines. A class without ``choose`` is only a base for others."""
    classes = code.classes()
    usable = {name: each for name, each in classes.items() if each.choose is not Policy.choose} or classes
    yield [
        PolicyInfo(name, (each.__doc__ or "").strip().partition("\n")[0], options_of(each))
        for name, each in usable.items()
    ]


def last_result(job: Iterator[Result | None]) -> Result | None:
    """Runs a job to its end, here and now."""
    last = None
    for result in job:
        if result is not None:
            last = result
    return last
