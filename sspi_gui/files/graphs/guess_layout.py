"""Fills in the choices about a table's shape: the lines to skip, whether it is a list or a matrix, and its header."""

import re
from collections import Counter
from dataclasses import replace
from itertools import islice

from sspi_gui.files.graphs.builder import as_number
from sspi_gui.files.graphs.cells import Table, TableRow, is_numeric
from sspi_gui.files.graphs.choices import Choices
from sspi_gui.files.graphs.headings import (
    BID_NAMES,
    USUAL_END_NAMES,
    WEIGHT_NAMES,
    is_name,
    key_of,
    list_headings,
    named_ends,
)
from sspi_gui.files.graphs.matrices import comparable_names, is_edge
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.scenario import MAX_NODES

_ROWS_SEARCHED_FOR_HEADER = 10
_ROWS_SEARCHED_FOR_TITLES = 5
# A list has about as many lines as edges: the others are blank or comments.
_MAX_OTHER_LINES = 300
# With fewer edges, a first edge such as “3 2” equals the counts too often by chance.
_MIN_EDGES_FOR_COUNTS = 5
_KONECT = re.compile(r"%\s*(sym|asym|bip)\b\s*(\w*)")
_READ_AS_MATRIX = "The table was read as a matrix. Use --ends A,B if it lists edges."


def konect_format(table: Table) -> re.Match[str] | None:
    """The two words by which a KONECT file declares its sides and its weights, if this is one."""
    return _KONECT.match(table.comments[0]) if table.comments else None


def guess_skip(table: Table, choices: Choices, notes: list[str]) -> int:
    """The number of lines above the header or the data."""
    sample = table.sample
    if konect_format(table) or list_headings(table, has_header=False):
        return 0
    start = _known_header(sample, choices)
    if start is None:
        start = _count_titles(table)
    skip = sample[start - 1].line if start else 0
    for row in sample[:start]:
        notes.append(f"{row.shown} was skipped as a title. Use --skip to say how many lines to leave out.")
    if choices.layout in (None, "list") and _holds_counts(table, start):
        first = sample[start]
        is_narrower = len(first.cells) < len(sample[start + 1].cells)
        if is_narrower or (len(first.cells) == 2 and int(first.cells[1]) >= _MIN_EDGES_FOR_COUNTS):
            notes.append(
                f"{first.shown} was skipped as the counts of vertices and edges. Use --skip {skip} to keep it."
            )
            return first.line
        notes.append(f"{first.shown} may be counts, and not an edge. Use --skip {first.line} to leave it out.")
    return skip


def guess_layout(table: Table, choices: Choices, notes: list[str]) -> Choices:
    """The choices with ``layout`` and ``header`` filled in. The table begins at its header or its data."""
    layout = choices.layout or ("list" if choices.names_columns else _layout(table, notes))
    header = choices.header
    if header is None:
        first = table.sample[0].cells
        if layout == "list":
            header = _list_has_header(table, choices)
        elif layout == "matrix":
            header = not choices.layout or _has_corner(table) or not is_numeric(first[1:]) or _has_same_axes(table)
        else:
            header = not is_numeric(first)
    return replace(choices, layout=layout, header=header)


def has_row_numbers(body: list[TableRow]) -> bool:
    """Whether the first column has a different whole number in each row, as a data frame's index does."""
    return len({row.cells[0] for row in body if row.cells[0].isdecimal()}) == len(body)


def _known_header(sample: list[TableRow], choices: Choices) -> int | None:
    """The index of the first row that has the columns which the user has named, or else known names of ends."""
    wanted = {key_of(str(each)) for each in (*(choices.ends or ()), choices.value, choices.budget) if is_name(each)}
    for index, row in enumerate(sample):
        if wanted and wanted <= set(map(key_of, row.cells)):
            return index
    for index, row in enumerate(sample[:_ROWS_SEARCHED_FOR_HEADER]):
        ends = named_ends(row.cells)
        if not ends:
            continue
        # Lower down, “start end” is more likely an edge.
        is_usual = tuple(key_of(row.cells[column - 1]) for column in ends.columns) in USUAL_END_NAMES
        if index == 0 or is_usual or (ends.two_sided and len(row.cells) > 2 and not is_numeric(row.cells[-1:])):
            return index
    return None


