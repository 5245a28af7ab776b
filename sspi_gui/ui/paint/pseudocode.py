"""The pseudocode with its lit line, and the legend."""

from sspi_gui.model.steps import ONLINE, SIGNS, Mark, Script, Step, Tone
from sspi_gui.ui.paint.looks import look_of
from sspi_gui.ui.paint.surface import Box, Pen, Surface, Type
from sspi_gui.ui.theme import PHASE_COLOURS


def paint_pseudocode(surface: Surface, box: Box, script: Script, step: Step) -> None:
    surface.card(box)
    inside = box.inset(14, 10)
    title = Type(16, bold=True)
    surface.text((inside.x, inside.y + 14), title.elided(script.title, inside.width), title, "left")
    legend = [*script.legend, *[(Tone.PROPHET, "the prophet’s choice")] * (len(script.panes) > ONLINE)]
    phases = sorted({line.phase for line in script.lines})
    rows = len(script.lines) + 1.25 * len(phases)
    if (inside.height - 32) / (rows + len(legend) + 0.6) < 16.5:
        legend = []
    pitch = min(29, (inside.height - 32) / (rows + len(legend) + 0.6 * bool(legend)))
    plain = Type(max(10, min(15, pitch * 0.72)))
    for line in script.lines:
        plain = plain.shrunk(line.text, (inside.width - 8 - 12 * line.depth) / 1.04, 10)
    y = inside.y + 30
    for phase in phases:
        colour = PHASE_COLOURS[phase]
        surface.text((inside.x, y + 0.75 * pitch), script.phases[phase], Type(plain.size, colour, True), "left")
        y += 1.25 * pitch
        for line in (line for line in script.lines if line.phase == phase):
            lit = line.key == step.line
            if lit:
                surface.box(Box(inside.x - 6, y, inside.width + 12, pitch), colour, radius=6, opacity=0.16)
            surface.text((inside.x + 8 + 12 * line.depth, y + pitch / 2), line.text, plain._replace(bold=lit), "left")
            y += pitch
    if legend:
        top = inside.bottom - len(legend) * min(pitch, 24)
        surface.line([(inside.x, top - 5), (inside.right, top - 5)], Pen("border"))
        for row, (tone, meaning) in enumerate(legend):
            _paint_key(surface, inside, top + (row + 0.5) * min(pitch, 24), tone, meaning, min(plain.size, 14))


def _paint_key(surface: Surface, inside: Box, y: float, tone: Tone, meaning: str, size: float) -> None:
    look = look_of(Mark(tone))
    surface.line([(inside.x + 4, y), (inside.x + 30, y)], look.pen._replace(width=min(look.pen.width * 0.8, 10)))
    kind = Type(size, look.colour)
    surface.text((inside.x + 46, y), SIGNS.get(tone, ""), kind)
    surface.text((inside.x + 58, y), meaning, kind.shrunk(meaning, inside.width - 58, 10), "left")
