"""The speaker's notes in a strip under a slide."""

import math
from collections.abc import Sequence

from sspi_gui.render.markup import printable
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle


class NotesStrip:
    """A strip whose ``height`` fits the longest of a talk's notes, so that all pages have one size."""

    def __init__(self, slide_size: tuple[int, int], all_notes: Sequence[str]) -> None:
        self._width, self._top = slide_size
        self._style = TextStyle(max(1, self._width / 64))
        self._margin = 1.2 * self._style.size
        self._pitch = 1.35 * self._style.size
        line_count = max(len(self._lines(notes)) for notes in all_notes)
        self.height = math.ceil(2 * self._margin + line_count * self._pitch)

    def paint(self, surface: Surface, notes: str) -> None:
        """Draws the strip with one stop's notes."""
        surface.box(Box(0, self._top, self._width, self.height), "card")
        surface.line([(0, self._top), (self._width, self._top)], Pen("line", 2))
        for row, line in enumerate(self._lines(notes)):
            y = self._top + self._margin + (row + 0.5) * self._pitch
            surface.text((self._margin, y), line, self._style, "left")

    def _lines(self, notes: str) -> list[str]:
        room = self._width - 2 * self._margin
        paragraphs = map(printable, notes.splitlines())
        return [line for paragraph in paragraphs for line in self._style.wrapped(paragraph, room) or [""]]
