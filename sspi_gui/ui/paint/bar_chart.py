"""Horizontal bars with a name, a figure and a remark each."""

from collections.abc import Sequence
from typing import NamedTuple

from sspi_gui.ui.paint.surface import Box, Pen, Point, Surface, Type


class Bar(NamedTuple):
    """``tick`` is a level marked on the bar's row."""

    name: str
    length: float
    colour: str
    figure: str
    remark: str = ""
    tick: float | None = None
    is_lit: bool = False


def bar_rows(box: Box, count: int, size: float = 14, spacing: float = 3.2) -> list[Box]:
    pitch = min(box.height / max(count, 1), spacing * size)
    top = box.y + (box.height - pitch * count) / 2
    return [Box(box.x, top + row * pitch, box.width, pitch) for row in range(count)]


def bar_at(box: Box, count: int, point: Point, size: float = 14) -> int | None:
    return next((row for row, each in enumerate(bar_rows(box, count, size)) if each.contains(point)), None)


def paint_bars(surface: Surface, box: Box, bars: Sequence[Bar], size: float = 14, spacing: float = 3.2) -> None:
    """``spacing`` is the most that a row may take, in text heights."""
    rows = bar_rows(box, len(bars), size, spacing)
    if not rows:
        return
    kind = Type(min(size, max(10, rows[0].height * 0.7)))

    def widths() -> list[float]:
        bold = kind._replace(bold=True)
        return [max(bold.width(getattr(bar, field)) for bar in bars) for field in ("name", "figure", "remark")]

    while kind.size > 0.8 * size and sum(widths()) > 0.72 * box.width:
        kind = kind._replace(size=kind.size - 1)
    names, figures, remarks = widths()
    names = min(names, 0.36 * box.width)
    left = box.x + names + size
    room = max(box.right - left - figures - remarks - 1.8 * size, 8)
    longest = max(max(bar.length, bar.tick or 0) for bar in bars) or 1.0
    for bar, row in zip(bars, rows, strict=True):
        y, height, end = (
            row.centre[1],
            min(row.height * 0.62, 0.53 * spacing * size),
            left + room * bar.length / longest,
        )
        if bar.is_lit:
            surface.box(row, bar.colour, radius=6, opacity=0.1)
        named = kind._replace(bold=bar.is_lit)
        surface.text((left - 0.6 * size, y), named.elided(bar.name, names), named, "right")
        surface.box(Box(left, y - height / 2, max(end - left, 1), height), bar.colour, radius=4, opacity=0.8)
        if bar.tick is not None:
            x = left + room * bar.tick / longest
            surface.line([(x, y - 0.68 * height), (x, y + 0.68 * height)], Pen("ink", size / 7))
            end = max(end, x)
        surface.text((end + size / 2, y), bar.figure, kind._replace(bold=True), "left")
        surface.text((box.right - size / 3, y), bar.remark, kind._replace(colour="muted"), "right")
