"""The one font of all pictures, Inter, and the width of a text in it."""

import unicodedata
from functools import cache, lru_cache
from typing import TYPE_CHECKING

import fontpkg_inter

if TYPE_CHECKING:
    from PIL.ImageFont import FreeTypeFont

FAMILY = "Inter"
FONT_FILE = fontpkg_inter.ROOT / "files" / "Inter[opsz,wght].ttf"
REGULAR_WEIGHT = 400
BOLD_WEIGHT = 600
# Half the height of digits and capitals, as a fraction of the font size.
HALF_CAP_HEIGHT = 0.36

# At the font's own units per em, no width is rounded.
_MEASURED_SIZE = 2048
_OPTICAL_SIZE = 14


@lru_cache(maxsize=8192)
def text_width(text: str, is_bold: bool) -> float:
    """The width of one line, in font sizes. Kerning is left out, so the drawn text may be a little narrower.

    >>> round(text_width("00", False) / text_width("0", False), 6)
    2.0
    """
    return sum(_character_width(character, is_bold) for character in text)


@cache
def _character_width(character: str, is_bold: bool) -> float:
    # Inter has no East Asian characters or emoji. The fonts that stand in for it make them square.
    if unicodedata.east_asian_width(character) in "WF":
        return 1.0
    if unicodedata.category(character) in ("Mn", "Me", "Cf", "Cs"):
        return 0.0
    return _font(is_bold).getlength(character) / _MEASURED_SIZE


@cache
def _font(is_bold: bool) -> "FreeTypeFont":
    # Imported late, since commands that draw nothing do not need it.
    from PIL import ImageFont

    font = ImageFont.truetype(FONT_FILE, _MEASURED_SIZE, layout_engine=ImageFont.Layout.BASIC)
    font.set_variation_by_axes([_OPTICAL_SIZE, BOLD_WEIGHT if is_bold else REGULAR_WEIGHT])
    return font
