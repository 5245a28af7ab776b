"""How each tone is drawn. A verdict has its own line and sign as well as its colour."""

from typing import NamedTuple

from sspi_gui.model.steps import Mark, MarkStyle
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle

LABEL_SIZE = 15


class Style(NamedTuple):
    """``rank`` says whose label stays when two collide."""

    colour: str
    pen: Pen
    filled: bool = False
    rank: int = 0


_STYLES = {
    MarkStyle.PLAIN: Style("muted", Pen("line", 1.8), rank=1),
    MarkStyle.FADED: Style("muted", Pen("line", 1.5, opacity=0.7)),
    MarkStyle.TAKEN: Style("sample", Pen("sample", 6), True, 4),
    MarkStyle.ECHO: Style("sample", Pen("sample", 4, opacity=0.38), rank=2),
    MarkStyle.PRICE: Style("price", Pen("price", 6), True, 4),
    MarkStyle.ASKING: Style("price", Pen("price", 3), rank=3),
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
    if mark.style != MarkStyle.BLOCK:
        return _STYLES[mark.style]
    colour = _BLOCK_COLOURS[mark.block % len(_BLOCK_COLOURS)]
    return Style(colour, Pen(colour, 3.5, _BLOCK_DASHES[mark.block % len(_BLOCK_DASHES)]), rank=3)


def pill_box(centre: Point, text: str, scale: float) -> Box:
    height = 25 * scale
    return Box.around(centre, max(height, TextStyle(LABEL_SIZE * scale, bold=True).width(text) + 15 * scale), height)


def draw_pill(surface: Surface, centre: Point, mark: Mark, scale: float, growth: float = 1.0) -> None:
    """A mark's text on a pill, which swells for an instant as it appears."""
    drawn_style = style_of(mark)
    scale *= 1 + growth * (1 - growth)
    box = pill_box(centre, mark.text, scale)
    quiet = drawn_style.colour == "muted"
    pen = None if drawn_style.filled else Pen("line" if quiet else drawn_style.colour, 1.0 if quiet else 1.4 * scale)
    surface.box(box, drawn_style.colour if drawn_style.filled else "card", pen, box.height / 2)
    kind = TextStyle(
        LABEL_SIZE * scale, "card" if drawn_style.filled else drawn_style.colour, mark.style != MarkStyle.FADED
    )
    surface.text(centre, mark.text, kind)


def draw_note(surface: Surface, area: Box, beside: Point, text: str, colour: str, scale: float) -> None:
    """A few words above a point, or below it where there is no room above."""
    kind = TextStyle(max(12, 13 * scale), "card", True)
    lines = kind.wrapped(text, area.width - 26)[:3] or [""]
    width = max(map(kind.width, lines)) + 16
    height = kind.size * (1.25 * len(lines) + 0.5)
    x = max(area.x + width / 2 + 4, min(beside[0], area.right - width / 2 - 4))
    lift = 24 * scale + height / 2
    box = Box.around((x, beside[1] + (lift if beside[1] - lift - height / 2 < area.y else -lift)), width, height)
    surface.box(box, colour, radius=5)
    surface.paragraph(box.inset(7, 0), text, kind, least=kind.size)
