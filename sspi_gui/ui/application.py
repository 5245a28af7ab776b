"""The one QApplication, on a display or off the screen."""

import os
import sys

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from sspi_gui.files.resources import resource
from sspi_gui.ui.desktop import is_mac
from sspi_gui.ui.qt_font import TEXT_SIZE, font, load_font

_SCALING = ("QT_SCALE_FACTOR", "QT_SCREEN_SCALE_FACTORS", "QT_FONT_DPI")
_IS_OFFSCREEN = "started off the screen"


class Application(QApplication):
    """``file_requested`` carries the path of a file that macOS asks to open, from Finder or the Dock."""

    file_requested = Signal(str)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_requested.emit(event.file())
            return True
        return super().event(event)


def application() -> QApplication:
    """The running application, or else a new one, in the program's style."""
    existing = QApplication.instance()
    app = existing if isinstance(existing, QApplication) else Application(["sspi-gui", *_file_arguments()])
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


def _file_arguments() -> list[str]:
    """macOS asks to open each file on the command line, even Python's script, unless Qt knows it as an argument."""
    return [each for each in sys.orig_argv[1:] if os.path.exists(each)] if is_mac() else []
