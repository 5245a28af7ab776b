"""A vector PDF with a page for each step, whose text can be searched and copied."""

import re
from collections.abc import Generator
from typing import BinaryIO

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QPageSize, QPdfWriter

from sspi_gui.render.colours import LIGHT
from sspi_gui.render.request import ExportRequest
from sspi_gui.ui.qt_surface import painting


def write_pdf(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    """Writes a page for each step of each stop as it is iterated, and yields the fraction that is done."""
    # Qt would not report a full disk, so it writes to memory.
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    pdf = QPdfWriter(buffer)
    pdf.setCreator("sspi-gui")
    pdf.setTitle(request.stops[0].headline or request.stops[0].scenario.title)
    pdf.setResolution(72)
    pdf.setPageSize(QPageSize(QSizeF(*request.size), QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    pdf.setPageMargins(QMarginsF())
    with painting(pdf, LIGHT) as surface:
        for number in range(len(request.stops)):
            slide = request.slide(number)
            for page, step in enumerate(slide.steps):
                if number > 0 or page > 0:
                    pdf.newPage()
                slide.paint(surface, step)
                yield (number + (page + 1) / len(slide.steps)) / len(request.stops)
    # Inter has one glyph for the apostrophe ’ and the letter ʼ. Qt maps it back to the letter, which no search finds.
    file.write(re.sub(rb"(?s)beginbfrange.*?endbfrange", _with_apostrophes, buffer.data().data()))


def _with_apostrophes(character_map: re.Match[bytes]) -> bytes:
    return character_map[0].replace(b"<02BC>", b"<2019>")
