"""Carries an edit of a family's nodes and edges back to its rules, so that every edit works on a family too."""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from typing import Any

from sspi_gui.model.distribution_text import is_plain_number, parse_distribution
from sspi_gui.model.distributions.uniform import DEFAULT
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.expansion import copies_of, expanded, values_for
from sspi_gui.model.expression import Quantity
from sspi_gui.model.formula import Rational
from sspi_gui.model.formula_text import EPSILON, expression_text, number_text
from sspi_gui.model.graph_edits import with_known_arrivals, without_rules
from sspi_gui.model.numbers import exact_text
from sspi_gui.model.rounding import with_distinct_floats
from sspi_gui.model.rule import BRACES, Kind, Origin, Rule
from sspi_gui.model.scenario import Edge, Element, Node, Scenario, is_copy, is_pinned

_TRAILING_SHIFT = re.compile(r"(.*[^-+*/^eE\s(,])\s([+-]) ([0-9.]+)")


def with_updated_rules(scenario: Scenario) -> Scenario:
    """The scenario with rules that agree with its nodes and edges, after an edit of those.

    What is done to one copy is done to all copies of its rule. Copies that were changed in different ways are detached.
    A scenario without parameters becomes a family only if it needs rules.
    """
    owners = scenario.nodes + scenario.edges
    if not scenario.is_family and not any(map(_needs_rule, owners)):
        return with_distinct_floats(scenario)
    if tuple(map(_unpinned, owners)) == _expected(scenario):
        return scenario
    return with_rules(scenario, updated_rules(scenario))


def with_rules(scenario: Scenario, rules: Sequence[Rule]) -> Scenario:
    """The scenario with these rules and their copies. It stops being a family if nothing needs rules."""
    in_order = tuple(sorted(rules, key=lambda rule: rule.kind == "edge"))
    result = with_known_arrivals(expanded(replace(scenario, rules=in_order)))
    if result.parameters or any(map(_is_more_than_plain, in_order)):
        return result
    return without_rules(result)


def updated_rules(scenario: Scenario, detached: Collection[int] = ()) -> list[Rule]:
    """The rules for the scenario's nodes and edges as they are. Those at the places ``detached`` become plain."""
    before = {each.origin: each for each in _expected(scenario)}
    now = {each.origin: each for each in scenario.nodes + scenario.edges if each.origin in before}
    deleted = _deleted_rules(before, now)
    renamed = {
        before[origin].id: each.id for origin, each in now.items() if isinstance(each, Node) and not is_copy(each)
    }
    gone = {each.id for each in before.values() if isinstance(each, Node) and _rule_number(each) in deleted}
    originals = {number: list(group) for number, group in groupby(before.values(), key=_rule_number)}
    ends_of = rules_at_ends(scenario.rules)
    # A rule without a copy at present goes with the nodes that it would join.
    deleted |= {number for number, ends in ends_of.items() if deleted.intersection(ends)}
    detached = set(detached)
    rules: list[Rule] = []
    kinds: tuple[tuple[Kind, Sequence[Element]], ...] = (("node", scenario.nodes), ("edge", scenario.edges))
    for kind, owners in kinds:
        placed: list[tuple[int | None, Rule]] = []
        for number, group in groupby(owners, key=lambda each: _rule_number(each) if each.origin in before else None):
            copies = [each for each in group if not (isinstance(each, Edge) and gone.intersection(each.ends))]
            if number in deleted:
                continue
            rule = None
            if number is not None and number not in detached:
                rule = _updated(scenario, scenario.rules[number], originals[number], copies, renamed)
            placed += [(number, rule)] if rule else [(number, plain_rule(scenario, each)) for each in copies]
            if not rule and number is not None and scenario.rules[number].repeat:
                detached.update(edge for edge, ends in ends_of.items() if number in ends)
        rules += _with_empty_rules(scenario, kind, placed, {*originals, *detached, *deleted}, renamed)
    return rules


