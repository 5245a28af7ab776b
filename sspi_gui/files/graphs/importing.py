"""Turns the graphs read from a file into scenarios, each with a report of what was read, merged and dropped."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any

from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.files.graphs.builder import EdgeRecord, GraphBuilder
from sspi_gui.model.distribution_text import parse_distribution
from sspi_gui.model.distributions import DISTRIBUTIONS
from sspi_gui.model.distributions.base import LARGEST_VALUE, Distribution
from sspi_gui.model.distributions.constant import Constant
from sspi_gui.model.distributions.uniform import DEFAULT
from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.numbers import counted
from sspi_gui.model.rounding import with_distinct_floats
from sspi_gui.model.rule import Side
from sspi_gui.model.scenario import Edge, Node, Scenario
from sspi_gui.model.validation import validated

SPREADS = ("constant", "uniform", "exponential")

# A catalogue can hold millions of graphs, and a few bytes of sparse6 can stand for 2,000 vertices.
_MAX_GRAPHS = 1_000
_MAX_ELEMENTS_IN_ALL = 100_000
_SIDES: dict[str, Side] = {
    **dict.fromkeys(("buyer", "0", "0.0", "false"), "buyer"),
    **dict.fromkeys(("item", "1", "1.0", "true"), "item"),
}


@dataclass(frozen=True, slots=True)
class Report:
    """What was read from a file for one graph, and what was merged or dropped.

    ``records`` counts the mentions of edges, and equals ``edges`` + ``merged`` + ``self_loops``.
    """

    format: str
    nodes: int
    edges: int
    records: int
    merged: int
    self_loops: int
    notes: tuple[str, ...] = ()

    def as_json(self) -> dict[str, Any]:
        """The fields, as values that JSON can hold."""
        return asdict(self) | {"notes": list(self.notes)}

    def lines(self) -> list[str]:
        """The report as sentences: the counts first, then the notes."""
        return [
            f"Read as {self.format}: {counted(self.nodes, 'vertex', 'vertices')} and {counted(self.edges, 'edge')}.",
            f"{counted(self.records, 'record')}: {self.edges:,} kept, {self.merged:,} merged, "
            f"{counted(self.self_loops, 'self-loop')} dropped.",
            *self.notes,
        ]


@dataclass(frozen=True, slots=True)
class Imported:
    """One graph of a file, as a scenario and a report. ``has_weights`` says that numeric weights became constants."""

    name: str
    scenario: Scenario
    report: Report
    has_weights: bool


def import_graphs(builders: Iterable[GraphBuilder], file_name: str, notes: list[str]) -> tuple[Imported, ...]:
    """Turns the graphs of one file into named scenarios. Raises InputError if none has a vertex.

    ``notes`` are about the whole file, and go into every report.
    """
    graphs: list[Imported] = []
    elements = 0
    for builder in builders:
        if len(graphs) == _MAX_GRAPHS or elements > _MAX_ELEMENTS_IN_ALL:
            notes = [*notes, f"Only the first {len(graphs):,} graphs were read. Split the file to reach the others."]
            break
        graphs.append(_imported(builder))
        elements += len(builder.vertices) + len(builder.links)
    if not any(graph.scenario.nodes for graph in graphs):
        raise InputError("The file holds no graph with a vertex.")
    for index, graph in enumerate(graphs):
        name = graph.name or (file_name if len(graphs) == 1 else f"{file_name} {index + 1}")
        report = replace(graph.report, notes=(*notes, *graph.report.notes))
        graphs[index] = Imported(name, replace(graph.scenario, title=name), report, graph.has_weights)
    return tuple(graphs)


def with_spread(scenario: Scenario, kind: str) -> Scenario:
    """Turns each edge's constant w into a distribution with mean w. A weight of 0 stays as it is."""
    if kind not in SPREADS:
        raise InputError(unknown("spread", kind, SPREADS))

    def spread(edge: Edge) -> Edge:
        if kind == "constant" or edge.distribution.kind != "constant":
            return edge
        weight = edge.distribution.parameters[0]
        if not weight:
            return edge
        parameters = (0, min(2 * weight, LARGEST_VALUE)) if kind == "uniform" else (weight,)
        return replace(edge, distribution=DISTRIBUTIONS[kind](parameters))

    return replace(scenario, edges=tuple(map(spread, scenario.edges)))


