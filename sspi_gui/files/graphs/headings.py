"""The names that tables give their columns, and which column a user means."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sspi_gui.files.graphs.builder import WEIGHT_KEYS
from sspi_gui.files.graphs.cells import Table
from sspi_gui.files.graphs.choices import NO_COLUMN, Column
from sspi_gui.model.errors import InputError, quoted

# Headers that leave no doubt, even below titles.
USUAL_END_NAMES = (("source", "target"), ("from", "to"), ("buyer", "item"))
_PLAIN_END_NAMES = (
    *USUAL_END_NAMES,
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
# In each list, an earlier name wins.
BIDDER_NAMES = ("buyer", "bidder", "advertiser")
BUYER_NAMES = (*BIDDER_NAMES, "user", "customer", "reviewer", "agent", "worker", "student", "applicant")
ITEM_NAMES = (
    *("auction", "lot", "item", "keyword", "query", "slot", "good", "product"),
    *("movie", "film", "book", "song", "paper", "task", "job", "course", "project", "school"),
)
WEIGHT_NAMES = (*WEIGHT_KEYS, "weights", "w", "cost", "count", "length", "distance", "capacity", "rating", "score")
BID_NAMES = (
    *WEIGHT_KEYS,
    *("bid", "bids", "bidvalue", "bidamount", "bidprice", "maxbid", "valuation", "rating"),
    *WEIGHT_NAMES,
    *("amount", "offer", "price", "utility", "stars"),
)
BUDGET_NAMES = ("budget", "budgets", "dailybudget", "totalbudget", "buyerbudget")
_MAX_COLUMNS_LISTED = 20


class NamedEnds(NamedTuple):
    """The two columns that a header names as ends, counted from 1.

    ``is_plain`` says that the names mean nothing else, as “source” and “target” do and “user” and “movie” may.
    """

    columns: tuple[int, int]
    two_sided: bool
    is_plain: bool


def key_of(heading: str) -> str:
    """A heading in lower case, without blanks, joining marks and a unit in brackets."""
    return re.sub(r"[\s_.-]|(?<=\w) ?[(\[][^\d()\[\]]*[)\]]$", "", heading.lower())


def noun_of(heading: str) -> str:
    """What a column of ids holds: “user” for “userId”, and “item” for “Items”."""
    return re.sub(r"(?<=\w\w\w)(?:ids?|name|number|no|s)$", "", key_of(heading))


def first_named(keys: Sequence[str], names: Sequence[str]) -> int:
    """The number of the column with the earliest of these names, or ``NO_COLUMN``."""
    return next((keys.index(name) + 1 for name in names if name in keys), NO_COLUMN)


def named_ends(headings: Sequence[str]) -> NamedEnds | None:
    """The ends that these headings name, if they do."""
    keys = list(map(key_of, headings))
    for pair in (*_PLAIN_END_NAMES, ("u", "v")):
        if set(pair) <= set(keys):
            columns = keys.index(pair[0]) + 1, keys.index(pair[1]) + 1
            return NamedEnds(columns, two_sided=pair[0] == "buyer", is_plain=pair in _PLAIN_END_NAMES)
    nouns = list(map(noun_of, headings))
    columns = first_named(nouns, BUYER_NAMES), first_named(nouns, ITEM_NAMES)
    return NamedEnds(columns, two_sided=True, is_plain=False) if all(columns) else None


def list_headings(table: Table, has_header: bool) -> list[str]:
    """The headings of a list's columns: its header, or else the comment above it if that names the ends."""
    first, *body = table.sample
    if has_header:
        # R writes row numbers under a header that is one cell short.
        is_short = body and body[0].cells[0] == "1" and all(len(row.cells) == len(first.cells) + 1 for row in body)
        return ["", *first.cells] if is_short else first.cells
    if table.comments:
        words = table.comments[-1].lstrip("#%/ ").split(table.delimiter.strip() or None)
        if len(words) == len(first.cells) and named_ends(words):
            return [word.strip() for word in words]
    return []


def is_name(column: Column | None) -> bool:
    """Whether a choice gives a column by its heading."""
    return isinstance(column, str) and not column.strip().isdecimal() and column != "none"


def column_number(column: Column, labels: Sequence[str]) -> int:
    """The number of a column that is given by name or by number. ``labels`` has a text for each column."""
    text = str(column).strip()
    if text.isdecimal() and len(text) < 10 and int(text) <= len(labels):
        return int(text)
    exact = [number for number, label in enumerate(labels, 1) if label == text]
    found = exact or [number for number, label in enumerate(labels, 1) if label and key_of(label) == key_of(text)]
    if len(found) > 1:
        raise InputError(f"The header has two columns named {quoted(text)}. Rename one, or give its number.")
    if found:
        return found[0]
    if text == "none":
        return NO_COLUMN
    raise InputError(f"There is no column {quoted(text)}. The columns are {listed(labels)}.")


def listed(labels: Sequence[str]) -> str:
    """The columns with their numbers, for a message."""
    parts = [f"{number} {quoted(label)}" for number, label in enumerate(labels[:_MAX_COLUMNS_LISTED], 1)]
    return ", ".join(parts) + (", …" if len(labels) > _MAX_COLUMNS_LISTED else "")
