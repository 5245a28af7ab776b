"""Opens whatever a user names: a scenario file, a graph file, a talk or a built-in example."""

import re
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.files.disk import (
    GZIP_START,
    MAX_BYTES,
    MAX_TABLE_BYTES,
    WORKBOOK_STARTS,
    over_the_limit,
    read_bytes,
    text_of,
)
from sspi_gui.files.examples import example_names, load_example
from sspi_gui.files.graphs.choices import NO_CHOICES, Choices, TooLargeError
from sspi_gui.files.scenario_file import SUFFIX, scenario_from_json
from sspi_gui.files.strict_json import parse_json
from sspi_gui.files.talk_file import BUILT_IN_TALK, built_in_talk, talk_from_json
from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.layout import placed
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.talk import Talk

if TYPE_CHECKING:
    from sspi_gui.files.graphs.importing import Imported
    from sspi_gui.files.graphs.reading import TablePreview

# A key at the start of a line gives away JSON whose beginning is damaged.
_JSON = re.compile(r'^[ \t{]*"(?:format|setting|nodes)"[ \t]*:|^\{ ?"\w+": ', re.MULTILINE)
# In graph6, “[” begins a graph of 28 vertices and “{” one of 60.
_GRAPH6 = re.compile(r"\s*+(?:\[[?-~]{63}|\{[?-~]{295})(?!\S)")
_JSON_PROBE_LENGTH = 5000
_PROGRESS_STEP = 0.01
_PYTHON_EDGES = re.compile(r"\s*+[\[{]\s*+\(")
_SCENARIO_KEYS = {"format", "setting", "policy", "adversary"}
# A longer name may be too long for the file system to look up.
_BARE_NAME_LIMIT = 100


class Opened(NamedTuple):
    """What opening a file or an example gave.

    ``scenario`` is the one to show. For a talk, it is that of the first stop.
    ``path`` is set only for a scenario file or a talk file, which Save may write over.
    ``notes`` tell the user what had to be guessed or chosen.
    ``graphs`` is set only for a graph file, and holds all its graphs.
    ``talk`` is set only for a talk.
    """

    scenario: Scenario
    path: Path | None = None
    notes: tuple[str, ...] = ()
    graphs: "tuple[Imported, ...]" = ()
    talk: Talk | None = None


class Attempt(NamedTuple):
    """What came of opening a file in the window: ``opened``, or else the reason in ``refusal``.

    ``table`` is set if the file is a table, whether or not it could be read.
    ``is_too_large`` says that the choice ``top`` may help.
    """

    opened: Opened | None
    table: "TablePreview | None" = None
    refusal: str = ""
    is_too_large: bool = False


def open_scenario(
    name: str | Path, choices: Choices = NO_CHOICES, progress: Callable[[float], object] | None = None
) -> Opened:
    """Opens a file, a built-in example or the built-in talk. A file's kind is detected from its content.

    ``choices`` say how to read a graph file, and ``progress`` is called with the fraction of a table that is read.
    Raises InputError with the file's name, the place and the cause.
    """
    steps = _opening(name, choices)
    try:
        while True:
            step = next(steps)
            if progress and isinstance(step, float):
                progress(step)
    except StopIteration as end:
        opened: Opened = end.value
        return opened


def attempting(cache: DrawCache | None, name: str | Path, choices: Choices) -> Iterator[float | Attempt]:
    """``open_scenario`` as a job for the worker. It yields the fraction that is done, and at last an ``Attempt``."""
    steps = _opening(name, choices)
    table = None
    shown = 0.0
    try:
        while True:
            step = next(steps)
            if not isinstance(step, float):
                table = step
            elif step >= shown + _PROGRESS_STEP:
                shown = step
                yield step
    except StopIteration as end:
        opened: Opened = end.value
        if len(opened.graphs) == 1:
            # The preview needs positions, and finding them may take a while.
            opened = opened._replace(graphs=(replace(opened.graphs[0], scenario=placed(opened.scenario)),))
        yield Attempt(opened, table)
    except InputError as error:
        yield Attempt(None, table, str(error), isinstance(error.__cause__, TooLargeError))


def is_packed(path: Path) -> bool:
    """Whether the file is gzip or a workbook, so that its size says little about how long it takes to read."""
    with path.open("rb") as file:
        return file.read(4).startswith((GZIP_START, *WORKBOOK_STARTS))


