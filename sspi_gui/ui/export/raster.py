"""A slide with its background, on any surface or as pixels."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QImage

from sspi_gui.ui.paint.qt_surface import painting
from sspi_gui.ui.paint.slide import Slide
from sspi_gui.ui.paint.surface import Surface
from sspi_gui.ui.theme import LIGHT

# Rows of 0xRRGGBB.
Pixels = NDArray[np.uint32]


def paint_page(surface: Surface, slide: Slide, step: int, progress: float = 1.0) -> None:
    surface.box(slide.area, "page")
    slide.paint(surface, step, progress)


def render(slide: Slide, step: int, progress: float = 1.0) -> QImage:
    image = QImage(int(slide.area.width), int(slide.area.height), QImage.Format.Format_RGB32)
    with painting(image, LIGHT) as surface:
        paint_page(surface, slide, step, progress)
    return image


def pixels_of(image: QImage) -> Pixels:
    return np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), image.width()) & np.uint32(0xFFFFFF)
