"""Talk files, ``NAME.sspi-talk.json``. Each stop holds its whole scenario, so the file stands alone."""

from functools import cache
from pathlib import Path
from typing import Annotated, Any

import msgspec

from sspi_gui.analysis.views import find_view
from sspi_gui.files.resources import resource
from sspi_gui.files.scenario_file import scenario_from_json, scenario_to_json
from sspi_gui.files.strict_json import check_format, convert, parse_json, pretty_json
from sspi_gui.model.errors import InputError
from sspi_gui.model.sweep_values import parse_sweep
from sspi_gui.model.talk import Stop, Talk

TALK_FORMAT = 1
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
    scenario: Any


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
            find_view(entry.view)
            if entry.last is not None and entry.last < entry.first:
                raise InputError(f"Its last step, {entry.last}, comes before its first, {entry.first}.")
            if entry.over:
                parse_sweep(entry.over)
            scenario = scenario_from_json(entry.scenario, folder)
        except InputError as error:
            raise InputError(f"Stop {number}: {error}") from error
        stops.append(Stop(scenario, entry.view, entry.first, entry.last, entry.headline, entry.notes, entry.over))
    return Talk(file.title, tuple(stops))


def talk_text(talk: Talk, folder: Path | None = None) -> str:
    """The text of a talk file that will lie in ``folder``."""
    stops = [
        _Stop(
            headline=stop.headline,
            notes=stop.notes,
            view=stop.view,
            first=stop.first,
            last=stop.last,
            over=stop.over,
            scenario=scenario_to_json(stop.scenario, folder),
        )
        for stop in talk.stops
    ]
    return pretty_json({"format": TALK_FORMAT, "title": talk.title, "stops": stops})


@cache
def built_in_talk() -> Talk:
    """The talk on the paper that ships with the program."""
    text = resource("talks", "paper" + TALK_SUFFIX).read_text(encoding="utf-8")
    return talk_from_json(parse_json(text))
