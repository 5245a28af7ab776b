"""The pseudocode with its current line highlighted, and the legend."""

from sspi_gui.model.steps import ONLINE, SIGNS, Mark, MarkStyle, Pseudocode, Step
from sspi_gui.render.colours import PHASE_COLOURS
from sspi_gui.render.styles import style_of
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle

_MIN_PITCH = 13.5
_TIGHT_FONT_SIZE = 11
# A style, and what it means.
_LegendEntry = tuple[MarkStyle, str]


def paint_pseudocode(surface: Surface, box: Box, pseudocode: Pseudocode, step: Step) -> None:
    """Draws the pseudocode on a card, with the step's line highlighted, and the legend if there is room."""
    surface.card(box)
    inside = box.inset(14, 10)
    title = TextStyle(16, bold=True)
    surface.text((inside.x, inside.y + 14), title.elided(pseudocode.title, inside.width), title, "left")
    entries = list(pseudocode.legend)
    if len(pseudocode.panes) > ONLINE:
        entries.append((MarkStyle.PROPHET, "the prophet’s choice"))
    phases = sorted({line.phase for line in pseudocode.lines})
    rows = len(pseudocode.lines) + 1.25 * len(phases)
    room = inside.height - 32
    is_tight = room / (rows + len(entries) + 0.6) < 19
    legend = _packed(entries, inside.width) if is_tight else [[entry] for entry in entries]
    if room / (rows + len(legend) + 0.6) < _MIN_PITCH:
        legend = []
    legend_gap = 0.6 if legend else 0.0
    pitch = min(29, room / (rows + len(legend) + legend_gap))
    plain = TextStyle(max(11, min(15, pitch * 0.74)))
    for line in pseudocode.lines:
        plain = plain.shrunk(line.text, (inside.width - 8 - 12 * line.depth) / 1.04, 10)
    y = inside.y + 30
    for phase in phases:
        colour = PHASE_COLOURS[phase]
        surface.text(
            (inside.x, y + 0.75 * pitch), pseudocode.phases[phase], TextStyle(plain.size, colour, True), "left"
        )
        y += 1.25 * pitch
        for line in pseudocode.lines:
            if line.phase != phase:
                continue
            is_current = line.key == step.line
            if is_current:
                surface.box(Box(inside.x - 6, y, inside.width + 12, pitch), colour, radius=6, opacity=0.16)
            surface.text(
                (inside.x + 8 + 12 * line.depth, y + pitch / 2), line.text, plain._replace(bold=is_current), "left"
            )
            y += pitch
    if legend:
        row_height = min(pitch, 24)
        font_size = _TIGHT_FONT_SIZE if is_tight else min(plain.size, 14)
        top = inside.bottom - len(legend) * row_height
        surface.line([(inside.x, top - 5), (inside.right, top - 5)], Pen("border"))
        for row, row_entries in enumerate(legend):
            space = Box(inside.x, top + row * row_height, inside.width, row_height)
            for style, meaning in row_entries:
                _paint_legend_entry(surface, space, style, meaning, font_size)
                space = space.inset(_tight_width(meaning), 0, 0, 0)


def _tight_width(meaning: str) -> float:
    return 4.2 * _TIGHT_FONT_SIZE + TextStyle(_TIGHT_FONT_SIZE).width(meaning)


def _packed(entries: list[_LegendEntry], width: float) -> list[list[_LegendEntry]]:
    """The legend in rows, by first fit."""
    rows: list[list[_LegendEntry]] = []
    for entry in entries:
        for row in rows:
            if sum(_tight_width(meaning) for _, meaning in (*row, entry)) <= width + 8:
                row.append(entry)
                break
        else:
            rows.append([entry])
    return rows


def _paint_legend_entry(surface: Surface, box: Box, style: MarkStyle, meaning: str, size: float) -> None:
    drawn_style = style_of(Mark(style))
    y = box.centre[1]
    pen = drawn_style.pen._replace(width=min(drawn_style.pen.width * 0.8, 0.7 * size))
    surface.line([(box.x + 4, y), (box.x + 1.8 * size, y)], pen)
    text_style = TextStyle(size, drawn_style.colour)
    surface.text((box.x + 2.7 * size, y), SIGNS.get(style, ""), text_style)
    surface.text((box.x + 3.5 * size, y), meaning, text_style.shrunk(meaning, box.width - 3.5 * size, 10), "left")
