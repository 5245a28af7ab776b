"""What each command does."""

import json
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext, suppress
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path

from sspi_gui.algorithms.registry import find_spec, policy_for, specs_of
from sspi_gui.analysis.exact import exact_ratio
from sspi_gui.analysis.ledger import measure_ledger
from sspi_gui.analysis.sampling import simulate
from sspi_gui.analysis.trace import record_trace
from sspi_gui.cli.terminal import count_bar, estimate_lines, fraction_bar, ledger_lines
from sspi_gui.files.disk import check_writable
from sspi_gui.files.examples import FIRST_EXAMPLE, example_names, load_example
from sspi_gui.files.opening import Opened, open_scenario
from sspi_gui.files.scenario_file import save_scenario
from sspi_gui.model.errors import InputError
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.talk import Stop


def _window(arguments: Namespace) -> int:
    from sspi_gui.ui.environment import check_environment

    opened = _open(arguments)
    check_environment(needs_display=True)
    from sspi_gui.ui.app import run_window

    return run_window(opened, present=arguments.present)


def _examples(arguments: Namespace) -> None:
    width = max(map(len, example_names()))
    for name in example_names():
        print(f"{name:{width}}  {load_example(name).title}")


def _trace(arguments: Namespace) -> None:
    run = record_trace(_scenario(arguments))
    if arguments.json:
        print(json.dumps(run.as_json()))
        return
    phase = -1
    for number, step in enumerate(run.timeline.steps):
        if step.phase != phase:
            phase = step.phase
            print(run.pseudocode.phases[phase])
        print(f"{number:4}  {step.caption}")


def _simulate(arguments: Namespace) -> None:
    scenario = _scenario(arguments)
    trials = None if arguments.exact else arguments.trials
    with count_bar(trials, "draws") if trials else fraction_bar() as progress:
        ledger = measure_ledger(scenario, trials, progress) if arguments.ledger else None
        estimate = (
            ledger.estimate
            if ledger
            else simulate(scenario, trials, progress)
            if trials
            else exact_ratio(scenario, progress)
        )
    guarantee = policy_for(Instance(scenario)).guarantee
    if arguments.json:
        extra = {"guarantee": guarantee, "pointwise": scenario.is_pointwise}
        print(json.dumps(estimate.as_json() | extra | ({"ledger": ledger.as_json()} if ledger else {})))
    else:
        print("\n".join([*estimate_lines(scenario, estimate, guarantee), *(ledger_lines(ledger) if ledger else ())]))


def _search(arguments: Namespace) -> None:
    from sspi_gui.analysis.search.hunt import Quest, hunt

    policy = arguments.policy or specs_of(arguments.setting)[0].policy
    quest = Quest(arguments.setting, policy, arguments.elements, arguments.seconds, arguments.seed)
    check_writable(arguments.output)
    jobs = min(arguments.jobs, 4 * (os.cpu_count() or 1))
    found = None
    pool = (
        ProcessPoolExecutor(jobs, get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN))
        if jobs > 1
        else None
    )
    # Ctrl+C ends the search early, and keeps what it has found.
    with pool or nullcontext(), fraction_bar() as progress, suppress(KeyboardInterrupt):
        for found in hunt(quest, pool, jobs):
            progress(found.share, f"best {found.ratio:.4f}")
    if found is None:
        raise KeyboardInterrupt
    save_scenario(found.scenario, arguments.output)
    words = f"ratio {found.ratio:.4f} (exact), the best of {found.candidates:,} candidates. Wrote {arguments.output}."
    print(json.dumps({"ratio": found.ratio, "candidates": found.candidates}) if arguments.json else words)


def _import(arguments: Namespace) -> None:
    opened = open_scenario(arguments.file)
    output = Path(arguments.output)
    if not opened.graphs:
        raise InputError(f"{arguments.file} is a scenario already. Open it as it is.")
    if os.path.exists(output) and output.samefile(arguments.file):
        raise InputError(f"{output} is the graph file itself. Give the scenario another name.")
    save_scenario(opened.scenario, output)
    chosen = next(graph for graph in opened.graphs if graph.scenario is opened.scenario)
    report = replace(chosen.report, notes=opened.notes)
    print(json.dumps(report.as_json()) if arguments.json else "\n".join([*report.lines(), f"Wrote {output}."]))


def _export(arguments: Namespace) -> None:
    from sspi_gui.cli.exporting import export

    opened = _noted(open_scenario(arguments.file))
    stops = opened.talk.stops if opened.talk else (Stop(opened.scenario),)
    export(arguments, stops, lambda scenario: _overridden(scenario, arguments))


def _open(arguments: Namespace) -> Opened:
    opened = open_scenario(FIRST_EXAMPLE if arguments.file is None else arguments.file)
    return opened._replace(scenario=_overridden(opened.scenario, arguments))


def _overridden(scenario: Scenario, arguments: Namespace) -> Scenario:
    given = {name: getattr(arguments, name) for name in ("policy", "adversary", "seed")}
    scenario = replace(scenario, **{name: value for name, value in given.items() if value is not None})
    find_spec(scenario.setting, scenario.policy)
    return scenario


def _scenario(arguments: Namespace) -> Scenario:
    return _noted(_open(arguments)).scenario


def _noted(opened: Opened) -> Opened:
    for note in opened.notes:
        print(f"sspi-gui: note: {note}", file=sys.stderr)
    return opened


COMMANDS: dict[str, Callable[[Namespace], int | None]] = {
    "window": _window,
    "examples": _examples,
    "trace": _trace,
    "simulate": _simulate,
    "import": _import,
    "search": _search,
    "export": _export,
}
