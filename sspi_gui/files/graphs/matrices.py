"""The axes of a matrix in a table: their names, and whether they are one set of vertices or two sides."""

import re
from itertools import islice
from typing import NamedTuple

from sspi_gui.files.graphs.builder import as_number
from sspi_gui.files.graphs.cells import MISSING, Table
from sspi_gui.files.graphs.choices import Choices
from sspi_gui.files.graphs.headings import BUYER_NAMES, named_ends, noun_of
from sspi_gui.model.errors import InputError, quoted

TOTALS = ("total", "totals", "sum", "grand total")


class Axes(NamedTuple):
    """The names of a matrix's rows and columns.

    ``matches`` has the row that each column stands for, and is empty if the axes name different things.
    ``corner`` is the text above the rows' names.
    """

    rows: list[str]
    columns: list[str]
    matches: list[str]
    corner: str


def matrix_axes(table: Table, choices: Choices) -> Axes:
    """The axes of a matrix with this ``layout`` and ``header``. Those without names are numbered."""
    first, *body = table.sample
    has_row_names = choices.layout == "matrix"
    rows = [row.cells[0] for row in islice(table.rows(), 1 if choices.header else 0, None)]
    # R leaves out the corner cell.
    is_short = choices.header and first.cells[0] and {len(row.cells) for row in body} == {len(first.cells) + 1}
    has_corner = has_row_names and not is_short
    columns = first.cells[1:] if has_corner else first.cells
    if not choices.header:
        columns = [""] * (max(len(row.cells) for row in table.sample) - has_row_names)
    if not rows or not columns:
        raise InputError("The matrix has names, but no entries.")
    is_square = len(rows) == len(columns) and not choices.two_sided
    if not has_row_names and not choices.header:
        rows = _numbered("" if is_square else "r", len(rows))
    elif not has_row_names:
        rows = columns if is_square else _numbered("r", len(rows))
    if not choices.header:
        columns = rows if is_square else _numbered("c", len(columns))
    _check_names("row", rows)
    _check_names("column", columns)
    corner = first.cells[0] if has_corner and choices.header else ""
    return Axes(rows, columns, [] if choices.two_sided else _matches(rows, columns), corner)


def guess_matrix_setting(table: Table, choices: Choices, notes: list[str]) -> str:
    """``matching`` if rows and columns are the same vertices, and else ``bipartite``."""
    axes = matrix_axes(table, choices)
    if not axes.matches:
        return "bipartite"
    nouns = re.split(r"[/\\]", axes.corner)
    ends = named_ends(nouns)
    is_numbered = all(name.isdecimal() for name in axes.rows)
    if (ends and ends.two_sided) or (
        is_numbered and noun_of(nouns[0]) in BUYER_NAMES and _has_diagonal(table, choices, axes)
    ):
        notes.append(
            f"Going by {quoted(axes.corner)}, the rows were read as buyers and the columns as items. "
            "Use --setting matching if they are the same vertices."
        )
        return "bipartite"
    if _has_diagonal(table, choices, axes) or not choices.header:
        notes.append(
            "Rows and columns were read as the same vertices, so the diagonal gives no edge. "
            "Use --setting bipartite to make the rows buyers and the columns items."
        )
    return "matching"


def is_edge(cell: str) -> bool:
    """Whether a matrix's cell holds something other than 0."""
    return cell.lower() not in MISSING and cell.lower() != "false" and as_number(cell.replace(",", ".")) != 0


def comparable_names(names: list[str]) -> list[str]:
    """The names in a form that lets rows be matched with columns.

    R turns the column “East Asia” into “East.Asia”, and “1” into “X1”.
    Single letters keep their case, since buyer A and item a differ.
    """
    if any(len(name) > 2 for name in names):
        names = [re.sub(r"^[XV](?=\d)", "", name).casefold() for name in names]
    return [re.sub(r"^X(?=\d)|^V(?=\d+$)|(?<=\w)[\W_]+(?=\w)", "", name) for name in names]


def _has_diagonal(table: Table, choices: Choices, axes: Axes) -> bool:
    offset = 1 if choices.layout == "matrix" else 0
    rows = table.sample[1:] if choices.header else table.sample
    return any(is_edge(row.cell(axes.matches.index(name) + offset)) for name, row in zip(axes.rows, rows, strict=False))


def _numbered(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{index + 1}" for index in range(count)]


def _check_names(axis: str, names: list[str]) -> None:
    if names[-1].lower() in TOTALS:
        raise InputError(f"The matrix's last {axis}, {quoted(names[-1])}, looks like sums. Delete or rename it.")
    seen = set()
    for number, name in enumerate(names, 1):
        if not name or name in seen:
            fault = f"repeats the name {quoted(name)}" if name else "has no name"
            raise InputError(f"The matrix's {axis} {number} {fault}. Use --ends A,B if the table lists edges.")
        seen.add(name)


def _matches(rows: list[str], columns: list[str]) -> list[str]:
    """The row for each column, if most have one by name. The others are matched by their place."""
    if set(rows) == set(columns):
        return columns
    if len(rows) != len(columns):
        return []
    by_name = dict(zip(comparable_names(rows), rows, strict=True))
    matches = [by_name.get(name, "") for name in comparable_names(columns)]
    if matches.count("") >= len(rows) / 2:
        return []
    completed = [match or row for match, row in zip(matches, rows, strict=True)]
    if sorted(completed) == sorted(rows):
        return completed
    if "" not in matches:
        return []
    raise InputError(
        f"The matrix is ambiguous: most columns are named like rows, but {quoted(columns[matches.index('')])} is not. "
        "Use --setting bipartite for two sides, or the same names for one set of vertices."
    )
