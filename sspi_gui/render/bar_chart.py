"""Horizontal bars with a name, a figure and a remark each."""

from collections.abc import Sequence
from typing import NamedTuple

from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle

_REMARK_VERSIONS = 3
_SHRINK_FACTORS = (1, 0.9, 0.8)
# The fraction of the chart's width that names, figures and remarks should take together.
_MAX_TEXT_FRACTION = 0.74


class Bar(NamedTuple):
    """One row of a bar chart.

    ``figure`` is the number written at the bar's end.
    ``remarks`` are versions of one remark, the longest first.
    ``tick`` is a level marked on the row.
    ``is_highlighted`` highlights the row.
    """

    name: str
    length: float
    colour: str
    figure: str
    remarks: tuple[str, ...] = ("",)
    tick: float | None = None
    is_highlighted: bool = False


def bar_rows(box: Box, count: int, size: float = 14, spacing: float = 3.2) -> list[Box]:
    """The boxes of ``count`` rows of equal height, centred vertically in the box."""
    pitch = min(box.height / max(count, 1), spacing * size)
    top = box.y + (box.height - pitch * count) / 2
    return [Box(box.x, top + row * pitch, box.width, pitch) for row in range(count)]


def bar_at(box: Box, count: int, point: Point, size: float = 14) -> int | None:
    """The index of the row under the point, or None."""
    for index, row in enumerate(bar_rows(box, count, size)):
        if row.contains(point):
            return index
    return None


def paint_bars(surface: Surface, box: Box, bars: Sequence[Bar], size: float = 14, spacing: float = 3.2) -> None:
    """Draws the bars on a common scale. ``spacing`` is a row's maximum height, in font sizes."""
    rows = bar_rows(box, len(bars), size, spacing)
    if not rows:
        return
    columns = _fit_columns(bars, min(size, max(10, rows[0].height * 0.7)), box.width)
    text_style = columns.text_style
    spare_width = max(0.0, 0.78 * box.width - columns.figure_width - columns.remark_width)
    name_width = min(columns.name_width, 0.42 * box.width, spare_width)
    left = box.x + name_width + size
    room = max(box.right - left - columns.figure_width - columns.remark_width - 1.8 * size, 8)
    longest = max(max(bar.length, bar.tick or 0) for bar in bars) or 1.0
    for bar, row, remark in zip(bars, rows, columns.remarks, strict=True):
        y = row.centre[1]
        height = min(row.height * 0.62, 0.53 * spacing * size)
        end = left + room * bar.length / longest
        if bar.is_highlighted:
            surface.box(row, bar.colour, radius=6, opacity=0.1)
        name_style = text_style._replace(bold=bar.is_highlighted)
        surface.text((left - 0.6 * size, y), name_style.elided(bar.name, name_width), name_style, "right")
        surface.box(Box(left, y - height / 2, max(end - left, 1), height), bar.colour, radius=4, opacity=0.8)
        if bar.tick is not None:
            x = left + room * bar.tick / longest
            surface.line([(x, y - 0.68 * height), (x, y + 0.68 * height)], Pen("ink", size / 7))
            end = max(end, x)
        surface.text((end + size / 2, y), bar.figure, text_style._replace(bold=True), "left")
        surface.text((box.right - size / 3, y), remark, text_style._replace(colour="muted"), "right")


class _Columns(NamedTuple):
    """The chart's text style, the chosen version of each remark, and the widths that the texts then take."""

    text_style: TextStyle
    remarks: list[str]
    name_width: float
    figure_width: float
    remark_width: float


def _fit_columns(bars: Sequence[Bar], font_size: float, width: float) -> _Columns:
    """Shrinks the font, and then shortens the remarks, until the texts leave room for the bars."""
    for version in range(_REMARK_VERSIONS):
        remarks = [bar.remarks[min(version, len(bar.remarks) - 1)] for bar in bars]
        for factor in _SHRINK_FACTORS:
            text_style = TextStyle(font_size * factor)
            bold = text_style._replace(bold=True)
            name_width = max(bold.width(bar.name) for bar in bars)
            figure_width = max(bold.width(bar.figure) for bar in bars)
            remark_width = max(bold.width(remark) for remark in remarks)
            columns = _Columns(text_style, remarks, name_width, figure_width, remark_width)
            if name_width + figure_width + remark_width <= _MAX_TEXT_FRACTION * width:
                return columns
    return columns
