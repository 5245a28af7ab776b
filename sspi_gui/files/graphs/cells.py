"""Splits delimited text into rows of cells, however a spreadsheet or a person has written it."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from sspi_gui.files.graphs.builder import TOO_MANY_NODES
from sspi_gui.files.graphs.tokenizer import filled_lines
from sspi_gui.files.spreadsheet import unguarded
from sspi_gui.model.distributions import DISTRIBUTIONS
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.scenario import MAX_NODES

_COMMENTS = ("#", "%", "//")
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|((?:\{[^{}]*+\}|\([^()]*+\)|\S)++)')
_OPEN_DISTRIBUTION = re.compile(rf"\s*(?:{'|'.join(DISTRIBUTIONS)})\s*\([^()]+", re.IGNORECASE)
_SPACE_IN_NUMBER = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_WITH_COMMA = re.compile(r"[+-]?(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+),\d+(?:[eE][+-]?\d+)?|[1-9]\d{0,2}(?:\.\d{3}){2,}")
_WITH_POINT = re.compile(r"[+-]?(?:\d*|[1-9]\d{0,2}(?:,\d{3})+)\.\d+(?:[eE][+-]?\d+)?|[1-9]\d{0,2}(?:,\d{3}){2,}")


class TableRow(NamedTuple):
    """``cells`` has no empty cells at its end."""

    place: str
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Table:
    """``delimiter`` is a space for any run of blanks. ``comments`` are those above the first row."""

    def __init__(self, text: str) -> None:
        # Names that look the same must be the same vertex.
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("\u200b", "")
        declared = re.match(r'\s*+"?sep=(.)"?[,;\t ]*(?:\n|\Z)', text, re.IGNORECASE)
        self._text = "\n" * declared[0].count("\n") + text[declared.end() :] if declared else text
        self.comments: list[str] = []
        for _, line in islice(filled_lines(self._text), 200):
            if not line.startswith(_COMMENTS):
                break
            self.comments.append(line)
        sample = [line[:20_000] for _, line in islice(filled_lines(self._text, _COMMENTS), 60)]
        self.delimiter = declared[1] if declared else _delimiter(sample)
        self.skipped_comment: str | None = None

    def rows(self, start: int = 0) -> Iterator[TableRow]:
        """The rows that are not empty. They are split anew on each call: a matrix may have millions of cells."""
        return islice(self._words() if self.delimiter == " " else self._fields(), start, None)

    def number(self, cell: str, place: str) -> str:
        """A number with a decimal comma or with grouped digits, in plain form. Other text stays as it is."""
        if cell.isdecimal() or len(cell) > 100:
            return cell
        text = _SPACE_IN_NUMBER.sub("", unicodedata.normalize("NFKC", cell))
        if _EITHER_WAY.fullmatch(text):
            marks = self._decimal_marks or {";": ",", ",": "."}.get(self.delimiter, ".")
            # Without a hint from other cells, only the mark that is usual with this delimiter is trusted.
            if len(marks) > 1 or (marks not in text and not self._decimal_marks):
                raise InputError(
                    f"{place}: {quoted(cell)} is ambiguous: it may have decimals or thousands. "
                    f"Write {re.sub('[.,]', '', text)} or {text.replace(',', '.')}0."
                )
            return text.replace(",", ".") if marks in text else re.sub("[.,]", "", text)
        if _WITH_COMMA.fullmatch(text):
            return text.replace(".", "").replace(",", ".")
        return text.replace(",", "") if _WITH_POINT.fullmatch(text) else text

    @cached_property
    def _decimal_marks(self) -> str:
        """The marks of those cells that can be read in one way only."""
        marks = set()
        for row in self.rows():
            for cell in set(row.cells):
                if not _EITHER_WAY.fullmatch(cell):
                    marks.add("," if _WITH_COMMA.fullmatch(cell) else "." if _WITH_POINT.fullmatch(cell) else "")
        return "".join(marks)

    def _words(self) -> Iterator[TableRow]:
        for place, line in filled_lines(self._text, _COMMENTS):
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
        yield TableRow(place, list(map(unguarded, cells)))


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
    counts = {mark: sum(mark in line for line in bare) for mark in "\t;|,"}
    mark = max(counts, key=counts.__getitem__)
    having = [line for line in bare if mark in line]
    in_blanks = sum(len(line.split()) > 1 for line in bare if mark not in line)
    if len(having) < in_blanks - 2 or not having or (len(having) == 1 and in_blanks):
        return " "
    if mark == "\t" and any(re.fullmatch(r"\d+ +\d+\t[\d.\s]+|\d+\t\d+ +[\d.\s]+", line) for line in having[-1:]):
        return " "
    if mark == "," and all(re.fullmatch(r"[^\s,]+ +[^\s,]+ +-?\d+,\d+", line) for line in having):
        return " "
    return mark
