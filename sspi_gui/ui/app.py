"""Starts Qt and the window."""

import gc
import signal
import sys
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from sspi_gui.files.examples import FIRST_EXAMPLE, load_example
from sspi_gui.files.opening import Opened
from sspi_gui.files.resources import resource
from sspi_gui.ui.qt_font import font, load_font

if TYPE_CHECKING:
    from sspi_gui.ui.window import MainWindow


def application() -> QApplication:
    existing = QApplication.instance()
    app = existing if isinstance(existing, QApplication) else QApplication(["sspi-gui"])
    load_font()
    app.setApplicationName("sspi-gui")
    app.setStyle("Fusion")
    app.setFont(font(14, False))
    app.setWindowIcon(QIcon(str(resource("icons", "sspi-gui.svg"))))
    return app


def settle_in(window: "MainWindow") -> None:
    """Once the charts are up, spares later edits the collector's walks through all imported modules, 50 ms each."""

    def freeze() -> None:
        gc.freeze()
        gc.set_threshold(20_000)

    window.session.statistics.ratio.answered.connect(freeze, Qt.ConnectionType.SingleShotConnection)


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
            window.session.show_status(
                "A window that did not close properly left work behind: File ▸ Recover unsaved work."
            )
    window.setGeometry(app.primaryScreen().availableGeometry())
    window.showMaximized()
    if present:
        # After the main window has appeared, or the window manager would put that on top.
        QTimer.singleShot(200, window, window.talks.present)
    settle_in(window)
    return app.exec()
