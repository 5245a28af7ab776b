"""Adjacency and biadjacency matrices in delimited text, with or without names."""

import re
from collections.abc import Container, Iterable
from itertools import islice

from sspi_gui.files.graphs.builder import TOO_MANY_NODES, GraphBuilder, as_number
from sspi_gui.files.graphs.cells import Table, TableRow
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.rule import Side
from sspi_gui.model.scenario import MAX_NODES

_NO_EDGE = {"", "0", "-", ".", "na", "n/a", "nan", "false"}
_READ_AS_MATRIX = "The table was read as a matrix. If it lists edges, head two columns “source” and “target”."
_NUMERIC = re.compile(r"[+−-]?[.,]?\d[\d.,/'’ \u202f]*+(?:[eE][+-]?\d++)?")


def is_numeric(cells: Iterable[str]) -> bool:
    """Whether each cell is a number in some spelling, or stands for none."""
    return all(cell.lower() in _NO_EDGE or _NUMERIC.fullmatch(cell) for cell in set(cells))


def read_matrix(
    table: Table, start: int, sample: list[TableRow], builder: GraphBuilder, weight_names: Container[str]
) -> bool:
    """Reads the rows from ``start`` on into the builder if they are a matrix, and returns whether they are.

    ``sample`` holds the first of those rows.
    ``weight_names`` are the headings that mark a third column as the weights of an edge table.
    """
    header = sample[0].cells
    row_names = [row.cells[0] for row in islice(table.rows(start + 1), MAX_NODES + 1)]
    column_names = _column_names(sample, row_names, weight_names, builder)
    if column_names is not None:
        _read_cells(table, table.rows(start + 1), _keys(builder, row_names, column_names), builder, skip=1)
    elif _has_only_column_names(sample, len(row_names)):
        builder.notes.append(_READ_AS_MATRIX)
        _read_cells(table, table.rows(start + 1), _keys(builder, header, header), builder, skip=0)
    elif _is_bare_matrix(sample, len(row_names) + 1, builder) and not _is_announced_as_list(table):
        height = len(row_names) + 1
        rows = [str(index + 1) for index in range(height)]
        columns = [str(index + 1) for index in range(len(header))]
        if rows != columns:
            rows = [f"r{name}" for name in rows]
            columns = [f"c{name}" for name in columns]
        builder.notes.append(_READ_AS_MATRIX)
        _read_cells(table, table.rows(start), _keys(builder, rows, columns), builder, skip=0)
    else:
        return False
    return True


def _column_names(
    sample: list[TableRow], row_names: list[str], weight_names: Container[str], builder: GraphBuilder
) -> list[str] | None:
    """The header's names, if the table is a matrix with a name for each row and column."""
    header = sample[0].cells
    body = sample[1:]
    if not body:
        return None
    if not header[0]:
        return header[1:]
    widths = {len(row.cells) for row in body}
    if is_numeric(header) and widths == {len(header)}:
        return None
    if len(row_names) > 1 and sorted(_normalized(header[1:])) == sorted(_normalized(row_names)):
        return header[1:]
    if not all(is_numeric(row.cells[1:]) for row in body):
        return None
    # R leaves out the corner cell.
    if widths == {len(header) + 1} and (len(header) > 2 or not is_numeric(header) or header == row_names):
        if is_numeric(row_names):
            builder.notes.append(_READ_AS_MATRIX)
        return header
    has_own_rows = len(set(row_names)) == len(row_names) and not is_numeric(row_names)
    if len(header) > 2 and has_own_rows and not is_numeric(header[1:]) and header[2].lower() not in weight_names:
        builder.notes.append(_READ_AS_MATRIX)
        return header[1:]
    return None


def _has_only_column_names(sample: list[TableRow], height: int) -> bool:
    header = sample[0].cells
    body = sample[1:]
    is_square = len(header) == height > 2 and not is_numeric(header) and _all_numeric(body, height)
    return is_square and (height > 3 or _has_empty_diagonal(body))


def _has_empty_diagonal(rows: list[TableRow]) -> bool:
    return not any(_is_edge(row.cell(index)) for index, row in enumerate(rows))


def _is_bare_matrix(sample: list[TableRow], height: int, builder: GraphBuilder) -> bool:
    """Whether rows without names are a matrix. Three or four columns may as well be edges with weights and times."""
    width = len(sample[0].cells)
    if width < 3 or not _all_numeric(sample, width):
        return False
    has_no_loops = height == width and _has_empty_diagonal(sample)
    is_binary = height > 1 and all(as_number(cell) in (0, 1) for row in sample for cell in row.cells)
    has_ids = all(cell.isdecimal() for row in sample for cell in row.cells[:2])
    if width > 4 or has_no_loops or is_binary or not has_ids or height == width == 4:
        return True
    if height == width or width == 4:
        builder.notes.append(
            "The numbers were read as a list of edges. If they are a matrix, name its rows and columns."
        )
    return False


