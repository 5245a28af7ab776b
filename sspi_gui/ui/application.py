"""The one QApplication, on a display or off the screen."""

import os
import sys

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from sspi_gui.files.resources import resource
from sspi_gui.ui.qt_font import TEXT_SIZE, font, load_font

_SCALING = ("QT_SCALE_FACTOR", "QT_SCREEN_SCALE_FACTORS", "QT_FONT_DPI")
_IS_OFFSCREEN = "started off the screen"


def application() -> QApplication:
    """The running application, or else a new one, in the program's style."""
    existing = QApplication.instance()
    app = existing if isinstance(existing, QApplication) else QApplication(["sspi-gui"])
    load_font()
    app.setApplicationName("sspi-gui")
    app.setStyle("Fusion")
    app.setFont(font(TEXT_SIZE, False))
    app.setWindowIcon(QIcon(str(resource("icons", "sspi-gui.svg"))))
    return app


def start_offscreen() -> None:
    """Starts Qt for painting without a window, unless it is running."""
    if QApplication.instance():
        load_font()
        return
    environment = dict(os.environ)
    # A desktop's theme plugin may insist on a display.
    for name in (*_SCALING, "QT_QPA_PLATFORMTHEME"):
        os.environ.pop(name, None)
    # On Windows the offscreen platform finds no fonts, and the native one needs no display.
    if sys.platform != "win32":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application().setProperty(_IS_OFFSCREEN, True)
    os.environ.pop("QT_QPA_PLATFORM", None)
    os.environ.update(environment)


def is_offscreen() -> bool:
    """Whether an export has started Qt in this process, which then cannot open a window."""
    app = QApplication.instance()
    return bool(app and app.property(_IS_OFFSCREEN))
