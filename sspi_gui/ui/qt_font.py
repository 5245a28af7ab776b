"""The program's font in Qt."""

from functools import cache, lru_cache

from PySide6.QtGui import QFont, QFontDatabase, QFontMetricsF, QPainterPath

from sspi_gui.render.font import BOLD_WEIGHT, FAMILY, FONT_FILE, REGULAR_WEIGHT
from sspi_gui.render.tex_text import OUTLINE_SIZE, Outline

# Of labels and buttons, in pixels.
TEXT_SIZE = 14


@cache
def load_font() -> None:
    """Makes the font that ships with the program known to Qt."""
    QFontDatabase.addApplicationFont(str(FONT_FILE))


@lru_cache(maxsize=128)
def font(size: int, bold: bool, italic: bool = False) -> QFont:
    """The font at a size in pixels."""
    weight = BOLD_WEIGHT if bold else REGULAR_WEIGHT
    result = QFont(FAMILY)
    result.setPixelSize(max(size, 1))
    result.setWeight(QFont.Weight(weight))
    result.setItalic(italic)
    if bold:
        result.setVariableAxis(QFont.Tag("wght"), weight)
    # Unhinted widths are the same on every screen and in every export.
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    result.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    # A name such as a->b must stay as it was typed.
    for feature in ("calt", "liga"):
        result.setFeature(QFont.Tag(feature), 0)
    return result


@lru_cache(maxsize=8192)
def drawn_width(text: str, size: int, bold: bool) -> float:
    """The width that Qt gives a text, with kerning and with other fonts for what Inter lacks."""
    return QFontMetricsF(font(size, bold)).horizontalAdvance(text)


def outline_of(text: str) -> Outline:
    """The shapes of a text's glyphs, from whichever installed font has them."""
    path = QPainterPath()
    path.addText(0, 0, font(OUTLINE_SIZE, False), text)
    polygons = [[(point.x(), point.y()) for point in polygon.toList()] for polygon in path.toSubpathPolygons()]
    return Outline(drawn_width(text, OUTLINE_SIZE, False), polygons)
