"""The records of a scenario file that stand for nodes and edges."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import msgspec

from sspi_gui.model.distribution_text import parse_distribution
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.distributions.uniform import DEFAULT
from sspi_gui.model.edits import change_each
from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.expansion import expanded
from sspi_gui.model.rounding import with_distinct_floats
from sspi_gui.model.rule import Rule, Side
from sspi_gui.model.rule_updates import with_rules
from sspi_gui.model.scenario import Edge, Element, Node, Ref, Scenario, free_id, is_copy, is_pinned
from sspi_gui.model.validation import validated

Id = str | int
# A number, or the text of an expression.
Number = float | str

_SIDES: dict[str, Side] = {"buyer": "buyer", "item": "item"}
_NO_PINS = {"sample": None, "reward": None, "swapped": False}


class NodeRecord(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True, kw_only=True):
    """An entry of ``nodes``."""

    repeat: str | None = msgspec.field(name="for", default=None)
    id: Id
    x: Number | None = None
    y: Number | None = None
    row: tuple[float, float] | None = None
    ring: float | None = None
    side: str | None = None
    budget: Number | None = None
    value: Any = None
    arrives: Any = None
    sample: float | None = None
    reward: float | None = None
    swapped: bool = False


class EdgeRecord(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True, kw_only=True):
    """An entry of ``edges``."""

    repeat: str | None = msgspec.field(name="for", default=None)
    id: Id | None = None
    ends: tuple[Id, Id]
    coefficient: Any = None
    value: Any = None
    arrives: Any = None
    sample: float | None = None
    reward: float | None = None
    swapped: bool = False


class PinRecord(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    """An entry of ``pins``: the pins of one copy."""

    node: str | None = None
    edge: str | None = None
    sample: float | None = None
    reward: float | None = None
    swapped: bool = False


Record = NodeRecord | EdgeRecord


def with_records(
    scenario: Scenario, nodes: Sequence[NodeRecord], edges: Sequence[EdgeRecord], pins: Sequence[PinRecord]
) -> Scenario:
    """An empty scenario with the nodes and edges that a file's records give. Raises InputError for a bad one."""
    records: list[Record] = [*nodes, *edges]
    if not scenario.parameters and not pins and (plain := _plain_graph(nodes, edges)):
        return with_distinct_floats(replace(scenario, nodes=plain[0], edges=plain[1]))
    family = expanded(replace(scenario, rules=tuple(map(_rule, records))))
    changes = {each.ref: _pins(records[each.origin.rule]) for each in family.nodes + family.edges if each.origin}
    for pin in pins:
        if (pin.node is None) == (pin.edge is None):
            raise InputError("Each entry of “pins” names one “node” or one “edge”.")
        ref = Ref("edge", str(pin.edge)) if pin.node is None else Ref("node", pin.node)
        if ref not in changes and not any(rule.kind == ref.kind and rule.may_name(ref.id) for rule in family.rules):
            known = [name for kind, name in changes if kind == ref.kind]
            raise InputError(f"In “pins”: {unknown(ref.kind, ref.id, known)}")
        changes[ref] = _pins(pin)
    family = change_each(family, {ref: fields for ref, fields in changes.items() if fields != _NO_PINS})
    validated(family)
    return with_rules(family, family.rules)


def records_of(scenario: Scenario) -> tuple[list[NodeRecord], list[EdgeRecord], list[PinRecord]]:
    """The records of a scenario's nodes, of its edges, and of the pins of its copies."""
    if not scenario.is_family:
        return list(map(_node_record, scenario.nodes)), list(map(_edge_record, scenario.edges)), []
    pinned = [each for each in scenario.nodes + scenario.edges if is_pinned(each)]
    own_pins = {each.origin.rule: _pins(each) for each in pinned if each.origin and not is_copy(each)}
    records = [_rule_record(rule, own_pins.get(number, {})) for number, rule in enumerate(scenario.rules)]
    nodes = [record for record in records if isinstance(record, NodeRecord)]
    edges = [record for record in records if isinstance(record, EdgeRecord)]
    return nodes, edges, [_pin_record(each) for each in pinned if is_copy(each)]


def json_number(text: str | None) -> Any:
    """An expression as JSON holds it: as a number if that keeps its text, and else as a string."""
    if text is not None and re.fullmatch(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{1,15})?", text):
        number = Decimal(text) if "." in text else int(text)
        if str(number) == text:
            return number
    return text


