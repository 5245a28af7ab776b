"""A table as rows of cells, and the numbers in them however a spreadsheet or a person has written them."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.scenario import MAX_NODES

MAX_COLUMNS = MAX_NODES + 1
SAMPLE_ROWS = 60
# The ways to write an empty cell, in lower case.
MISSING = frozenset(("", "-", ".", "na", "n/a", "#n/a", "nan", "null", "none"))
_MAX_NUMBER_LENGTH = 100
_ROWS_SEARCHED_FOR_MARKS = 20_000
_CURRENCIES = "$€£¥"
_NUMERIC = re.compile(r"[+−-]?[.,]?\d[\d.,/'’ \u202f]*+(?:[eE][+-]?\d++)?")
_SPACE_IN_NUMBER = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_AMBIGUOUS_NUMBER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL_COMMA = re.compile(r"[+-]?(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+),\d+(?:[eE][+-]?\d+)?|[1-9]\d{0,2}(?:\.\d{3}){2,}")
_DECIMAL_POINT = re.compile(r"[+-]?(?:\d*|[1-9]\d{0,2}(?:,\d{3})+)\.\d+(?:[eE][+-]?\d+)?|[1-9]\d{0,2}(?:,\d{3}){2,}")


class StoredNumber(str):
    """A cell that a workbook stores as a number, so that its point is a decimal point."""


class TableRow(NamedTuple):
    """One row of a table, and the number of its line. ``cells`` has no empty cells at its end."""

    line: int
    cells: list[str]

    @property
    def place(self) -> str:
        """Where it stands, as in “Line 3”."""
        return f"Line {self.line}"

    @property
    def shown(self) -> str:
        """Its place and its text, for a message."""
        return f"{self.place}, {quoted(' '.join(self.cells))},"

    def cell(self, index: int) -> str:
        """The text at an index from 0, or an empty string if the row is shorter."""
        return self.cells[index] if index < len(self.cells) else ""


class Table(ABC):
    """Rows of cells, from text or from a workbook's sheet.

    ``line_count`` is the number of the last line.
    ``delimiter`` separates the cells in text. A space stands for any run of blanks.
    ``comments`` are the comment lines above the first row.
    ``skipped_comment`` is the first later comment that might have been meant as a row.
    """

    def __init__(self, line_count: int) -> None:
        self.line_count = line_count
        self.delimiter = ","
        self.comments: list[str] = []
        self.skipped_comment: str | None = None
        self._currency = ""

    @abstractmethod
    def rows(self) -> Iterator[TableRow]:
        """The rows that are not empty. They are made anew on each call: a table may have millions of cells."""

    @abstractmethod
    def after(self, skip: int) -> "Table":
        """The table without the file's first ``skip`` lines. The others keep their numbers."""

    @cached_property
    def sample(self) -> list[TableRow]:
        """The first rows, by which the reading is guessed."""
        return list(islice(self.rows(), SAMPLE_ROWS))

    def number(self, cell: str, row: TableRow) -> str:
        """A number with a decimal comma, grouped digits or a currency sign, in plain form.

        A word for a missing number gives an empty string, and other text stays as it is.
        """
        if cell.isdecimal() or isinstance(cell, StoredNumber) or len(cell) > _MAX_NUMBER_LENGTH:
            return cell
        if cell.lower() in MISSING:
            return ""
        text = _SPACE_IN_NUMBER.sub("", unicodedata.normalize("NFKC", cell))
        amount = text.strip(_CURRENCIES + " ")
        if amount != text and _NUMERIC.fullmatch(amount):
            currency = text.replace(amount, "").strip()
            self._currency = self._currency or currency
            if currency != self._currency:
                raise InputError(f"{row.place}: {quoted(cell)} is in another currency than {self._currency}.")
            text = amount
        if _AMBIGUOUS_NUMBER.fullmatch(text):
            marks = self._decimal_marks or {";": ",", ",": "."}.get(self.delimiter, ".")
            # Without a hint from other cells, only the mark that is usual with this delimiter is trusted.
            if len(marks) > 1 or (marks not in text and not self._decimal_marks):
                raise InputError(
                    f"{row.place}: {quoted(cell)} is ambiguous: it may have decimals or thousands. "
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
        for row in islice(self.rows(), _ROWS_SEARCHED_FOR_MARKS):
            for cell in {cell.strip(_CURRENCIES + " ") for cell in row.cells if not isinstance(cell, StoredNumber)}:
                if _AMBIGUOUS_NUMBER.fullmatch(cell):
                    continue
                if _DECIMAL_COMMA.fullmatch(cell):
                    marks.add(",")
                elif _DECIMAL_POINT.fullmatch(cell):
                    marks.add(".")
        return "".join(marks)


def is_numeric(cells: Iterable[str]) -> bool:
    """Whether each cell is a number in some spelling, or stands for none."""
    return all(
        cell.lower() in MISSING or cell.lower() == "false" or _NUMERIC.fullmatch(cell.strip(_CURRENCIES + " "))
        for cell in set(cells)
    )


def normalized(text: str) -> str:
    """The text in one Unicode form: names that look the same must be the same vertex."""
    return unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("\u200b", "")


def trimmed(cells: list[str], line: int) -> list[str]:
    """Removes the empty cells at the end of a row, and returns it. Raises InputError if it is too wide."""
    while cells and not cells[-1]:
        cells.pop()
    if len(cells) > MAX_COLUMNS:
        raise InputError(f"Line {line} has too many columns: the limit is {MAX_NODES:,} vertices.")
    return cells
