"""A slide as a small picture."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QPixmap

from sspi_gui.render.slide import Slide
from sspi_gui.ui.qt_surface import painting
from sspi_gui.ui.theme import current_theme


def slide_picture(slide: Slide, step: int, width: float, pixel_ratio: float) -> QPixmap:
    """One step, scaled down to this width."""
    scale = width * pixel_ratio / slide.area.width
    picture = QPixmap(QSize(max(1, round(slide.area.width * scale)), max(1, round(slide.area.height * scale))))
    with painting(picture, current_theme()) as surface:
        surface.painter.scale(scale, scale)
        slide.paint(surface, step)
    picture.setDevicePixelRatio(pixel_ratio)
    return picture
