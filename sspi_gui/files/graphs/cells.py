"""Splits delimited text into rows of cells, however a spreadsheet or a person has written it."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from sspi_gui.files.graphs.builder import TOO_MANY_NODES
from sspi_gui.files.graphs.tokenizer import nonblank_lines
from sspi_gui.files.spreadsheet import unescape_formula
from sspi_gui.model.distributions import DISTRIBUTIONS
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.scenario import MAX_NODES

_MAX_LEADING_COMMENTS = 200
_MAX_NUMBER_LENGTH = 100
# The delimiter is guessed from the beginnings of the first lines.
_SAMPLE_LINES = 60
_SAMPLE_LINE_LENGTH = 20_000

_COMMENTS = ("#", "%", "//")
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|((?:\{[^{}]*+\}|\([^()]*+\)|\S)++)')
_OPEN_DISTRIBUTION = re.compile(rf"\s*(?:{'|'.join(DISTRIBUTIONS)})\s*\([^()]+", re.IGNORECASE)
_SPACE_IN_NUMBER = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_AMBIGUOUS_NUMBER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL_COMMA = re.compile(r"[+-]?(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+),\d+(?:[eE][+-]?\d+)?|[1-9]\d{0,2}(?:\.\d{3}){2,}")
_DECIMAL_POINT = re.compile(r"[+-]?(?:\d*|[1-9]\d{0,2}(?:,\d{3})+)\.\d+(?:[eE][+-]?\d+)?|[1-9]\d{0,2}(?:,\d{3}){2,}")


class TableRow(NamedTuple):
    """One row of a table, and where it stands in the file. ``cells`` has no empty cells at its end."""

    place: str
    cells: list[str]

    def cell(self, column: int | None) -> str:
        """The text in a column, or an empty string if the row has no such column."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Table:
    """Delimited text, read as rows of cells.

    ``delimiter`` is declared in the file or guessed. A space stands for any run of blanks.
    ``comments`` are the comment lines above the first row.
    ``skipped_comment`` is the first later comment that might have been meant as a row.
    """

    def __init__(self, text: str) -> None:
        # Names that look the same must be the same vertex.
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("\u200b", "")
        declared = re.match(r'\s*+"?sep=(.)"?[,;\t ]*(?:\n|\Z)', text, re.IGNORECASE)
        if declared:
            # Blank lines take the declaration's place, so that line numbers stay right.
            text = "\n" * declared[0].count("\n") + text[declared.end() :]
        self._text = text
        self.comments: list[str] = []
        for _, line in islice(nonblank_lines(self._text), _MAX_LEADING_COMMENTS):
            if not line.startswith(_COMMENTS):
                break
            self.comments.append(line)
        first_lines = islice(nonblank_lines(self._text, _COMMENTS), _SAMPLE_LINES)
        sample = [line[:_SAMPLE_LINE_LENGTH] for _, line in first_lines]
        self.delimiter = declared[1] if declared else _delimiter(sample)
        self.skipped_comment: str | None = None

    def rows(self, start: int = 0) -> Iterator[TableRow]:
        """The rows that are not empty. They are split anew on each call: a matrix may have millions of cells."""
        return islice(self._words() if self.delimiter == " " else self._fields(), start, None)

    def number(self, cell: str, place: str) -> str:
        """A number with a decimal comma or with grouped digits, in plain form. Other text stays as it is."""
        if cell.isdecimal() or len(cell) > _MAX_NUMBER_LENGTH:
            return cell
        text = _SPACE_IN_NUMBER.sub("", unicodedata.normalize("NFKC", cell))
        if _AMBIGUOUS_NUMBER.fullmatch(text):
            marks = self._decimal_marks or {";": ",", ",": "."}.get(self.delimiter, ".")
            # Without a hint from other cells, only the mark that is usual with this delimiter is trusted.
            if len(marks) > 1 or (marks not in text and not self._decimal_marks):
                raise InputError(
                    f"{place}: {quoted(cell)} is ambiguous: it may have decimals or thousands. "
                    f"Write {re.sub('[.,]', '', text)} or {text.replace(',', '.')}0."
                )
            return text.replace(",", ".") if marks in text else re.sub("[.,]", "", text)
        if _DECIMAL_COMMA.fullmatch(text):
            return text.replace(".", "").replace(",", ".")
        return text.replace(",", "") if _DECIMAL_POINT.fullmatch(text) else text

    @cached_property
    def _decimal_marks(self) -> str:
        """The marks of those cells that can be read in one way only."""
        marks = set()
        for row in self.rows():
            for cell in set(row.cells):
                if _AMBIGUOUS_NUMBER.fullmatch(cell):
                    continue
                if _DECIMAL_COMMA.fullmatch(cell):
                    marks.add(",")
                elif _DECIMAL_POINT.fullmatch(cell):
                    marks.add(".")
        return "".join(marks)

    def _words(self) -> Iterator[TableRow]:
        for place, line in nonblank_lines(self._text, _COMMENTS):
            if '"' in line or "(" in line or "{" in line:
                words = islice(_WORD.finditer(line), MAX_NODES + 2)
                cells = [found[2] or found[1].replace('""', '"').strip() for found in words]
            else:
                cells = line.split(maxsplit=MAX_NODES + 1)
            if "#" in cells[2:]:
                del cells[cells.index("#", 2) :]
            yield from _row(place, cells)

    def _fields(self) -> Iterator[TableRow]:
        lines = (found[0] for found in re.finditer(r"[^\n]*\n|[^\n]+", self._text))
        reader = csv.reader(map(self._prepared, lines), delimiter=self.delimiter, skipinitialspace=True, strict=True)
        line = 1
        try:
            for fields in reader:
                if fields:
                    yield from _row(f"Line {line}", [cell.strip() for cell in _rejoined(fields, self.delimiter)])
                line = reader.line_num + 1
        except csv.Error as error:
            raise InputError(f"Line {line}: a cell is too long, or its quotation marks do not pair up.") from error

    def _prepared(self, line: str) -> str:
        if line.lstrip().startswith(_COMMENTS):
            if self.delimiter in line and line.strip() not in self.comments:
                self.skipped_comment = self.skipped_comment or line.strip()
            return "\n"
        # The csv module allows blanks before a quoted cell, but not after it.
        return re.sub(rf'" ++(?={re.escape(self.delimiter)}|$)', '"', line) if '" ' in line else line


def _row(place: str, cells: list[str]) -> Iterator[TableRow]:
    while cells and not cells[-1]:
        cells.pop()
    if len(cells) > MAX_NODES + 1:
        raise InputError(f"{place} has more than {MAX_NODES:,} columns. {TOO_MANY_NODES}")
    if cells:
        yield TableRow(place, list(map(unescape_formula, cells)))


def _rejoined(fields: list[str], delimiter: str) -> list[str]:
    """People type ``a,b,uniform(0, 1)`` without quotes."""
    if delimiter != "," or "(" not in "".join(fields):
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
