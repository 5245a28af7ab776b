"""A networkx graph as a scenario."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from numbers import Real
from typing import Any

from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.model.conversion import with_sides
from sspi_gui.model.distribution_text import parse_distribution
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.edits import change_each
from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.rule import Side
from sspi_gui.model.scenario import Edge, Node, Ref, Scenario, free_id
from sspi_gui.model.validation import check_size, validated

_SIDES: dict[Any, Side] = {"buyer": "buyer", "item": "item", 0: "buyer", 1: "item"}


def scenario_from_networkx(graph: Any, setting_name: str, value: object) -> Scenario:
    """Every edge stays, parallel ones too. ``value``, unless None, is the distribution of every element."""
    if not (hasattr(graph, "nodes") and hasattr(graph, "is_multigraph")):
        raise InputError(f"A networkx graph is needed, not {quoted(type(graph).__name__)}.")
    empty = empty_scenario(setting_name)
    check_size(len(graph), graph.number_of_edges())
    described: dict[Ref, Mapping[str, Any]] = {}
    nodes = []
    for key, data in graph.nodes(data=True):
        nodes.append(_node(str(key), data))
        described[nodes[-1].ref] = data
    edges: dict[str, Edge] = {}
    for first, second, data in graph.edges(data=True):
        name = free_id(f"{first}-{second}", edges)
        edges[name] = Edge(name, (str(first), str(second)), _coefficient(name, data.get("coefficient", 1)))
        described[edges[name].ref] = data
    scenario = replace(empty, nodes=tuple(nodes), edges=tuple(edges.values()), title=str(graph.name))
    if scenario.setting.two_sided and any(node.side is None for node in nodes):
        scenario = with_sides(validated(replace(scenario, setting=empty_scenario().setting)))
        scenario = replace(scenario, setting=empty.setting)
    given = {each.ref: value for each in scenario.elements}
    if value is None:
        given = {ref: described[ref].get("value", described[ref].get("weight")) for ref in given}
    # As in networkx, an element without a weight weighs 1 where the others have one.
    has_weights = any(isinstance(each, Real) for each in given.values())
    changes = {
        ref: {"distribution": _distribution(ref, 1 if each is None else each)}
        for ref, each in given.items()
        if each is not None or has_weights
    }
    return validated(change_each(scenario, changes))


def _node(name: str, data: Mapping[str, Any]) -> Node:
    try:
        side = data.get("side", data.get("bipartite"))
        if side is not None and side not in _SIDES:
            raise ValueError(unknown("side", str(side), ("buyer", "item")))
        # In networkx y grows upwards.
        x, y = (data["pos"][0], -data["pos"][1]) if "pos" in data else (data.get("x"), data.get("y"))
        x, y, budget = (None if number is None else float(number) for number in (x, y, data.get("budget")))
    except (TypeError, ValueError, IndexError) as error:
        raise InputError(f"Node {quoted(name)}: its side, position or budget cannot be read. {error}") from error
    return Node(name, x, y, _SIDES.get(side), budget)


def _coefficient(name: str, number: object) -> Decimal:
    try:
        return Decimal(str(number))
    except ArithmeticError:
        raise InputError(f"Edge {quoted(name)}: the coefficient {quoted(number)} is not a decimal number.") from None


def _distribution(ref: Ref, value: object) -> Distribution:
    try:
        return parse_distribution(str(value))
    except InputError as error:
        raise InputError(f"{ref.kind.capitalize()} {quoted(ref.id)}: {error}") from error
