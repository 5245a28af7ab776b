"""A scenario's nodes or edges as a table of text, to read and to write."""

import re
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from typing import Any

from sspi_gui.model.distribution_text import is_plain_number, parse_distribution, parse_number
from sspi_gui.model.edits import change_each
from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.expansion import values_for
from sspi_gui.model.expression import UnknownNameError, rational
from sspi_gui.model.family_edits import rename_copies, rule_of, set_rule_texts
from sspi_gui.model.graph_edits import rename, with_known_arrivals
from sspi_gui.model.numbers import as_float, exact_text
from sspi_gui.model.pins import with_values_of
from sspi_gui.model.rule_updates import with_updated_rules
from sspi_gui.model.scenario import Element, Ref, Scenario, is_copy
from sspi_gui.model.validation import validated

READ_ONLY = ("from", "to")
_VALUE_COLUMNS = ("value", "sample", "reward")
# Columns that a family keeps in its rules, as they were typed.
_RULE_COLUMNS = ("for", "value", "budget", "coefficient", "arrives")
# Columns that are not named after their field.
_FIELDS = {"name": "id", "value": "distribution"}
_RULE_FIELDS = {"for": "repeat"}


def columns(scenario: Scenario, kind: str) -> list[str]:
    """The columns of the table for ``kind``, "node" or "edge", that mean something in the scenario's setting."""
    setting = scenario.setting
    has_values = (kind == "edge") == (setting.elements == "edges")
    names = ["name"]
    arrives = ["arrives"] if scenario.is_family and (kind == "edge") == (setting.arrivals == "edges") else []
    if kind == "edge":
        names.extend(READ_ONLY)
        if has_values:
            names.extend(_VALUE_COLUMNS)
        if setting.drawing == "matrix":
            names.append("coefficient")
        return names + arrives
    if setting.two_sided:
        names.append("side")
    if setting.has_budgets:
        names.append("budget")
    if has_values:
        names.extend(_VALUE_COLUMNS)
    if setting.drawing == "graph":
        names.extend(("x", "y"))
    return names + arrives


def applies(scenario: Scenario, owner: Element, column: str) -> bool:
    """Whether a node or an edge has a cell in this column. An item has neither a budget nor a value."""
    is_item = scenario.setting.two_sided and getattr(owner, "side", None) == "item"
    return not (is_item and column in ("budget", "value", "sample", "reward", "arrives"))


def cell_text(scenario: Scenario, owner: Element, column: str) -> str:
    """The text of one cell, in a form that ``set_cells`` reads back. A field that is not set is empty."""
    if column in READ_ONLY:
        return str(getattr(owner, "ends", ("", ""))[READ_ONLY.index(column)])
    if column in _RULE_COLUMNS and (rule := rule_of(scenario, owner)):
        written = getattr(rule, _RULE_FIELDS.get(column, column))
        if written or column in ("for", "arrives"):
            return written or ""
    content = getattr(owner, _FIELDS.get(column, column))
    if content is None:
        return ""
    if isinstance(content, float):
        return exact_text(content)
    return str(content)


def set_cells(scenario: Scenario, cells: Mapping[tuple[Ref, str], str]) -> Scenario:
    """Writes texts into cells, all or none. The first bad cell raises InputError with its place.

    Any number may be an expression. What is written for one copy is written into its rule, and so for all.
    """
    owners = {each.ref: each for each in scenario.nodes + scenario.edges}
    changes: dict[Ref, dict[str, Any]] = {}
    names: dict[Ref, str] = {}
    rule_texts: dict[tuple[Ref, str], str] = {}
    for (ref, column), text in cells.items():
        if ref not in owners:
            raise InputError(f"{quoted(ref.id)} is no longer there.")
        owner = owners[ref]
        text = text.strip()
        if text == cell_text(scenario, owner, column) or not applies(scenario, owner, column):
            continue
        if column == "name":
            names[ref] = text
            continue
        try:
            text = _with_decimal_point(text)
            if _belongs_in_rule(scenario, column, text):
                rule_texts[ref, _RULE_FIELDS.get(column, column)] = text
            else:
                changes.setdefault(ref, {})[_FIELDS.get(column, column)] = _parsed(scenario, owner, column, text)
        except UnknownNameError as error:
            raise UnknownNameError(f"{quoted(ref.id)}, {column}: {error}", error.name) from error
        except InputError as error:
            raise InputError(f"{quoted(ref.id)}, {column}: {error}") from error
    if rule_texts:
        scenario = set_rule_texts(scenario, rule_texts)
    changed = validated(with_known_arrivals(change_each(scenario, changes)))
    if not names:
        return changed
    before = with_updated_rules(changed)
    renamed = changed
    for ref in [ref for ref in names if is_copy(owners[ref])]:
        renamed = rename_copies(with_updated_rules(renamed), owners[ref], names.pop(ref))
    if names:
        renamed = rename(renamed, names)
    return with_values_of(with_updated_rules(renamed), before)


def _with_decimal_point(text: str) -> str:
    if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"{quoted(text)} could be a thousands or a decimal comma. Write it without, or with a point.")
    return text.replace(",", ".") if re.fullmatch(r"-?\d+,\d+([eE][+-]?\d+)?", text) else text


def _belongs_in_rule(scenario: Scenario, column: str, text: str) -> bool:
    """Whether a text is kept as it was typed. Outside a family, that is so only for an expression."""
    if column not in (*_RULE_COLUMNS, "x", "y") or (not text and column in ("value", "coefficient", "x", "y")):
        return False
    if column in _RULE_COLUMNS and scenario.is_family:
        return True
    if column == "value":
        return bool(parse_distribution(text, {}).written)
    return bool(text) and (not is_plain_number(text) or (column == "coefficient" and "/" in text))


def _parsed(scenario: Scenario, owner: Element, column: str, text: str) -> Any:
    if column in READ_ONLY:
        raise InputError("An edge keeps its ends. Delete it and draw another.")
    if column == "side":
        if text.lower() not in ("buyer", "item"):
            raise InputError(unknown("side", text, ("buyer", "item")))
        return text.lower()
    if column == "value":
        return parse_distribution(text)
    if column == "coefficient":
        try:
            return Decimal(text.replace("−", "-"))
        except InvalidOperation:
            raise InputError(f"{quoted(text)} is not a decimal number.") from None
    if not text and column in ("budget", "sample", "reward"):
        return None
    return parse_number(text) if is_plain_number(text) else as_float(rational(text, values_for(scenario, owner)))
