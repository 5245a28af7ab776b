"""A figure for print as a PDF or a PNG."""

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF, Qt
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPdfWriter

from sspi_gui.render.colours import PRINT
from sspi_gui.render.figure.painting import page_of, paint_figure
from sspi_gui.render.figure.shapes import Figure
from sspi_gui.render.request import LONGEST_SIDE
from sspi_gui.ui.qt_surface import painting

_DOTS_AN_INCH = 600
_POINTS_AN_INCH = 72
_INCHES_A_METRE = 1 / 0.0254


def painted_figure(figure: Figure, suffix: str) -> bytes:
    """The file, cropped to the figure. A PNG is white behind it, and has 600 dots an inch unless it is huge."""
    page = page_of(figure)
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    scale = _DOTS_AN_INCH / _POINTS_AN_INCH
    if suffix == ".pdf":
        pdf = QPdfWriter(buffer)
        pdf.setCreator("sspi-gui")
        pdf.setResolution(_DOTS_AN_INCH)
        size = QSizeF(page.width, page.height)
        pdf.setPageSize(QPageSize(size, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
        pdf.setPageMargins(QMarginsF())
        _paint(pdf, figure, scale)
    else:
        scale = min(scale, LONGEST_SIDE / max(page.width, page.height))
        image = QImage(round(page.width * scale), round(page.height * scale), QImage.Format.Format_RGB32)
        image.fill(Qt.GlobalColor.white)
        _paint(image, figure, scale)
        image.setDotsPerMeterX(round(scale * _POINTS_AN_INCH * _INCHES_A_METRE))
        image.setDotsPerMeterY(image.dotsPerMeterX())
        image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _paint(device: QPaintDevice, figure: Figure, scale: float) -> None:
    page = page_of(figure)
    with painting(device, PRINT) as surface:
        surface.painter.scale(scale, scale)
        surface.painter.translate(-page.x, -page.y)
        paint_figure(surface, figure)
