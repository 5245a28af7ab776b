"""An arrival's card."""

from sspi_gui.analysis.trace import Run
from sspi_gui.model.steps import ONLINE, Mark, Part
from sspi_gui.ui.paint.frame import Moment
from sspi_gui.ui.paint.styles import look_of
from sspi_gui.ui.paint.surface import Box, Pen, Surface, Type


def card_mark(run: Run, moment: Moment, arrival: int) -> Mark:
    mark = moment.mark((ONLINE, Part.CARD, arrival))
    # In a twin only the eligible edges arrive, so the other cards wait for nothing.
    if mark.text or run.row:
        return mark
    return Mark(text="arriving" if moment.step.arrival == arrival else "waiting")


def paint_card(surface: Surface, box: Box, name: str, mark: Mark, *, is_current: bool, has_focus: bool = False) -> None:
    look, scale = look_of(mark), max(0.9, box.height / 53)
    pen = Pen("line" if look.colour == "muted" else look.colour, 1.2 * scale)
    if is_current:
        pen = Pen("ink" if look.colour == "muted" else look.colour, 2.6 * scale)
    surface.box(
        box,
        look.colour if look.filled else "card",
        Pen("select", 3) if has_focus else pen,
        8,
        0.1 if look.filled else 1,
    )
    title = Type(16 * scale, bold=True).shrunk(name, box.width - 6, 12 * scale)
    status = Type(13.5 * scale, look.colour).shrunk(mark.text, box.width - 6, 10 if scale < 1.1 else 13 * scale)
    # Where the words do not fit, the verdict's sign still does.
    text = mark.text if status.width(mark.text) <= box.width - 4 else mark.text[:1] if look.rank > 1 else ""
    x, y = box.centre
    surface.text((x, y - (0.18 * box.height if mark.text else 0)), title.elided(name, box.width - 4), title)
    surface.text((x, y + 0.21 * box.height), text, status)
