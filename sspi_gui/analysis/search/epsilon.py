"""Writes a found scenario in ε: a level becomes a round number, and a rank a multiple of ε."""

from dataclasses import replace
from fractions import Fraction

from sspi_gui.analysis.search.candidates import STEP, UNIT
from sspi_gui.model.formula_text import EPSILON, number_text
from sspi_gui.model.rule import Rule
from sspi_gui.model.rule_updates import plain_rule, with_rules
from sspi_gui.model.scenario import Element, Node, Scenario


def in_epsilon(scenario: Scenario) -> Scenario:
    """A scenario from ``scenario_of`` as a family with the parameter ε. At its value of ε, no number changes."""
    valued = {element.ref for element in scenario.elements}
    rules = []
    for owner in scenario.nodes + scenario.edges:
        rule = plain_rule(scenario, owner)
        rules.append(_with_budget(_with_value(rule, owner) if owner.ref in valued else rule, owner))
    return with_rules(replace(scenario, parameters=((EPSILON, f"1/{UNIT}"),)), rules)


def _with_value(rule: Rule, owner: Element) -> Rule:
    distribution = owner.distribution
    return replace(rule, value=distribution.join_arguments(list(map(_expression, distribution.parameters))))


def _with_budget(rule: Rule, owner: Element) -> Rule:
    if not isinstance(owner, Node) or owner.budget is None:
        return rule
    return replace(rule, budget=_expression(owner.budget))


def _expression(number: float) -> str:
    """The nearest level and the rest in ε, such as ``1 + 2eps`` or ``2 - eps``."""
    whole = round(number * UNIT)
    level = round(whole / STEP) * STEP
    offset = whole - level
    level_text = number_text(Fraction(level, UNIT))
    if not offset:
        return level_text
    term = EPSILON if abs(offset) == 1 else f"{abs(offset)}{EPSILON}"
    if not level:
        return term
    return f"{level_text} {'+' if offset > 0 else '-'} {term}"