def rules_at_ends(rules: Sequence[Rule]) -> dict[int, tuple[int | None, ...]]:
    """For the place of each edge rule, the places of the node rules at its two ends. None is an end that fits none."""

    def pattern(rule: Rule, name: str) -> str:
        return BRACES.sub("{}", name) if rule.repeat else name

    nodes = {pattern(rule, rule.name): number for number, rule in enumerate(rules) if rule.kind == "node"}
    repeated = [number for number in nodes.values() if rules[number].repeat]

    def owner(rule: Rule, end: str) -> int | None:
        if pattern(rule, end) in nodes:
            return nodes[pattern(rule, end)]
        return next((number for number in repeated if rules[number].may_name(BRACES.sub("1", end))), None)

    edges = ((number, rule) for number, rule in enumerate(rules) if rule.kind == "edge")
    return {number: tuple(owner(rule, end) for end in rule.ends) for number, rule in edges}


def plain_rule(scenario: Scenario, element: Element) -> Rule:
    """A rule that gives just this node or edge. Its expressions keep the parameters, but no index."""
    values = values_for(scenario)
    arrives = number_text(element.arrives) if element.arrives else None
    rule = Rule(element.ref.kind, element.id, value=_value_text(element, values), arrives=arrives)
    if isinstance(element, Edge):
        return replace(rule, ends=element.ends, coefficient=_coefficient_text(element))
    x, y = (None if each is None else exact_text(each) for each in (element.x, element.y))
    return replace(rule, side=element.side, budget=_budget_text(element, values), x=x, y=y)


def _updated(
    scenario: Scenario, rule: Rule, originals: list[Any], copies: list[Any], renamed: Mapping[str, str]
) -> Rule | None:
    """The rule with the changes that were made to its copies, or None if no one rule can give them."""
    if [each.origin for each in originals] != [each.origin for each in copies]:
        return None
    pairs = list(zip(originals, copies, strict=True))
    changes: dict[str, Any] = {}
    for field, (compared, write) in _FIELDS.items():
        changed = [new for old, new in pairs if compared(old) != compared(new)]
        texts = {write(each, values_for(scenario, each)) for each in changed}
        if len(texts) > 1:
            return None
        if texts:
            changes[field] = texts.pop()
    if rule.kind == "node":
        changes |= _moved(rule, pairs)
    else:
        rule = _with_renamed_ends(rule, renamed)
    for old, new in pairs:
        follows_ends = rule.id is None and old.ends != new.ends
        if old.id != new.id and rule.repeat and not follows_ends:
            raise InputError(f"{quoted(old.id)} is a copy, which its rule names. Detach the copies to rename one.")
        if old.id != new.id and not rule.repeat:
            changes["id"] = new.id
    return replace(rule, **changes)


def _with_renamed_ends(rule: Rule, renamed: Mapping[str, str]) -> Rule:
    first, second = (renamed.get(end, end) for end in rule.ends)
    return replace(rule, ends=(first, second))


def _moved(rule: Rule, pairs: list[tuple[Node, Node]]) -> dict[str, Any]:
    """Dragging a copy moves its whole row, or changes the radius of its ring. Dragging all copies moves the ring."""
    moves = [(old, new) for old, new in pairs if (old.x, old.y) != (new.x, new.y)]
    if not moves:
        return {}
    old, new = moves[0]
    if old.x is None or old.y is None or new.x is None or new.y is None:
        x, y = (None if each is None else exact_text(each) for each in (new.x, new.y))
        return {"x": x, "y": y}
    if rule.ring is not None and len(moves) < len(pairs):
        centre = [sum(getattr(each, axis) for each, _ in pairs) / len(pairs) for axis in "xy"]
        return {"ring": round(math.dist(centre, (new.x, new.y)), 4)}
    if rule.ring is None and rule.row is None and all(is_plain_number(text or "0") for text in (rule.x, rule.y)):
        return {"x": exact_text(new.x), "y": exact_text(new.y)}
    return {"x": _shifted(rule.x or "0", new.x - old.x), "y": _shifted(rule.y or "0", new.y - old.y)}


def _shifted(text: str, shift: float) -> str:
    """An expression plus a number. A number that an earlier move added is replaced."""
    if is_plain_number(text):
        return exact_text(round(float(Fraction(text)) + shift, 4))
    if earlier := _TRAILING_SHIFT.fullmatch(text):
        text = earlier[1]
        shift += float(earlier[2] + earlier[3])
    shift = round(shift, 4)
    return f"{text} {'-' if shift < 0 else '+'} {exact_text(abs(shift))}" if shift else text


