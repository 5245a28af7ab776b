"""Opens whatever a user names: a scenario file or a built-in example."""

from pathlib import Path
from typing import NamedTuple

from sspi_gui.files.disk import read_text
from sspi_gui.files.examples import example_names, load_example
from sspi_gui.files.scenario_file import scenario_from_json
from sspi_gui.files.strict_json import parse_json
from sspi_gui.model.errors import InputError, unknown
from sspi_gui.model.scenario import Scenario


class Opened(NamedTuple):
    """``path`` is set only for a scenario file, which Save may write over."""

    scenario: Scenario
    path: Path | None = None
    notes: tuple[str, ...] = ()


def open_scenario(name: str | Path) -> Opened:
    """Raises InputError with the file's name, the place and the cause."""
    path = Path(name)
    if str(name) in example_names() and not path.is_file():
        return Opened(load_example(str(name)))
    if str(name) == path.stem and len(path.stem) < 100 and not path.exists():
        raise InputError(unknown("file or example", str(name), example_names()))
    notes: list[str] = []
    try:
        scenario = scenario_from_json(parse_json(read_text(path, notes)))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return Opened(scenario, path, tuple(notes))
