"""Writing a picture, an animation or a table of draws."""

import os
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.sampling import DEFAULT_TRIALS, Progress
from sspi_gui.analysis.views import SWEEP_VIEW, find_view
from sspi_gui.api.scenario import (
    Options,
    Over,
    Overrides,
    PolicyLike,
    Scenario,
    ScenarioLike,
    load,
    name_and_values,
    policy_names,
    whole_number,
)
from sspi_gui.files.disk import atomic_write, check_writable, write_text
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.sweep_values import sweep_text
from sspi_gui.model.talk import Stop
from sspi_gui.render.request import FIGURE_FORMATS, FIGURE_SIZE, FORMATS, ExportRequest, Size, TalkPart, find_format
from sspi_gui.render.stop_steps import StopSteps
from sspi_gui.render.tex_text import Outline
from sspi_gui.render.writing import write_text_format
from sspi_gui.ui.environment import check_environment

_PICTURES = [suffix for suffix in FORMATS if suffix != ".csv"]
_FORMATS_OF_ARGUMENTS = {
    "overlays": [".tex"],
    "notes": [".pdf"],
    "trials": [".csv"],
    "speed": [suffix for suffix, each in FORMATS.items() if each.is_animation],
    "step": _PICTURES,
    "steps": _PICTURES,
    "over": _PICTURES,
    "view": _PICTURES,
}


def export(
    scenario: ScenarioLike,
    output: str | os.PathLike[str],
    *,
    view: str | None = None,
    over: Over | None = None,
    beside: Iterable[str] | str = (),
    step: int | None = None,
    steps: tuple[int, int] | None = None,
    stop: int | None = None,
    size: str | tuple[int, int] | None = None,
    figure: bool = False,
    overlays: bool = False,
    notes: bool = False,
    speed: float | None = None,
    trials: int | None = None,
    policy: PolicyLike | None = None,
    adversary: str | None = None,
    seed: int | None = None,
    options: Options | None = None,
    parameters: Options | None = None,
    progress: Progress | None = None,
) -> None:
    """Writes a scenario or a talk as ``.svg``, ``.png``, ``.pdf``, ``.html``, ``.tex``, ``.gif``, ``.mp4`` or ``.csv``.

    As ``.graphml`` it writes the graph alone.
    The arguments are the flags of the command ``export``. ``steps`` is the first and the last one.
    ``progress`` is called with the fraction that is done. If it fails, an older file stays as it was.
    """
    source = load(scenario)
    path = Path(output)
    suffix = path.suffix.lower()
    if suffix == ".graphml":
        if (
            any(each is not None for each in (view, over, step, steps, size, speed, trials))
            or figure
            or overlays
            or notes
            or beside
        ):
            raise InputError("GraphML holds only the graph, so it takes no flag for pictures or draws.")
        _write_graphml(source, path, stop, Overrides(source, policy, options, adversary, seed, parameters))
        return
    pixels = picture_size(suffix, size, figure)
    given = {
        "overlays": overlays or None,
        "notes": notes or None,
        "trials": trials,
        "speed": speed,
        "step": step,
        "steps": steps,
        "view": view,
        "over": over,
    }
    for name, suffixes in _FORMATS_OF_ARGUMENTS.items():
        if given[name] is not None and suffix not in suffixes:
            raise InputError(f"--{name} is for {', '.join(suffixes)}, not for {suffix}.")
    if speed is not None and not (isinstance(speed, int | float) and 0.1 <= speed <= 100):
        raise InputError(f"{quoted(speed)} is not a speed from 0.1 to 100.")
    check_writable(path)
    overrides = Overrides(source, policy, options, adversary, seed, parameters)
    span = _span(step, steps)
    talk = source.opened.talk
    if notes and figure:
        raise InputError("--notes is for slides, not for a figure.")
    if notes and not talk:
        raise InputError("--notes is for a talk. A scenario has no notes.")
    everything = talk.stops if talk else (Stop(source.opened.scenario),)
    chosen = _chosen_stops(everything, stop, is_deck=FORMATS[suffix].is_deck and not figure)
    if figure and chosen[0].scenario:
        # A figure has no text, so its steps are those of the view.
        chosen = [replace(chosen[0], text="")]
    others = policy_names(beside)
    if others and over is None:
        raise InputError("--beside adds curves to a sweep, so it needs --over.")
    if over is not None:
        if view not in (None, SWEEP_VIEW.name):
            raise InputError(f"--over is for the view “sweep”, not for {quoted(view)}.")
        view = SWEEP_VIEW.name
        swept, values = name_and_values(over)
        chosen = [replace(each, over=sweep_text(swept, values, others)) for each in chosen]
    if len(chosen) > 1 and (view or span):
        raise InputError("A talk’s stops have their own views and steps. To change those of one, add --stop.")
    stops = [replace(each, scenario=each.scenario and overrides.apply(each.scenario)) for each in chosen]
    request = ExportRequest(
        tuple(_narrowed(each, view, span, overrides.policies) for each in stops),
        suffix,
        pixels,
        overlays,
        speed or 1.0,
        DEFAULT_TRIALS if trials is None else whole_number("trials", trials, 1),
        overrides.policies,
        talk=TalkPart(talk.title, len(talk.stops), int(stop or 1)) if talk else None,
        notes=bool(notes),
    )
    if figure:
        shows_view = view or span or chosen[0].view == SWEEP_VIEW.name
        request = request._replace(figure="view" if shows_view else "instance")
    write_request(request, path, progress)


