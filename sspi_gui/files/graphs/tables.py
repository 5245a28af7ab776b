"""Reads a table as its choices say. Nothing is guessed here."""

import re
import unicodedata
from collections import Counter
from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import chain, islice
from operator import itemgetter

from sspi_gui.files.graphs.builder import EDGE_NAME_KEY, GraphBuilder, Vertex, as_number
from sspi_gui.files.graphs.cells import Table, TableRow
from sspi_gui.files.graphs.choices import Choices, TooLargeError
from sspi_gui.files.graphs.guess_layout import konect_format
from sspi_gui.files.graphs.headings import first_named, key_of, list_headings, noun_of
from sspi_gui.files.graphs.matrices import TOTALS, comparable_names, is_edge, matrix_axes
from sspi_gui.files.graphs.top import most_mentioned, reduction_notes
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.numbers import counted

# A row, and the texts of its first end, second end, value, budget and edge name.
Record = tuple[TableRow, tuple[str, ...]]

# Larger batches would outlive the garbage collector's young generation, which doubles the time.
_RECORDS_PER_STEP = 200
_DICTIONARY_WEIGHT = re.compile(r"""['"]weight['"]:\s*(?:np\.\w+\()?['"]?([^,})'"]*)""")


def read_table(table: Table, choices: Choices) -> Generator[float, None, GraphBuilder]:
    """Yields the fraction that is done, and returns the graph. The choices are filled in, and ``skip`` is applied."""
    reader = _ListReader(table, choices) if choices.layout == "list" else _MatrixReader(table, choices)
    try:
        yield from reader.read()
    except TooLargeError as error:
        # The builder does not know of ``top``, and would offer a number that may be no smaller.
        raise reader.builder.over_limit(error.limit, choices.top) from error
    return reader.builder


class _Reader:
    """What lists and matrices share. With ``top`` the records are gone through twice, first to count them."""

    def __init__(self, table: Table, choices: Choices, format_name: str, two_sided: bool) -> None:
        self._table = table
        self._choices = choices
        self._two_sided = two_sided
        self._kept: list[set[str]] | None = None
        self._keys: dict[bool, dict[str, str]] = {True: {}, False: {}}
        self.builder = GraphBuilder(format_name, replace(choices, top=None))

    def read(self) -> Iterator[float]:
        top = self._choices.top
        lines = self._table.line_count
        sides: list[Counter[str]] = [Counter(), Counter()] if self._two_sided else [Counter()]
        all_records = 0
        if top:
            for batch in self._batches():
                all_records += _count(batch, sides)
                yield batch[-1][0].line / lines / 2
            self._kept = [most_mentioned(counts, top) for counts in sides]
        self._begin()
        for batch in self._batches():
            for record in self._with_a_kept_end(batch):
                self._add(record)
            done = batch[-1][0].line / lines
            yield (1 + done) / 2 if top else done
        if top:
            self.builder.notes += reduction_notes(sides, top, self.builder.records, all_records)
        elif claim := re.search(r"Nodes: \d+ Edges: (\d{1,12})\b", "\n".join(self._table.comments)):
            self.builder.compare_count(int(claim[1]), "The comment")
        if self._table.skipped_comment:
            self.builder.notes.append(f"Lines such as {quoted(self._table.skipped_comment)} were skipped as comments.")
        self._finish()

    def _records(self) -> Iterator[Record]:
        raise NotImplementedError

    def _begin(self) -> None:
        """Makes the vertices that are known before any record."""

    def _add(self, record: Record) -> None:
        raise NotImplementedError

    def _finish(self) -> None:
        raise NotImplementedError

    def _batches(self) -> Iterator[list[Record]]:
        records = self._records()
        while batch := list(islice(records, _RECORDS_PER_STEP)):
            yield batch

    def _with_a_kept_end(self, batch: list[Record]) -> list[Record]:
        if self._kept is None:
            return batch
        first = self._kept[0]
        second = self._kept[-1]
        return [record for record in batch if record[1][0] in first or record[1][1] in second]

    def _key(self, name: str, is_first: bool) -> str | None:
        """The key of the vertex at one end, which is made if it is new. None if there is none, or it is not kept."""
        if not name or (self._kept is not None and name not in self._kept[0 if is_first else -1]):
            return None
        keys = self._keys[is_first]
        if name not in keys:
            keys[name] = self.builder.on_side("buyer" if is_first else "item", name) if self._two_sided else name
            self.builder.vertex(keys[name])
        return keys[name]

    def _sides_share_a_name(self) -> bool:
        vertices = self.builder.vertices.values()
        return len({vertex.label for vertex in vertices}) < len(vertices)

    def _prefix_labels(self, for_buyers: str, for_items: str) -> None:
        for vertex in self.builder.vertices.values():
            vertex.label = (for_buyers if vertex.side == "buyer" else for_items) + vertex.label


