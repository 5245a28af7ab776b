"""Reads a long file in a worker process of its own, so that the window stays alive and the wait can be called off."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from sspi_gui.analysis.worker import Failure
from sspi_gui.files.graphs.choices import NO_CHOICES
from sspi_gui.files.opening import Attempt, attempting
from sspi_gui.model.errors import quoted
from sspi_gui.ui.dialogs.dialog import Dialog, ProgressBar
from sspi_gui.ui.state.worker_link import Priority, WorkerLink
from sspi_gui.ui.widgets import STRETCH, button, label, row


class ReadingDialog(Dialog):
    """The progress dialog that is shown while a file is read.

    ``take`` is called with what came of it.
    """

    def __init__(self, parent: QWidget, path: Path, take: Callable[[Attempt], None]) -> None:
        super().__init__(parent, "Open")
        self._take = take
        self._worker = WorkerLink(self)
        self._bar = ProgressBar()
        self._bar.show_fraction(None)
        text = label(f"Reading {quoted(path.name)}…", wrap=True)
        self.fill(text, self._bar, row(STRETCH, button("Cancel", self.reject)))
        self.setMinimumWidth(380)
        self.finished.connect(self._worker.close)
        self._worker.submit("open", Priority.RUN, attempting, (path, NO_CHOICES), self._on_result)

    def _on_result(self, content: float | Attempt | Failure) -> None:
        if isinstance(content, float):
            self._bar.show_fraction(content)
            return
        take = self._take
        self.accept()
        take(Attempt(None, refusal=content.message) if isinstance(content, Failure) else content)
