"""Makes rules from a drawing: repeats a part of it, and joins the copies."""

import math
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from enum import StrEnum
from itertools import chain, count

from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.expansion import ranges_of
from sspi_gui.model.expression import NAME
from sspi_gui.model.family_edits import with_own_rules
from sspi_gui.model.family_layout import Shape, arranged_family, shaped, suggested_shape
from sspi_gui.model.graph_edits import add_edge, add_edge_to_new_node, edge_name
from sspi_gui.model.numbers import exact_text
from sspi_gui.model.rule import BRACES, Rule
from sspi_gui.model.rule_updates import rules_at_ends, with_rules, with_updated_rules
from sspi_gui.model.scenario import Ref, Scenario, is_copy

Range = tuple[str, str, str]


class Join(StrEnum):
    """A way to join copies. Its value is what a menu says."""

    PAIRS = "in pairs"
    CHAIN = "in a chain"
    EACH = "each to each"


def part_to_repeat(scenario: Scenario, refs: Collection[Ref]) -> list[int]:
    """The places of the rules of the chosen nodes or, if only edges are chosen, of their ends.

    The places are those in ``with_own_rules(scenario)``.
    """
    names = {ref.id for ref in refs if ref.kind == "node"}
    names = names or {end for edge in scenario.edges if edge.ref in refs for end in edge.ends}
    return sorted({node.origin.rule for node in with_own_rules(scenario).nodes if node.origin and node.id in names})


def ways_in_part(scenario: Scenario, part: Collection[int]) -> dict[int, list[Join]]:
    """The choices that repeating a part offers, by the place of a rule.

    A node's copies can be joined to each other. An edge within the part can join the copies of its ends in any way.
    """
    rules = with_own_rules(scenario).rules
    single = {number for number in part if not rules[number].repeat}
    ways = {}
    if scenario.setting.has_edges and not scenario.setting.two_sided:
        ways = {number: [Join.CHAIN, Join.EACH] for number in sorted(single)}
    for number, ends in rules_at_ends(rules).items():
        if scenario.setting.has_edges and not rules[number].repeat and single.issuperset(ends):
            ways[number] = list(Join)
    return ways


def repeated(
    scenario: Scenario,
    part: Collection[int],
    times: str,
    joins: Mapping[int, Join] | None = None,
    shape: Shape | None = None,
) -> Scenario:
    """Repeats the nodes of these rules, and every edge at one of them. ``times`` is an expression.

    ``joins`` picks from ``ways_in_part``. Without a ``shape``, one is chosen that suits the edges.
    """
    joins = joins or {}
    scenario = _with_order_in_rules(with_own_rules(scenario))
    rules = list(scenario.rules)
    ends_of = rules_at_ends(rules)
    edges = [number for number, ends in ends_of.items() if any(end in part for end in ends)]
    index = _free_index(scenario, (name for number in (*part, *edges) for name, _, _ in ranges_of(rules[number])))
    new_range = (index, "1", times.strip())
    for number in (*part, *edges):
        rule = rules[number]
        name = None if rule.id is None or _is_named_after_ends(rule) else _indexed(rule.id, index)
        rules[number] = replace(rule, id=name, repeat=_written([new_range, *ranges_of(rule)]))
    for number in edges:
        ends = zip(rules[number].ends, ends_of[number], strict=True)
        first, second = (_indexed(end, index) if owner in part else end for end, owner in ends)
        rules[number] = replace(rules[number], ends=(first, second))
    new_edges = []
    for number, way in joins.items():
        if rules[number].kind == "node":
            new_edges.append(_joining(scenario, Rule("edge"), rules[number], rules[number], way))
        elif way != Join.PAIRS:
            first_rule, second_rule = (rules[end] for end in ends_of[number] if end is not None)
            rules[number] = _joining(scenario, rules[number], first_rule, second_rule, way)
    cliques = [number for number, way in joins.items() if number in part and way == Join.EACH]
    rules = shaped(scenario, rules, part, shape or ("Rings" if cliques else suggested_shape(scenario, part)), cliques)
    return with_rules(scenario, rules + new_edges)


def ways_to_join(scenario: Scenario, first: str, second: str) -> list[Join]:
    """The ways in which an edge between these two nodes can be repeated. There is none unless one is a copy."""
    nodes = [node for node in scenario.nodes if node.id in (first, second)]
    origins = [node.origin for node in nodes if node.origin and is_copy(node)]
    if len(nodes) < 2 or not origins:
        return []
    if len(origins) == 1:
        return [Join.EACH]
    if origins[0].rule == origins[1].rule:
        return [Join.CHAIN, Join.EACH]
    return list(Join) if len(origins[0].indices) == len(origins[1].indices) else [Join.EACH]


def joined(scenario: Scenario, first: str, second: str, way: Join) -> Scenario:
    """Adds a rule that joins the copies of two nodes, in one of ``ways_to_join``."""
    grown = with_updated_rules(add_edge(scenario, first, second))
    *rules, edge = grown.rules
    owners = {node.id: rules[node.origin.rule] for node in grown.nodes if node.origin}
    ends = [owners[end] for end in edge.ends]
    result = with_rules(grown, [*rules, _joining(grown, edge, ends[0], ends[1], way)])
    # In a row, the edges of a clique would hide each other.
    is_flat_clique = ends[0] is ends[1] and way == Join.EACH and ends[0].row is not None
    return arranged_family(result, in_rings=True) if is_flat_clique else result