class _ListReader(_Reader):
    """A table with a record in each row."""

    def __init__(self, table: Table, choices: Choices) -> None:
        super().__init__(
            table, choices, "an edge list" if table.delimiter == " " else "an edge table", choices.two_sided
        )
        if not choices.ends or not all(choices.ends):
            raise InputError("Two columns are needed for the ends of an edge.")
        self._headings = list_headings(table, bool(choices.header))
        self._name_column = first_named(list(map(key_of, self._headings)), [key_of(EDGE_NAME_KEY)])
        self._columns = [int(each or 0) for each in (*choices.ends, choices.value, choices.budget, self._name_column)]
        self._one_ended: list[int] = []
        self._budget_lines: dict[str, int] = {}
        self.builder.directed = any(re.match(r"\W*(asym|directed)\b", line, re.IGNORECASE) for line in table.comments)

    def _records(self) -> Iterator[Record]:
        table = self._table
        # KONECT has a weight and a time after the ends.
        least = 4 if konect_format(table) else 3
        width = len(self._headings) or max(least, *self._columns, *(len(row.cells) for row in table.sample[:2]))
        # NO_COLUMN becomes the index -1, which is always in the padding.
        pick = itemgetter(*(column - 1 for column in self._columns))
        padding = [""] * width
        for row in islice(table.rows(), 1 if self._choices.header else 0, None):
            if len(row.cells) > width:
                raise InputError(
                    f"{row.place} has {len(row.cells)} cells, and at most {width} were expected. "
                    "Put a cell that holds the separator in quotes."
                )
            yield row, pick(row.cells + padding)

    def _add(self, record: Record) -> None:
        row, (first, second, value, budget, name) = record
        source = self._key(first, is_first=True)
        target = self._key(second, is_first=False)
        if not (first and second):
            self._add_lone_vertex(record, source or target)
        elif source and target:
            if value.startswith("{"):
                # networkx writes an edge's attributes as a Python dictionary.
                found = _DICTIONARY_WEIGHT.search(value)
                value = found[1] if found else ""
            self.builder.join((source, target), row.place, self._table.number(value, row), name)
        if budget and source:
            self._set_budget(source, budget, row)

    def _add_lone_vertex(self, record: Record, key: str | None) -> None:
        row, (first, second, value, _, _) = record
        if not self._name_column and any(cell.lower().rstrip(":") in TOTALS for cell in row.cells):
            raise InputError(f"{row.shown} looks like sums. Delete it.")
        if not (first or second) and self._choices.header and row == self._table.sample[1]:
            raise InputError(f"{row.shown} has no ends. If it holds units, or more of the header, delete it.")
        if not (first or second) or (value not in ("", "{}") and not self._name_column):
            raise InputError(f"{row.place}: {quoted(' '.join(row.cells))} lacks one of its two ends.")
        if key and self._name_column:
            self.builder.vertex(key).value = value
        elif key:
            self._one_ended.append(row.line)

    def _set_budget(self, key: str, cell: str, row: TableRow) -> None:
        text = self._table.number(cell, row)
        if not text:
            return
        amount = as_number(text)
        if amount is None or amount < 0:
            raise InputError(f"{row.place}: the budget {quoted(cell)} is not a number of at least 0.")
        buyer = self.builder.vertex(key)
        earlier = self._budget_lines.setdefault(key, row.line)
        if buyer.budget and as_number(buyer.budget) != amount:
            raise InputError(
                f"{row.place} gives {quoted(buyer.label)} the budget {text}, but line {earlier} gives {buyer.budget}. "
                "Use --budget none to read no budgets."
            )
        buyer.budget = text

    def _finish(self) -> None:
        builder = self.builder
        if self._one_ended:
            rows = counted(len(self._one_ended), "row")
            builder.notes.append(f"{rows} had one end and gave only a vertex, first at line {self._one_ended[0]}.")
        if not self._name_column:
            builder.notes += _look_alike_notes(list(builder.vertices.values()))
        if not self._two_sided:
            return
        nouns = [noun_of(self._headings[column - 1]) for column in self._columns[:2] if self._headings]
        # “user 1” and “movie 1” say more than “1” and “1#2”. Under “buyer” and “item”, ids stay as they are written.
        if konect_format(self._table) or (self._sides_share_a_name() and not nouns):
            self._prefix_labels("r", "c")
        elif self._sides_share_a_name() and nouns != ["buyer", "item"]:
            self._prefix_labels(f"{nouns[0]} ", f"{nouns[1]} ")


