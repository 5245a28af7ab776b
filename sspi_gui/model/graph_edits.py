"""Edits of the graph itself. One that would break a rule raises InputError with the reason."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import count
from string import ascii_uppercase

from sspi_gui.model.conversion import with_sides
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.distributions.uniform import DEFAULT
from sspi_gui.model.edits import change_each
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.rule import Side
from sspi_gui.model.scenario import Edge, Node, Ref, Scenario, free_id
from sspi_gui.model.validation import check_size, edge_error, validated

OTHER_SIDE: dict[Side | None, Side | None] = {"buyer": "item", "item": "buyer", None: None}
# A longer id, unlike A or B2, is taken to be a word that the user chose.
_MAX_AUTOMATIC_ID_LENGTH = 2


def node_names(side: Side | None = None) -> Iterator[str]:
    """Endless names for new nodes: A, B, …, Z, A2, B2, …; in lower case for items."""
    letters = ascii_uppercase.lower() if side == "item" else ascii_uppercase
    yield from letters
    for number in count(2):
        for letter in letters:
            yield f"{letter}{number}"


def edge_name(first: str, second: str) -> str:
    """The default id of an edge between two nodes: ``AB`` for single letters, and otherwise ``A2-B``."""
    return first + second if len(first) == len(second) == 1 else f"{first}-{second}"


def add_node(scenario: Scenario, x: float, y: float, side: Side | None = None) -> Scenario:
    """Appends a node at (x, y). If it carries a value, it takes the distribution of the last element."""
    check_size(len(scenario.nodes) + 1, len(scenario.edges))
    used = {node.id for node in scenario.nodes}
    # Beside the copies A1, A2, …, neither A nor a later A3 is free.
    repeated = [rule for rule in scenario.rules if rule.kind == "node" and rule.repeat]
    used.update(rule.name.partition("{")[0] for rule in repeated)
    free = (name for name in node_names(side) if name not in used)
    name = next(name for name in free if not any(rule.may_name(name) for rule in repeated))
    value = DEFAULT if scenario.setting.elements == "edges" or side == "item" else _last_distribution(scenario)
    return replace(scenario, nodes=(*scenario.nodes, Node(name, x, y, side, distribution=value)))


def add_edge(scenario: Scenario, first: str, second: str) -> Scenario:
    """Appends an edge between two nodes. If it carries a value, it takes the distribution of the last element."""
    check_size(len(scenario.nodes), len(scenario.edges) + 1)
    nodes = {node.id: node for node in scenario.nodes}
    if reason := edge_error(scenario.setting, nodes[first], nodes[second]):
        raise InputError(reason)
    if scenario.setting.two_sided and nodes[first].side == "item":
        first, second = second, first
    name = free_id(edge_name(first, second), {edge.id for edge in scenario.edges})
    value = _last_distribution(scenario) if scenario.setting.elements == "edges" else DEFAULT
    return replace(scenario, edges=(*scenario.edges, Edge(name, (first, second), distribution=value)))


def add_edge_to_new_node(scenario: Scenario, name: str, x: float, y: float) -> Scenario:
    """Appends a node at (x, y), and an edge to it from the named node."""
    source = next(node for node in scenario.nodes if node.id == name)
    grown = add_node(scenario, x, y, OTHER_SIDE[source.side] if scenario.setting.two_sided else None)
    return add_edge(grown, name, grown.nodes[-1].id)


def delete(scenario: Scenario, refs: Collection[Ref]) -> Scenario:
    """Removes nodes and edges. A node takes its edges with it."""
    nodes = tuple(node for node in scenario.nodes if node.ref not in refs)
    kept = {node.id for node in nodes}
    edges = tuple(edge for edge in scenario.edges if edge.ref not in refs and kept.issuperset(edge.ends))
    return with_known_arrivals(replace(scenario, nodes=nodes, edges=edges))


def rename(scenario: Scenario, names: Mapping[Ref, str]) -> Scenario:
    """Gives nodes and edges new ids. An edge that is named after its ends follows their new names."""
    cleaned = {ref: " ".join(name.split()) for ref, name in names.items()}
    for ref, name in cleaned.items():
        if not name:
            raise InputError(f"{quoted(ref.id)} needs a name that is not empty.")
    nodes = {node.id: cleaned.get(node.ref, node.id) for node in scenario.nodes}
    edges = {edge.id: cleaned.get(edge.ref, edge.id) for edge in scenario.edges}
    used = set(edges.values())
    for edge in scenario.edges:
        ends = (nodes[edge.ends[0]], nodes[edge.ends[1]])
        if ends != edge.ends and edges[edge.id] == edge.id and _is_named_after_ends(edge):
            edges[edge.id] = free_id(edge_name(*ends), used)
            used.add(edges[edge.id])
    return validated(with_ids(scenario, nodes, edges))


def swap_sides(scenario: Scenario, names: Collection[str]) -> Scenario:
    """Turns buyers into items and items into buyers, in every component that holds one of the nodes."""
    neighbours: dict[str, list[str]] = {node.id: [] for node in scenario.nodes}
    for first, second in (edge.ends for edge in scenario.edges):
        neighbours[first].append(second)
        neighbours[second].append(first)
    reached = set(names)
    queue = list(names)
    for name in queue:
        queue += set(neighbours[name]) - reached
        reached.update(neighbours[name])
    swapped = {node.ref: {"side": OTHER_SIDE[node.side]} for node in scenario.nodes if node.id in reached}
    return with_known_arrivals(change_each(scenario, swapped))


def extract(scenario: Scenario, refs: Collection[Ref]) -> Scenario:
    """The part that Copy takes: the chosen nodes with the edges among them, and the chosen edges with their ends."""
    chosen = {ref.id for ref in refs if ref.kind == "node"}
    edges = tuple(edge for edge in scenario.edges if edge.ref in refs or chosen.issuperset(edge.ends))
    chosen.update(end for edge in edges for end in edge.ends)
    nodes = tuple(node for node in scenario.nodes if node.id in chosen)
    return without_rules(Scenario(scenario.setting, scenario.policy, nodes, edges, scenario.order))


def paste(scenario: Scenario, part: Scenario, shift: float) -> Scenario:
    """Adds the part, moved right and down by ``shift``, with new names where its own are in use."""
    check_size(len(scenario.nodes) + len(part.nodes), len(scenario.edges) + len(part.edges))
    if scenario.setting.two_sided:
        part = with_sides(part)
    present = {node.id for node in scenario.nodes}
    used = present | {node.id for node in part.nodes}
    fresh = {side: (name for name in node_names(side) if name not in used) for side in OTHER_SIDE}
    nodes = {}
    edges = {}
    for node in part.nodes:
        if node.id not in present:
            nodes[node.id] = node.id
        elif len(node.id) > _MAX_AUTOMATIC_ID_LENGTH:
            nodes[node.id] = free_id(node.id, used)
        else:
            nodes[node.id] = next(fresh[node.side])
        used.add(nodes[node.id])
    taken = {edge.id for edge in scenario.edges}
    for edge in part.edges:
        wanted = edge_name(nodes[edge.ends[0]], nodes[edge.ends[1]]) if _is_named_after_ends(edge) else edge.id
        edges[edge.id] = free_id(wanted, taken)
        taken.add(edges[edge.id])
    known = dict(scenario.parameters)
    parameters = scenario.parameters + tuple(each for each in part.parameters if each[0] not in known)
    part = with_ids(without_rules(part), nodes, edges)
    moved = tuple(replace(node, x=(node.x or 0) + shift, y=(node.y or 0) + shift) for node in part.nodes)
    order = scenario.order
    # A family's order is left alone: it may name absent copies, or leave copies to their rules.
    if part.setting.arrivals == scenario.setting.arrivals and not any(rule.repeat for rule in scenario.rules):
        order = scenario.arrival_order + part.arrival_order
    grown = replace(scenario, nodes=scenario.nodes + moved, edges=scenario.edges + part.edges)
    return replace(grown, order=order, parameters=parameters)


def with_known_arrivals(scenario: Scenario) -> Scenario:
    """Drops from the orders whatever no longer arrives."""
    return _with_orders(scenario, {arrival.id: arrival.id for arrival in scenario.arrivals})


def without_rules(scenario: Scenario) -> Scenario:
    """The scenario's nodes and edges as they are now, no longer tied to rules or parameters."""
    order = scenario.arrival_order if any(each.arrives for each in scenario.arrivals) else scenario.order
    nodes = tuple(replace(node, origin=None, arrives=0) for node in scenario.nodes)
    edges = tuple(replace(edge, origin=None, arrives=0) for edge in scenario.edges)
    return with_known_arrivals(replace(scenario, nodes=nodes, edges=edges, order=order, parameters=(), rules=()))


def _with_orders(scenario: Scenario, names: Mapping[str, str]) -> Scenario:
    def mapped(order: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(names.get(name, name) for name in order if name in names or scenario.is_possible_copy(name))

    return replace(
        scenario, order=mapped(scenario.order), orders=tuple((key, mapped(each)) for key, each in scenario.orders)
    )


def with_ids(scenario: Scenario, nodes: Mapping[str, str], edges: Mapping[str, str]) -> Scenario:
    """Gives every node and every edge the id that its old one maps to."""
    result = replace(
        scenario,
        nodes=tuple(replace(node, id=nodes[node.id]) for node in scenario.nodes),
        edges=tuple(replace(e, id=edges[e.id], ends=(nodes[e.ends[0]], nodes[e.ends[1]])) for e in scenario.edges),
    )
    return _with_orders(result, edges if scenario.setting.arrivals == "edges" else nodes)


def _is_named_after_ends(edge: Edge) -> bool:
    names = (edge_name(*edge.ends), "-".join(edge.ends))
    return edge.id in names or edge.id.rpartition("#")[0] in names


def _last_distribution(scenario: Scenario) -> Distribution:
    return scenario.elements[-1].distribution if scenario.elements else DEFAULT
