"""Opens whatever a user names: a scenario file, a graph file, a talk or a built-in example."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.files.disk import read_text
from sspi_gui.files.examples import example_names, load_example
from sspi_gui.files.scenario_file import SUFFIX, scenario_from_json
from sspi_gui.files.strict_json import parse_json
from sspi_gui.files.talk_file import BUILT_IN_TALK, built_in_talk, talk_from_json
from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.talk import Talk

if TYPE_CHECKING:
    from sspi_gui.files.graphs.importing import Imported

# A key at the start of a line gives away JSON whose beginning is damaged.
_JSON = re.compile(r'^[ \t{]*"(?:format|setting|nodes)"[ \t]*:|^\{ ?"\w+": ', re.MULTILINE)
# In graph6, “[” begins a graph of 28 vertices and “{” one of 60.
_GRAPH6 = re.compile(r"\s*+(?:\[[?-~]{63}|\{[?-~]{295})(?!\S)")
_JSON_PROBE_LENGTH = 5000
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


def open_scenario(name: str | Path) -> Opened:
    """Opens a file, a built-in example or the built-in talk. A file's kind is detected from its content.

    Raises InputError with the file's name, the place and the cause.
    """
    path = Path(name)
    if str(name) in example_names() and not path.is_file():
        return Opened(load_example(str(name)))
    if str(name) == BUILT_IN_TALK and not path.is_file():
        return _opened_talk(built_in_talk(), None)
    if str(name) == path.stem and len(path.stem) < _BARE_NAME_LIMIT and not path.exists():
        raise InputError(unknown("file or example", str(name), example_names()))
    try:
        return _open_file(path)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def opening(cache: DrawCache, path: Path) -> Iterator[Opened]:
    """``open_scenario`` as a job for the worker. It yields once."""
    yield open_scenario(path)


def _open_file(path: Path) -> Opened:
    if path.suffix.lower() == ".py":
        raise InputError("This is a Python file, not a scenario. To run it as a policy, name it with --policy.")
    notes: list[str] = []
    text = read_text(path, notes)
    if not _is_meant_as_json(text, path):
        return _open_graphs(text, path, notes)
    data = parse_json(text)
    if isinstance(data, dict) and "stops" in data:
        return _opened_talk(talk_from_json(data, path.parent), path)._replace(notes=tuple(notes))
    if (graph := _node_link_part(data)) is not None:
        return _open_graphs(graph, path, notes)
    return Opened(scenario_from_json(data, path.parent), path, tuple(notes))


def _opened_talk(talk: Talk, path: Path | None) -> Opened:
    scenario = talk.scenarios[0] if talk.scenarios else empty_scenario()
    return Opened(scenario, path, talk=talk)


def _is_meant_as_json(text: str, path: Path) -> bool:
    """Whether the text should be read as JSON, even if it is damaged.

    The suffix counts here, since a scenario file damaged beyond recognition could pass for a list of edges.
    """
    has_bracket = text.lstrip()[0] in "[{" and not _GRAPH6.match(text)
    return has_bracket or bool(_JSON.search(text[:_JSON_PROBE_LENGTH])) or path.name.lower().endswith(SUFFIX)


def _node_link_part(data: Any) -> dict[str, Any] | None:
    """The node-link graph in parsed JSON. None if there is none, or if the data looks like a scenario at all."""
    if not isinstance(data, dict) or data.keys() & {"format", "setting", "policy", "adversary"}:
        return None
    graph = data["elements"] if isinstance(data.get("elements"), dict) else data
    edges = graph.get("links", graph.get("edges"))
    if not isinstance(edges, list) or any(isinstance(edge, dict) and "ends" in edge for edge in edges):
        return None
    return graph if edges or graph.keys() & {"links", "directed"} else None


def _open_graphs(content: str | dict[str, Any], path: Path, notes: list[str]) -> Opened:
    # Imported late, so that scenario files and examples open without the readers.
    from sspi_gui.files.graphs.detect import read_graphs
    from sspi_gui.files.graphs.importing import import_graphs
    from sspi_gui.files.graphs.node_link import read_node_link

    builders = read_graphs(content) if isinstance(content, str) else [read_node_link(content)]
    graphs = import_graphs(builders, path.stem.encode(errors="replace").decode(), notes)
    chosen = max(graphs, key=lambda graph: (bool(graph.scenario.edges), bool(graph.scenario.nodes)))
    messages = list(chosen.report.notes)
    if len(graphs) > 1:
        reason = "with an edge" if chosen.scenario.edges else "with a vertex: none has an edge"
        messages.insert(0, f"The file holds {len(graphs):,} graphs. Took {quoted(chosen.name)}, the first {reason}.")
    return Opened(chosen.scenario, None, tuple(messages), graphs)
