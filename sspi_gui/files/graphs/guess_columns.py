"""Fills in the choices about a list's columns and its setting, and says what was guessed."""

import re
from dataclasses import replace

from sspi_gui.files.graphs.builder import EDGE_NAME_KEY
from sspi_gui.files.graphs.cells import Table, TableRow, is_numeric
from sspi_gui.files.graphs.choices import NO_COLUMN, Choices
from sspi_gui.files.graphs.guess_layout import has_row_numbers, konect_format
from sspi_gui.files.graphs.headings import (
    BID_NAMES,
    BIDDER_NAMES,
    BUDGET_NAMES,
    BUYER_NAMES,
    ITEM_NAMES,
    WEIGHT_NAMES,
    column_number,
    first_named,
    key_of,
    list_headings,
    listed,
    named_ends,
    noun_of,
)
from sspi_gui.model.errors import InputError, quoted

_MAX_COLUMNS_IN_NOTE = 10
_INDEX_NAMES = ("", "id", "index", "no", "row", "edge", "edgeid", "unnamed:0")
_MIN_WORDS_IN_SENTENCE = 4
# What shows that a column holds no vertices, if each of its cells is so.
_NOT_VERTICES = (
    (re.compile(r"[^\s(]*\d[,;|]\d+\.\d+|\w+[;|]\w+|\d+,\d+"), "holds a second separator, or amounts"),
    (re.compile(r"[\W_]+|.*[:=]|[^=]+=[^=]+"), "holds signs such as “=” or “:”, and no names"),
)
_AMOUNT = re.compile(r"[$€£¥]?-?\d+[.,]\d*[1-9]\d*")


def guess_columns(table: Table, choices: Choices, notes: list[str]) -> Choices:
    """The choices with every column as a number, and with a setting. Raises InputError if no guess is fit to make."""
    return _Guess(table, choices).fill_in(notes)


