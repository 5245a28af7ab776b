"""Starts Qt and the window."""

import gc
import signal
import sys

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtGui import QFontDatabase, QIcon
from PySide6.QtWidgets import QApplication

from sspi_gui.files.examples import FIRST_EXAMPLE, load_example
from sspi_gui.files.opening import Opened
from sspi_gui.files.resources import resource
from sspi_gui.model.errors import InputError
from sspi_gui.ui.paint.surface import font


def application() -> QApplication:
    existing = QApplication.instance()
    app = existing if isinstance(existing, QApplication) else QApplication(["sspi-gui"])
    if not QFontDatabase.families():
        raise InputError(
            "No font is installed. On Debian or Ubuntu: sudo apt-get install fonts-dejavu-core fonts-inter"
        )
    app.setApplicationName("sspi-gui")
    app.setStyle("Fusion")
    app.setFont(font(14, False))
    app.setWindowIcon(QIcon(str(resource("icons", "sspi-gui.svg"))))
    return app


def run_window(opened: Opened, *, present: bool = False) -> int:
    app = application()
    from sspi_gui.ui.window import MainWindow

    # Python's handler would not run until Qt next called back into Python.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = MainWindow(
        opened, QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "sspi-gui", "sspi-gui")
    )
    sys.excepthook = window.crashes.hook
    if window.has_abandoned_work:
        if opened.scenario == load_example(FIRST_EXAMPLE) and opened.path is None and not present:
            window.recover()
        else:
            window.session.say("A window that did not close properly left work behind: File ▸ Recover unsaved work.")
    window.setGeometry(app.primaryScreen().availableGeometry())
    window.showMaximized()
    if present:
        # After the main window has appeared, or the window manager would put that on top.
        QTimer.singleShot(200, window, window.talks.present)
    # The collector would otherwise walk all imported modules again and again, some 50 ms each time.
    gc.freeze()
    return app.exec()
