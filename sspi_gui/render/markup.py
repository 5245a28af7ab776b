"""What the SVG and the TikZ surfaces both need to write a picture as text."""

import unicodedata

from sspi_gui.render.surface import Pen


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").removesuffix(".")


def printable(text: str) -> str:
    """Neither XML nor TeX can hold control characters."""
    spaced = (" " if character.isspace() else character for character in text)
    return "".join(
        "\ufffd" if unicodedata.category(each) in ("Cc", "Cs") or each in "\ufffe\uffff" else each for each in spaced
    )


def has_round_ends(pen: Pen) -> bool:
    """As on the screen."""
    return not pen.dash and pen.width >= 3
