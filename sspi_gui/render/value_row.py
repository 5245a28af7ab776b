"""The twin's row of all values, with a coin under each element's first."""

from sspi_gui.analysis.trace import Trace
from sspi_gui.model.steps import ROW, Part
from sspi_gui.render.frame import Frame
from sspi_gui.render.styles import style_of
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle

ROW_HEIGHT = 92
_MIN_CELL_WIDTH = 46
_MAX_CELL_WIDTH = 90
_COUNT_WIDTH = 48
_COINS = {"reward": ("R", "accepted"), "sample": ("S", "sample"), "": ("?", "muted")}


class ValueRow:
    """The twin's values as a row of cells. If it is too long for its box, it scrolls with the current step."""

    def __init__(self, trace: Trace, box: Box, scale: float) -> None:
        self._trace = trace
        self.box = box
        self._scale = scale
        needed = max(_MIN_CELL_WIDTH, 8 * max(len(entry.label) for entry in trace.row) + 6) * scale
        room = box.width - 16
        if needed * len(trace.row) > room:
            # The row scrolls, so each end needs room to count the hidden values.
            room = box.width - 2 * _COUNT_WIDTH * scale
        self._shown = max(1, min(len(trace.row), int(room / needed)))
        self._pitch = min(room / self._shown, max(needed, _MAX_CELL_WIDTH * scale))

    def cell_box(self, frame: Frame, cell: int) -> Box:
        """Where a cell lies in this frame. One that has scrolled away lies beyond the visible ones."""
        left = self.box.centre[0] + (cell - self._visible(frame).start - self._shown / 2) * self._pitch
        return Box(left + 2, self.box.y + 8 * self._scale, self._pitch - 4, 46 * self._scale)

    def cell_at(self, frame: Frame, point: Point) -> int | None:
        """The index of the visible cell under the point, or None."""
        if not self.box.contains(point):
            return None
        for cell in self._visible(frame):
            if abs(self.cell_box(frame, cell).centre[0] - point[0]) <= self._pitch / 2:
                return cell
        return None

    def paint(self, surface: Surface, frame: Frame) -> None:
        """Draws the visible cells, each with its value, its element's name and its coin."""
        surface.card(self.box)
        scale = self._scale
        names = self._trace.instance.element_labels
        self._paint_counts(surface, frame)
        for cell in self._visible(frame):
            entry = self._trace.row[cell]
            box = self.cell_box(frame, cell)
            target = (ROW, Part.CELL, cell)
            mark = frame.timeline.mark(target, frame.position) or frame.mark(target)
            drawn_style = style_of(mark)
            x = box.centre[0]
            if target in frame.step.focus:
                pen = Pen("ink", 2.5 * scale)
            elif drawn_style.rank <= 1:
                pen = Pen("line", 1.2)
            else:
                pen = Pen(drawn_style.colour, 1.2)
            fill = drawn_style.colour if mark.text else None
            opacity = 0.14 if drawn_style.rank > 1 else 0.08
            surface.box(box, fill, pen, 7 * scale, opacity)
            number_colour = drawn_style.colour if mark.text else "ink"
            number_style = TextStyle(16 * scale, number_colour, bold=True).shrunk(entry.label, box.width - 4, 9)
            name_style = TextStyle(15 * scale, "muted").shrunk(names[entry.element], box.width - 4, 11 * scale)
            surface.text((x, box.y + 14 * scale), entry.label, number_style)
            surface.text((x, box.y + 34 * scale), name_style.elided(names[entry.element], box.width - 2), name_style)
            letter, colour = _COINS[mark.text]
            centre = (x, box.bottom + 19 * scale)
            is_tossed = entry.is_first and bool(mark.text)
            if entry.is_first:
                # The coin turns once as it is tossed.
                turn = abs(2 * min(1.0, frame.progress * 2.5) - 1) if target in frame.step.focus else 1.0
                coin = Box.around(centre, max(2, 26 * scale * turn), 26 * scale)
                surface.box(coin, colour if is_tossed else "card", Pen(colour, 1.5), 13 * scale)
                if turn <= 0.6:
                    letter = ""
            if entry.is_first or mark.text:
                surface.text(centre, letter, TextStyle(15 * scale, "card" if is_tossed else colour, True))

    def _paint_counts(self, surface: Surface, frame: Frame) -> None:
        """Writes how many values have scrolled out of each end."""
        visible = self._visible(frame)
        text_style = TextStyle(14 * self._scale, "muted")
        margin = _COUNT_WIDTH * self._scale / 2
        for count, x in (
            (visible.start, self.box.x + margin),
            (len(self._trace.row) - visible.stop, self.box.right - margin),
        ):
            if count:
                surface.text((x, self.box.y + 22 * self._scale), f"{count:,}", text_style)
                surface.text((x, self.box.y + 40 * self._scale), "more", text_style)

    def _visible(self, frame: Frame) -> range:
        first = max(0, min(frame.position - 1 - self._shown // 2, len(self._trace.row) - self._shown))
        return range(first, min(first + self._shown, len(self._trace.row)))
