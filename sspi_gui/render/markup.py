"""What the SVG and the TikZ surfaces both need to write a picture as text."""

import unicodedata

from sspi_gui.render.surface import Pen


def number(value: float) -> str:
    """The value with at most two decimals and no trailing zeros."""
    return f"{value:.2f}".rstrip("0").removesuffix(".")


def printable(text: str) -> str:
    """The text with its control characters replaced, since neither XML nor TeX can hold them."""
    return "".join(map(_printable_character, text))


def _printable_character(character: str) -> str:
    if character.isspace():
        return " "
    if unicodedata.category(character) in ("Cc", "Cs") or character in "\ufffe\uffff":
        return "\N{REPLACEMENT CHARACTER}"
    return character


def has_round_ends(pen: Pen) -> bool:
    """Whether the pen's lines get round caps. The rule is the same as on the screen."""
    return not pen.dash and pen.width >= 3
