"""What each command does."""

import json
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import sspi_gui as sspi
from sspi_gui.cli.terminal import fraction_bar, output_to_stderr
from sspi_gui.files.disk import check_writable
from sspi_gui.files.examples import FIRST_EXAMPLE, example_names, load_example
from sspi_gui.files.graphs.choices import Choices
from sspi_gui.files.opening import open_scenario
from sspi_gui.files.scenario_file import SUFFIX, save_scenario
from sspi_gui.model.errors import InputError

_GRAPH_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".gz", ".graphml", ".gml", ".gexf", ".dot", ".net", ".mtx")


def _window(arguments: Namespace) -> None:
    source = FIRST_EXAMPLE if arguments.file is None else arguments.file
    sspi.show(source, present=arguments.present, **_overrides(arguments))


def _examples(arguments: Namespace) -> None:
    width = max(map(len, example_names()))
    for name in example_names():
        print(f"{name:{width}}  {load_example(name).title}")


def _trace(arguments: Namespace) -> None:
    with _running():
        run = sspi.trace(_load(arguments), **_overrides(arguments))
    print(json.dumps(run.as_json()) if arguments.json else run)


def _simulate(arguments: Namespace) -> None:
    scenario = _load(arguments)
    with _running() as progress:
        result = sspi.simulate(
            scenario,
            trials=arguments.trials,
            exact=arguments.exact,
            limit=arguments.limit,
            ledger=arguments.ledger,
            breakdown=arguments.breakdown,
            jobs=arguments.jobs,
            progress=progress,
            **_overrides(arguments),
        )
    print(json.dumps(result.as_json()) if arguments.json else result)


def _sweep(arguments: Namespace) -> None:
    scenario = _load(arguments)
    output = arguments.output
    if output:
        from sspi_gui.api.exporting import picture_size

        picture_size(output.suffix.lower(), arguments.size, arguments.figure)
        _check_not_input(arguments)
        check_writable(output)
    elif arguments.size or arguments.figure:
        raise InputError(f"{'--size' if arguments.size else '--figure'} is for the chart that -o writes.")
    with _terminating_as_interrupt(), _running() as progress:
        result = sspi.sweep(
            scenario,
            _over(arguments),
            beside=arguments.beside,
            trials=arguments.trials,
            jobs=arguments.jobs,
            progress=progress,
            **_overrides(arguments),
        )
    # Printed first, so that a failed write loses no number.
    print(json.dumps(result.as_json()) if arguments.json else result)
    if output:
        with _terminating_as_interrupt(), _running():
            result.save(output, arguments.size, figure=arguments.figure)
        if not arguments.json:
            print(f"Wrote {output}.")


def _worst_order(arguments: Namespace) -> None:
    scenario = _load(arguments)
    with _running() as progress:
        result = sspi.worst_order(scenario, trials=arguments.trials, progress=progress, **_overrides(arguments))
    print(json.dumps(result.as_json()) if arguments.json else result)


def _search(arguments: Namespace) -> None:
    check_writable(arguments.output)
    with _running() as progress:
        found = sspi.search(
            arguments.setting,
            arguments.elements,
            policy=arguments.policy,
            options=dict(arguments.options),
            seconds=arguments.seconds,
            jobs=arguments.jobs,
            seed=arguments.seed,
            progress=lambda fraction, ratio: progress(fraction, f"best {ratio:.4f}"),
        )
    found.scenario.save(arguments.output)
    words = f"ratio {found.ratio:.4f} (exact), the best of {found.candidates:,} candidates. Wrote {arguments.output}."
    print(json.dumps(found.as_json()) if arguments.json else words)


