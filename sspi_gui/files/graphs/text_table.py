"""Splits delimited text into rows of cells, however a spreadsheet or a person has written it."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import chain, islice, takewhile

from sspi_gui.files.graphs.cells import MAX_COLUMNS, SAMPLE_ROWS, Table, TableRow, normalized, trimmed
from sspi_gui.files.spreadsheet import unescape_formula
from sspi_gui.model.distributions import DISTRIBUTIONS
from sspi_gui.model.errors import InputError

_MAX_LEADING_COMMENTS = 200
# The delimiter is guessed from the beginnings of the first lines.
_SAMPLE_LINE_LENGTH = 20_000
# Text is split into lines a block at a time, so that a large file is never held twice.
_BLOCK_LENGTH = 100_000

_COMMENTS = ("#", "%", "//")
_MARKS_TO_PREPARE = (*_COMMENTS, '" ', "::")
_WORD = re.compile(r'"((?>[^"]|"")*+)"(?!\S)|((?>\{[^{}]*+\}|\([^()]*+\)|\S)++)')
_OPEN_DISTRIBUTION = re.compile(rf"\s*(?:{'|'.join(DISTRIBUTIONS)})\s*\([^()]+", re.IGNORECASE)


class TextTable(Table):
    """Delimited text. Its delimiter is declared in a ``sep=`` line, or guessed from the lines after ``skip``."""

    def __init__(self, text: str, skip: int = 0) -> None:
        super().__init__(text.count("\n") + 1)
        self._text = text
        declared = re.match(r'\s*+"?sep=(.)"?[,;\t ]*(?=\n|\Z)', text, re.IGNORECASE)
        self._skip = max(skip, declared[0].count("\n") + 1) if declared else skip
        self._start = 0
        for _ in range(min(self._skip, self.line_count)):
            self._start = text.find("\n", self._start) + 1 or len(text)
        nonblank = filter(None, map(str.strip, self._lines()))
        self.comments = list(islice(takewhile(_is_comment, nonblank), _MAX_LEADING_COMMENTS))
        content = (line for line in map(str.strip, self._lines()) if line and not _is_comment(line))
        sample = [line[:_SAMPLE_LINE_LENGTH] for line in islice(content, SAMPLE_ROWS)]
        self.delimiter = declared[1] if declared else _delimiter(sample)

    def after(self, skip: int) -> "TextTable":
        return TextTable(self._text, skip)

    def rows(self) -> Iterator[TableRow]:
        return self._words() if self.delimiter == " " else self._fields()

    def _lines(self, prepare: Callable[[str], str] | None = None) -> Iterator[str]:
        """The lines after the skipped ones. ``prepare`` is applied in the blocks that may need it."""

        def lines_of(block: str) -> Iterable[str]:
            lines = io.StringIO(block)
            return map(prepare, lines) if prepare and any(mark in block for mark in _MARKS_TO_PREPARE) else lines

        return chain.from_iterable(map(lines_of, self._blocks()))

    def _blocks(self) -> Iterator[str]:
        start = self._start
        while start < len(self._text):
            stop = self._text.find("\n", start + _BLOCK_LENGTH) + 1 or len(self._text)
            yield normalized(self._text[start:stop])
            start = stop

    def _words(self) -> Iterator[TableRow]:
        for number, line in enumerate(self._lines(), self._skip + 1):
            if _is_comment(line):
                continue
            if '"' in line or "(" in line or "{" in line:
                words = islice(_WORD.finditer(line), MAX_COLUMNS + 1)
                cells = [found[2] or found[1].replace('""', '"').strip() for found in words]
            else:
                cells = line.split(maxsplit=MAX_COLUMNS)
            if "#" in line and "#" in cells[2:]:
                del cells[cells.index("#", 2) :]
            if "'" in line:
                cells = list(map(unescape_formula, cells))
            if trimmed(cells, number):
                yield TableRow(number, cells)

    def _fields(self) -> Iterator[TableRow]:
        # The csv module takes only a delimiter of one character.
        delimiter = "\t" if self.delimiter == "::" else self.delimiter
        has_distributions = delimiter == "," and self._has_distributions
        has_escapes = "'" in self._text
        reader = csv.reader(self._lines(self._prepared), delimiter=delimiter, skipinitialspace=True, strict=True)
        line = self._skip + 1
        try:
            for fields in reader:
                cells = list(map(str.strip, _rejoined(fields) if has_distributions else fields))
                if has_escapes and "'" in "".join(cells):
                    cells = list(map(unescape_formula, cells))
                if trimmed(cells, line):
                    yield TableRow(line, cells)
                line = self._skip + reader.line_num + 1
        except csv.Error as error:
            raise InputError(f"Line {line}: a cell is too long, or its quotation marks do not pair up.") from error

    @cached_property
    def _has_distributions(self) -> bool:
        if "(" not in self._text:
            return False
        return any(name in block for block in map(str.lower, self._blocks()) for name in DISTRIBUTIONS)

    def _prepared(self, line: str) -> str:
        if _is_comment(line):
            if self.delimiter in line and line.strip() not in self.comments:
                self.skipped_comment = self.skipped_comment or line.strip()
            return "\n"
        if self.delimiter == "::":
            return line.replace("::", "\t")
        # The csv module allows blanks before a quoted cell, but not after it.
        return re.sub(rf'" ++(?={re.escape(self.delimiter)}|$)', '"', line) if '" ' in line else line


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(_COMMENTS)


def _rejoined(fields: list[str]) -> list[str]:
    """People type ``a,b,uniform(0, 1)`` without quotes."""
    if "(" not in "".join(fields):
        return fields
    cells: list[str] = []
    opening = None
    for field in fields:
        if _OPEN_DISTRIBUTION.fullmatch(field):
            opening = len(cells)
        cells.append(field)
        if opening is not None and ")" in field:
            cells[opening:] = [",".join(cells[opening:])]
            opening = None
    return cells


def _delimiter(lines: list[str]) -> str:
    """The mark that most lines have outside quotes and brackets. A comma comes last: it may be a decimal one."""
    bare = [re.sub(r'"[^"]*"|\([^()]*\)|\{[^{}]*\}', "x", line) for line in lines]
    if bare and all(re.fullmatch(r"[\w.-]++(?>::[\w.-]++)++", line) for line in bare):
        return "::"
    counts = {mark: sum(1 for line in bare if mark in line) for mark in "\t;|,"}
    mark = max(counts, key=counts.__getitem__)
    lines_with_mark = [line for line in bare if mark in line]
    blank_separated = sum(1 for line in bare if mark not in line and len(line.split()) > 1)
    if (
        len(lines_with_mark) < blank_separated - 2
        or not lines_with_mark
        or (len(lines_with_mark) == 1 and blank_separated)
    ):
        return " "
    if mark == "\t" and any(
        re.fullmatch(r"\d+ +\d+\t[\d.\s]+|\d+\t\d+ +[\d.\s]+", line) for line in lines_with_mark[-1:]
    ):
        return " "
    if mark == "," and all(re.fullmatch(r"[^\s,]+ +[^\s,]+ +-?\d+,\d+", line) for line in lines_with_mark):
        return " "
    return mark
