"""A slide as pixels."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QImage

from sspi_gui.render.colours import LIGHT
from sspi_gui.render.slide import Slide
from sspi_gui.ui.qt_surface import painting

# Rows of 0xRRGGBB.
Pixels = NDArray[np.uint32]


def render(slide: Slide, step: int, progress: float = 1.0) -> QImage:
    """Paints a step of the slide into a new image, in the light theme."""
    image = QImage(int(slide.area.width), int(slide.area.height), QImage.Format.Format_RGB32)
    with painting(image, LIGHT) as surface:
        slide.paint(surface, step, progress)
    return image


def pixels_of(image: QImage) -> Pixels:
    """A copy of an RGB32 image's pixels, without the alpha byte."""
    return np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), image.width()) & np.uint32(0xFFFFFF)
