"""Jobs behind the live charts. Each is a generator that yields often: a result to send, or None to let others run."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from sspi_gui.analysis.cache import CHECKPOINTS, SLICE_SECONDS, DrawCache, DrawStore
from sspi_gui.analysis.estimate import Estimate, RatioAccumulator
from sspi_gui.analysis.exact import QUICK, exact_steps
from sspi_gui.analysis.sampling import Batch, BatchSizer, Listener
from sspi_gui.analysis.trace import Recorder, Trace
from sspi_gui.model.arrays import Floats
from sspi_gui.model.errors import InputError
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Scenario

if TYPE_CHECKING:
    from sspi_gui.analysis.search.hunt import Found, Quest

SINGLE_DRAWS = 300
_TIGHT = 0.01
_LONGEST_SECONDS = 60
EXACT_SECONDS = 4
ALMIGHTY_SECONDS = 10


@dataclass(frozen=True)
class Progress:
    """``singles`` holds the first trials: the prophet's value in one row, the algorithm's in the other."""

    estimate: Estimate
    curve: Floats
    singles: Floats
    guarantee: float | None
    finished: bool


class Throttle:
    """Says when a result is due: the first one soon, later ones no faster than they can be read."""

    def __init__(self) -> None:
        self._started = time.perf_counter()
        self._next = self._started + 0.025

    def due(self) -> bool:
        now = time.perf_counter()
        if now < self._next:
            return False
        self._next = now + 0.12
        return True

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started


def running_ratio(cache: DrawCache, scenario: Scenario, seconds: float = _LONGEST_SECONDS) -> Iterator[Progress | None]:
    """Samples until the interval is tight, or for ``seconds`` at most."""
    store = cache.store(scenario)
    instance = Instance(scenario)
    accumulator = RatioAccumulator()
    throttle = Throttle()
    singles = np.zeros((2, 0))
    for batch in pieces(store, slow=scenario.adversary == "almighty"):
        outcome = batch.play(scenario.adversary, instance)
        accumulator.add(outcome.values, batch.optimum, outcome.complete)
        if singles.shape[1] < SINGLE_DRAWS:
            singles = np.hstack([singles, [batch.optimum, outcome.values]])[:, :SINGLE_DRAWS].copy()
        finished = is_settled(accumulator, instance) or throttle.seconds > seconds
        if finished or (accumulator.count >= 4 and throttle.due()):
            yield Progress(
                accumulator.estimate(instance), accumulator.curve(), singles, store.sampler.policy.guarantee, finished
            )
        else:
            yield None
        if finished:
            return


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


def against_almighty(scenario: Scenario) -> Scenario:
    return replace(scenario, adversary="almighty", order=())


def usual_trials(instance: Instance) -> int:
    """Large instances average over many elements in each draw, so they settle in fewer."""
    size = max(len(instance.edge_ids), len(instance.elements))
    return 20_000 if size <= 100 else 1_000 if size <= 1_000 else 200


def is_settled(accumulator: RatioAccumulator, instance: Instance) -> bool:
    if accumulator.count not in CHECKPOINTS or accumulator.count < usual_trials(instance):
        return False
    estimate = accumulator.estimate()
    return accumulator.count == CHECKPOINTS[-1] or estimate.ratio is None or estimate.margin <= _TIGHT * estimate.ratio


def recording(cache: DrawCache, recorder: Recorder, scenario: Scenario) -> Iterator[Trace]:
    yield recorder(scenario)


def quick_exact(cache: DrawCache, scenario: Scenario, listener: Listener | None = None) -> Iterator[Estimate | None]:
    """The exact ratio if it can be had in a moment, and else nothing."""
    throttle = Throttle()
    with suppress(InputError):
        for _, estimate in exact_steps(scenario, QUICK, listener) if scenario.elements else ():
            yield estimate
            if throttle.seconds > EXACT_SECONDS:
                return


def hunting(cache: DrawCache, quest: "Quest") -> Iterator["Found"]:
    from sspi_gui.analysis.search.hunt import hunt

    return hunt(quest)
