"""From a family's rules and parameters to its nodes and edges."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from sspi_gui.model.distribution_text import is_plain_number, parse_distribution
from sspi_gui.model.distributions import DISTRIBUTIONS
from sspi_gui.model.distributions.base import LARGEST_VALUE, SMALLEST_VALUE
from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.expression import (
    FUNCTIONS,
    NAME,
    Bindings,
    Quantity,
    UnknownNameError,
    canonical_name,
    rational,
    split_at_commas,
    whole,
)
from sspi_gui.model.family_limits import Limits, check_count, check_index
from sspi_gui.model.formula import Rational
from sspi_gui.model.formula_text import number_text, parameter_label
from sspi_gui.model.numbers import as_float, as_fraction
from sspi_gui.model.rounding import distinct_floats
from sspi_gui.model.rule import BRACES, Origin, Rule
from sspi_gui.model.scenario import Edge, Element, Node, Scenario, free_id, is_pinned
from sspi_gui.model.validation import SELF_LOOP

Parameters = tuple[tuple[str, str], ...]
Indices = tuple[tuple[str, int], ...]

_MAX_INDICES = 8
_RANGE = re.compile(rf"\s*({NAME})\s*=(.*?)(?:\.\.+|…)(.*)", re.DOTALL)


def expanded(scenario: Scenario) -> Scenario:
    """The scenario with the nodes and edges that its rules give. Those that it had before keep their pins.

    Raises InputError with the rule, the copy and the parameters at which something is wrong.
    """
    nodes, edges = copies_of(scenario.rules, scenario.parameters)
    pinned = {each.ref: each for each in scenario.nodes + scenario.edges if is_pinned(each)}

    def with_pins(element: Any) -> Any:
        old = pinned.get(element.ref)
        return replace(element, sample=old.sample, reward=old.reward, swapped=old.swapped) if old else element

    if pinned:
        nodes = tuple(map(with_pins, nodes))
        edges = tuple(map(with_pins, edges))
    return replace(scenario, nodes=nodes, edges=edges)


@lru_cache(maxsize=8)
def copies_of(rules: tuple[Rule, ...], parameters: Parameters) -> tuple[tuple[Node, ...], tuple[Edge, ...]]:
    """The nodes and the edges of some rules, without pins."""
    parameter_values(parameters)
    all_indices = _all_indices(rules, parameters)
    nodes: dict[str, Node] = {}
    edges: list[Edge] = []
    edge_ids: set[str] = set()
    for position, (rule, indices) in enumerate(zip(rules, all_indices, strict=True)):
        for copy in _copies(rule, position, indices, parameters):
            assert copy.origin
            try:
                if isinstance(copy, Node):
                    _check_unused(copy.id, nodes)
                    nodes[copy.id] = copy
                    continue
                _check_ends(copy, nodes)
                if rule.id is not None:
                    _check_unused(copy.id, edge_ids)
                    edge_ids.add(copy.id)
                edges.append(copy)
            except InputError as error:
                raise _located(error, rule, copy.origin.indices, parameters) from None
    for at, edge in enumerate(edges):
        if edge.origin and rules[edge.origin.rule].id is None:
            if edge.id in edge_ids:
                edges[at] = replace(edge, id=free_id(edge.id, edge_ids))
            edge_ids.add(edges[at].id)
    return distinct_floats(tuple(nodes.values()), tuple(edges))


@lru_cache(maxsize=64)
def parameter_values(parameters: Parameters) -> Bindings:
    """Each parameter with its exact value. Raises InputError for a bad name or number."""
    values: dict[str, Rational] = {}
    for name, text in parameters:
        check_name(name, values, "parameter")
        try:
            values[name] = rational(text, {})
        except UnknownNameError:
            raise InputError(f"The parameter {quoted(name)} must be a number, not {quoted(text)}.") from None
        except InputError as error:
            raise InputError(f"The parameter {quoted(name)}: {error}") from error
    return tuple(values.items())


def values_for(scenario: Scenario, element: Element | None = None) -> dict[str, Rational]:
    """The names that an expression may use, with their values: the parameters, and the indices of a copy."""
    indices = element.origin.indices if element and element.origin else ()
    return {**dict(parameter_values(scenario.parameters)), **dict(indices)}


def check_name(name: str, used: Mapping[str, object], what: str) -> None:
    """Raises InputError unless a new parameter or index may have this name."""
    if not re.fullmatch(NAME, name) or name.lower() in FUNCTIONS or name.lower() in DISTRIBUTIONS:
        raise InputError(f"{quoted(name)} cannot name {'an' if what == 'index' else 'a'} {what}. Try n, k or eps.")
    if name in used:
        raise InputError(f"The name {quoted(name)} is in use already, so no {what} can have it.")


def ranges_of(rule: Rule) -> list[tuple[str, str, str]]:
    """Each index of a rule, with the texts of its first and last value."""
    ranges = []
    for part in split_at_commas(rule.repeat) if rule.repeat else ():
        found = _RANGE.fullmatch(part)
        if not found:
            raise InputError(f"{quoted(part.strip())} is not a range such as i = 1..n.")
        ranges.append((canonical_name(found[1]), found[2], found[3]))
    if len(ranges) > _MAX_INDICES:
        raise InputError(f"A rule has at most {_MAX_INDICES} indices.")
    return ranges


def structural_names(scenario: Scenario) -> frozenset[str]:
    """The names on which more than the values and the drawing depend, such as the number of copies."""
    texts = [text for _, text in scenario.options]
    for rule in scenario.rules:
        texts += [end for _, *ends in ranges_of(rule) for end in ends]
        texts += filter(None, (rule.coefficient, rule.arrives))
        if rule.repeat:
            texts += BRACES.findall(" ".join((rule.id or "", *rule.ends)))
    names: set[str] = set()
    for text in texts:
        names.update(map(canonical_name, re.findall(NAME, text)))
    return frozenset(names.intersection(dict(scenario.parameters)))


def as_coefficient(number: Rational) -> Decimal | Fraction:
    """A matrix entry as a decimal if it is one."""
    text = number_text(number)
    return Fraction(number) if "/" in text else Decimal(text)


def _all_indices(rules: tuple[Rule, ...], parameters: Parameters) -> list[tuple[Indices, ...]]:
    """The indices of every copy. A family that is too large is refused here, before anything is built."""
    limits = Limits()
    result = []
    for rule in rules:
        try:
            indices = _indices(rule, parameters, limits) if rule.repeat else ((),)
            limits.count_copies(rule, len(indices))
        except InputError as error:
            raise _located(error, rule, (), parameters) from None
        result.append(indices)
    return result


def _indices(rule: Rule, parameters: Parameters, limits: Limits) -> tuple[Indices, ...]:
    values = dict(parameter_values(parameters))
    found: list[Indices] = [()]
    ranges = ranges_of(rule)
    for depth, (name, first, last) in enumerate(ranges):
        check_name(name, {**values, **{earlier: 0 for earlier, _, _ in ranges[:depth]}}, "index")
        limits.count_ranges(first + last, len(found))
        longer: list[Indices] = []
        for indices in found:
            known = {**values, **dict(indices)}
            start = whole(first, known)
            stop = whole(last, known) + 1
            if depth == len(ranges) - 1:
                check_count(rule, len(longer) + stop - start)
            else:
                check_index(name, len(longer) + stop - start)
            longer += [(*indices, (name, index)) for index in range(start, stop)]
        found = longer
    return tuple(found)


@lru_cache(maxsize=64)
def _copies(rule: Rule, position: int, all_indices: tuple[Indices, ...], parameters: Parameters) -> list[Element]:
    copies: list[Element] = []
    known = dict(parameter_values(parameters))
    for number, indices in enumerate(all_indices):
        values = {**known, **dict(indices)}
        try:
            fields = _common_fields(rule, values)
            fields["origin"] = Origin(position, indices)
            if rule.kind == "node":
                fields |= _budget_fields(rule, values) | _position(rule, values, number, len(all_indices))
                copies.append(Node(_filled(rule, rule.name, values), side=rule.side, **fields))
                continue
            if rule.coefficient is not None:
                fields["coefficient"] = as_coefficient(rational(rule.coefficient, values))
            ends = (_filled(rule, rule.ends[0], values), _filled(rule, rule.ends[1], values))
            name = "-".join(ends) if rule.id is None else _filled(rule, rule.id, values)
            copies.append(Edge(name, ends, **fields))
        except InputError as error:
            raise _located(error, rule, indices, parameters) from None
    return copies


def _common_fields(rule: Rule, values: Mapping[str, Rational]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    if rule.value is not None:
        fields["distribution"] = parse_distribution(rule.value, values)
    if rule.arrives is not None:
        fields["arrives"] = rational(rule.arrives, values)
    return fields


def _budget_fields(rule: Rule, values: Mapping[str, Rational]) -> dict[str, Any]:
    if rule.budget is None:
        return {}
    quantity = Quantity.of(rule.budget, values)
    budget = as_float(quantity.value)
    if budget and not SMALLEST_VALUE <= budget <= LARGEST_VALUE:
        raise InputError(f"The budget must be 0, or between 1e-100 and 1e100, not {budget:g}.")
    is_plain = is_plain_number(rule.budget) and as_fraction(budget) == quantity.value
    return {"budget": budget, "budget_quantity": None if is_plain else quantity}


def _position(rule: Rule, values: Mapping[str, Rational], number: int, count: int) -> dict[str, Any]:
    """The position of one copy among so many."""
    x, y = (None if text is None else as_float(rational(text, values)) for text in (rule.x, rule.y))
    if rule.ring is not None and rule.row is not None:
        raise InputError("Its copies can stand in a “row” or in a “ring”, but not in both.")
    if rule.ring is not None:
        angle = 2 * math.pi * number / count
        shift = (rule.ring * math.sin(angle), -rule.ring * math.cos(angle))
    elif rule.row is not None:
        along = number / (count - 1) - 0.5 if count > 1 else 0.0
        shift = (along * rule.row[0], along * rule.row[1])
    else:
        return {"x": x, "y": y}
    return {"x": round((x or 0) + shift[0], 9), "y": round((y or 0) + shift[1], 9)}


def _filled(rule: Rule, text: str, values: Mapping[str, Rational]) -> str:
    """An id with each expression in braces worked out. Without ``for``, braces are part of the id."""
    return BRACES.sub(lambda found: str(whole(found[1], values)), text) if rule.repeat else text


def _check_unused(name: str, used: Mapping[str, object] | set[str]) -> None:
    if name in used:
        raise InputError(f"The id {quoted(name)} is used twice.")


def _check_ends(edge: Edge, nodes: Mapping[str, Node]) -> None:
    for end in edge.ends:
        if end not in nodes:
            raise InputError(unknown("node", end, nodes))
    if edge.ends[0] == edge.ends[1]:
        raise InputError(SELF_LOOP)


def _located(error: InputError, rule: Rule, indices: Indices, parameters: Parameters) -> InputError:
    """The error with the rule, the copy and the parameters in front."""
    place = f"{rule.kind.capitalize()} {quoted(rule.name)}"
    if indices:
        place += ", copy " + ", ".join(f"{name} = {index}" for name, index in indices)
    if parameters:
        place += ", with " + ", ".join(f"{parameter_label(name)} = {text[:30]}" for name, text in parameters)
    if isinstance(error, UnknownNameError):
        return UnknownNameError(f"{place}: {error}", error.name)
    return InputError(f"{place}: {error}")