def _import(arguments: Namespace) -> None:
    output = Path(arguments.output)
    _check_scenario_target(output, arguments.file)
    choices = {each.name: getattr(arguments, each.name) for each in fields(Choices)}
    with _running() as progress:
        opened = sspi.load(arguments.file, progress=progress, **choices).opened
    if not opened.graphs:
        raise InputError(f"{arguments.file} is a scenario already. Open it as it is.")
    save_scenario(opened.scenario, output)
    chosen = next(graph for graph in opened.graphs if graph.scenario is opened.scenario)
    report = replace(chosen.report, notes=opened.notes)
    print(json.dumps(report.as_json()) if arguments.json else "\n".join([*report.lines(), f"Wrote {output}."]))


def _check_scenario_target(output: Path, source: str) -> None:
    """Raises InputError if a scenario written there would replace other data, or pass for another format."""
    check_writable(output)
    if os.path.exists(output) and os.path.exists(source) and output.samefile(source):
        raise InputError(f"{output} is the graph file itself. Give the scenario another name.")
    if output.suffix.lower() in _GRAPH_SUFFIXES:
        raise InputError(f"import writes a scenario, not {output.suffix}. Give {output} a name that ends in {SUFFIX}.")
    if os.path.isfile(output) and output.stat().st_size and not output.name.lower().endswith(SUFFIX):
        with suppress(InputError):
            existing = open_scenario(output)
            if existing.path and not existing.talk:
                return
        raise InputError(f"{output} exists and is not a scenario. Give the scenario another name.")


def _export(arguments: Namespace) -> None:
    from sspi_gui.render.request import FORMATS
    from sspi_gui.render.slide_check import talk_flaws

    scenario = _load(arguments)
    output = arguments.output
    _check_not_input(arguments)
    flags = ("view", "beside", "step", "steps", "stop", "size", "figure", "overlays", "notes", "speed", "trials")
    given = {name: getattr(arguments, name) for name in flags}
    if arguments.over:
        given["over"] = _over(arguments)
    with _terminating_as_interrupt(), _running() as progress:
        sspi.export(scenario, output, progress=progress, **given, **_overrides(arguments))
    print(f"Wrote {output}.")
    decks = [suffix for suffix, each in FORMATS.items() if each.is_deck]
    is_whole_talk = arguments.stop is None and not arguments.figure and output.suffix.lower() in decks
    if scenario.opened.talk and is_whole_talk:
        for flaw in talk_flaws(scenario.opened.talk):
            print(f"sspi-gui: note: {flaw}", file=sys.stderr)


def _over(arguments: Namespace) -> dict[str, str]:
    if len(arguments.over) > 1:
        raise InputError("A sweep varies one name, so give --over once. --set and --option fix the others.")
    return dict(arguments.over)


def _check_not_input(arguments: Namespace) -> None:
    output = arguments.output
    if output.exists() and output.resolve() == Path(arguments.file).resolve():
        raise InputError(f"{output} is the input itself. Give the export another name.")


@contextmanager
def _terminating_as_interrupt() -> Iterator[None]:
    """Being terminated then removes scratch files and ends other processes, as Ctrl+C does."""
    earlier_handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, earlier_handler)


def _load(arguments: Namespace) -> "sspi.Scenario":
    scenario = sspi.load(arguments.file)
    for note in scenario.notes:
        print(f"sspi-gui: note: {note}", file=sys.stderr)
    return scenario


def _overrides(arguments: Namespace) -> dict[str, Any]:
    given = {name: getattr(arguments, name) for name in ("policy", "adversary", "seed") if name in arguments}
    return given | {"options": dict(arguments.options), "parameters": dict(arguments.parameters)}


@contextmanager
def _running() -> Iterator[Callable[..., object]]:
    """Yields the progress bar's function. Meanwhile, what a policy or a solver prints is kept out of the JSON."""
    with output_to_stderr(), fraction_bar() as progress:
        yield progress


COMMANDS: dict[str, Callable[[Namespace], None]] = {
    "window": _window,
    "examples": _examples,
    "trace": _trace,
    "simulate": _simulate,
    "sweep": _sweep,
    "worst-order": _worst_order,
    "import": _import,
    "search": _search,
    "export": _export,
}
