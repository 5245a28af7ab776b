"""Keeps a spreadsheet from running a name as a formula."""

import re

_LIKE_A_FORMULA = re.compile(r"'*\s*[=+\-@]")


def escape_formula(text: str) -> str:
    """The text as a safe cell: with an apostrophe in front if a spreadsheet could take it for a formula."""
    return f"'{text}" if _LIKE_A_FORMULA.match(text) else text


def unescape_formula(cell: str) -> str:
    """The text of a cell without the apostrophe that ``escape_formula`` added."""
    return cell[1:] if cell[:1] == "'" and _LIKE_A_FORMULA.match(cell) else cell
