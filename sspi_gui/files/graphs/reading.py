"""From a graph file's content to its scenarios: the guess fills in the choices, and a reader obeys them."""

from collections.abc import Generator
from dataclasses import replace
from typing import Any, NamedTuple

from sspi_gui.files.disk import MAX_BYTES, over_the_limit
from sspi_gui.files.graphs.cells import Table, TableRow
from sspi_gui.files.graphs.choices import Choices
from sspi_gui.files.graphs.detect import find_reader
from sspi_gui.files.graphs.guess_columns import guess_columns
from sspi_gui.files.graphs.guess_layout import guess_layout, guess_skip
from sspi_gui.files.graphs.headings import list_headings
from sspi_gui.files.graphs.importing import Imported, import_graphs
from sspi_gui.files.graphs.matrices import guess_matrix_setting
from sspi_gui.files.graphs.node_link import read_node_link
from sspi_gui.files.graphs.tables import read_table
from sspi_gui.files.graphs.text_table import TextTable
from sspi_gui.files.graphs.workbook import Workbook
from sspi_gui.model.errors import InputError, quoted

_MAX_PREVIEW_COLUMNS = 40


class TablePreview(NamedTuple):
    """A table's first rows and columns, with the choices as far as they are filled in, and its workbook's sheets."""

    rows: list[TableRow]
    choices: Choices
    sheets: tuple[str, ...]


Steps = Generator[float | TablePreview, None, tuple[Imported, ...]]


def read_graphs(content: bytes | str | dict[str, Any], choices: Choices, name: str, notes: list[str]) -> Steps:
    """Reads a workbook's bytes, a file's text or node-link JSON, and returns its graphs.

    Meanwhile it yields the fraction that is done, and for a table a preview after each part of the guess.
    """
    if isinstance(content, bytes):
        book = Workbook(content)
        sheet, table = (choices.sheet, book.table(choices.sheet)) if choices.sheet else book.guess_sheet()
        if len(book.sheets) > 1 and not choices.sheet:
            notes.append(f"Read the sheet {quoted(sheet)}, one of {len(book.sheets)}. Use --sheet to choose another.")
        return (yield from _table_graphs(table, replace(choices, sheet=sheet), book.sheets, name, notes))
    if choices.sheet:
        raise InputError("The file is not a workbook, so it has no sheets.")
    if isinstance(content, dict):
        _check_no_table_choices(choices)
        return import_graphs([read_node_link(content, choices)], choices, name, notes)
    rest = _without_lines(content, choices.skip or 0)
    reader = find_reader(rest)
    if reader:
        _check_no_table_choices(choices)
        if len(rest) > MAX_BYTES:
            raise over_the_limit(MAX_BYTES)
        return import_graphs(reader(rest, choices), choices, name, notes)
    del rest
    return (yield from _table_graphs(TextTable(content), choices, (), name, notes))


def _table_graphs(whole: Table, choices: Choices, sheets: tuple[str, ...], name: str, notes: list[str]) -> Steps:
    table = whole.after(choices.skip) if choices.skip else whole
    yield _preview(table, choices, sheets)
    if table.sample and choices.skip is None:
        skip = guess_skip(table, choices, notes)
        choices = replace(choices, skip=skip)
        table = whole.after(skip) if skip else whole
    if not table.sample:
        skipped = "skipped lines, " if choices.skip else ""
        raise InputError(f"The table has only {skipped}comments or empty rows, and no edge.")
    choices = guess_layout(table, choices, notes)
    yield _preview(table, choices, sheets)
    if choices.layout == "list":
        choices = guess_columns(table, choices, notes)
    elif choices.setting is None:
        choices = replace(choices, setting=guess_matrix_setting(table, choices, notes))
    yield _preview(table, choices, sheets)
    builder = yield from read_table(table, choices)
    if not builder.vertices:
        raise InputError("The table has a header, but no rows below it.")
    return import_graphs([builder], choices, name, notes)


def _preview(table: Table, choices: Choices, sheets: tuple[str, ...]) -> TablePreview:
    rows = list(table.sample)
    if choices.header and choices.layout == "list" and rows:
        rows[0] = rows[0]._replace(cells=list_headings(table, has_header=True))
    return TablePreview([row._replace(cells=row.cells[:_MAX_PREVIEW_COLUMNS]) for row in rows], choices, sheets)


def _without_lines(text: str, count: int) -> str:
    """The text with its first lines blank, so that the others keep their numbers."""
    if not count:
        return text
    *skipped, rest = text.split("\n", min(count, len(text)))
    return "\n" * len(skipped) + (rest if len(skipped) == count else "")


def _check_no_table_choices(choices: Choices) -> None:
    if choices.names_columns or choices.layout or choices.header is not None:
        raise InputError("The file is in a graph format. Only a table has columns, a layout and a header to choose.")
