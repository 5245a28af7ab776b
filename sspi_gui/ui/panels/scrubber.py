"""The timeline, with its phases marked."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QSizePolicy

from sspi_gui.render.colours import PHASE_COLOURS
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle
from sspi_gui.ui.painted import Painted
from sspi_gui.ui.state.player import Player

_MARGIN = 9
_LABEL = TextStyle(12, bold=True)


class _Segment(NamedTuple):
    """One phase's part of the track. The knob is at its left end at step ``start``, and its right end at ``last``."""

    phase: int
    start: int
    last: int
    left: float
    width: float


class Scrubber(Painted):
    """A slider over the steps of the trace, with a coloured segment for each phase."""

    def __init__(self, player: Player) -> None:
        super().__init__("Timeline")
        self._player = player
        self.setToolTip("Drag to move through the run")
        self.setMinimumSize(170, 38)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._spans = player.trace.timeline.phase_spans()
        player.recorded.connect(self._on_recorded)
        player.moved.connect(self.refresh)

    def x_of(self, position: int) -> float:
        """Where the knob is at this step, in pixels."""
        _, start, last, left, width = next(each for each in self._segments() if position <= each.last)
        return left + width * (position - start) / max(last - start, 1)

    def paint(self, surface: Surface) -> None:
        player = self._player
        y = self.height() - 11
        knob = self.x_of(player.position)
        for phase, _, _, left, width in self._segments():
            colour = PHASE_COLOURS[phase]
            name = player.trace.pseudocode.phases[phase]
            if _LABEL.width(name) >= width - 4:
                name = _LABEL.elided(_short_name(name), width - 2)
            surface.text((left + 1, y - 17), name, _LABEL._replace(colour=colour), "left")
            track = Box(left + 1, y - 4, width - 2, 8)
            surface.box(track, colour, radius=4, opacity=0.22)
            if knob > track.x:
                surface.box(track._replace(width=min(track.width, knob - track.x)), colour, radius=4)
        surface.disc((knob, y), 7.5, "card", Pen(PHASE_COLOURS[player.step.phase], 2.5))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        x = event.position().x()
        segments = self._segments()
        segment = next((each for each in segments if x <= each.left + each.width), segments[-1])
        _, start, last, left, width = segment
        self._player.seek(start + round((x - left) / width * (last - start)))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def _on_recorded(self) -> None:
        self._spans = self._player.trace.timeline.phase_spans()

    def _segments(self) -> list[_Segment]:
        """Divides the width among the phases by their steps. A short one still has room for its name."""
        names = self._player.trace.pseudocode.phases
        room = self.width() - 2 * _MARGIN
        equal_width = room / len(self._spans)
        min_widths = [min(_LABEL.width(_short_name(names[phase])) + 8, equal_width) for phase, _, _ in self._spans]
        spare = room - sum(min_widths)
        _, _, final_step = self._spans[-1]
        step_count = final_step + 1
        left = float(_MARGIN)
        segments = []
        for (phase, first, last), min_width in zip(self._spans, min_widths, strict=True):
            width = min_width + spare * (last - first + 1) / step_count
            # A segment begins where the one before it ends.
            start = max(first - 1, 0)
            segments.append(_Segment(phase, start, last, left, width))
            left += width
        return segments


def _short_name(name: str) -> str:
    return name.removeprefix("The ").split()[0].capitalize()
