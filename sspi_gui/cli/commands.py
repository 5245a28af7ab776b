"""What each command does."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from sspi_gui.algorithms.table import find_row, policy_for
from sspi_gui.analysis.run import record_run
from sspi_gui.analysis.sampling import simulate
from sspi_gui.files.examples import FIRST_EXAMPLE, example_names, load_example
from sspi_gui.files.opening import Opened, open_scenario
from sspi_gui.files.scenario_file import save_scenario
from sspi_gui.model.errors import InputError
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import short_text
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.settings import ADVERSARIES


def _window(arguments: Namespace) -> int:
    from sspi_gui.ui.environment import check_environment

    opened = _open(arguments)
    check_environment(needs_display=True)
    from sspi_gui.ui.app import run_window

    return run_window(opened)


def _examples(arguments: Namespace) -> None:
    width = max(map(len, example_names()))
    for name in example_names():
        print(f"{name:{width}}  {load_example(name).title}")


def _trace(arguments: Namespace) -> None:
    run = record_run(_scenario(arguments))
    if arguments.json:
        print(json.dumps(run.as_json()))
        return
    phase = -1
    for number, step in enumerate(run.timeline.steps):
        if step.phase != phase:
            phase = step.phase
            print(run.script.phases[phase])
        print(f"{number:4}  {step.caption}")


def _simulate(arguments: Namespace) -> None:
    scenario = _scenario(arguments)
    with _progress_bar(arguments.trials, "draws") as bar:
        estimate = simulate(scenario, arguments.trials, bar.update)
    guarantee = policy_for(Instance(scenario)).guarantee
    if arguments.json:
        print(json.dumps(estimate.as_json() | {"guarantee": guarantee}))
        return
    title = find_row(scenario.setting, scenario.policy).title
    print(f"{scenario.shape.title}: {title}. Adversary: {ADVERSARIES[scenario.adversary]}.")
    print(f"prophet    {short_text(estimate.optimum, 6)}")
    print(f"algorithm  {short_text(estimate.algorithm, 6)}")
    print(f"ratio      {estimate}" + ("" if estimate.exact else f"  (95%, {estimate.trials:,} draws)"))
    print(f"guarantee  {short_text(guarantee, 4) if guarantee else 'none'}")
    for note in estimate.notes:
        print(f"note       {note}")


def _import(arguments: Namespace) -> None:
    opened, output = open_scenario(arguments.file), Path(arguments.output)
    if not opened.graphs:
        raise InputError(f"{arguments.file} is a scenario already. Open it as it is.")
    if os.path.exists(output) and output.samefile(arguments.file):
        raise InputError(f"{output} is the graph file itself. Give the scenario another name.")
    save_scenario(opened.scenario, output)
    chosen = next(graph for graph in opened.graphs if graph.scenario is opened.scenario)
    report = replace(chosen.report, notes=opened.notes)
    print(json.dumps(report.as_json()) if arguments.json else "\n".join([*report.lines(), f"Wrote {output}."]))


def _open(arguments: Namespace) -> Opened:
    opened = open_scenario(FIRST_EXAMPLE if arguments.file is None else arguments.file)
    given = {name: getattr(arguments, name) for name in ("policy", "adversary", "seed")}
    scenario = replace(opened.scenario, **{name: value for name, value in given.items() if value is not None})
    find_row(scenario.setting, scenario.policy)
    return opened._replace(scenario=scenario)


def _scenario(arguments: Namespace) -> Scenario:
    opened = _open(arguments)
    for note in opened.notes:
        print(f"sspi-gui: note: {note}", file=sys.stderr)
    return opened.scenario


def _progress_bar(total: float | None, unit: str) -> Any:
    """Shows itself only on a terminal, and only if the work lasts."""
    from tqdm import tqdm

    return tqdm(total=total, unit=f" {unit}", unit_scale=True, delay=0.5, leave=False, disable=None)


COMMANDS: dict[str, Callable[[Namespace], int | None]] = {
    "window": _window,
    "examples": _examples,
    "trace": _trace,
    "simulate": _simulate,
    "import": _import,
}