def _count_titles(table: Table) -> int:
    """The number of title rows above the data.

    A title is one cell; between blanks, it is words whose number is not that of the rows below.
    """
    sample = table.sample
    usual, _ = Counter(len(row.cells) for row in reversed(sample)).most_common(1)[0]
    for index, row in enumerate(sample[:_ROWS_SEARCHED_FOR_TITLES]):
        below = sample[index + 1 :]
        # A title may hold the separator, as in “Survey, 2020”.
        if len(row.cells) < usual and row.cells[0] and _is_followed_by_start(row, below):
            continue
        is_prose = table.delimiter == " " and not is_numeric(row.cells[-1:]) and len(row.cells) != usual
        is_short_header = len(row.cells) == usual - 1 and all(is_numeric(other.cells[1:]) for other in below)
        heads_matrix = is_short_header and row.cells[0] in (other.cells[0] for other in below)
        # In prose, some line has the usual number of words by chance.
        is_mostly_titles = index > 1 and index > len(below) and not any(is_numeric([cell]) for cell in row.cells)
        if is_mostly_titles:
            break
        if len(row.cells) > 1 and (not is_prose or heads_matrix or (is_short_header and usual > 3)):
            return index
    raise InputError(
        f"{sample[0].place}: {quoted(' '.join(sample[0].cells))} is not an edge, and no known graph format begins so."
    )


def _is_followed_by_start(row: TableRow, below: list[TableRow]) -> bool:
    """Whether a matrix's empty corner comes next, or rows of numbers that this row cannot be heading."""
    if not below:
        return False
    if not below[0].cells[0]:
        return True
    mixes_words_and_numbers = not is_numeric(row.cells[:1]) and is_numeric(row.cells[-1:]) and len(row.cells) > 1
    return mixes_words_and_numbers and all(is_numeric(other.cells) for other in below)


def _holds_counts(table: Table, start: int) -> bool:
    """Whether the row at ``start`` begins with the number of vertices below it, and ends with that of edges."""
    cells = table.sample[start].cells
    if len(cells) not in (2, 3) or not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return False
    edges = int(cells[-1])
    if not 0 < edges < table.line_count <= edges + _MAX_OTHER_LINES or len(set(cells[:-1])) > 1:
        return False
    vertices = set()
    rows = 0
    for row in islice(table.rows(), start + 1, None):
        vertices.update(row.cells[:2])
        rows += 1
    return rows == edges and len(vertices) <= int(cells[0])


def _layout(table: Table, notes: list[str]) -> str:
    first, *body = table.sample
    header = first.cells
    if konect_format(table) or table.delimiter == "::" or list_headings(table, has_header=False):
        return "list"
    ends = named_ends(header)
    has_numbers = all(is_numeric(row.cells[1:]) for row in body)
    # A matrix may have vertices called “start” and “end”.
    if ends and ends.is_plain and not ("start" in map(key_of, header) and len(header) > 3 and has_numbers):
        return "list"
    has_same_width = {len(row.cells) for row in body} == {len(header)}
    if body and not (is_numeric(header) and header[0] and has_same_width):
        if _has_same_axes(table):
            return "matrix"
        names_value = any(key_of(cell) in BID_NAMES and len(cell) > 1 for cell in header[2:])
        has_row_names = has_numbers and not is_numeric(row.cells[0] for row in body)
        if ends and (names_value or not has_numbers or (not has_row_names and 1 not in ends.columns)):
            return "list"
        if ends and has_same_width and 1 in ends.columns and has_row_names:
            return "list"
        if not header[0]:
            has_names = all(not is_numeric([row.cell(1)]) and "(" not in row.cell(1) for row in body)
            return "list" if has_row_numbers(body) and (names_value or has_names) else "matrix"
        if has_numbers and _is_named_matrix(table, notes):
            return "matrix"
    return "bare-matrix" if _is_bare_matrix(table, notes) else "list"


def _row_names(table: Table) -> list[str]:
    return [row.cells[0] for row in islice(table.rows(), 1, MAX_NODES + 2)]


