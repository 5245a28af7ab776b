"""An arrival's card."""

from sspi_gui.analysis.trace import Trace
from sspi_gui.model.steps import ONLINE, Mark, Part
from sspi_gui.render.frame import Frame
from sspi_gui.render.styles import style_of
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle


def card_mark(trace: Trace, frame: Frame, arrival: int) -> Mark:
    mark = frame.mark((ONLINE, Part.CARD, arrival))
    # In a twin only the eligible edges arrive, so the other cards wait for nothing.
    if mark.text or trace.row:
        return mark
    return Mark(text="arriving" if frame.step.arrival == arrival else "waiting")


def paint_card(surface: Surface, box: Box, name: str, mark: Mark, *, is_current: bool, has_focus: bool = False) -> None:
    drawn_style = style_of(mark)
    scale = max(0.9, box.height / 53)
    pen = Pen("line" if drawn_style.colour == "muted" else drawn_style.colour, 1.2 * scale)
    if is_current:
        pen = Pen("ink" if drawn_style.colour == "muted" else drawn_style.colour, 2.6 * scale)
    surface.box(
        box,
        drawn_style.colour if drawn_style.filled else "card",
        Pen("select", 3) if has_focus else pen,
        8,
        0.1 if drawn_style.filled else 1,
    )
    title = TextStyle(16 * scale, bold=True).shrunk(name, box.width - 6, 12 * scale)
    status = TextStyle(13.5 * scale, drawn_style.colour).shrunk(
        mark.text, box.width - 6, 10 if scale < 1.1 else 13 * scale
    )
    # Where the words do not fit, the verdict's sign still does.
    text = mark.text if status.width(mark.text) <= box.width - 4 else mark.text[:1] if drawn_style.rank > 1 else ""
    x, y = box.centre
    surface.text((x, y - (0.18 * box.height if mark.text else 0)), title.elided(name, box.width - 4), title)
    surface.text((x, y + 0.21 * box.height), text, status)
