"""Horizontal bars with a name, a figure and a remark each."""

from collections.abc import Sequence
from typing import NamedTuple

from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle


class Bar(NamedTuple):
    """``tick`` is a level marked on the bar's row. ``remarks`` are versions of one remark, the longest first."""

    name: str
    length: float
    colour: str
    figure: str
    remarks: tuple[str, ...] = ("",)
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
    fits = (
        (
            TextStyle(min(size, max(10, rows[0].height * 0.7)) * shrink),
            [bar.remarks[min(version, len(bar.remarks) - 1)] for bar in bars],
        )
        for version in range(3)
        for shrink in (1, 0.9, 0.8)
    )
    for kind, texts in fits:
        columns = ([bar.name for bar in bars], [bar.figure for bar in bars], texts)
        names, figures, remarks = (max(map(kind._replace(bold=True).width, column)) for column in columns)
        if names + figures + remarks <= 0.74 * box.width:
            break
    names = min(names, 0.42 * box.width, max(0.0, 0.78 * box.width - figures - remarks))
    left = box.x + names + size
    room = max(box.right - left - figures - remarks - 1.8 * size, 8)
    longest = max(max(bar.length, bar.tick or 0) for bar in bars) or 1.0
    for bar, row, remark in zip(bars, rows, texts, strict=True):
        y = row.centre[1]
        height = min(row.height * 0.62, 0.53 * spacing * size)
        end = left + room * bar.length / longest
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
        surface.text((box.right - size / 3, y), remark, kind._replace(colour="muted"), "right")
