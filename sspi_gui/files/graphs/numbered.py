"""Formats whose header gives a size, and whose vertices are numbered from 1: DIMACS, Matrix Market and Pajek.

The header is checked against the limits before anything is built, which SciPy's and networkx's readers do not do.
"""

import math
import re
from collections.abc import Iterator
from itertools import islice

from sspi_gui.files.graphs.builder import GraphBuilder, as_count, as_index, as_number
from sspi_gui.files.graphs.choices import Choices
from sspi_gui.files.graphs.tokenizer import nonblank_lines
from sspi_gui.model.errors import InputError, quoted

_PAJEK_WORD = re.compile(r'"([^"]*)"|(\S+)')


def read_dimacs(text: str, choices: Choices) -> list[GraphBuilder]:
    """The one graph of a DIMACS file, from its edge and arc lines."""
    lines = nonblank_lines(text, comments=("c", "C", "%", "#"))
    header_place, header = next(lines)
    _, problem, size, claimed = header.lower().split()[:4]
    if problem == "cnf":
        raise InputError(f"{header_place}: this DIMACS file holds a formula, not a graph.")
    builder = GraphBuilder("DIMACS", choices)
    count = _number_vertices(builder, as_count(size, header_place))
    skipped = 0
    for place, line in lines:
        kind, *words = line.lower().split(maxsplit=6)
        if kind.isdecimal():
            words = [kind, *words]
            kind = "e"
        if kind in ("e", "a") and len(words) >= 2:
            if kind == "a":
                builder.directed = True
            # An arc of a minimum-cost flow has its lower bound, its capacity and then its cost.
            weight = words[-1] if len(words) > 2 else None
            source = as_index(words[0], count, place)
            target = as_index(words[1], count, place)
            builder.join((source, target), place, weight)
        elif kind in ("n", "v", "d", "x"):
            skipped += 1
        else:
            raise InputError(f"{place}: {quoted(line)} is not a DIMACS edge, such as “e 1 2”.")
    if skipped:
        builder.notes.append(f"Lines that describe vertices were not read ({skipped:,}).")
    builder.compare_count(as_count(claimed, header_place), header_place)
    return [builder]


def read_matrix_market(text: str, choices: Choices) -> list[GraphBuilder]:
    """The one graph of a Matrix Market file. It has two sides if it is not square, or if the setting has."""
    place, line = next(nonblank_lines(text))
    banner = set(line.lower().split())
    if "matrix" not in banner or not banner & {"coordinate", "array"}:
        raise InputError(f"{place}: expected “%%MatrixMarket matrix coordinate …” or “… array …”.")
    lines = nonblank_lines(text, comments=("%",))
    header_place, header = next(lines, (place, ""))
    if len(header.split()) == 3 and not header.split()[2].isdecimal():
        raise InputError(
            f"{header_place}: {quoted(header)} is an entry, so the line with the numbers of rows, columns and entries "
            "is missing. It must come first, and not in a comment."
        )
    sizes = [as_count(word, header_place) for word in header.split(maxsplit=3)]
    is_dense = "array" in banner
    if len(sizes) != (2 if is_dense else 3):
        raise InputError(f"{header_place}: expected the numbers of rows, columns and, unless in an array, entries.")
    rows, columns = sizes[:2]
    is_general = not banner & {"symmetric", "skew-symmetric", "hermitian"}
    if not is_general and rows != columns:
        raise InputError(f"{header_place}: a symmetric matrix must be square.")
    two_sided = rows != columns or choices.two_sided
    builder = GraphBuilder("Matrix Market", choices, directed=is_general and not two_sided)
    if "complex" in banner:
        builder.notes.append("The entries are complex. Their absolute values became the weights.")
    if not two_sided:
        _number_vertices(builder, rows)
        row_keys = [str(index + 1) for index in range(rows)]
        column_keys = row_keys
    else:
        builder.check_vertex_count(rows + columns)
        row_keys = [builder.on_side("buyer", f"r{index + 1}") for index in range(rows)]
        column_keys = [builder.on_side("item", f"c{index + 1}") for index in range(columns)]
    # An array lists its columns in turn, and if it is symmetric only their lower parts.
    if is_general:
        starts = [0] * columns
    elif "skew-symmetric" in banner:
        starts = [min(rows, column + 1) for column in range(columns)]
    else:
        starts = [min(rows, column) for column in range(columns)]
    cells = ((row, column) for column in range(columns) for row in range(starts[column], rows))
    claimed = sum(rows - start for start in starts) if is_dense else sizes[2]
    entries = 0
    for place, line in islice(lines, min(claimed, len(text))):
        entries += 1
        words = line.split(maxsplit=4)
        if is_dense:
            row, column = next(cells)
            weight = _absolute(words, place) if "complex" in banner else line
            if as_number(weight) == 0:
                continue
        elif len(words) < (2 if "pattern" in banner else 3):
            raise InputError(f"{place}: {quoted(line)} lacks a row, a column or a value.")
        else:
            row = int(as_index(words[0], rows, place)) - 1
            column = int(as_index(words[1], columns, place)) - 1
            weight = _absolute(words[2:], place) if "complex" in banner else " ".join(words[2:])
        builder.join((row_keys[row], column_keys[column]), place, weight)
        if two_sided and not is_general and row != column:
            # A skew-symmetric matrix has the opposite sign across the diagonal.
            mirrored = str(-(as_number(weight) or 0)) if "skew-symmetric" in banner else weight
            builder.join((row_keys[column], column_keys[row]), place, mirrored)
    if entries < claimed or next(lines, None):
        found = f"only {entries:,}" if entries < claimed else "more"
        raise InputError(f"{header_place} announces {claimed:,} entries, but the file has {found}.")
    return [builder]


