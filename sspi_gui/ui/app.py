"""Starts Qt and the window."""

import gc
import signal
import sys

from PySide6.QtCore import QEvent, QSettings, Qt, QTimer

from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.files.examples import FIRST_EXAMPLE, load_example
from sspi_gui.files.opening import Opened
from sspi_gui.ui.application import application
from sspi_gui.ui.window import MainWindow


def settle_in(window: MainWindow) -> None:
    """Once the charts are up, spares later edits the collector's walks through all imported modules, 50 ms each."""

    def freeze() -> None:
        gc.freeze()
        gc.set_threshold(20_000)

    window.session.statistics.ratio.answered.connect(freeze, Qt.ConnectionType.SingleShotConnection)


def run_window(opened: Opened, policies: PolicyLibrary, present: bool) -> None:
    """Opens the main window, and returns when it is closed."""
    app = application()

    # Python's handler would not run until Qt next called back into Python.
    earlier_handler = signal.signal(signal.SIGINT, signal.SIG_DFL)
    earlier_hook = sys.excepthook
    window = MainWindow(
        opened, QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "sspi-gui", "sspi-gui"), policies
    )
    sys.excepthook = window.crashes.hook
    if window.has_abandoned_work:
        if opened.scenario == load_example(FIRST_EXAMPLE) and opened.path is None and not present:
            window.recover()
        else:
            window.session.status.show_status(
                "A window that did not close properly left work behind: File ▸ Recover unsaved work."
            )
    window.setGeometry(app.primaryScreen().availableGeometry())
    window.showMaximized()
    if present:
        # After the main window has appeared, or the window manager would put that on top.
        QTimer.singleShot(200, window, window.talks.present)
    settle_in(window)
    try:
        app.exec()
    finally:
        # A script or a notebook goes on, and may open another window.
        signal.signal(signal.SIGINT, earlier_handler)
        sys.excepthook = earlier_hook
        window.deleteLater()
        app.sendPostedEvents(None, QEvent.Type.DeferredDelete)
