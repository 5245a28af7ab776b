"""Floats for numbers that differ by less than floats can show."""

import math
from dataclasses import replace
from typing import TypeVar

from sspi_gui.model.formula import Rational
from sspi_gui.model.numbers import as_float, as_fraction
from sspi_gui.model.scenario import Edge, Node, Scenario

Owner = TypeVar("Owner", Node, Edge)


def distinct_floats(nodes: tuple[Node, ...], edges: tuple[Edge, ...]) -> tuple[tuple[Node, ...], tuple[Edge, ...]]:
    """Gives numbers that differ floats that differ, in the same order.

    So 1 + ε beats 1 in sampled draws however small ε is. A float moves by as few last digits as that takes.
    """
    owners = nodes + edges
    if not any(each.distribution.quantities for each in owners) and not any(node.budget_quantity for node in nodes):
        return nodes, edges
    numbers = {0, *(number for each in owners for number in _numbers_of(each))}
    if len(set(map(as_float, numbers))) == len(numbers) and all(map(_has_nearest_floats, owners)):
        return nodes, edges
    floats = _distinct_floats(sorted(numbers))
    nodes = tuple(_with_budget(_with_floats(node, floats), floats) for node in nodes)
    return nodes, tuple(_with_floats(edge, floats) for edge in edges)


def with_distinct_floats(scenario: Scenario) -> Scenario:
    """``distinct_floats`` for a scenario that is no family. A family's copies have them already."""
    nodes, edges = distinct_floats(scenario.nodes, scenario.edges)
    return (
        scenario if nodes is scenario.nodes and edges is scenario.edges else replace(scenario, nodes=nodes, edges=edges)
    )


def _numbers_of(owner: Node | Edge) -> list[Rational]:
    distribution = owner.distribution
    numbers = [quantity.value for quantity in distribution.quantities]
    if not numbers:
        numbers = [int(each) if each in (0, 1) else as_fraction(each) for each in distribution.parameters]
    if isinstance(owner, Node) and owner.budget is not None and math.isfinite(owner.budget):
        numbers.append(owner.budget_quantity.value if owner.budget_quantity else as_fraction(owner.budget))
    return numbers


def _has_nearest_floats(owner: Node | Edge) -> bool:
    distribution = owner.distribution
    pairs = zip(distribution.quantities, distribution.parameters, strict=False)
    return all(as_float(quantity.value) == number for quantity, number in pairs)


def _distinct_floats(ascending: list[Rational]) -> dict[Rational, float]:
    floats = list(map(as_float, ascending))
    # A number that its float stands for keeps that float.
    can_move = [number != as_fraction(nearest) for number, nearest in zip(ascending, floats, strict=True)]
    for at in range(1, len(floats)):
        if can_move[at]:
            floats[at] = max(floats[at], math.nextafter(floats[at - 1], math.inf))
    for at in reversed(range(len(floats) - 1)):
        if can_move[at]:
            floats[at] = min(floats[at], math.nextafter(floats[at + 1], -math.inf))
    return dict(zip(ascending, floats, strict=True))


def _with_floats(owner: Owner, floats: dict[Rational, float]) -> Owner:
    distribution = owner.distribution
    parameters = tuple(floats[quantity.value] for quantity in distribution.quantities)
    if not parameters or parameters == distribution.parameters:
        return owner
    return replace(owner, distribution=replace(distribution, parameters=parameters))


def _with_budget(node: Node, floats: dict[Rational, float]) -> Node:
    return replace(node, budget=floats[node.budget_quantity.value]) if node.budget_quantity else node
