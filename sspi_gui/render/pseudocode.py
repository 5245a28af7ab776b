"""The pseudocode with its lit line, and the legend."""

from sspi_gui.model.steps import ONLINE, SIGNS, Mark, MarkStyle, Pseudocode, Step
from sspi_gui.render.colours import PHASE_COLOURS
from sspi_gui.render.styles import style_of
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle

_MIN_PITCH = 13.5
_TIGHT_KEYS = 11
_Key = tuple[MarkStyle, str]


def paint_pseudocode(surface: Surface, box: Box, pseudocode: Pseudocode, step: Step) -> None:
    surface.card(box)
    inside = box.inset(14, 10)
    title = TextStyle(16, bold=True)
    surface.text((inside.x, inside.y + 14), title.elided(pseudocode.title, inside.width), title, "left")
    keys = [*pseudocode.legend, *[(MarkStyle.PROPHET, "the prophet’s choice")] * (len(pseudocode.panes) > ONLINE)]
    phases = sorted({line.phase for line in pseudocode.lines})
    rows = len(pseudocode.lines) + 1.25 * len(phases)
    room = inside.height - 32
    is_tight = room / (rows + len(keys) + 0.6) < 19
    legend = _packed(keys, inside.width) if is_tight else [[key] for key in keys]
    if room / (rows + len(legend) + 0.6) < _MIN_PITCH:
        legend = []
    pitch = min(29, room / (rows + len(legend) + 0.6 * bool(legend)))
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
        for line in (line for line in pseudocode.lines if line.phase == phase):
            lit = line.key == step.line
            if lit:
                surface.box(Box(inside.x - 6, y, inside.width + 12, pitch), colour, radius=6, opacity=0.16)
            surface.text((inside.x + 8 + 12 * line.depth, y + pitch / 2), line.text, plain._replace(bold=lit), "left")
            y += pitch
    if legend:
        top = inside.bottom - len(legend) * min(pitch, 24)
        surface.line([(inside.x, top - 5), (inside.right, top - 5)], Pen("border"))
        for row, keys in enumerate(legend):
            space = Box(inside.x, top + row * min(pitch, 24), inside.width, min(pitch, 24))
            for style, meaning in keys:
                _paint_key(surface, space, style, meaning, _TIGHT_KEYS if is_tight else min(plain.size, 14))
                space = space.inset(_tight_width(meaning), 0, 0, 0)


def _tight_width(meaning: str) -> float:
    return 4.2 * _TIGHT_KEYS + TextStyle(_TIGHT_KEYS).width(meaning)


def _packed(keys: list[_Key], width: float) -> list[list[_Key]]:
    """Each key goes into the first row that has room for it."""
    rows: list[list[_Key]] = []
    for key in keys:
        fitting = (row for row in rows if sum(_tight_width(meaning) for _, meaning in (*row, key)) <= width + 8)
        if row := next(fitting, None):
            row.append(key)
        else:
            rows.append([key])
    return rows


def _paint_key(surface: Surface, box: Box, style: MarkStyle, meaning: str, size: float) -> None:
    drawn_style = style_of(Mark(style))
    y = box.centre[1]
    pen = drawn_style.pen._replace(width=min(drawn_style.pen.width * 0.8, 0.7 * size))
    surface.line([(box.x + 4, y), (box.x + 1.8 * size, y)], pen)
    kind = TextStyle(size, drawn_style.colour)
    surface.text((box.x + 2.7 * size, y), SIGNS.get(style, ""), kind)
    surface.text((box.x + 3.5 * size, y), meaning, kind.shrunk(meaning, box.width - 3.5 * size, 10), "left")