def _has_corner(table: Table) -> bool:
    """Whether the first row's first cell is empty or left out."""
    first, *body = table.sample
    return not first.cells[0] or {len(row.cells) for row in body} == {len(first.cells) + 1}


def _has_same_axes(table: Table) -> bool:
    rows = _row_names(table)
    columns = table.sample[0].cells[1:]
    return len(rows) == len(columns) > 1 and sorted(comparable_names(columns)) == sorted(comparable_names(rows))


def _is_named_matrix(table: Table, notes: list[str]) -> bool:
    """Whether numbers beside the first column, under a header, are a matrix."""
    header = table.sample[0].cells
    rows = _row_names(table)
    # R leaves out the corner cell.
    if _has_corner(table) and (len(header) > 2 or not is_numeric(header) or header == rows):
        if is_numeric(rows):
            notes.append(_READ_AS_MATRIX)
        return True
    has_own_rows = len(set(rows)) == len(rows) and not is_numeric(rows)
    if len(header) > 2 and has_own_rows and not is_numeric(header[1:]) and header[2].lower() not in WEIGHT_NAMES:
        notes.append(_READ_AS_MATRIX)
        return True
    # A corner such as “buyer/item” names both axes.
    return len(header) > 2 and bool(re.fullmatch(r"[^\W\d][\w ]*[/\\] ?[^\W\d][\w ]*", header[0]))


def _is_bare_matrix(table: Table, notes: list[str]) -> bool:
    """Whether rows without names are a matrix. Three or four columns may as well be edges with weights and times."""
    first, *body = table.sample
    width = len(first.cells)
    has_header = not is_numeric(first.cells)
    rows = body if has_header else table.sample
    if width < 3 or any(len(row.cells) != width for row in rows[:2]) or not all(is_numeric(row.cells) for row in rows):
        return False
    height = len(_row_names(table)) + (0 if has_header else 1)
    has_no_loops = height == width and not any(is_edge(row.cell(index)) for index, row in enumerate(rows))
    if has_header:
        names_value = any(key_of(cell) in BID_NAMES and len(cell) > 1 for cell in first.cells)
        is_matrix = has_no_loops or (height == width > 3 and not names_value and not named_ends(first.cells))
    elif any(re.search(r"edge ?list|Edges: \d", line, re.IGNORECASE) for line in table.comments):
        is_matrix = False
    else:
        is_binary = height > 1 and all(as_number(cell) in (0, 1) for row in rows for cell in row.cells)
        has_ids = all(cell.isdecimal() for row in rows for cell in row.cells[:2])
        is_matrix = width > 4 or has_no_loops or is_binary or not has_ids or height == width == 4
        if not is_matrix and (height == width or width == 4):
            notes.append("The numbers were read as a list of edges. Use --layout bare-matrix if they are a matrix.")
    if is_matrix:
        notes.append(_READ_AS_MATRIX)
    return is_matrix


def _list_has_header(table: Table, choices: Choices) -> bool:
    first, *body = table.sample
    if konect_format(table) or list_headings(table, has_header=False):
        return False
    if any(map(is_name, (*(choices.ends or ()), choices.value, choices.budget))):
        return True
    if ends := named_ends(first.cells):
        # Rows that use the same names show that “u v” is an edge.
        names = {first.cells[column - 1] for column in ends.columns}
        if ends.is_plain or (body and not any(names & set(row.cells) for row in body)):
            return True
    heads_numbers = [_heads_numbers(first, body, index) for index in range(len(first.cells))]
    names_value = any(key_of(cell) in BID_NAMES for cell in first.cells[2:3]) or first.cell(1).lower() == "weight"
    return heads_numbers[:2] == [True, True] or any(heads_numbers[2:]) or names_value or not first.cells[0]


def _heads_numbers(first: TableRow, body: list[TableRow], index: int) -> bool:
    """Whether the column has a word on top and only numbers below."""
    top = first.cell(index)
    below = [row.cell(index) for row in body]
    return not is_numeric([top]) and not re.search("[({]", top) and any(below) and is_numeric(below)