def _plain_graph(
    nodes: Sequence[NodeRecord], edges: Sequence[EdgeRecord]
) -> tuple[tuple[Node, ...], tuple[Edge, ...]] | None:
    """The nodes and edges of records that format 1 could hold, or None if one of them needs a rule."""
    records: list[Record] = [*nodes, *edges]
    if any(record.repeat is not None or record.arrives is not None for record in records):
        return None
    for node in nodes:
        if node.row or node.ring is not None or any(isinstance(each, str) for each in (node.x, node.y, node.budget)):
            return None
    try:
        return tuple(map(_node, nodes)), _edges(edges)
    except (InputError, ArithmeticError):
        # As rules, the records either make sense or get a message that names the place.
        return None


def _node(record: Any) -> Node:
    distribution = _distribution(record)
    return Node(str(record.id), record.x, record.y, _side(record), record.budget, distribution, **_pins(record))


def _edges(records: Sequence[EdgeRecord]) -> tuple[Edge, ...]:
    used = {str(record.id) for record in records if record.id is not None}
    edges = []
    for record in records:
        ends = (str(record.ends[0]), str(record.ends[1]))
        name = free_id("-".join(ends), used) if record.id is None else str(record.id)
        used.add(name)
        coefficient = Decimal(_text(record, "coefficient") or 1)
        edges.append(Edge(name, ends, coefficient, _distribution(record), **_pins(record)))
    return tuple(edges)


def _distribution(record: Record) -> Distribution:
    text = _text(record, "value")
    return DEFAULT if text is None else parse_distribution(text)


def _rule(record: Record) -> Rule:
    name = None if record.id is None else str(record.id)
    keys = ("value", "arrives", *(("x", "y", "budget") if isinstance(record, NodeRecord) else ("coefficient",)))
    texts: dict[str, Any] = {key: _text(record, key) for key in keys}
    if isinstance(record, NodeRecord):
        return Rule("node", name, repeat=record.repeat, side=_side(record), row=record.row, ring=record.ring, **texts)
    return Rule("edge", name, (str(record.ends[0]), str(record.ends[1])), record.repeat, **texts)


def _text(record: Record, key: str) -> str | None:
    content = getattr(record, key)
    if isinstance(content, bool | list | dict):
        kind = "a distribution" if key == "value" else "an expression"
        raise InputError(f"{_place(record)}: {quoted(key)} must be a number, or {kind} as text.")
    if isinstance(content, float):
        return repr(content).removesuffix(".0")
    return None if content is None else str(content)


def _side(record: NodeRecord) -> Side | None:
    if record.side is not None and record.side not in _SIDES:
        raise InputError(f"{_place(record)}: {unknown('side', record.side, _SIDES)}")
    return _SIDES.get(record.side or "")


def _place(record: Record) -> str:
    if isinstance(record, NodeRecord):
        return f"Node {quoted(record.id)}"
    return f"Edge {quoted('-'.join(map(str, record.ends)) if record.id is None else record.id)}"


def _pins(owner: Element | Record | PinRecord) -> dict[str, Any]:
    return {key: getattr(owner, key) for key in _NO_PINS}


def _value(element: Element) -> str | None:
    return None if element.distribution == DEFAULT else str(element.distribution)


def _node_record(node: Node) -> NodeRecord:
    return NodeRecord(
        id=node.id, x=node.x, y=node.y, side=node.side, budget=node.budget, value=_value(node), **_pins(node)
    )


def _edge_record(edge: Edge) -> EdgeRecord:
    coefficient = None if edge.coefficient == 1 else edge.coefficient
    return EdgeRecord(id=edge.id, ends=edge.ends, coefficient=coefficient, value=_value(edge), **_pins(edge))


def _pin_record(copy: Element) -> PinRecord:
    return PinRecord(node=copy.id, **_pins(copy)) if isinstance(copy, Node) else PinRecord(edge=copy.id, **_pins(copy))


def _rule_record(rule: Rule, pins: dict[str, Any]) -> Record:
    common = {"repeat": rule.repeat, "value": rule.value, "arrives": json_number(rule.arrives), **pins}
    if rule.kind == "edge":
        return EdgeRecord(id=rule.id, ends=rule.ends, coefficient=json_number(rule.coefficient), **common)
    numbers = {key: json_number(getattr(rule, key)) for key in ("x", "y", "budget")}
    return NodeRecord(id=rule.name, side=rule.side, row=rule.row, ring=rule.ring, **numbers, **common)
