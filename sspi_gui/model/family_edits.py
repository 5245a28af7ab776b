"""Edits of a family's parameters and rules. One that gives a bad instance raises InputError with the reason."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.expansion import check_name, copies_of, expanded, values_for
from sspi_gui.model.expression import UnknownNameError, canonical_name, names_in, rational
from sspi_gui.model.formula_text import number_text
from sspi_gui.model.graph_edits import with_ids
from sspi_gui.model.rule import Rule
from sspi_gui.model.rule_updates import rules_at_ends, updated_rules, with_rules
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


def plain_options(scenario: Scenario) -> tuple[tuple[str, str], ...]:
    """The options with their parameters worked out, for another scenario that has none."""
    values = values_for(scenario)
    return tuple(
        (name, number_text(rational(text, values)) if names_in(text) else text) for name, text in scenario.options
    )


def rule_of(scenario: Scenario, element: Element) -> Rule | None:
    """The rule that gives a node or an edge, or None outside a family."""
    return scenario.rules[element.origin.rule] if element.origin else None


def detach(scenario: Scenario, refs: Collection[Ref]) -> Scenario:
    """Turns all copies of the chosen ones' rules into plain nodes and edges. A node's edges are detached with it."""
    owners = scenario.nodes + scenario.edges
    numbers = {each.origin.rule for each in owners if each.origin and is_copy(each) and each.ref in refs}
    return with_rules(scenario, updated_rules(scenario, numbers)) if numbers else scenario


def with_own_rules(scenario: Scenario) -> Scenario:
    """The scenario with a rule behind every node and edge, even if it needs none. It is a step towards an edit."""
    return scenario if scenario.is_family else expanded(replace(scenario, rules=tuple(updated_rules(scenario))))


def set_rule_texts(scenario: Scenario, texts: Mapping[tuple[Ref, str], str]) -> Scenario:
    """Writes texts into the rules of some nodes and edges, by the field's name. An empty text clears the field."""
    scenario = with_own_rules(scenario)
    origins = {each.ref: each.origin for each in scenario.nodes + scenario.edges if each.origin}
    changes: dict[int, dict[str, Any]] = {}
    for (ref, field), text in texts.items():
        number = origins[ref].rule
        wanted = " ".join(text.split()) or None
        if changes.setdefault(number, {}).setdefault(field, wanted) != wanted:
            name = quoted(scenario.rules[number].name)
            raise InputError(f"The copies of {name} share their {field}. Use an index in it, or detach them first.")
    return with_rules(scenario, [replace(rule, **changes.get(at, {})) for at, rule in enumerate(scenario.rules)])


def rename_copies(scenario: Scenario, copy: Element, name: str) -> Scenario:
    """Renames all copies of a rule: ``v`` or ``v2``, typed for ``A2``, turns ``A{i}`` into ``v{i}``."""
    assert copy.origin
    rule = scenario.rules[copy.origin.rule]
    old_stem, brace, indices = rule.name.partition("{")
    if rule.id is None or not brace:
        raise InputError(f"{quoted(copy.id)} is named after its ends. Rename those, or detach the copies first.")
    stem = " ".join(name.split()).removesuffix(copy.id.removeprefix(old_stem))
    if not stem or stem[-1].isdigit() or "{" in stem:
        raise InputError(f"The copies of {quoted(rule.name)} share a name and keep their numbers. Try a letter.")
    rules = list(scenario.rules)
    rules[copy.origin.rule] = replace(rule, id=stem + brace + indices)
    for number, owners in rules_at_ends(scenario.rules).items():
        ends = zip(rules[number].ends, owners, strict=True)
        first, second = (stem + end.removeprefix(old_stem) if at == copy.origin.rule else end for end, at in ends)
        rules[number] = replace(rules[number], ends=(first, second))
    nodes, edges = copies_of(tuple(rules), scenario.parameters)
    node_ids = {old.id: new.id for old, new in zip(scenario.nodes, nodes, strict=True)}
    edge_ids = {old.id: new.id for old, new in zip(scenario.edges, edges, strict=True)}
    # The new ids go in first, so that pins and orders follow.
    return with_rules(with_ids(scenario, node_ids, edge_ids), rules)
