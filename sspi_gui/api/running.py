"""Measuring a ratio, playing one draw, and searching for a hard instance."""

import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from multiprocessing import get_context
from numbers import Real

from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.analysis import sampling, simulation
from sspi_gui.analysis.breakdown.measuring import measure_breakdown
from sspi_gui.analysis.exact.means import exact_formulas, exact_ratio
from sspi_gui.analysis.ledger import measure_ledger
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.processes import main_module_hidden, usable_jobs
from sspi_gui.analysis.trace import record_trace
from sspi_gui.analysis.worker import leave_with_parent
from sspi_gui.api.results import Result, Run, SearchResult
from sspi_gui.api.scenario import Options, Overrides, PolicyLike, Scenario, ScenarioLike, load, whole_number
from sspi_gui.files.opening import Opened
from sspi_gui.model import scenario as model
from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.expression import canonical_name


def simulate(
    scenario: ScenarioLike,
    *,
    policy: PolicyLike | None = None,
    adversary: str | None = None,
    trials: int = sampling.DEFAULT_TRIALS,
    seed: int | None = None,
    exact: bool = False,
    limit: str | None = None,
    options: Options | None = None,
    parameters: Options | None = None,
    ledger: bool = False,
    breakdown: bool = False,
    jobs: int = 1,
    progress: sampling.Progress | None = None,
) -> Result:
    """The competitive ratio E[prophet] / E[policy], on ``trials`` draws or, with ``exact``, over every case.

    ``policy``, ``options``, ``parameters``, ``adversary`` and ``seed`` replace the scenario's own.
    ``limit`` names a parameter. The answer is then exact, and has formulas in it and the ratio's limit at 0.
    ``ledger`` also measures each term of the proof's chain, and ``breakdown`` what each element adds to the means.
    ``jobs`` is the number of processes that share the draws. It changes no number.
    ``progress`` is called with the fraction that is done.

    >>> simulate("path-of-constants", exact=True).ratio
    3.996
    >>> simulate("clique", parameters={"n": 4}, limit="eps").limit
    '6160/1231'
    >>> low, high = simulate("petersen", adversary="almighty", trials=2_000).interval
    >>> 1 < low < high < 16
    True
    """
    source = load(scenario)
    overrides = Overrides(source, policy, options, adversary, seed, parameters)
    applied = overrides.apply(source.opened.scenario)
    problem = resolve(applied, overrides.policies).for_statistics()
    trials = whole_number("trials", trials, 1)
    jobs = job_count(jobs)
    guarantee = problem.bind().guarantee
    formulas = None
    if limit is not None:
        exact = True
        formulas = exact_formulas(problem, _parameter_of(applied, limit), progress)
    by_element = measure_breakdown(problem, None if exact else trials, progress, jobs) if breakdown else None
    if ledger:
        measured = measure_ledger(problem, None if exact else trials, progress, jobs)
        return Result(problem, measured.estimate, guarantee, measured, formulas, by_element, file_notes=source.notes)
    estimate = exact_ratio(problem, progress) if exact else simulation.simulate(problem, trials, progress, jobs)
    return Result(problem, estimate, guarantee, None, formulas, by_element, file_notes=source.notes)


def job_count(jobs: int) -> int:
    """The number of processes that was asked for, checked, and cut down to a few for each core."""
    return usable_jobs(whole_number("jobs", jobs, 1))


def _parameter_of(scenario: model.Scenario, name: str) -> str:
    names = dict(scenario.parameters)
    if not names:
        raise InputError(f"There is no limit in {quoted(name)}: the scenario has no parameters.")
    if canonical_name(str(name)) not in names:
        raise InputError(unknown("parameter", str(name), names))
    return canonical_name(name)


def trace(
    scenario: ScenarioLike,
    *,
    policy: PolicyLike | None = None,
    adversary: str | None = None,
    seed: int | None = None,
    options: Options | None = None,
    parameters: Options | None = None,
) -> Run:
    """The scenario's shown draw, played step by step. The arguments replace the scenario's own.

    >>> run = trace("path-of-constants")
    >>> run.accepted, run.value, run.optimum
    (['BC'], 1.0, 1.998)
    """
    source = load(scenario)
    overrides = Overrides(source, policy, options, adversary, seed, parameters)
    played = overrides.apply(source.opened.scenario)
    return Run(played, record_trace(resolve(played, overrides.policies)), source.notes)


def search(
    setting: str,
    elements: int,
    *,
    policy: PolicyLike | None = None,
    options: Options | None = None,
    seconds: float = 30.0,
    jobs: int = 1,
    seed: int = 0,
    start: ScenarioLike | None = None,
    progress: Callable[[float, float], object] | None = None,
) -> SearchResult:
    """A hard instance of ``pair`` values with at most so many elements, against the almighty adversary.

    It anneals for ``seconds`` in ``jobs`` processes, from scratch or from ``start``. Ctrl+C keeps the best so far.
    ``progress`` is called with the fraction of the time that is used, and the best ratio.

    >>> search("matching", 3, seconds=0.1).ratio > 1
    True
    """
    from sspi_gui.analysis.search.hunt import Quest, hunt

    empty = Scenario(Opened(empty_scenario(str(setting))))
    overrides = Overrides(empty, policy, options)
    choice = overrides.resolve(empty.opened.scenario).policy
    jobs = job_count(jobs)
    if not isinstance(seconds, Real):
        raise InputError(f"“seconds” must be a number, not {quoted(seconds)}.")
    quest = Quest(
        setting,
        choice.name,
        whole_number("elements", elements),
        seconds,
        whole_number("seed", seed),
        None if start is None else load(start).opened.scenario,
        choice.code.portable() if choice.code and jobs > 1 else choice.code,
        choice.options,
    )
    found = None
    with _pool(jobs) as pool, suppress(KeyboardInterrupt):
        for found in hunt(quest, pool, jobs):
            if progress:
                progress(found.share, found.ratio)
    if found is None:
        raise KeyboardInterrupt
    return SearchResult(Scenario(Opened(found.scenario), overrides.policies), found.ratio, found.candidates)


@contextmanager
def _pool(jobs: int) -> Iterator[ProcessPoolExecutor | None]:
    if jobs == 1:
        yield None
        return
    with main_module_hidden(), ProcessPoolExecutor(jobs, get_context("spawn"), _start_job) as pool:
        try:
            yield pool
        except BrokenProcessPool as error:
            raise InputError("A process of the search died, perhaps for lack of memory. Use fewer jobs.") from error


def _start_job() -> None:
    """Ctrl+C is for the parent. What a policy prints must not mix with the parent's JSON."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdout = sys.stderr
    leave_with_parent()