def picture_size(suffix: str, size: str | tuple[int, int] | None, figure: bool = False) -> Size:
    """The size that was asked for, or else the format's own. Raises InputError for a bad format or size."""
    default = find_format(suffix).size
    if figure and suffix not in FIGURE_FORMATS:
        raise InputError(f"--figure is for {', '.join(FIGURE_FORMATS)}, not for {suffix}.")
    if size is None:
        return FIGURE_SIZE if figure else default
    if suffix not in _PICTURES:
        raise InputError(f"--size is for {', '.join(_PICTURES)}, not for {suffix}.")
    return Size.parse("x".join(map(str, size)) if isinstance(size, tuple | list) else str(size))


def write_request(request: ExportRequest, path: Path, progress: Progress | None = None) -> None:
    """Writes the file. If that fails, an older one stays as it was."""
    with atomic_write(path) as scratch, scratch.open("wb") as file, closing(_write(request, file)) as fractions:
        for fraction in fractions:
            if progress:
                progress(fraction)


def _write_graphml(source: Scenario, path: Path, stop: int | None, overrides: Overrides) -> None:
    from sspi_gui.files.graph_export import graphml_text

    talk = source.opened.talk
    [chosen] = _chosen_stops(talk.stops if talk else (Stop(source.opened.scenario),), stop, is_deck=False)
    if chosen.scenario is None:
        raise InputError("This stop is only text, so it has no graph. Choose another with --stop.")
    write_text(path, graphml_text(overrides.apply(chosen.scenario)))


def _write(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    if not FORMATS[request.suffix].needs_qt:
        return write_text_format(request, file, _outline_of)
    check_environment(needs_display=False)
    from sspi_gui.ui.export.writing import write

    return write(request, file)


def _outline_of(text: str) -> Outline:
    """Only a name in a script that TeX lacks makes a TikZ export import Qt."""
    check_environment(needs_display=False)
    from sspi_gui.ui.export.writing import offscreen_outline_of

    return offscreen_outline_of(text)


def _span(step: int | None, steps: tuple[int, int] | None) -> tuple[int, int] | None:
    if step is not None and steps is not None:
        raise InputError("Give “step” or “steps”, not both.")
    if steps is None:
        return None if step is None else (whole_number("step", step, 0),) * 2
    if not isinstance(steps, tuple | list) or len(steps) != 2:
        raise InputError("“steps” is the first and the last step, as in (3, 8).")
    first = whole_number("steps", steps[0], 0)
    return first, whole_number("steps", steps[1], first)


def _chosen_stops(stops: Sequence[Stop], number: int | None, *, is_deck: bool) -> Sequence[Stop]:
    if not stops:
        raise InputError("The talk has no stops.")
    if number is None:
        return stops if is_deck else stops[:1]
    if whole_number("stop", number, 1) > len(stops):
        raise InputError(f"There is no stop {number}: the last is {len(stops)}.")
    return [stops[int(number) - 1]]


def _narrowed(stop: Stop, view_name: str | None, span: tuple[int, int] | None, policies: PolicyLibrary) -> Stop:
    """With the view and the steps that were asked for."""
    if stop.scenario is None and view_name:
        raise InputError("This stop is only text, so it has no views. Choose another with --stop.")
    view = find_view(view_name or stop.view)
    if view.name != stop.view:
        stop = replace(stop, view=view.name, first=0, last=None)
    if span is None:
        return stop
    first, last = span
    count = view.step_count(view.mode.record(resolve(stop.scenario, policies))) if stop.scenario else 0
    if stop.text or stop.scenario is None:
        shown = StopSteps.of(stop, count).shown
        if missing := [step for step in span if step not in shown]:
            raise InputError(f"There is no step {missing[0]}: the stop has steps {shown[0]} to {shown[-1]}.")
        return replace(stop, excerpt=span)
    if last >= count:
        raise InputError(f"There is no step {last}: the view “{view.name}” has steps 0 to {count - 1}.")
    return replace(stop, first=first, last=last)
