"""Turns the graphs read from a file into scenarios, each with a report of what was read, merged and dropped."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any

from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.files.graphs.builder import EDGE_LIMIT, NODE_LIMIT, EdgeRecord, GraphBuilder
from sspi_gui.files.graphs.choices import Choices
from sspi_gui.files.graphs.top import keep_top
from sspi_gui.files.graphs.vertices import infer_sides, nodes_of, sides_of, unique_names
from sspi_gui.files.graphs.weights import distributions_of, pooled_records
from sspi_gui.model.conversion import converted
from sspi_gui.model.distributions import DISTRIBUTIONS
from sspi_gui.model.distributions.base import LARGEST_VALUE, Distribution
from sspi_gui.model.distributions.uniform import DEFAULT
from sspi_gui.model.errors import InputError, unknown
from sspi_gui.model.numbers import counted
from sspi_gui.model.rounding import with_distinct_floats
from sspi_gui.model.scenario import MAX_EDGES, MAX_NODES, Edge, Scenario
from sspi_gui.model.validation import validated

SPREADS = ("constant", "uniform", "exponential")

# A catalogue can hold millions of graphs, and a few bytes of sparse6 can stand for 2,000 vertices.
_MAX_GRAPHS = 1_000
_MAX_ELEMENTS_IN_ALL = 100_000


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
    """One graph of a file, as a scenario and a report.

    ``has_weights`` says that numeric weights became constants.
    ``has_repeats`` says that some pair has records with different values.
    """

    name: str
    scenario: Scenario
    report: Report
    has_weights: bool
    has_repeats: bool


def import_graphs(
    builders: Iterable[GraphBuilder], choices: Choices, file_name: str, notes: list[str]
) -> tuple[Imported, ...]:
    """Turns the graphs of one file into named scenarios. Raises InputError if none has a vertex.

    ``notes`` are about the whole file, and go into every report.
    """
    graphs: list[Imported] = []
    elements = 0
    for builder in builders:
        if len(graphs) == _MAX_GRAPHS or elements > _MAX_ELEMENTS_IN_ALL:
            notes = [*notes, f"Only the first {len(graphs):,} graphs were read. Split the file to reach the others."]
            break
        elements += len(builder.vertices) + len(builder.links)
        graphs.append(_imported(builder, choices))
    if not any(graph.scenario.nodes for graph in graphs):
        raise InputError("The file holds no graph with a vertex.")
    for index, graph in enumerate(graphs):
        name = graph.name or (file_name if len(graphs) == 1 else f"{file_name} {index + 1}")
        report = replace(graph.report, notes=(*notes, *graph.report.notes))
        graphs[index] = replace(graph, name=name, scenario=replace(graph.scenario, title=name), report=report)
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


def _imported(builder: GraphBuilder, choices: Choices) -> Imported:
    infer_sides(builder, choices)
    if builder.choices.top:
        keep_top(builder, builder.choices.top)
    if len(builder.vertices) > MAX_NODES:
        raise builder.over_limit(NODE_LIMIT, choices.top)
    notes = list(builder.notes)
    if builder.directed:
        notes.append("The direction of the edges was dropped.")
    sides = sides_of(builder, notes)
    nodes = nodes_of(builder, sides, notes)
    has_budgets = any(node.budget is not None for node in nodes.values())
    links = pooled_records(builder, notes) if choices.repeats == "empirical" else list(builder.links.values())
    values = distributions_of(links, notes, may_drop=not has_budgets)
    kept: dict[tuple[object, ...], tuple[EdgeRecord, Distribution]] = {}
    for link in links:
        value = values.get(link.weight, DEFAULT)
        # Weights that were dropped still tell parallel edges apart.
        identity = link._replace(weight=str(value)).identity if values else link.identity
        kept.setdefault(identity, (link, value))
    if len(kept) > MAX_EDGES:
        raise builder.over_limit(EDGE_LIMIT, choices.top)
    ends = [(nodes[link.ends[0]].id, nodes[link.ends[1]].id) for link, _ in kept.values()]
    names = unique_names([link.name or "-".join(pair) for (link, _), pair in zip(kept.values(), ends, strict=True)])
    edges = tuple(
        Edge(name, pair, distribution=value) for name, pair, (_, value) in zip(names, ends, kept.values(), strict=True)
    )
    empty = empty_scenario(("auction" if has_budgets else "bipartite") if sides else "matching")
    scenario = validated(with_distinct_floats(replace(empty, nodes=tuple(nodes.values()), edges=edges)))
    scenario = _in_setting(scenario, choices.setting or empty.setting.name, bool(values), notes)
    pairs = set(map(frozenset, ends))
    has_weights = bool(values) and any(isinstance(link.weight, float) for link in links)
    has_repeats = has_weights and len({(frozenset(edge.ends), edge.distribution) for edge in edges}) > len(pairs)
    if len(ends) > len(pairs):
        offer = " Use --repeats empirical to make one edge of each pair, with its values as a distribution."
        parallel = counted(len(ends) - len(pairs), "record")
        notes.append(f"Kept as parallel to another edge: {parallel}.{offer if has_repeats else ''}")
    merged = builder.records - builder.self_loops - len(edges)
    if merged and choices.repeats == "empirical":
        notes.append(f"Merged into their pair's empirical distribution: {counted(merged, 'record')}.")
    elif merged:
        notes.append(f"Merged into an edge with the same ends and weight: {counted(merged, 'record')}.")
    if builder.self_loops:
        notes.append(f"Dropped: {counted(builder.self_loops, 'self-loop')}.")
    report = Report(builder.format, len(nodes), len(edges), builder.records, merged, builder.self_loops, tuple(notes))
    has_weights = has_weights and scenario.setting.elements == "edges"
    return Imported(" ".join(builder.name.split()), scenario, report, has_weights, has_repeats)


def _in_setting(scenario: Scenario, name: str, has_values: bool, notes: list[str]) -> Scenario:
    """The scenario in the chosen setting."""
    empty = empty_scenario(name)
    setting = empty.setting
    if setting != scenario.setting:
        scenario = validated(converted(scenario, setting, empty.policy))
    if has_values and setting.elements != "edges":
        notes.append(f"In {name}, each {setting.element_noun} has one value. It got that of its first edge.")
    unlimited = sum(1 for node in scenario.nodes if node.side == "buyer" and node.budget is None)
    if setting.has_budgets and unlimited:
        notes.append(f"{counted(unlimited, 'buyer')} had no budget, and so no limit.")
    if not setting.has_budgets and any(node.budget is not None for node in scenario.nodes):
        notes.append(f"The budgets have no effect in {name}. Use --setting auction to apply them.")
    return scenario
