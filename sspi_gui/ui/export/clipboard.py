"""Pictures on the clipboard."""

from dataclasses import replace

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication, QImage

from sspi_gui.analysis.trace import Trace
from sspi_gui.analysis.views import STAGE_VIEW, find_view
from sspi_gui.model.talk import Stop
from sspi_gui.render.request import FORMATS
from sspi_gui.render.slide import Slide
from sspi_gui.ui.export.writing import png_bytes

COPYABLE = (".png", ".svg")


def copy_bytes(suffix: str, content: bytes) -> None:
    """Puts the content of a PNG or SVG file on the clipboard."""
    if suffix == ".png":
        QGuiApplication.clipboard().setImage(QImage.fromData(content))
        return
    data = QMimeData()
    data.setData("image/svg+xml", content)
    # Several drawing programs take SVG only as text.
    data.setText(content.decode())
    QGuiApplication.clipboard().setMimeData(data)


def copy_picture(stop: Stop, trace: Trace, step: int) -> None:
    """Puts a PNG of the trace on the screen on the clipboard. Nothing is recorded again."""
    view = stop.view if find_view(stop.view).panes else STAGE_VIEW.name
    shown = replace(stop, view=view, first=step, last=step, headline="")
    copy_bytes(".png", png_bytes(Slide(shown, FORMATS[".png"].size, trace)))
