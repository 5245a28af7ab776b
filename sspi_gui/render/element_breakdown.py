"""One element on average: a bar of what the policy does with it, and its figures."""

from collections.abc import Collection

from sspi_gui.analysis.breakdown.captions import fates, largest_loss, percent
from sspi_gui.analysis.breakdown_sums import Breakdown
from sspi_gui.model.numbers import short_text
from sspi_gui.model.scenario import Ref
from sspi_gui.model.steps import SIGNS, Mark, MarkStyle
from sspi_gui.render.styles import style_of
from sspi_gui.render.surface import Box, Surface, TextStyle

_TITLE_HEIGHT = 32
_MAX_PITCH = 30


def shown_element(breakdown: Breakdown, hover: Ref | None, selected: Collection[Ref]) -> int:
    """The element under the pointer, or the first selected one, or one with the largest loss."""
    refs = [each.ref for each in breakdown.instance.elements]
    if hover in refs:
        return refs.index(hover)
    chosen = [element for element, ref in enumerate(refs) if ref in selected]
    return [*chosen, *largest_loss(breakdown), 0][0]


def paint_element_breakdown(surface: Surface, box: Box, breakdown: Breakdown, element: int) -> None:
    """Draws the element's name, the bar, and a line for each figure."""
    title = TextStyle(16, bold=True)
    name = title.elided(breakdown.instance.element_labels[element], box.width - 100)
    surface.text((box.x, box.y + 14), f"{name} on average", title, "left")
    parts = fates(breakdown, element)
    lines = [(style, f"{SIGNS[style]} {meaning}", percent(probability)) for style, meaning, probability in parts]
    lines += [
        (MarkStyle.PROPHET, "the prophet takes it", percent(breakdown.prophet_accepted[element])),
        (MarkStyle.ACCEPTED, "the algorithm gets", short_text(breakdown.algorithm[element])),
        (MarkStyle.PROPHET, "the prophet gets", short_text(breakdown.optimum[element])),
    ]
    pitch = min(_MAX_PITCH, (box.height - _TITLE_HEIGHT) / (len(lines) + 1.5))
    left = box.x
    for style, _, probability in parts:
        colour = "line" if style == MarkStyle.BELOW else style_of(Mark(style)).colour
        surface.box(Box(left, box.y + _TITLE_HEIGHT + 2, box.width * probability, 0.7 * pitch), colour)
        left += box.width * probability
    for row, (style, meaning, figure) in enumerate(lines):
        y = box.y + _TITLE_HEIGHT + pitch * (row + 1.5 + 0.4 * (row > len(parts)))
        text_style = TextStyle(min(15, 0.68 * pitch), style_of(Mark(style)).colour)
        surface.text((box.x, y), meaning, text_style, "left")
        surface.text((box.right, y), figure, text_style._replace(bold=True), "right")
