"""How each mark style is drawn. A verdict has its own line and sign as well as its colour."""

import math
from typing import NamedTuple

from sspi_gui.model.steps import Mark, MarkStyle
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle

LABEL_SIZE = 15


class Style(NamedTuple):
    """The colour, line and fill of a mark. Of two labels that collide, the one of higher ``rank`` stays."""

    colour: str
    pen: Pen
    filled: bool = False
    rank: int = 0


_STYLES = {
    MarkStyle.PLAIN: Style("muted", Pen("edge", 1.8), rank=1),
    MarkStyle.FADED: Style("muted", Pen("edge", 1.1, opacity=0.87)),
    MarkStyle.TAKEN: Style("sample", Pen("sample", 6), True, 4),
    MarkStyle.TAKEN_REMINDER: Style("sample", Pen("sample", 3.5, opacity=0.7), rank=2),
    MarkStyle.OFTEN_TAKEN: Style("sample", Pen("sample", 6), rank=3),
    MarkStyle.PRICE: Style("price", Pen("price", 6), True, 4),
    MarkStyle.PRICE_OUTLINE: Style("price", Pen("price", 3), rank=3),
    MarkStyle.OFFERED: Style("ink", Pen("ink", 3), rank=5),
    MarkStyle.ACCEPTED: Style("accepted", Pen("accepted", 6), True, 4),
    MarkStyle.BELOW: Style("muted", Pen("muted", 2, (1.5, 2), 0.75), rank=2),
    MarkStyle.BLOCKED: Style("blocked", Pen("blocked", 2.6, (3.5, 2)), rank=3),
    MarkStyle.WATCHED: Style("watched", Pen("watched", 2.2, (5, 1.5, 1, 1.5)), rank=3),
    MarkStyle.ELIGIBLE: Style("accepted", Pen("accepted", 2.6), rank=3),
    MarkStyle.PROPHET: Style("prophet", Pen("prophet", 20, opacity=0.32), True, 4),
}
_BLOCK_COLOURS = ("sample", "watched", "accepted", "prophet", "blocked")
_BLOCK_DASHES: tuple[tuple[float, ...], ...] = ((), (3, 1.2), (1, 1), (4, 1, 1, 1))


def style_of(mark: Mark) -> Style:
    """How the mark is drawn. The blocks of a partition cycle through colours and dashes."""
    if mark.style != MarkStyle.BLOCK:
        return _STYLES[mark.style]
    colour = _BLOCK_COLOURS[mark.block % len(_BLOCK_COLOURS)]
    return Style(colour, Pen(colour, 3.5, _BLOCK_DASHES[mark.block % len(_BLOCK_DASHES)]), rank=3)


def pill_box(centre: Point, text: str, scale: float) -> Box:
    """The box of a pill, which is a label with round ends, for this text."""
    height = 25 * scale
    width = TextStyle(LABEL_SIZE * scale, bold=True).width(text) + 15 * scale
    return Box.around(centre, max(height, width), height)


def pills_overlap(one: Box, other: Box) -> bool:
    """Whether the pills in these boxes overlap. Each is a level line, thickened by half its height."""
    lines = (one.width - one.height + other.width - other.height) / 2
    dx = max(0.0, abs(one.centre[0] - other.centre[0]) - lines)
    return math.hypot(dx, one.centre[1] - other.centre[1]) < (one.height + other.height) / 2


def draw_pill(surface: Surface, centre: Point, mark: Mark, scale: float, growth: float = 1.0) -> None:
    """Draws a mark's text on a pill, which swells briefly while ``growth`` goes from 0 to 1."""
    drawn_style = style_of(mark)
    scale *= 1 + growth * (1 - growth)
    box = pill_box(centre, mark.text, scale)
    if drawn_style.filled:
        pen = None
    elif drawn_style.colour == "muted":
        pen = Pen("line", 1.0)
    else:
        pen = Pen(drawn_style.colour, 1.4 * scale)
    fill = drawn_style.colour if drawn_style.filled else "card"
    text_colour = "card" if drawn_style.filled else drawn_style.colour
    surface.box(box, fill, pen, box.height / 2)
    surface.text(centre, mark.text, TextStyle(LABEL_SIZE * scale, text_colour, bold=mark.style != MarkStyle.FADED))


def draw_note(surface: Surface, area: Box, beside: Point, text: str, colour: str, scale: float) -> None:
    """Draws a few words above a point, or below it where there is no room above."""
    text_style = TextStyle(max(12, 13 * scale), "card", True)
    lines = text_style.wrapped(text, area.width - 26)[:3] or [""]
    width = max(map(text_style.width, lines)) + 16
    height = text_style.size * (1.25 * len(lines) + 0.5)
    x = max(area.x + width / 2 + 4, min(beside[0], area.right - width / 2 - 4))
    lift = 24 * scale + height / 2
    y = beside[1] - lift
    if y - height / 2 < area.y:
        y = beside[1] + lift
    box = Box.around((x, y), width, height)
    surface.box(box, colour, radius=5)
    surface.paragraph(box.inset(7, 0), text, text_style, least=text_style.size)