def with_pendants(scenario: Scenario, name: str, x: float, y: float) -> Scenario:
    """Gives each copy of a node a new neighbour. That of the named copy is at about (x, y)."""
    source = next(node for node in scenario.nodes if node.id == name)
    if not (source.origin and is_copy(source)):
        raise InputError(f"{quoted(name)} is not a copy.")
    like = scenario.rules[source.origin.rule]
    grown = _with_new_neighbour(scenario, name, x, y)
    rules = list(grown.rules)
    number = sum(rule.kind == "node" for rule in rules) - 1
    copy_name = rules[number].name
    for index, _, _ in ranges_of(like):
        copy_name = _indexed(copy_name, index)
    rule = replace(rules[number], id=copy_name, repeat=like.repeat, x=like.x, y=like.y, row=like.row)
    if like.ring is None:
        rule = replace(rule, x=_plus(like.x, x - (source.x or 0)), y=_plus(like.y, y - (source.y or 0)))
    else:
        ring = [node for node in scenario.nodes if node.origin and node.origin.rule == source.origin.rule]
        centre = (ring[0].x or 0, (ring[0].y or 0) + like.ring)
        rule = replace(rule, ring=round(math.dist(centre, (x, y)), 4))
    rules[number] = rule
    grown = with_rules(grown, rules)
    return joined(grown, name, grown.nodes[-1].id, Join.PAIRS)


def with_hub(scenario: Scenario, name: str, x: float, y: float) -> Scenario:
    """Adds a node at (x, y), and joins it to each copy of the named node."""
    grown = _with_new_neighbour(scenario, name, x, y)
    return joined(grown, name, grown.nodes[-1].id, Join.EACH)


def _with_new_neighbour(scenario: Scenario, name: str, x: float, y: float) -> Scenario:
    """Adds a node that the named one may be joined to."""
    return with_updated_rules(replace(add_edge_to_new_node(scenario, name, x, y), edges=scenario.edges))


def _joining(scenario: Scenario, edge: Rule, first: Rule, second: Rule, way: Join) -> Rule:
    """The edge's rule with the ends and the ranges that join two nodes' copies. A chain follows the last index."""
    ranges = ranges_of(first)
    others = ranges_of(second)
    used = [name for name, _, _ in ranges]
    names: dict[str, str] = {}
    if way == Join.EACH and first is second:
        index, _, last = ranges[-1]
        names[index] = _free_index(scenario, used)
        ranges.append((names[index], f"{index} + 1", last))
    elif way == Join.EACH:
        for index, low, high in others:
            names[index] = _free_index(scenario, [*used, *names.values()])
            ranges.append((names[index], _substituted(low, names), _substituted(high, names)))
    else:
        names = {other: index for (other, _, _), index in zip(others, used, strict=True)}
        for at, (other, *bounds) in enumerate(others):
            index, low, high = ranges[at]
            other_low, other_high = (_substituted(bound, names) for bound in bounds)
            is_shifted = way == Join.CHAIN and at == len(others) - 1
            shift = " - 1" if is_shifted else ""
            ranges[at] = (index, _bound("max", low, other_low, shift), _bound("min", high, other_high, shift))
            if is_shifted:
                names[other] = f"{index} + 1"
    end = BRACES.sub(lambda found: "{" + _substituted(found[1], names) + "}", second.name)
    return replace(edge, id=None, ends=(first.name, end), repeat=_written(ranges))


def _bound(function: str, own: str, other: str, shift: str) -> str:
    """The stricter of two bounds, of which the other is shifted."""
    if own.strip() != other.strip():
        return f"{function}({own.strip()}, {other.strip()}{shift})"
    return own if function == "max" else own.strip() + shift


def _substituted(expression: str, names: Mapping[str, str]) -> str:
    def substitute(found: re.Match[str]) -> str:
        new = names.get(found[0], found[0])
        return new if new.isidentifier() or found[0] == expression.strip() else f"({new})"

    return re.sub(NAME, substitute, expression)


def _written(ranges: Iterable[Range]) -> str:
    return ", ".join(f"{name} = {low.strip()}..{high.strip()}" for name, low, high in ranges)


def _indexed(name: str, index: str) -> str:
    """An id with one more index. An underscore keeps two numbers apart."""
    separator = "_" if name[-1] == "}" or name[-1].isdigit() else ""
    return f"{name}{separator}{{{index}}}"


def _free_index(scenario: Scenario, used: Iterable[str]) -> str:
    taken = {*used, *dict(scenario.parameters)}
    return next(name for name in chain("ijkl", (f"i{number}" for number in count(2))) if name not in taken)


def _is_named_after_ends(rule: Rule) -> bool:
    return rule.kind == "edge" and rule.name.partition("#")[0] in (edge_name(*rule.ends), "-".join(rule.ends))


def _plus(text: str | None, shift: float) -> str:
    return f"{text or 0} {'-' if shift < 0 else '+'} {exact_text(round(abs(shift), 4))}"


def _with_order_in_rules(scenario: Scenario) -> Scenario:
    """Turns an order set by hand into ``arrives``, so that copies arrive where their original did, at any size."""
    if not scenario.order or any(is_copy(each) or each.arrives for each in scenario.arrivals):
        return scenario
    ranks = {name: rank for rank, name in enumerate(scenario.arrival_order, start=1)}
    rules = list(scenario.rules)
    for each in scenario.arrivals:
        if each.origin:
            rules[each.origin.rule] = replace(rules[each.origin.rule], arrives=str(ranks[each.id]))
    return with_rules(replace(scenario, order=()), rules)