class _Guess:
    """The guess for one list. ``_labels`` has each column's heading, or without a header its first cell."""

    def __init__(self, table: Table, given: Choices) -> None:
        self._table = table
        self._given = given
        self._headings = list_headings(table, bool(given.header))
        self._body = table.sample[1:] if given.header else table.sample
        width = max(len(row.cells) for row in table.sample)
        self._labels = self._headings or [table.sample[0].cell(index) for index in range(width)]
        # Without a header, a third column may begin below the first rows.
        self._choosable = self._headings or self._labels + [""] * (3 - width)
        self._keys = list(map(key_of, self._headings))
        self._konect = konect_format(table)

    def fill_in(self, notes: list[str]) -> Choices:
        given = self._given
        value = None if given.value is None else column_number(given.value, self._choosable)
        budget = None if given.budget is None else column_number(given.budget, self._labels)
        ends = None
        if given.ends:
            ends = column_number(given.ends[0], self._labels), column_number(given.ends[1], self._labels)
        chosen = [column for column in (*(ends or ()), value, budget) if column]
        if len(set(chosen)) < len(chosen):
            raise InputError("One column cannot be read as two things.")
        free = ["" if number in chosen else key for number, key in enumerate(self._keys, 1)]
        if budget is None:
            budget = first_named(free, BUDGET_NAMES) if given.has_budgets or not given.setting else NO_COLUMN
        named = named_ends(free)
        if ends is None:
            ends = named.columns if named else self._unnamed_ends({value, budget, first_named(free, BID_NAMES)})
        two_sided = given.two_sided if given.setting else bool(budget) or self._has_two_sides(ends)
        if value is None:
            value = first_named(free, BID_NAMES if two_sided or not named else WEIGHT_NAMES)
            if not value and not (named and named.is_plain):
                value = self._unnamed_value(ends, budget)
            if value in ends:
                value = NO_COLUMN
        setting = given.setting or ("auction" if budget else "bipartite" if two_sided else "matching")
        filled = replace(given, ends=ends, value=value, budget=budget, setting=setting)
        if all(ends):
            by_name = (*ends, value, budget) if named else (value, budget)
            self._check_distinct_headings([column for column in by_name if column not in chosen])
            notes += self._notes(filled, ends, value if value <= len(self._labels) else NO_COLUMN, budget)
        return filled

    def _unnamed_ends(self, taken: set[int | None]) -> tuple[int, int]:
        """The first two columns that are nothing else, if they can hold vertices."""
        candidates = [number for number in range(1, len(self._labels) + 1) if number not in taken]
        if len(candidates) > 2 and self._keys and self._keys[0] in _INDEX_NAMES and has_row_numbers(self._body):
            has_value = len(candidates) < len(self._labels)
            if has_value or len(candidates) > 3 or not self._keys[0]:
                candidates = [number for number in candidates if number != 1]
        names = set(self._headings)
        if len(names) > 2 and names <= {row.cells[-1] for row in self._body}:
            raise InputError("The table looks like a matrix, but the rows' names are not in the first column.")
        bidder = first_named(list(map(noun_of, self._headings)), BIDDER_NAMES)
        candidates.sort(key=lambda number: number != bidder)
        if len(candidates) < 2:
            raise self._refusal("The table has no two columns for the ends of an edge")
        ends = candidates[0], candidates[1]
        if not self._konect:
            self._check_is_table()
            for column in ends:
                self._check_holds_vertices(column)
        return ends

    def _check_is_table(self) -> None:
        """Raises InputError for prose, program text and the like."""
        rows = self._body
        widths = {len(row.cells) for row in rows}
        may_be_prose = not self._headings and (self._table.delimiter == " " or max(widths) > 3)
        odd = [row for row in rows if _has_prose_for_ends(row) or (may_be_prose and _has_words_after_ends(row, widths))]
        lone = sum(1 for row in rows if len(row.cells) < 2)
        if odd and 3 * (len(odd) + lone) >= len(rows):
            raise InputError(
                f"{odd[0].shown} is not an edge, and the text does not look like a table. "
                "Use --ends A,B and --skip if it is one."
            )

    def _check_holds_vertices(self, column: int) -> None:
        cells = [row.cell(column - 1) for row in self._body if row.cell(column - 1)]
        if self._body and not cells:
            raise self._refusal(f"Column {column} is empty")
        for pattern, reason in _NOT_VERTICES:
            if cells and all(map(pattern.fullmatch, cells)):
                raise self._refusal(f"Column {column}, with {quoted(cells[0])}, {reason}")
        if is_numeric(cells) and (amount := next(filter(_AMOUNT.fullmatch, cells), None)):
            raise self._refusal(f"Column {column}, with {quoted(amount)}, holds amounts and no vertices")

    def _refusal(self, reason: str) -> InputError:
        return InputError(f"{reason}. The columns are {listed(self._labels)}. Use --ends A,B to choose two.")

    def _has_two_sides(self, ends: tuple[int, int]) -> bool:
        if self._konect:
            return self._konect[1] == "bip"
        if not self._headings or not all(ends):
            # MovieLens separates its users, movies and ratings so.
            return self._table.delimiter == "::"
        first, second = (noun_of(self._headings[column - 1]) for column in ends)
        return (first in BUYER_NAMES and second in ITEM_NAMES) or (first in BIDDER_NAMES and first not in second)

    def _unnamed_value(self, ends: tuple[int, int], budget: int) -> int:
        """The column after the ends, unless its heading shows that it is something else."""
        column = max(ends) + 1
        if column == budget or column > len(self._choosable) or (self._konect and self._konect[2] == "unweighted"):
            return NO_COLUMN
        key = self._keys[column - 1] if self._keys else "value"
        return NO_COLUMN if key in _INDEX_NAMES or re.search("timestamp|date|budget", key) else column

    def _check_distinct_headings(self, guessed: list[int]) -> None:
        for key in [self._keys[column - 1] for column in guessed if column and self._keys]:
            if key and self._keys.count(key) > 1:
                raise self._refusal(f"The header has two columns named {quoted(key)}")

    def _notes(self, filled: Choices, ends: tuple[int, int], value: int, budget: int) -> list[str]:
        if self._konect:
            return []
        given = self._given
        named = named_ends([self._headings[column - 1] for column in ends]) if self._headings else None
        is_plain = bool(named and named.is_plain)
        guessed = {
            "--ends": given.ends is None and not is_plain,
            "--value": given.value is None and value and not (self._keys and self._keys[value - 1] in WEIGHT_NAMES),
            "--budget": given.budget is None and budget and not (named and named.two_sided),
            "--setting": given.setting is None and not is_plain,
        }
        notes = []
        if flags := [flag for flag, is_guessed in guessed.items() if is_guessed]:
            first, second = map(self._shown, ends)
            parts = [f"{first} and {second} as ends in one set of vertices"]
            if filled.two_sided:
                parts = [f"{first} as buyers", f"{second} as items"]
            parts += [f"{self._shown(at)} as {noun}" for at, noun in ((value, "values"), (budget, "budgets")) if at]
            if "--setting" in flags and not filled.two_sided:
                flags[-1] = "--setting bipartite"
            advice = " or ".join(filter(None, (", ".join(flags[:-1]), flags[-1])))
            notes.append(f"Read {', '.join(parts)}. Use {advice} to change that.")
        first_row = self._table.sample[0]
        if (
            not self._headings
            and not is_numeric(first_row.cells[:3])
            and not any(is_numeric([cell]) for cell in first_row.cells[2:])
        ):
            notes.append(f"{first_row.shown} was read as an edge. Use --header if it names the columns.")
        elif given.header and not named and given.ends is None:
            notes.append(f"{first_row.shown} was read as a header. Use --no-header if it is an edge.")
        unread = [
            self._shown(number)
            for number, label in enumerate(self._labels, 1)
            if number not in (*ends, value, budget) and label not in ("", EDGE_NAME_KEY)
        ]
        if unread:
            advice = "" if value else " Use --value to read one as the values."
            notes.append(f"Columns that were not read: {', '.join(unread[:_MAX_COLUMNS_IN_NOTE])}.{advice}")
        return notes

    def _shown(self, column: int) -> str:
        heading = self._headings[column - 1] if self._headings else ""
        return quoted(heading) if heading else f"column {column}"


def _has_prose_for_ends(row: TableRow) -> bool:
    """Beside a value, a long text is more likely a name, such as a paper's title."""
    has_value = len(row.cells) == 3 and is_numeric(row.cells[2:])
    return not has_value and any(map(_is_prose_or_code, row.cells[:2]))


def _is_prose_or_code(cell: str) -> bool:
    words = len(cell.split())
    is_sentence = words > 2 * _MIN_WORDS_IN_SENTENCE or (words >= _MIN_WORDS_IN_SENTENCE and cell[-1] in ".!?")
    return (
        is_sentence or " = " in cell or any(cell.count(left) != cell.count(right) for left, right in ("()", "[]", "{}"))
    )


def _has_words_after_ends(row: TableRow, widths: set[int]) -> bool:
    """Whether a row goes on as a sentence does. One word in every row, such as a kind of edge, does not count."""
    rest = row.cells[2:]
    if not rest or any(is_numeric([cell]) or re.match(r"\{|\w+\(", cell) for cell in rest[:2]):
        return False
    return len(widths) > 1 or len(rest) > 1 or rest[-1][-1] in ".!?;*"
