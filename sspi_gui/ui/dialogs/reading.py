"""Reads a long file in a worker process of its own, so that the window stays alive and the wait can be called off."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from sspi_gui.analysis.worker import Failure
from sspi_gui.files.opening import Opened, opening
from sspi_gui.model.errors import quoted
from sspi_gui.ui.dialogs.dialog import Dialog, ProgressBar
from sspi_gui.ui.state.worker_link import Priority, WorkerLink
from sspi_gui.ui.widgets import STRETCH, button, label, row


class ReadingDialog(Dialog):
    """The progress dialog that is shown while a file is read.

    ``take`` is called with the file's content, or else ``show_error`` with the reason.
    """

    def __init__(
        self, parent: QWidget, path: Path, take: Callable[[Opened], None], show_error: Callable[[str], None]
    ) -> None:
        super().__init__(parent, "Open")
        self._take = take
        self._show_error = show_error
        self._worker = WorkerLink(self)
        bar = ProgressBar()
        bar.show_fraction(None)
        self.fill(label(f"Reading {quoted(path.name)}…", wrap=True), bar, row(STRETCH, button("Cancel", self.reject)))
        self.setMinimumWidth(380)
        self.finished.connect(self._worker.close)
        self._worker.submit("open", Priority.RUN, opening, (path,), self._on_result)

    def _on_result(self, content: Opened | Failure) -> None:
        take = self._take
        show_error = self._show_error
        self.accept()
        if isinstance(content, Failure):
            show_error(content.message)
        else:
            take(content)
