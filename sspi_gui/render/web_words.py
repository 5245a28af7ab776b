"""A headline or a note for a web page, where the browser breaks its lines."""

from xml.etree.ElementTree import Element

from sspi_gui.model.dollars import split_formulas
from sspi_gui.render.colours import LIGHT
from sspi_gui.render.formula import Formula, typeset
from sspi_gui.render.rich_text import FORMULA_SCALE
from sspi_gui.render.surface import Box
from sspi_gui.render.svg_surface import SvgSurface
from sspi_gui.render.web_recording import WebRecording

# Formulas are drawn at this font size, and then scaled to the text around them.
_SIZE = 100


def web_words(text: str, recording: WebRecording) -> list[str | int]:
    """The text's plain pieces, and for each formula the index of its shape. A bad formula stays as it was typed."""
    pieces: list[str | int] = []
    for piece in split_formulas(text):
        if isinstance(piece, str):
            pieces.append(piece)
            continue
        formula = typeset(piece.source, False)
        if formula.error:
            pieces.append(text[piece.start : piece.end])
        else:
            pieces.append(recording.add(_inline_svg(formula)))
    return pieces


def _inline_svg(formula: Formula) -> Element:
    """The formula as a picture that stands on the baseline of a line of text."""
    height = formula.ascent + formula.descent
    surface = SvgSurface(Box(0, -formula.ascent * _SIZE, formula.width * _SIZE, height * _SIZE), LIGHT)
    for colour, shape in formula.parts:
        surface.shape((0, 0), shape, _SIZE, colour or "ink")
    lengths = {"width": formula.width, "height": height, "vertical-align": -formula.descent}
    style = "".join(f"{name}: {length * FORMULA_SCALE:.3f}em; " for name, length in lengths.items())
    surface.root.attrib |= {"style": f"{style}overflow: visible", "role": "img", "aria-label": formula.text}
    return surface.root
