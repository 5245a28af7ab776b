"""Talk files, ``NAME.sspi-talk.json``. Each stop holds its scenario and pictures, so the file stands alone."""

import base64
from functools import cache
from pathlib import Path
from typing import Annotated, Any

import msgspec

from sspi_gui.analysis.views import find_view
from sspi_gui.files.resources import resource
from sspi_gui.files.scenario_file import scenario_from_json, scenario_to_json
from sspi_gui.files.strict_json import check_format, convert, parse_json, pretty_json
from sspi_gui.model.dollars import as_plain_text, has_formulas, literal
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.sweep_values import parse_sweep
from sspi_gui.model.talk import Stop, Talk

TALK_FORMAT = 2
TALK_SUFFIX = ".sspi-talk.json"
BUILT_IN_TALK = "talk"

_Step = Annotated[int, msgspec.Meta(ge=0)]


class _Stop(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True, kw_only=True):
    headline: str = ""
    notes: str = ""
    view: str = "stage"
    first: _Step = 0
    last: _Step | None = None
    over: str = ""
    pseudocode: bool = False
    text: str | None = None
    scenario: Any = None
    pictures: dict[str, str] = {}


class _File(msgspec.Struct, forbid_unknown_fields=True, kw_only=True):
    format: int
    title: str = ""
    stops: list[_Stop]


def talk_from_json(data: Any, folder: Path | None = None) -> Talk:
    """Reads the parsed content of a talk file that lies in ``folder``, or raises InputError."""
    check_format(data, "format", TALK_FORMAT)
    file = convert(data, _File)
    stops = []
    for number, entry in enumerate(file.stops, start=1):
        try:
            stops.append(_read_stop(entry, file.format, folder))
        except InputError as error:
            raise InputError(f"Stop {number}: {error}") from error
    return Talk(file.title, tuple(stops))


def talk_text(talk: Talk, folder: Path | None = None) -> str:
    """The text of a talk file that will lie in ``folder``. It has format 1 unless a stop needs more."""
    version = 2 if any(map(_needs_format_2, talk.stops)) else 1
    stops = [
        _Stop(
            headline=as_plain_text(stop.headline) if version == 1 else stop.headline,
            notes=as_plain_text(stop.notes) if version == 1 else stop.notes,
            view=stop.view,
            first=stop.first,
            last=stop.last,
            over=stop.over,
            pseudocode=stop.pseudocode,
            text=stop.text if stop.text or stop.scenario is None else None,
            scenario=None if stop.scenario is None else scenario_to_json(stop.scenario, folder),
            pictures={name: base64.b64encode(content).decode() for name, content in stop.pictures},
        )
        for stop in talk.stops
    ]
    return pretty_json({"format": version, "title": talk.title, "stops": stops})


def built_in_talk() -> Talk:
    """The talk on the paper that ships with the program."""
    return _shipped_talk("paper")


def guided_tour() -> Talk:
    """A few stops about using the window."""
    return _shipped_talk("tour")


@cache
def _shipped_talk(name: str) -> Talk:
    text = resource("talks", name + TALK_SUFFIX).read_text(encoding="utf-8")
    return talk_from_json(parse_json(text))


def _needs_format_2(stop: Stop) -> bool:
    has_new_keys = stop.scenario is None or stop.text or stop.pictures or stop.pseudocode
    return bool(has_new_keys) or has_formulas(stop.headline) or has_formulas(stop.notes)


def _read_stop(entry: _Stop, version: int, folder: Path | None) -> Stop:
    find_view(entry.view)
    if entry.last is not None and entry.last < entry.first:
        raise InputError(f"Its last step, {entry.last}, comes before its first, {entry.first}.")
    if entry.over:
        parse_sweep(entry.over)
    if version == 1 and (entry.text is not None or entry.pictures or entry.pseudocode):
        raise InputError('“text”, “pictures” and “pseudocode” need "format": 2 at the top of the talk.')
    if entry.scenario is None and entry.text is None:
        raise InputError("The key “scenario” is missing." if version == 1 else "It needs “scenario”, “text” or both.")
    if entry.scenario is None and (entry.pseudocode or entry.over or entry.view != "stage"):
        raise InputError("“view”, “over” and “pseudocode” need a “scenario”.")
    return Stop(
        None if entry.scenario is None else scenario_from_json(entry.scenario, folder),
        entry.view,
        entry.first,
        entry.last,
        literal(entry.headline) if version == 1 else entry.headline,
        literal(entry.notes) if version == 1 else entry.notes,
        entry.over,
        entry.text or "",
        tuple((name, _decoded(name, code)) for name, code in entry.pictures.items()),
        entry.pseudocode,
    )


def _decoded(name: str, code: str) -> bytes:
    try:
        return base64.b64decode("".join(code.split()), validate=True)
    except ValueError as error:
        raise InputError(f"The picture {quoted(name)} is not in base64.") from error