def _deleted_rules(before: Mapping[Origin | None, Element], now: Mapping[Origin | None, Element]) -> set[int | None]:
    """The rules that have lost a copy, and those with an edge at a node of such a rule."""
    deleted = {_rule_number(each) for origin, each in before.items() if origin not in now}
    gone = {each.id for each in before.values() if isinstance(each, Node) and _rule_number(each) in deleted}
    edges = (each for each in before.values() if isinstance(each, Edge))
    return deleted | {_rule_number(edge) for edge in edges if gone.intersection(edge.ends)}


def _with_empty_rules(
    scenario: Scenario,
    kind: Kind,
    placed: list[tuple[int | None, Rule]],
    used: Collection[int | None],
    renamed: Mapping[str, str],
) -> Iterator[Rule]:
    """The rules in order, with those put back that have no copy at present."""
    empty = [
        (number, _with_renamed_ends(rule, renamed))
        for number, rule in enumerate(scenario.rules)
        if rule.kind == kind and number not in used
    ]
    for number, rule in placed:
        while empty and (number is None or empty[0][0] < number):
            yield empty.pop(0)[1]
        yield rule
    yield from (rule for _, rule in empty)


def _value_text(element: Element, values: Mapping[str, Rational]) -> str | None:
    """The text as typed, if its names have the same values here. Otherwise ε is kept, if that has."""
    distribution = element.distribution
    if distribution == DEFAULT:
        return None
    if not distribution.written:
        return str(distribution)
    if all(_holds_with(quantity, values) for quantity in distribution.quantities):
        return distribution.written
    return distribution.text_in_epsilon if EPSILON in values else str(distribution)


def _budget_text(node: Any, values: Mapping[str, Rational]) -> str | None:
    quantity = node.budget_quantity
    if node.budget is None:
        return None
    # An edit that sets the budget to a plain number leaves the old expression behind.
    if quantity is None or not math.isclose(quantity.value, node.budget, rel_tol=1e-11):
        return exact_text(node.budget)
    if _holds_with(quantity, values):
        return str(quantity.text)
    formula = quantity.formula
    return expression_text(formula) if formula and EPSILON in values else number_text(quantity.value)


def _coefficient_text(edge: Any, values: object = None) -> str | None:
    return None if edge.coefficient == 1 else str(edge.coefficient)


def _holds_with(quantity: Quantity, values: Mapping[str, Rational]) -> bool:
    return all(values.get(name) == value for name, value in quantity.bindings)


# For each key of a rule: what to compare on a copy, and how to write it.
_FIELDS: dict[str, tuple[Any, Any]] = {
    "value": (lambda each: each.distribution, _value_text),
    "side": (lambda each: getattr(each, "side", None), lambda each, _: each.side),
    "budget": (lambda each: (getattr(each, "budget", 0), getattr(each, "budget_quantity", 0)), _budget_text),
    "coefficient": (lambda each: getattr(each, "coefficient", None), _coefficient_text),
}


def _expected(scenario: Scenario) -> tuple[Element, ...]:
    """What the rules give."""
    nodes, edges = copies_of(scenario.rules, scenario.parameters)
    return nodes + edges


def _unpinned(element: Element) -> Element:
    return replace(element, sample=None, reward=None, swapped=False) if is_pinned(element) else element


def _rule_number(element: Element) -> int | None:
    return element.origin.rule if element.origin else None


def _needs_rule(element: Element) -> bool:
    if isinstance(element, Edge):
        return bool(element.distribution.written) or isinstance(element.coefficient, Fraction)
    return bool(element.distribution.written or element.budget_quantity)


def _is_more_than_plain(rule: Rule) -> bool:
    """Whether a record of format 1 could not hold it."""
    if rule.repeat or rule.arrives or rule.row or rule.ring is not None:
        return True
    if rule.value is not None and parse_distribution(rule.value, {}).written:
        return True
    if rule.coefficient and ("/" in rule.coefficient or not is_plain_number(rule.coefficient)):
        return True
    numbers = [text for text in (rule.budget, rule.x, rule.y) if text is not None]
    return not all(map(is_plain_number, numbers)) or bool(rule.budget and parse_distribution(rule.budget).quantities)
