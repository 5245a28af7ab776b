"""An arrival's card."""

from sspi_gui.analysis.trace import Trace
from sspi_gui.model.steps import ONLINE, Mark, Part
from sspi_gui.render.frame import Frame
from sspi_gui.render.styles import style_of
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle
from sspi_gui.render.value_pictures import ValuePicture, paint_picture, picture_of

_USUAL_HEIGHT = 59


def card_picture(trace: Trace, arrival: int) -> ValuePicture:
    """What an arrival may be worth: its own distribution, or those of a buyer's edges."""
    return picture_of(trace.instance, trace.instance.elements_of_arrival[arrival])


def card_mark(trace: Trace, frame: Frame, arrival: int) -> Mark:
    """What an arrival's card says in this frame: its verdict, "arriving", or what it may be worth."""
    mark = frame.mark((ONLINE, Part.CARD, arrival))
    # In a twin only the eligible edges arrive, so the other cards wait for nothing.
    if mark.text or trace.row:
        return mark
    if frame.step.arrival == arrival:
        return Mark(text="arriving")
    return Mark(text=card_picture(trace, arrival).words)


def paint_card(
    surface: Surface,
    box: Box,
    name: str,
    mark: Mark,
    picture: ValuePicture | None,
    *,
    is_current: bool,
    has_focus: bool = False,
) -> None:
    """Draws a card with a name, a picture and a status, from the top. ``has_focus`` means the keyboard focus."""
    drawn_style = style_of(mark)
    scale = max(0.9, box.height / _USUAL_HEIGHT)
    is_muted = drawn_style.colour == "muted"
    if has_focus:
        pen = Pen("select", 3)
    elif is_current:
        pen = Pen("ink" if is_muted else drawn_style.colour, 2.6 * scale)
    else:
        pen = Pen("line" if is_muted else drawn_style.colour, 1.2 * scale)
    if drawn_style.filled:
        surface.box(box, drawn_style.colour, pen, radius=8, opacity=0.1)
    else:
        surface.box(box, "card", pen, radius=8)
    title = TextStyle(15 * scale, bold=True).shrunk(name, box.width - 6, 12 * scale)
    min_status_size = 10 if scale < 1.1 else 13 * scale
    status = TextStyle(13 * scale, drawn_style.colour).shrunk(mark.text, box.width - 6, min_status_size)
    if status.width(mark.text) <= box.width - 4:
        text = mark.text
    elif drawn_style.rank > 1:
        # Where the words do not fit, the verdict's sign still does.
        text = mark.text[:1]
    else:
        text = ""
    x, y = box.centre
    title_y = y - 0.29 * box.height if picture or mark.text else y
    surface.text((x, title_y), title.elided(name, box.width - 4), title)
    if picture:
        paint_picture(surface, box.inset(0.1 * box.width, 0.36 * box.height, None, 0.38 * box.height), picture)
    surface.text((x, y + 0.32 * box.height), text, status)