class _MatrixReader(_Reader):
    """A table with a record in each cell that is not 0."""

    def __init__(self, table: Table, choices: Choices) -> None:
        self._axes = matrix_axes(table, choices)
        two_sided = not self._axes.matches
        super().__init__(table, choices, "a biadjacency matrix" if two_sided else "an adjacency matrix", two_sided)
        self._columns = self._axes.matches or self._axes.columns

    def _begin(self) -> None:
        for name in self._axes.rows:
            self._key(name, is_first=True)
        for name in self._columns:
            self._key(name, is_first=False)

    def _records(self) -> Iterator[Record]:
        rows = islice(self._table.rows(), 1 if self._choices.header else 0, None)
        width = len(self._columns)
        for name, row in zip(self._axes.rows, rows, strict=True):
            cells = row.cells[1:] if self._choices.layout == "matrix" else row.cells
            # Between blanks no cell can be empty, so a short row has lost one.
            if len(cells) > width or (len(cells) < width and self._table.delimiter == " "):
                raise InputError(f"{row.place} has {len(cells)} entries, but the matrix has {width} columns.")
            edges = set(filter(is_edge, set(cells)))
            for column, cell in zip(self._columns, cells, strict=False):
                if cell in edges:
                    yield row, (name, column, cell)

    def _add(self, record: Record) -> None:
        row, (first, second, value) = record
        source = self._key(first, is_first=True)
        target = self._key(second, is_first=False)
        if source and target:
            self.builder.join((source, target), row.place, self._table.number(value, row))

    def _finish(self) -> None:
        builder = self.builder
        axes = self._axes
        weights = builder.observations.values()
        builder.directed = not self._two_sided and any(len(each) != 2 or each[0] != each[1] for each in weights)
        if weights and all(weight == 1 for each in weights for weight in each):
            builder.drop_weights()
            builder.notes.append("The matrix holds only 0 and 1, so its edges have no weights.")
        row_names = set(comparable_names(axes.rows))
        is_shared = [name in row_names for name in comparable_names(axes.columns)]
        if not self._two_sided:
            if not all(is_shared) and set(axes.rows) != set(axes.columns):
                index = is_shared.index(False)
                builder.notes.append(
                    f"The column {quoted(axes.columns[index])} was taken for the row {quoted(axes.matches[index])}, "
                    "which has the same place. Use --setting bipartite if rows and columns are two sides."
                )
        elif set(axes.rows) == set(axes.columns):
            separator = "" if axes.rows[0].isdecimal() else " "
            self._prefix_labels(f"r{separator}", f"c{separator}")
        elif shared := [
            name for name, is_in in zip(axes.columns, is_shared, strict=True) if is_in and not name.isdecimal()
        ]:
            builder.notes.append(
                f"{quoted(shared[0])} names a row and a column, but the axes differ. They became two sides."
            )


def _count(batch: list[Record], sides: list[Counter[str]]) -> int:
    """Adds the batch's ends to the counts, and returns how many of its records have two."""
    pairs = [texts[:2] for _, texts in batch if texts[0] and texts[1]]
    if len(sides) == 2:
        sides[0].update(map(itemgetter(0), pairs))
        sides[1].update(map(itemgetter(1), pairs))
    else:
        sides[0].update(chain.from_iterable(pair[:1] if pair[0] == pair[1] else pair for pair in pairs))
    return len(pairs)


def _look_alike_notes(vertices: list[Vertex]) -> list[str]:
    """Names the first two vertices of one side that differ only in case, width, blanks, a last point or “.0”."""
    seen: dict[tuple[str | None, str], str] = {}
    for vertex in vertices:
        folded = " ".join(unicodedata.normalize("NFKC", vertex.label).split())
        folded = re.sub(r"\.0*$", "", folded.casefold() if len(folded) > 2 else folded)
        earlier = seen.setdefault((vertex.side, folded), vertex.label)
        if earlier != vertex.label:
            return [f"{quoted(earlier)} and {quoted(vertex.label)} look alike, but were read as two vertices."]
    return []
