"""An unexpected error shows its details and leaves the document as it was."""

import platform
import sys
import traceback
from types import TracebackType

from PySide6.QtCore import QObject, QTimer, qVersion
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from sspi_gui.ui.dialogs.dialog import Dialog
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.worker_link import WorkerLink
from sspi_gui.ui.widgets import STRETCH, button, label, row, text_field
from sspi_gui.version import __version__


class CrashReporter(QObject):
    """Shows a dialog with the traceback of an error in the window or the worker.

    Each error is shown once, since one raised while painting would come back with every frame.
    """

    def __init__(self, document: Document, worker: WorkerLink, window: QWidget) -> None:
        super().__init__(window)
        self._document = document
        self._window = window
        self._seen: set[str] = set()
        self._waiting: list[str] = []
        self._is_held = False
        self._show_timer = QTimer(self, singleShot=True, interval=0)
        self._show_timer.timeout.connect(self._show)
        worker.crashed.connect(self.report)

    def hook(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """Reports an uncaught exception. It has the signature of ``sys.excepthook``."""
        self.report("".join(traceback.format_exception(kind, error, trace)))

    def report(self, details: str) -> None:
        """Prints a new traceback, and queues it to be shown from the event loop."""
        if details not in self._seen:
            self._seen.add(details)
            print(details, file=sys.stderr)
            self._waiting.append(details)
            self._show_timer.start()

    def hold(self, is_held: bool) -> None:
        """Keeps reports off the screen, as during a talk, or lets the waiting ones show."""
        self._is_held = is_held
        self._show_timer.start()

    def _show(self) -> None:
        if self._is_held or not self._waiting:
            return
        self._document.cancel()
        versions = f"sspi-gui {__version__}, Python {platform.python_version()}, Qt {qVersion()}, {platform.platform()}"
        details = "\n".join([versions, *self._waiting])
        self._waiting = []
        dialog = Dialog(self._window, "Unexpected error")
        text = text_field("Details", details)
        text.setReadOnly(True)
        copy = button("Copy details", lambda: QGuiApplication.clipboard().setText(details))
        advice = label(
            "Something went wrong inside the program. Your scenario is still open, and can be saved.", wrap=True
        )
        dialog.fill(advice, text, row(STRETCH, copy, button("Carry on", dialog.accept, role="primary")))
        dialog.resize(680, 400)
        dialog.open()