def _imported(builder: GraphBuilder) -> Imported:
    notes = list(builder.notes)
    if builder.directed:
        notes.append("The direction of the edges was dropped.")
    sides = _sides(builder, notes)
    nodes = _nodes(builder, sides, notes)
    values = _distributions(list(builder.links.values()), notes)
    kept: dict[tuple[object, ...], tuple[EdgeRecord, Distribution]] = {}
    for link in builder.links.values():
        value = values.get(link.weight, DEFAULT)
        # Weights that were dropped still tell parallel edges apart.
        identity = link._replace(weight=str(value)).identity if values else link.identity
        kept.setdefault(identity, (link, value))
    ends = [(nodes[link.ends[0]].id, nodes[link.ends[1]].id) for link, _ in kept.values()]
    names = _unique([link.name or "-".join(pair) for (link, _), pair in zip(kept.values(), ends, strict=True)])
    edges = tuple(
        Edge(name, pair, distribution=value) for name, pair, (_, value) in zip(names, ends, kept.values(), strict=True)
    )
    empty = empty_scenario("bipartite" if sides else "matching")
    scenario = validated(with_distinct_floats(replace(empty, nodes=tuple(nodes.values()), edges=edges)))
    parallel = len(ends) - len(set(map(frozenset, ends)))
    if parallel:
        notes.append(f"Kept as parallel to another edge: {counted(parallel, 'record')}.")
    merged = builder.records - builder.self_loops - len(edges)
    if merged:
        notes.append(f"Merged into an edge with the same ends and weight: {counted(merged, 'record')}.")
    if builder.self_loops:
        notes.append(f"Dropped: {counted(builder.self_loops, 'self-loop')}.")
    report = Report(builder.format, len(nodes), len(edges), builder.records, merged, builder.self_loops, tuple(notes))
    has_weights = bool(values) and any(isinstance(link.weight, float) for link in builder.links.values())
    return Imported(" ".join(builder.name.split()), scenario, report, has_weights)


def _sides(builder: GraphBuilder, notes: list[str]) -> dict[str, Side]:
    """The side of each vertex. Empty unless every vertex has a side and every edge crosses."""
    modes = {key: _SIDES.get((vertex.mode or "").lower()) for key, vertex in builder.vertices.items()}
    sides = {key: side for key, side in modes.items() if side}
    if len(sides) < len(modes) or len(set(sides.values())) < 2:
        return {}
    for link in builder.links.values():
        if sides[link.ends[0]] == sides[link.ends[1]]:
            notes.append(f"{link.place}: an edge stays within one of the two sides, so the sides were dropped.")
            return {}
    sizes = Counter(sides.values())
    notes.append(f"The graph has two sides: {counted(sizes['buyer'], 'buyer')} and {counted(sizes['item'], 'item')}.")
    return sides


def _nodes(builder: GraphBuilder, sides: dict[str, Side], notes: list[str]) -> dict[str, Node]:
    labels = [" ".join(vertex.label.split()) or key.strip() or "?" for key, vertex in builder.vertices.items()]
    names = _unique(labels)
    renamed = [name for name, label in zip(names, labels, strict=True) if name != label]
    if renamed:
        notes.append(f"{counted(len(renamed), 'repeated label')} got a number, as in {quoted(renamed[0])}.")
    # networkx writes 0 0 into a Pajek file for each vertex that has no position.
    has_layout = len(names) == 1 or any(vertex.x or vertex.y for vertex in builder.vertices.values())
    unplaced = sum(1 for vertex in builder.vertices.values() if vertex.x is None)
    if has_layout and 0 < unplaced < len(names):
        notes.append(f"{counted(unplaced, 'vertex', 'vertices')} had no usable position.")
    nodes = {}
    for name, (key, vertex) in zip(names, builder.vertices.items(), strict=True):
        try:
            value = parse_distribution(vertex.value) if vertex.value else DEFAULT
        except InputError as error:
            raise InputError(f"Node {quoted(name)}: {error}") from error
        x = vertex.x if has_layout else None
        y = vertex.y if has_layout else None
        nodes[key] = Node(name, x, y, sides.get(key), distribution=value)
    return nodes


def _distributions(links: list[EdgeRecord], notes: list[str]) -> dict[float | str | None, Distribution]:
    """The distribution for each weight. Empty if there are no weights, or if one of them cannot be used."""
    values: dict[float | str | None, Distribution] = {}
    for link in links:
        if link.weight is None or link.weight in values:
            continue
        try:
            if isinstance(link.weight, str):
                values[link.weight] = parse_distribution(link.weight)
            else:
                values[link.weight] = Constant((float(link.weight),))
        except InputError as error:
            is_word = isinstance(link.weight, str) and "(" not in link.weight
            cause = f"{quoted(link.weight)} is not a number." if is_word else error
            notes.append(f"The graph came in without its weights. {link.place}: {cause}")
            return {}
    if not values:
        return {}
    missing = sum(1 for link in links if link.weight is None)
    if missing:
        values[None] = DEFAULT if any(isinstance(weight, str) for weight in values) else Constant((1,))
        notes.append(f"{counted(missing, 'edge')} had no weight and got {values[None]}.")
    return values


def _unique(wanted: list[str]) -> list[str]:
    """Numbers repeats as ``free_id`` does, but in linear time, and without taking a name that comes later."""
    taken = set(wanted)
    last_number: dict[str, int] = {}

    def names() -> Iterator[str]:
        for name in wanted:
            number = last_number.get(name, 0) + 1
            while number > 1 and f"{name}#{number}" in taken:
                number += 1
            last_number[name] = number
            yield name if number == 1 else f"{name}#{number}"

    return list(names())
