"""Moves a scenario to another setting, keeping its drawing."""

from collections.abc import Mapping
from dataclasses import replace

from sspi_gui.model.distribution_text import parse_distribution
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.distributions.uniform import DEFAULT
from sspi_gui.model.edits import change_each, set_policy
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.expansion import values_for
from sspi_gui.model.formula import Rational
from sspi_gui.model.instance import Instance
from sspi_gui.model.rule import Side
from sspi_gui.model.scenario import Scenario, is_copy
from sspi_gui.model.setting_shape import SettingShape

_MAX_EDGES_NAMED = 7


def converted(scenario: Scenario, setting: SettingShape, policy: str) -> Scenario:
    """The scenario in another setting, with the given policy.

    Raises InputError, naming the edges of an odd cycle, if the setting needs two sides that the graph lacks.
    """
    old = scenario.setting
    result = replace(with_sides(scenario) if setting.two_sided else scenario, setting=setting)
    _check_sides_of_copies(result)
    result = set_policy(result, policy)
    if old.arrivals != setting.arrivals:
        arrivals: set[str] = set()
        # Edges and nodes have separate ids, so an order carries over only between buyers and nodes.
        if "edges" not in (old.arrivals, setting.arrivals):
            arrivals = {arrival.id for arrival in result.arrivals}
            absent = set(scenario.order).difference(scenario.arrival_order)
            arrivals.update(absent)
        result = replace(result, order=tuple(name for name in scenario.order if name in arrivals), orders=())
    values_move = (old.elements == "edges") != (setting.elements == "edges")
    if values_move and all(each.distribution == DEFAULT for each in result.elements):
        result = _with_one_value_for_each_rule(_with_inherited_values(scenario, result))
    return result


def with_sides(scenario: Scenario) -> Scenario:
    """Two-colours the graph. Sides that are already set stay where they can; else the leftmost node is a buyer."""
    graph = Instance.of(scenario)
    nodes = scenario.nodes
    sides: dict[int, Side] = {}
    parent_edge: dict[int, int] = {}
    for start in sorted(range(len(nodes)), key=lambda node: (nodes[node].side is None, nodes[node].x or 0)):
        if start in sides:
            continue
        sides[start] = nodes[start].side or "buyer"
        queue = [start]
        for node in queue:
            for edge in graph.incident[node]:
                other = graph.other_end(edge, node)
                if other not in sides:
                    sides[other] = "item" if sides[node] == "buyer" else "buyer"
                    parent_edge[other] = edge
                    queue.append(other)
                elif sides[other] == sides[node]:
                    raise _odd_cycle(graph, parent_edge, edge)
    return change_each(scenario, {node.ref: {"side": sides[index]} for index, node in enumerate(nodes)})


def _check_sides_of_copies(scenario: Scenario) -> None:
    sides: dict[int, Side | None] = {}
    for node in scenario.nodes:
        if node.origin and sides.setdefault(node.origin.rule, node.side) != node.side:
            name = quoted(scenario.rules[node.origin.rule].name)
            raise InputError(f"The copies of {name} would be buyers and items by turns. Detach them first.")


def _with_one_value_for_each_rule(scenario: Scenario) -> Scenario:
    """Gives all copies of a rule the value of the first, so that they stay copies."""
    values = {}
    changes = {}
    for each in scenario.elements:
        if each.origin and is_copy(each):
            if each.origin.rule not in values:
                values[each.origin.rule] = _without_indices(each.distribution, values_for(scenario))
            changes[each.ref] = {"distribution": values[each.origin.rule]}
    return change_each(scenario, changes)


def _without_indices(distribution: Distribution, parameters: Mapping[str, Rational]) -> Distribution:
    if all(name in parameters for quantity in distribution.quantities for name, _ in quantity.bindings):
        return distribution
    return parse_distribution(distribution.text_in_epsilon, parameters)


def _odd_cycle(graph: Instance, parent_edge: dict[int, int], closing: int) -> InputError:
    # The two paths to the root cancel where they overlap, which leaves the cycle.
    cycle = {closing}
    for node in graph.ends[closing]:
        while node in parent_edge:
            cycle ^= {parent_edge[node]}
            node = graph.other_end(parent_edge[node], node)
    names = tuple(graph.edge_ids[edge] for edge in sorted(cycle))
    shown = ", ".join(names[:_MAX_EDGES_NAMED])
    if len(names) > _MAX_EDGES_NAMED:
        shown += ", …"
    return InputError(
        f"This graph has no two sides: {shown} form an odd cycle. Delete one of these edges first.", names
    )


def _with_inherited_values(source: Scenario, result: Scenario) -> Scenario:
    """Values move from edges to their nodes, or the other way, so that the instance keeps its scale."""
    if source.setting.elements == "edges":
        values = {end: edge.distribution for edge in reversed(source.edges) for end in edge.ends}
        return change_each(
            result, {each.ref: {"distribution": values.get(each.id, DEFAULT)} for each in result.elements}
        )
    values = {each.id: each.distribution for each in source.elements}
    inherited = {edge.ref: values.get(edge.ends[0]) or values.get(edge.ends[1], DEFAULT) for edge in source.edges}
    return change_each(result, {ref: {"distribution": value} for ref, value in inherited.items()})
