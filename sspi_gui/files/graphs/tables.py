"""Edge lists and edge tables, and telling them from matrices."""

import re
from collections import Counter
from itertools import chain, islice
from typing import NamedTuple

from sspi_gui.files.graphs.builder import EDGE_NAME_KEY, WEIGHT_KEYS, GraphBuilder
from sspi_gui.files.graphs.cells import Table, TableRow
from sspi_gui.files.graphs.matrices import is_numeric, read_matrix
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.numbers import counted

_SAMPLE_ROWS = 60
_ROWS_SEARCHED_FOR_HEADER = 10
_ROWS_SEARCHED_FOR_TITLES = 5
_MAX_COLUMNS_IN_NOTE = 10

_USUAL_END_NAMES = (("source", "target"), ("from", "to"), ("buyer", "item"))
_END_NAMES = (
    *_USUAL_END_NAMES,
    ("src", "dst"),
    ("src", "dest"),
    ("tail", "head"),
    ("source", "destination"),
    ("origin", "destination"),
    ("start", "end"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("vertex1", "vertex2"),
    ("id1", "id2"),
    ("fromnodeid", "tonodeid"),
    ("sourceid", "targetid"),
    ("fromid", "toid"),
    ("fromnode", "tonode"),
    ("sourcenode", "targetnode"),
)
_WEIGHT_NAMES = (*WEIGHT_KEYS, "weights", "w", "cost", "count", "length", "distance", "capacity", "rating", "score")
_KONECT = re.compile(r"%\s*(sym|asym|bip)\b\s*(\w*)")
_DICTIONARY_WEIGHT = re.compile(r"""['"]weight['"]:\s*(?:np\.\w+\()?['"]?([^,})'"]*)""")


class _Columns(NamedTuple):
    """Where a table keeps the parts of an edge.

    ``start`` counts the rows above the first edge.
    ``width`` is the largest number of cells that a row may have.
    """

    start: int
    width: int
    source: int = 0
    target: int = 1
    weight: int | None = None
    name: int | None = None
    two_mode: bool = False
    has_header: bool = False


def read_table(text: str) -> GraphBuilder:
    """The graph in delimited text, which may be a list of edges or a matrix, with or without a header."""
    table = Table(text)
    sample = list(islice(table.rows(), _SAMPLE_ROWS))
    if not sample:
        raise InputError("The file has only comments or empty rows, and no edge.")
    builder = GraphBuilder("an edge list" if table.delimiter == " " else "an edge table")
    builder.directed = any(re.search(r"^\W*(asym|directed)\b", line, re.IGNORECASE) for line in table.comments)
    columns = _konect_columns(table) or _named_columns(table, sample, builder)
    if columns is None:
        start = _count_titles(table, sample)
        _note_titles(sample[:start], builder)
        if not read_matrix(table, start, sample[start:], builder, _WEIGHT_NAMES):
            columns = _unnamed_columns(sample, start, builder)
    if columns:
        _read_edges(table, columns, builder)
    if table.skipped_comment:
        builder.notes.append(f"Lines such as {quoted(table.skipped_comment)} were skipped as comments.")
    for line in table.comments:
        if claim := re.search(r"Nodes: \d+ Edges: (\d{1,12})\b", line):
            builder.compare_count(int(claim[1]), "The comment")
    return builder


def _konect_columns(table: Table) -> _Columns | None:
    """The columns of a KONECT file, or None if this is not one. The third is a weight, and the fourth a time."""
    if not table.comments:
        return None
    found = _KONECT.match(table.comments[0])
    if not found:
        return None
    weight = None if found[2] == "unweighted" else 2
    return _Columns(start=0, width=4, weight=weight, two_mode=found[1] == "bip")


def _named_columns(table: Table, sample: list[TableRow], builder: GraphBuilder) -> _Columns | None:
    """Looks for a header with known names among the first rows, and then in the comment above them."""
    headers = [(index + 1, row.cells) for index, row in enumerate(sample[:_ROWS_SEARCHED_FOR_HEADER])]
    if table.comments:
        cells = table.comments[-1].lstrip("#%/ ").split(table.delimiter.strip() or None)
        if len(cells) == len(sample[0].cells):
            headers.append((0, cells))
    for start, header in headers:
        names = [re.sub(r"[\s_.-]", "", cell.lower()) for cell in header]
        ends = next((pair for pair in _END_NAMES if set(pair) <= set(names)), None)
        if ends is None or (start > 1 and not _may_follow_titles(table, sample, start - 1, ends)):
            continue
        body = sample[start:]
        if ends == ("start", "end") and len(names) > 3 and all(is_numeric(row.cells[1:]) for row in body):
            continue
        _note_titles(sample[: max(start - 1, 0)], builder)
        # R writes row names under a header that is one cell short.
        if body and all(len(row.cells) == len(names) + 1 for row in body) and body[0].cells[0] == "1":
            header = ["", *header]
            names = ["", *names]
        weight = next((name for name in _WEIGHT_NAMES if name in names), None)
        edge_name = EDGE_NAME_KEY.replace("_", "")
        used = (*ends, weight, edge_name)
        for name in used:
            if name and names.count(name) > 1:
                raise InputError(f"The header has two columns named {quoted(name)}. Rename one.")
        unused = [cell for cell, name in zip(header, names, strict=True) if name and name not in used]
        if unused:
            listed = ", ".join(map(quoted, unused[:_MAX_COLUMNS_IN_NOTE]))
            hint = "" if weight else " A column of weights must be called “weight” or “value”."
            builder.notes.append(f"Columns that were not read: {listed}.{hint}")
        return _Columns(
            start=start,
            width=len(names),
            source=names.index(ends[0]),
            target=names.index(ends[1]),
            weight=names.index(weight) if weight else None,
            name=names.index(edge_name) if edge_name in names else None,
            two_mode=ends[0] == "buyer",
            has_header=True,
        )
    return None


def _may_follow_titles(table: Table, sample: list[TableRow], index: int, ends: tuple[str, str]) -> bool:
    """Whether a row below the first may be the header. There, “start end” is more likely an edge."""
    return ends in _USUAL_END_NAMES or _count_titles(table, sample) == index


def _count_titles(table: Table, sample: list[TableRow]) -> int:
    """The number of title rows above the data.

    A title is one cell; between blanks, it is words whose number is not that of the rows below.
    """
    widths = Counter(len(row.cells) for row in reversed(sample))
    usual, _ = widths.most_common(1)[0]
    for index, row in enumerate(sample[:_ROWS_SEARCHED_FOR_TITLES]):
        # A title may hold the separator, as in “Survey, 2020”.
        if len(row.cells) < usual and row.cells[0] and _is_followed_by_start(row, sample[index + 1 :]):
            continue
        is_prose = table.delimiter == " " and not is_numeric(row.cells[-1:]) and len(row.cells) != usual
        is_short_header = len(row.cells) == usual - 1 and all(is_numeric(row.cells[1:]) for row in sample[index + 1 :])
        heads_matrix = is_short_header and row.cells[0] in (below.cells[0] for below in sample[index + 1 :])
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


def _note_titles(titles: list[TableRow], builder: GraphBuilder) -> None:
    for row in titles:
        builder.notes.append(f"{row.place}, {quoted(' '.join(row.cells))}, was skipped as a title.")


def _unnamed_columns(sample: list[TableRow], start: int, builder: GraphBuilder) -> _Columns:
    first, *others = sample[start:]
    width = max(len(row.cells) for row in (first, *others[:1]))
    shown = f"{first.place}, {quoted(' '.join(first.cells))},"
    if not all(first.cells[:2]) or (width > 3 and not all(first.cells) and not is_numeric(first.cells[2:])):
        raise InputError(f"{shown} is neither an edge nor a header with “source” and “target” or a matrix's names.")
    if first.cell(1).lower() in WEIGHT_KEYS and first.cell(0).lower() in chain(*_END_NAMES):
        raise InputError(f"{shown} is a header with one end. It needs both “source” and “target”.")
    if width > 3 and _holds_its_own_header(first, others):
        raise InputError(f"{shown} looks like a matrix's header, but the rows' names are not in the first column.")
    heads_ends = _heads_numbers(first, others, 0) and _heads_numbers(first, others, 1)
    if (
        heads_ends
        or _are_placeholders(first, others)
        or _heads_numbers(first, others, 2)
        or first.cell(2).lower() in _WEIGHT_NAMES
    ):
        builder.notes.append(f"{shown} was read as a header, with the ends in the first two columns.")
        start += 1
    elif not is_numeric(first.cells[:3]):
        builder.notes.append(f"{shown} was read as an edge. If it is a header, name its columns “source” and “target”.")
    if width > 3:
        builder.notes.append("The third column was read as the weight, and those after it were not read.")
    return _Columns(start, max(width, 3), weight=2)


def _holds_its_own_header(first: TableRow, others: list[TableRow]) -> bool:
    """Whether one column repeats the names of the first row."""
    names = {cell for cell in first.cells if not is_numeric([cell])}
    return len(names) > 2 and any(names <= {row.cell(at) for row in others} for at in range(1, len(first.cells) + 1))


def _are_placeholders(first: TableRow, others: list[TableRow]) -> bool:
    """Whether the first row is the header “u, v”, which it is unless the rows below use these names too."""
    is_used = any({"u", "v"} & set(row.cells) for row in others)
    return first.cells == ["u", "v"] and bool(others) and not is_used


def _heads_numbers(first: TableRow, others: list[TableRow], column: int) -> bool:
    """Whether the column has a word on top and only numbers below."""
    top = first.cell(column)
    below = [row.cell(column) for row in others]
    return not is_numeric([top]) and "(" not in top and any(below) and is_numeric(below)


def _read_edges(table: Table, columns: _Columns, builder: GraphBuilder) -> None:
    one_ended: list[str] = []
    for row in table.rows(columns.start):
        if len(row.cells) > columns.width:
            raise InputError(
                f"{row.place} has {len(row.cells)} cells, and at most {columns.width} were expected. "
                "Put a cell that holds the separator in quotes."
            )
        source = row.cell(columns.source)
        target = row.cell(columns.target)
        weight = row.cell(columns.weight)
        if weight.startswith("{"):
            # networkx writes an edge's attributes as a Python dictionary.
            found = _DICTIONARY_WEIGHT.search(weight)
            weight = found[1] if found else ""
        has_no_end = not source and not target
        has_both_ends = bool(source and target)
        if has_no_end or (not has_both_ends and weight and columns.name is None):
            raise InputError(f"{row.place}: {quoted(' '.join(row.cells))} lacks a source or a target.")
        if columns.two_mode:
            # Without a header the two sides are both numbered from 1.
            buyer_prefix = "" if columns.has_header else "r"
            item_prefix = "" if columns.has_header else "c"
            if source:
                source = builder.on_side("buyer", buyer_prefix + source)
            if target:
                target = builder.on_side("item", item_prefix + target)
        if has_both_ends:
            builder.join((source, target), row.place, table.number(weight, row.place), row.cell(columns.name))
        else:
            builder.vertex(source or target).value = weight
            one_ended.append(row.place)
    if one_ended and columns.name is None:
        builder.notes.append(
            f"{counted(len(one_ended), 'row')} had one end and gave only a vertex, first at {one_ended[0].lower()}."
        )
