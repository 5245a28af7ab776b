"""The speaker's notes in a strip under a slide."""

import math
from collections.abc import Sequence

from sspi_gui.render.markup import printable
from sspi_gui.render.rich_text import Paragraph, word_spans
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle


class NotesStrip:
    """A strip whose ``height`` fits the longest of a talk's notes, so that all pages have one size."""

    def __init__(self, slide_size: tuple[int, int], all_notes: Sequence[str]) -> None:
        self._width, self._top = slide_size
        self._style = TextStyle(max(1, self._width / 64))
        self._margin = 1.2 * self._style.size
        self.height = math.ceil(2 * self._margin + max(self._paragraph(notes).height for notes in all_notes))

    def paint(self, surface: Surface, notes: str) -> None:
        """Draws the strip with one stop's notes."""
        surface.box(Box(0, self._top, self._width, self.height), "card")
        surface.line([(0, self._top), (self._width, self._top)], Pen("line", 2))
        self._paragraph(notes).paint(surface, Box(0, self._top, self._width, self.height).inset(self._margin))

    def _paragraph(self, notes: str) -> Paragraph:
        lines = map(printable, notes.splitlines())
        return Paragraph.of(word_spans("\n".join(lines)), self._style, self._width - 2 * self._margin)