def _absolute(parts: list[str], place: str) -> str:
    """The absolute value of a complex entry, as text."""
    numbers = [number for number in map(as_number, parts) if number is not None]
    if len(numbers) != 2:
        raise InputError(f"{place}: a complex entry needs a real and an imaginary part.")
    return repr(math.hypot(*numbers))


def read_pajek(text: str, choices: Choices) -> Iterator[GraphBuilder]:
    """Yields each network of a Pajek file. A title, and the partitions and vectors between them, are skipped."""
    builder: GraphBuilder | None = None
    name = ""
    section = ""
    count = 0
    # In a two-mode network, this many vertices come first and make one side.
    first_mode = 0
    row = 0
    matrix: dict[tuple[int, int], float | None] = {}
    for place, line in nonblank_lines(text, comments=("%", "#", "/*")):
        words = [found[2] or found[1] for found in _PAJEK_WORD.finditer(line)]
        if line.startswith("*"):
            previous = section
            section = words[0].lower()
            row = 0
            matrix = {}
            if section == "*network":
                name = " ".join(words[1:])
            elif section in ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy") or (
                section == "*vertices" and previous == "other"
            ):
                section = "other"
            elif section == "*vertices":
                if builder:
                    yield builder
                builder = GraphBuilder("Pajek", choices, name)
                name = ""
                count = _number_vertices(builder, as_count("".join(words[1:2]), place))
                first_mode = as_count(words[2], place) if len(words) > 2 else 0
                if first_mode:
                    for index, vertex in enumerate(builder.vertices.values()):
                        vertex.mode = "buyer" if index < first_mode else "item"
            elif section not in ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"):
                raise InputError(f"{place}: {quoted(words[0])} is not a section of a Pajek file.")
        elif section in ("other", ""):
            continue
        elif builder is None or section == "*network":
            raise InputError(f"{place}: expected “*Vertices” and their number.")
        elif section == "*vertices":
            vertex = builder.vertex(as_index(words[0], count, place))
            label, x, y = [*words, "", "", ""][1:4]
            vertex.label = label or vertex.label
            vertex.place(x, y)
        elif section == "*matrix":
            row += 1
            if len(words) != count - first_mode or row > (first_mode or count):
                raise InputError(f"{place}: the matrix must be {first_mode or count} by {count - first_mode}.")
            for column, weight in enumerate(words, first_mode + 1):
                if as_number(weight) != 0:
                    builder.join((str(row), str(column)), place, weight)
                    matrix[row, column] = as_number(weight)
            if row == count and not first_mode:
                builder.directed |= any(matrix.get((j, i)) != entry for (i, j), entry in matrix.items())
        else:
            _read_pajek_edges(builder, section, words, place)
    if builder:
        yield builder


def _read_pajek_edges(builder: GraphBuilder, section: str, words: list[str], place: str) -> None:
    if section.startswith("*arcs"):
        builder.directed = True
    is_list = section.endswith("list")
    if len(words) < 2 and not is_list:
        raise InputError(f"{place}: an edge needs the numbers of two vertices.")
    ends = words if is_list else words[:2]
    source, *targets = (as_index(word, len(builder.vertices), place) for word in ends)
    weight = None
    if not is_list and len(words) > 2:
        # Words after the ends may also be drawing options, such as “c Blue”.
        is_option = words[2].isalpha() and len(words) > 3
        if not is_option:
            weight = words[2]
    for target in targets:
        builder.join((source, target), place, weight)


def _number_vertices(builder: GraphBuilder, count: int) -> int:
    """Makes the vertices 1 to ``count``, if that is within the limit, and returns ``count``."""
    builder.check_vertex_count(count)
    for index in range(count):
        builder.vertex(str(index + 1))
    return count
