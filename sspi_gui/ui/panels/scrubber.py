"""The timeline, with its phases marked."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QSizePolicy

from sspi_gui.render.colours import PHASE_COLOURS
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle
from sspi_gui.ui.painted import Painted
from sspi_gui.ui.state.player import Player

_MARGIN = 9
_LABEL = TextStyle(12, bold=True)


class Scrubber(Painted):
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
        _, first, last, left, width = next(each for each in self._segments() if position <= each[2])
        start = first if first == 0 else first - 1
        return left + width * (position - start) / max(last - start, 1)

    def paint(self, surface: Surface) -> None:
        player = self._player
        y = self.height() - 11
        knob = self.x_of(player.position)
        for phase, _, _, left, width in self._segments():
            colour = PHASE_COLOURS[phase]
            name = player.trace.pseudocode.phases[phase]
            name = name if _LABEL.width(name) < width - 4 else _LABEL.elided(_short(name), width - 2)
            surface.text((left + 1, y - 17), name, _LABEL._replace(colour=colour), "left")
            track = Box(left + 1, y - 4, width - 2, 8)
            surface.box(track, colour, radius=4, opacity=0.22)
            if knob > track.x:
                surface.box(track._replace(width=min(track.width, knob - track.x)), colour, radius=4)
        surface.disc((knob, y), 7.5, "card", Pen(PHASE_COLOURS[player.step.phase], 2.5))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        x = event.position().x()
        _, first, last, left, width = next(
            (each for each in self._segments() if x <= each[3] + each[4]), self._segments()[-1]
        )
        start = first if first == 0 else first - 1
        self._player.seek(start + round((x - left) / width * (last - start)))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def _on_recorded(self) -> None:
        self._spans = self._player.trace.timeline.phase_spans()

    def _segments(self) -> list[tuple[int, int, int, float, float]]:
        """Each phase with its first and last step, left end and width. A short one still has room for its name."""
        names = self._player.trace.pseudocode.phases
        room = self.width() - 2 * _MARGIN
        least = [min(_LABEL.width(_short(names[phase])) + 8, room / len(self._spans)) for phase, _, _ in self._spans]
        spare = room - sum(least)
        total = self._spans[-1][2] + 1
        left = float(_MARGIN)
        segments = []
        for span, own in zip(self._spans, least, strict=True):
            width = own + spare * (span[2] - span[1] + 1) / total
            segments.append((*span, left, width))
            left += width
        return segments


def _short(name: str) -> str:
    return name.removeprefix("The ").split()[0].capitalize()
