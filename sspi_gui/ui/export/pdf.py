"""A vector PDF with a page for each step, whose text can be searched and copied."""

from collections.abc import Generator
from typing import BinaryIO

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QPageSize, QPdfWriter

from sspi_gui.render.colours import LIGHT
from sspi_gui.render.request import ExportRequest
from sspi_gui.render.slide import Slide
from sspi_gui.ui.qt_surface import painting


def write_pdf(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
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
        for number, stop in enumerate(request.stops):
            slide = Slide(stop, *request.size)
            for page, step in enumerate(slide.steps):
                if number or page:
                    pdf.newPage()
                slide.paint(surface, step)
                yield (number + (page + 1) / len(slide.steps)) / len(request.stops)
    file.write(buffer.data().data())
