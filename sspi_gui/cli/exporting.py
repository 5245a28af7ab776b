"""The ``export`` command: from its flags to a request, and from that to a file."""

import signal
from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from sspi_gui.analysis.sampling import DEFAULT_TRIALS
from sspi_gui.analysis.views import recorder_of, step_count
from sspi_gui.cli.terminal import fraction_bar
from sspi_gui.files.disk import check_writable, replacing
from sspi_gui.model.errors import InputError
from sspi_gui.model.layout import placed
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.talk import Stop
from sspi_gui.render.request import FORMATS, ExportRequest, Size, find_format
from sspi_gui.ui.environment import check_environment

_PICTURES = [suffix for suffix in FORMATS if suffix != ".csv"]
_FORMATS_OF_FLAGS = {
    "overlays": [".tex"],
    "trials": [".csv"],
    "speed": [suffix for suffix, each in FORMATS.items() if each.is_animation],
    "step": _PICTURES,
    "steps": _PICTURES,
    "size": _PICTURES,
    "view": _PICTURES,
}


def export(arguments: Namespace, stops: Sequence[Stop], override: Callable[[Scenario], Scenario]) -> None:
    """``stops`` are a talk's, or the one that shows a scenario."""
    output = arguments.output
    suffix = arguments.output.suffix.lower()
    default_size = find_format(suffix).size
    size = default_size if arguments.size is None else Size.parse(arguments.size)
    for name, suffixes in _FORMATS_OF_FLAGS.items():
        if getattr(arguments, name) is not None and suffix not in suffixes:
            raise InputError(f"--{name} is for {', '.join(suffixes)}, not for {suffix}.")
    check_writable(output)
    if output.exists() and output.resolve() == Path(arguments.file).resolve():
        raise InputError(f"{output} is the input itself. Give the export another name.")
    check_environment(needs_display=False)
    from sspi_gui.ui.export.writing import start_offscreen, write

    chosen = tuple(
        _narrowed(replace(stop, scenario=override(stop.scenario)), arguments)
        for stop in _chosen_stops(arguments, stops, is_deck=suffix == ".pdf")
    )
    options = bool(arguments.overlays), arguments.speed or 1.0, arguments.trials or DEFAULT_TRIALS
    start_offscreen()
    # Being terminated then removes the scratch file, as Ctrl+C does.
    earlier_handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with (
            replacing(output) as scratch,
            scratch.open("wb") as file,
            fraction_bar() as progress,
            closing(write(ExportRequest(chosen, suffix, size, *options), file)) as fractions,
        ):
            for fraction in fractions:
                progress(fraction)
    finally:
        signal.signal(signal.SIGTERM, earlier_handler)
    print(f"Wrote {output}.")


def _chosen_stops(arguments: Namespace, stops: Sequence[Stop], *, is_deck: bool) -> tuple[Stop, ...]:
    if not stops:
        raise InputError("The talk has no stops.")
    if (arguments.stop or 1) > len(stops):
        raise InputError(f"There is no stop {arguments.stop}: the last is {len(stops)}.")
    if is_deck and len(stops) > 1 and arguments.stop is None:
        if arguments.view or arguments.steps or arguments.step is not None:
            raise InputError("A talk’s stops have their own views and steps. To change those of one, add --stop.")
        return tuple(stops)
    return (stops[(arguments.stop or 1) - 1],)


def _narrowed(stop: Stop, arguments: Namespace) -> Stop:
    """With the view and the steps that were asked for."""
    if arguments.view not in (None, stop.view):
        stop = replace(stop, view=arguments.view, first=0, last=None)
    if arguments.step is None and arguments.steps is None:
        return stop
    first, last = arguments.steps or (arguments.step, arguments.step)
    count = step_count(stop.view, recorder_of(stop.view)(placed(stop.scenario)))
    if last >= count:
        raise InputError(f"There is no step {last}: the view “{stop.view}” has steps 0 to {count - 1}.")
    return replace(stop, first=first, last=last)
