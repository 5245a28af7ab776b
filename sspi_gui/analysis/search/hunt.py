"""Searches for a `pair` instance on which a policy does badly against the almighty adversary."""

import math
import time
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from contextlib import closing
from dataclasses import dataclass, replace

from sspi_gui.algorithms.bound_policy import BoundPolicy, PolicyChoice
from sspi_gui.algorithms.settings import find_setting
from sspi_gui.algorithms.user_policy import PolicyCode
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.search.annealing import Population
from sspi_gui.analysis.search.candidates import MAX_ELEMENTS, Candidate, Space
from sspi_gui.analysis.search.scenarios import coefficients_of
from sspi_gui.analysis.search.simplify import simplified_scenario
from sspi_gui.model.conversion import converted
from sspi_gui.model.errors import InputError, PolicyError
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import counted
from sspi_gui.model.scenario import Scenario

_ROUND_SECONDS = 0.25
# Simplifying and the exact ratio get at most this fraction of the time.
_FRACTION_FOR_REPORTS = 0.15
_TRIES_FOR_A_FIRST_SCORE = 40


@dataclass(frozen=True)
class Quest:
    """What to search for, and for how long.

    ``elements`` is the size to search at. The result leaves out elements that add nothing, so it may be smaller.
    ``start`` lends its graph and its values. It grows to ``elements`` if it has fewer, and else keeps its size.
    ``code`` and ``options`` are for a policy of one's own, which ``sspi_gui.search`` fills in.
    """

    setting: str
    policy: str
    elements: int
    seconds: float
    seed: int = 0
    start: Scenario | None = None
    code: PolicyCode | None = None
    options: tuple[tuple[str, float], ...] = ()


@dataclass(frozen=True)
class Found:
    """The hardest instance that a search has found so far.

    ``scenario`` is a family whose near-ties are multiples of the parameter ``eps``.
    ``ratio`` is exact for it, at the value that ``eps`` has there.
    ``candidates`` counts the instances that were scored.
    ``share`` is the fraction of the time that is used.
    ``finished`` is true in the last report only.
    """

    scenario: Scenario
    ratio: float
    candidates: int
    share: float
    finished: bool


def hunt(quest: Quest, executor: Executor | None = None, jobs: int = 1) -> Generator[Found, None, None]:
    """Searches for a hard instance, and yields the best so far a few times a second.

    It stops when the time is up or the generator is closed.
    An executor runs ``jobs`` populations side by side.
    Raises InputError for an impossible quest: at once, unless only trying shows that there are too many cases.
    """
    space, start = _checked(quest, jobs)
    count = jobs if executor else 1
    populations = [Population(space, f"{quest.seed}/{job}", start) for job in range(count)]
    rounds = _rounds(populations, executor, min(_ROUND_SECONDS, quest.seconds))
    return _reports(space, quest.seconds, rounds)


def _checked(quest: Quest, jobs: int) -> tuple[Space, Scenario | None]:
    setting = find_setting(quest.setting)
    policy = PolicyChoice(quest.policy, quest.code, quest.options)
    # An unknown name, an unknown option or a broken file is reported before any search.
    spec = BoundPolicy(policy, Instance(setting, (), ()), None).spec
    if spec.needs_order:
        raise InputError(f"The search plays the almighty adversary, and {spec.title} must know the order.")
    if not 0 < quest.seconds < math.inf:
        raise InputError(f"The search needs a positive, finite number of seconds, not {quest.seconds:g}.")
    if jobs < 1:
        raise InputError(f"The search needs at least 1 job, not {jobs}.")
    start = quest.start
    if start and start.setting != quest.setting:
        start = converted(start, setting, quest.policy)
    if start and not (start.elements and (start.edges or not start.setting.has_edges)):
        start = None
    size = max(quest.elements, len(start.elements)) if start else quest.elements
    if not 1 <= size <= MAX_ELEMENTS:
        noun = setting.element_noun
        raise InputError(f"The search takes from 1 to {MAX_ELEMENTS} {noun}s, not {size:,}.")
    coefficients = coefficients_of(start) if start else ()
    return Space(setting, policy, size, coefficients), start


def _rounds(
    populations: list[Population], executor: Executor | None, seconds: float
) -> Generator[list[Population], None, None]:
    """Advances the populations without end, and yields them after each round.

    The tasks are short and carry all their state, so that any executor will do and stopping needs no signal.
    """
    if executor is None:
        while True:
            yield [populations[0].advance(seconds)]
    running = {executor.submit(each.advance, seconds): job for job, each in enumerate(populations)}
    try:
        while True:
            done = wait(running, seconds, FIRST_COMPLETED).done
            for future in done:
                job = running.pop(future)
                populations[job] = future.result()
                running[executor.submit(populations[job].advance, seconds)] = job
            yield populations
    finally:
        for future in running:
            future.cancel()


def _reports(
    space: Space, seconds: float, rounds: Generator[list[Population], None, None]
) -> Generator[Found, None, None]:
    started = time.monotonic()
    next_report = started
    found: Found | None = None
    reported: Candidate | None = None
    with closing(rounds):
        for populations in rounds:
            now = time.monotonic()
            scored = sum(each.scored for each in populations)
            fraction = min((now - started) / seconds, 1.0)
            is_time_up = fraction == 1
            best = max(populations, key=lambda each: each.best_ratio).best
            if best and best != reported and (now >= next_report or is_time_up):
                found = _better(found, space, best)
                reported = best
                next_report = now + (time.monotonic() - now) / _FRACTION_FOR_REPORTS
            if found:
                yield replace(found, candidates=scored, share=fraction, finished=is_time_up)
                if is_time_up:
                    return
            elif scored and (is_time_up or (not best and scored >= _TRIES_FOR_A_FIRST_SCORE)):
                size = counted(space.elements, space.setting.element_noun)
                if space.elements <= 2:
                    raise InputError(f"With {size}, no instance that was tried has a ratio. Search with more.")
                raise InputError(f"With {size}, this policy has too many cases for exact ratios. Search with fewer.")


def _better(found: Found | None, space: Space, candidate: Candidate) -> Found | None:
    try:
        scenario, ratio = simplified_scenario(space, candidate)
    except PolicyError:
        raise
    except InputError:
        return found
    if ratio and (not found or ratio > found.ratio):
        return Found(scenario, ratio, candidates=0, share=0.0, finished=False)
    return found


def search_job(cache: DrawCache, quest: Quest) -> Iterator[Found]:
    """A worker's job: the search, in that process."""
    return hunt(quest)
