"""A vector PDF with a page for each step and a bookmark for each stop. Its text can be searched and copied."""

import io
import re
from collections.abc import Generator
from typing import BinaryIO

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QPageSize, QPdfWriter

from sspi_gui.render.colours import LIGHT
from sspi_gui.render.deck import deck_slides, deck_title
from sspi_gui.render.notes_strip import NotesStrip
from sspi_gui.render.request import ExportRequest
from sspi_gui.ui.qt_surface import painting


def write_pdf(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    """Writes a page for each step of each stop as it is iterated, and yields the fraction that is done."""
    strip = NotesStrip(request.size, [stop.notes for stop in request.stops]) if request.notes else None
    size = QSizeF(request.size.width, request.size.height + (strip.height if strip else 0))
    # Qt would not report a full disk, so it writes to memory.
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    pdf = QPdfWriter(buffer)
    pdf.setCreator("sspi-gui")
    pdf.setTitle(deck_title(request))
    pdf.setResolution(72)
    pdf.setPageSize(QPageSize(size, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    pdf.setPageMargins(QMarginsF())
    bookmarks: dict[int, str] = {}
    page_count = 0
    with painting(pdf, LIGHT) as surface:
        for done, (number, title, slide) in enumerate(deck_slides(request)):
            bookmarks[page_count] = f"{number}. {title}"
            for position, step in enumerate(slide.steps, 1):
                if page_count:
                    pdf.newPage()
                page_count += 1
                slide.paint(surface, step)
                if strip:
                    strip.paint(surface, slide.stop.notes)
                yield (done + position / len(slide.steps)) / len(request.stops)
    # Inter has one glyph for the apostrophe ’ and the letter ʼ. Qt maps it back to the letter, which no search finds.
    content = re.sub(rb"(?s)beginbfrange.*?endbfrange", _with_apostrophes, buffer.data().data())
    file.write(_with_bookmarks(content, bookmarks) if request.talk else content)


def _with_apostrophes(character_map: re.Match[bytes]) -> bytes:
    return character_map[0].replace(b"<02BC>", b"<2019>")


def _with_bookmarks(content: bytes, titles_by_page: dict[int, str]) -> bytes:
    """The PDF with an outline, which Qt cannot write."""
    # Imported late, since the first frame does not need it.
    from pypdf import PdfWriter

    writer = PdfWriter(clone_from=io.BytesIO(content))
    for page, title in titles_by_page.items():
        writer.add_outline_item(title=title, page_number=page)
    result = io.BytesIO()
    writer.write(result)
    return result.getvalue()