def _opening(name: str | Path, choices: Choices) -> "Generator[float | TablePreview, None, Opened]":
    path = Path(name)
    if str(name) in example_names() and not path.is_file():
        opened = Opened(load_example(str(name)))
    elif str(name) == BUILT_IN_TALK and not path.is_file():
        opened = _opened_talk(built_in_talk(), None)
    elif str(name) == path.stem and len(path.stem) < _BARE_NAME_LIMIT and not path.exists():
        raise InputError(unknown("file or example", str(name), example_names()))
    else:
        try:
            opened = yield from _open_file(path, choices)
        except InputError as error:
            raise InputError(f"{path}: {error}") from error
    if choices != NO_CHOICES and not opened.graphs:
        raise InputError(f"{name} is a scenario already. Open it as it is.")
    return opened


def _open_file(path: Path, choices: Choices) -> "Generator[float | TablePreview, None, Opened]":
    if path.suffix.lower() == ".py":
        raise InputError("This is a Python file, not a scenario. To run it as a policy, name it with --policy.")
    notes: list[str] = []
    content = read_bytes(path, MAX_TABLE_BYTES)
    if content.startswith(WORKBOOK_STARTS):
        return (yield from _open_graphs(content, path, choices, notes))
    size = len(content)
    text = text_of(content, notes)
    del content
    if choices.skip or not _is_meant_as_json(text, path):
        return (yield from _open_graphs(text, path, choices, notes))
    if size > MAX_BYTES:
        raise over_the_limit(MAX_BYTES)
    if _PYTHON_EDGES.match(text):
        raise InputError("This is a Python list of edges, as Sage prints it. Write one edge a line, as in “0 1”.")
    data = parse_json(text)
    # Save writes plain text, which must not take the place of a gzip file.
    saved_path = None if path.suffix.lower() == ".gz" else path
    if isinstance(data, dict) and "stops" in data:
        return _opened_talk(talk_from_json(data, path.parent), saved_path)._replace(notes=tuple(notes))
    if (graph := _node_link_part(data)) is not None:
        return (yield from _open_graphs(graph, path, choices, notes))
    is_foreign = not isinstance(data, dict) or not data.keys() & {*_SCENARIO_KEYS, "nodes", "edges"}
    if is_foreign and not path.name.lower().endswith(SUFFIX):
        raise InputError("This JSON is neither a scenario, a talk nor a graph with “nodes” and “links” or “edges”.")
    return Opened(scenario_from_json(data, path.parent), saved_path, tuple(notes))


def _opened_talk(talk: Talk, path: Path | None) -> Opened:
    scenario = talk.scenarios[0] if talk.scenarios else empty_scenario()
    return Opened(scenario, path, talk=talk)


def _is_meant_as_json(text: str, path: Path) -> bool:
    """Whether the text should be read as JSON, even if it is damaged.

    The suffix counts here, since a scenario file damaged beyond recognition could pass for a list of edges.
    """
    has_bracket = bool(re.match(r"\s*+[\[{]", text)) and not _GRAPH6.match(text)
    return has_bracket or bool(_JSON.search(text[:_JSON_PROBE_LENGTH])) or path.name.lower().endswith(SUFFIX)


def _node_link_part(data: Any) -> dict[str, Any] | None:
    """The node-link graph in parsed JSON. None if there is none, or if the data looks like a scenario at all."""
    if not isinstance(data, dict) or data.keys() & _SCENARIO_KEYS:
        return None
    graph = data["elements"] if isinstance(data.get("elements"), dict) else data
    edges = graph.get("links", graph.get("edges"))
    if not isinstance(edges, list) or any(isinstance(edge, dict) and "ends" in edge for edge in edges):
        return None
    return graph if edges or graph.keys() & {"links", "directed"} else None


def _open_graphs(
    content: bytes | str | dict[str, Any], path: Path, choices: Choices, notes: list[str]
) -> "Generator[float | TablePreview, None, Opened]":
    # Imported late, so that scenario files and examples open without the readers.
    from sspi_gui.files.graphs.reading import read_graphs

    name = Path(path.name.removesuffix(".gz")).stem.encode(errors="replace").decode()
    graphs = yield from read_graphs(content, choices, name, notes)
    chosen = max(graphs, key=lambda graph: (bool(graph.scenario.edges), bool(graph.scenario.nodes)))
    messages = list(chosen.report.notes)
    if len(graphs) > 1:
        reason = "with an edge" if chosen.scenario.edges else "with a vertex: none has an edge"
        messages.insert(0, f"The file holds {len(graphs):,} graphs. Took {quoted(chosen.name)}, the first {reason}.")
    return Opened(chosen.scenario, None, tuple(messages), graphs)
