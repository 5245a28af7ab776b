"""Edits of a family's parameters and rules. One that gives a bad instance raises InputError with the reason."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.expansion import check_name
from sspi_gui.model.expression import UnknownNameError, canonical_name
from sspi_gui.model.rule import Rule
from sspi_gui.model.rule_updates import updated_rules, with_rules
from sspi_gui.model.scenario import Element, Ref, Scenario, is_copy


def set_parameters(scenario: Scenario, numbers: Mapping[str, str]) -> Scenario:
    """Gives parameters new numbers, as text."""
    if not numbers:
        return scenario
    parameters = dict(scenario.parameters)
    for name, text in numbers.items():
        if canonical_name(name) not in parameters:
            hint = "" if parameters else " This scenario has no parameters."
            raise InputError(unknown("parameter", name, parameters) + hint)
        parameters[canonical_name(name)] = text.strip()
    return with_rules(replace(scenario, parameters=tuple(parameters.items())), scenario.rules)


def add_parameter(scenario: Scenario, name: str, text: str) -> Scenario:
    """Adds a parameter. A plain scenario becomes a family."""
    name = canonical_name(name)
    check_name(name, dict(scenario.parameters), "parameter")
    parameters = (*scenario.parameters, (name, text.strip()))
    return with_rules(replace(scenario, parameters=parameters), updated_rules(scenario))


def remove_parameter(scenario: Scenario, name: str) -> Scenario:
    """Removes a parameter that no rule uses."""
    parameters = tuple(each for each in scenario.parameters if each[0] != name)
    try:
        return with_rules(replace(scenario, parameters=parameters), scenario.rules)
    except UnknownNameError as error:
        raise InputError(f"{quoted(name)} is still in use. {error}") from error


def rule_of(scenario: Scenario, element: Element) -> Rule | None:
    """The rule that gives a node or an edge, or None outside a family."""
    return scenario.rules[element.origin.rule] if element.origin else None


def change_rules(scenario: Scenario, numbers: Collection[int], **fields: Any) -> Scenario:
    """Sets fields of the rules at these places, and so changes all their copies."""
    rules = [replace(rule, **fields) if number in numbers else rule for number, rule in enumerate(scenario.rules)]
    return with_rules(scenario, rules)


def detach(scenario: Scenario, refs: Collection[Ref]) -> Scenario:
    """Turns all copies of the chosen ones' rules into plain nodes and edges. A node's edges are detached with it."""
    owners = scenario.nodes + scenario.edges
    numbers = {each.origin.rule for each in owners if each.origin and is_copy(each) and each.ref in refs}
    nodes = {node.id for node in scenario.nodes if node.origin and node.origin.rule in numbers}
    for edge in scenario.edges:
        if edge.origin and is_copy(edge) and nodes.intersection(edge.ends):
            numbers.add(edge.origin.rule)
    return with_rules(scenario, updated_rules(scenario, numbers))