def _is_announced_as_list(table: Table) -> bool:
    return any(re.search(r"edge ?list|Edges: \d", line, re.IGNORECASE) for line in table.comments)


def _all_numeric(rows: list[TableRow], width: int) -> bool:
    begins_at_full_width = all(len(row.cells) == width for row in rows[:2])
    return begins_at_full_width and all(is_numeric(row.cells) for row in rows)


def _normalized(names: list[str]) -> list[str]:
    """The names in a form that lets rows be matched with columns.

    R turns the column “East Asia” into “East.Asia”, and “1” into “X1”.
    Single letters keep their case, since buyer A and item a differ.
    """
    if any(len(name) > 2 for name in names):
        names = [re.sub(r"^[XV](?=\d)", "", name).casefold() for name in names]
    return [re.sub(r"^X(?=\d)|^V(?=\d+$)|(?<=\w)[\W_]+(?=\w)", "", name) for name in names]


def _keys(builder: GraphBuilder, rows: list[str], columns: list[str]) -> tuple[list[str], list[str]]:
    """Makes the vertices, and returns their keys for the rows and for the columns.

    The same names on both axes make one set of vertices; other names make two sides.
    """
    if len(rows) > MAX_NODES:
        raise InputError(TOO_MANY_NODES)
    for axis, names in (("row", rows), ("column", columns)):
        if names[-1].lower() in ("total", "totals", "sum", "grand total"):
            raise InputError(f"The matrix's last {axis}, {quoted(names[-1])}, looks like sums. Delete or rename it.")
        seen = set()
        for number, name in enumerate(names, 1):
            if not name or name in seen:
                fault = f"repeats the name {quoted(name)}" if name else "has no name"
                raise InputError(f"The matrix's {axis} {number} {fault}.")
            seen.add(name)
    by_normalized_name = dict(zip(_normalized(rows), rows, strict=True))
    if set(rows) == set(columns):
        matches = columns
    else:
        matches = [by_normalized_name.get(name, "") for name in _normalized(columns)]
    if sorted(matches) == sorted(rows):
        builder.format = "an adjacency matrix"
        for name in rows:
            builder.vertex(name)
        return rows, matches
    if len(rows) == len(columns) and "" in matches and matches.count("") < len(rows) / 2:
        raise InputError(
            f"The matrix is ambiguous: most columns are named like rows, but {quoted(columns[matches.index('')])} "
            "is not. Use the same names for one set of vertices, or different ones for two sides."
        )
    shared = [name for name in matches if name and not name.isdecimal()]
    if shared:
        builder.notes.append(
            f"{quoted(shared[0])} names a row and a column, but the axes differ. They became two sides."
        )
    builder.format = "a biadjacency matrix"
    return _side(builder, "buyer", rows), _side(builder, "item", columns)


def _side(builder: GraphBuilder, side: Side, names: list[str]) -> list[str]:
    return [builder.on_side(side, name) for name in names]


def _read_cells(
    table: Table, rows: Iterable[TableRow], keys: tuple[list[str], list[str]], builder: GraphBuilder, skip: int
) -> None:
    """Adds an edge for each cell that holds one. ``skip`` is 1 if each row begins with its name, and else 0."""
    row_keys, column_keys = keys
    for row_key, row in zip(row_keys, rows, strict=True):
        cells = row.cells[skip:]
        # Between blanks no cell can be empty, so a short row has lost one.
        if len(cells) > len(column_keys) or (len(cells) < len(column_keys) and table.delimiter == " "):
            raise InputError(f"{row.place} has {len(cells)} entries, but the matrix has {len(column_keys)} columns.")
        weights = {cell: table.number(cell, row.place) for cell in dict.fromkeys(cells) if _is_edge(cell)}
        for column_key, cell in zip(column_keys, cells, strict=False):
            if cell in weights:
                builder.join((row_key, column_key), row.place, weights[cell])
    if builder.links and all(link.weight == 1 for link in builder.links.values()):
        builder.links = {identity: link._replace(weight=None) for identity, link in builder.links.items()}
        builder.notes.append("The matrix holds only 0 and 1, so its edges have no weights.")
    is_symmetric = builder.records - builder.self_loops == 2 * len(builder.links)
    builder.directed = row_keys[0] in column_keys and not is_symmetric


def _is_edge(cell: str) -> bool:
    return cell.lower() not in _NO_EDGE and as_number(cell.replace(",", ".")) != 0
