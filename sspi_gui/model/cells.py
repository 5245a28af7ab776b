"""A scenario's nodes or edges as a table of text, to read and to write."""

import re
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from typing import Any

from sspi_gui.model.distribution_text import parse_distribution, parse_number
from sspi_gui.model.edits import change_each
from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.graph_edits import rename, with_known_arrivals
from sspi_gui.model.numbers import exact_text
from sspi_gui.model.scenario import Element, Ref, Scenario
from sspi_gui.model.validation import validated

READ_ONLY = ("from", "to")
_VALUE_COLUMNS = ("value", "sample", "reward")
# Columns that are not named after their field.
_FIELDS = {"name": "id", "value": "distribution"}


def columns(scenario: Scenario, kind: str) -> list[str]:
    """The columns of the table for ``kind``, "node" or "edge", that mean something in the scenario's setting."""
    setting = scenario.setting
    has_values = (kind == "edge") == (setting.elements == "edges")
    names = ["name"]
    if kind == "edge":
        names.extend(READ_ONLY)
        if has_values:
            names.extend(_VALUE_COLUMNS)
        if setting.drawing == "matrix":
            names.append("coefficient")
        return names
    if setting.two_sided:
        names.append("side")
    if setting.has_budgets:
        names.append("budget")
    if has_values:
        names.extend(_VALUE_COLUMNS)
    if setting.drawing == "graph":
        names.extend(("x", "y"))
    return names


def applies(scenario: Scenario, owner: Element, column: str) -> bool:
    """Whether a node or an edge has a cell in this column. An item has neither a budget nor a value."""
    is_item = scenario.setting.two_sided and getattr(owner, "side", None) == "item"
    return not (is_item and column in ("budget", "value", "sample", "reward"))


def cell_text(owner: Element, column: str) -> str:
    """The text of one cell, in a form that ``set_cells`` reads back. A field that is not set is empty."""
    if column in READ_ONLY:
        return str(getattr(owner, "ends", ("", ""))[READ_ONLY.index(column)])
    content = getattr(owner, _FIELDS.get(column, column))
    if content is None:
        return ""
    if isinstance(content, float):
        return exact_text(content)
    return str(content)


def set_cells(scenario: Scenario, cells: Mapping[tuple[Ref, str], str]) -> Scenario:
    """Writes texts into cells, all or none. The first bad cell raises InputError with its place."""
    owners = {each.ref: each for each in scenario.nodes + scenario.edges}
    changes: dict[Ref, dict[str, Any]] = {}
    names: dict[Ref, str] = {}
    for (ref, column), text in cells.items():
        owner = owners[ref]
        text = text.strip()
        if text == cell_text(owner, column) or not applies(scenario, owner, column):
            continue
        if column == "name":
            names[ref] = text
            continue
        try:
            changes.setdefault(ref, {})[_FIELDS.get(column, column)] = _parsed(column, text)
        except InputError as error:
            raise InputError(f"{quoted(ref.id)}, {column}: {error}") from error
    changed = validated(with_known_arrivals(change_each(scenario, changes)))
    return rename(changed, names) if names else changed


def _parsed(column: str, text: str) -> Any:
    if column in READ_ONLY:
        raise InputError("An edge keeps its ends. Delete it and draw another.")
    if column == "side":
        if text.lower() not in ("buyer", "item"):
            raise InputError(unknown("side", text, ("buyer", "item")))
        return text.lower()
    if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"{quoted(text)} could be a thousands or a decimal comma. Write it without, or with a point.")
    if re.fullmatch(r"-?\d+,\d+([eE][+-]?\d+)?", text):
        text = text.replace(",", ".")
    if column == "value":
        return parse_distribution(text)
    if column == "coefficient":
        try:
            return Decimal(text.replace("−", "-"))
        except InvalidOperation:
            raise InputError(f"{quoted(text)} is not a decimal number.") from None
    if not text and column in ("budget", "sample", "reward"):
        return None
    return parse_number(text)
