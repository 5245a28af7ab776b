"""The pseudocode on a slide, large enough for a hall, with the step's line lit."""

from functools import lru_cache
from typing import NamedTuple

from sspi_gui.model.steps import Pseudocode, Step
from sspi_gui.render.colours import PHASE_COLOURS
from sspi_gui.render.surface import Box, Surface, TextStyle

_SIZES = range(34, 9, -1)
# Down to this size, smaller type is better than wrapped lines.
_WRAPPED_SIZE = 26
# In font sizes.
_PITCH = 1.22
_PADDING = 0.16
_INDENT = 0.8


class _Row(NamedTuple):
    """The title, a phase's name or a line of pseudocode, wrapped. Only the last kind has a ``key``."""

    lines: list[str]
    style: TextStyle
    indent: float = 0.0
    gap_above: float = 0.0
    key: str | None = None
    phase: int = 0

    @property
    def height(self) -> float:
        return (len(self.lines) * _PITCH + 2 * _PADDING) * self.style.size


def paint_slide_pseudocode(surface: Surface, box: Box, pseudocode: Pseudocode, step: Step, unit: float) -> None:
    """Draws the pseudocode on a card. Long lines wrap. ``unit`` is 1 on a 1080p screen."""
    surface.card(box, 1.6 * unit)
    inside = box.inset(24 * unit, 16 * unit)
    y = inside.y
    for row in _fitted_rows(pseudocode, inside.width, inside.height, unit):
        size = row.style.size
        y += row.gap_above
        if row.key == step.line:
            colour = PHASE_COLOURS[row.phase]
            lit = Box(inside.x - 12 * unit, y, inside.width + 24 * unit, row.height)
            surface.box(lit, colour, radius=8 * unit, opacity=0.2)
            surface.box(lit._replace(width=6 * unit), colour, radius=3 * unit)
        for index, line in enumerate(row.lines):
            hanging = 0.5 * size if index and row.key is not None else 0
            middle = y + (_PADDING + (index + 0.5) * _PITCH) * size
            surface.text((inside.x + row.indent + hanging, middle), line, row.style, "left")
        y += row.height


@lru_cache(maxsize=32)
def _fitted_rows(pseudocode: Pseudocode, width: float, height: float, unit: float) -> list[_Row]:
    for size in _SIZES:
        rows = _rows(pseudocode, width, max(1, round(size * unit)))
        is_wrapped = any(len(row.lines) > 1 for row in rows)
        fits = sum(row.gap_above + row.height for row in rows) <= height
        if fits and (size <= _WRAPPED_SIZE or not is_wrapped):
            break
    return rows


def _rows(pseudocode: Pseudocode, width: float, size: int) -> list[_Row]:
    plain = TextStyle(size)
    title = TextStyle(size, bold=True)
    rows = [_Row(title.wrapped(pseudocode.title, width), title)]
    for phase in sorted({line.phase for line in pseudocode.lines}):
        name = TextStyle(size, PHASE_COLOURS[phase], bold=True)
        rows.append(_Row(name.wrapped(pseudocode.phases[phase], width), name, gap_above=0.4 * size))
        for line in pseudocode.lines:
            if line.phase == phase:
                indent = (0.3 + _INDENT * line.depth) * size
                wrapped = plain.wrapped(line.text, width - indent - 0.5 * size)
                rows.append(_Row(wrapped, plain, indent, key=line.key, phase=phase))
    return rows
