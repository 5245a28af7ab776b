"""One standing question to the worker, with its latest answer."""

from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from sspi_gui.analysis.worker import Failure, Job
from sspi_gui.ui.state.worker_link import Priority, WorkerLink

Answer = TypeVar("Answer")

_PATIENCE_MS = 120


class Query(QObject, Generic[Answer]):
    """While a drag asks sixty times a second, a new question waits for the first answer to the last one.

    Otherwise each would cancel its predecessor, and no number would show until the mouse stopped.
    """

    answered = Signal()

    def __init__(self, worker: WorkerLink, channel: str, priority: Priority, job: Job) -> None:
        super().__init__(worker)
        self._worker = worker
        self._channel = channel
        self._priority = priority
        self._job = job
        self.answer: Answer | None = None
        self.failure = ""
        self.is_current = False
        self._wanted: tuple[Any, ...] | None = None
        self._sent: tuple[Any, ...] | None = None
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._send)

    @property
    def current(self) -> Answer | None:
        """The answer, unless it belongs to an earlier question."""
        return self.answer if self.is_current else None

    def ask(self, *arguments: Any) -> bool:
        """Returns whether the question is a new one."""
        if arguments == self._wanted:
            return False
        self._wanted = arguments
        self.is_current = False
        self.failure = ""
        if not self._patience.isActive():
            self._send()
        return True

    def drop(self) -> None:
        self._patience.stop()
        self._worker.cancel(self._channel)
        self._wanted = self._sent = self.answer = None
        self.is_current = False
        self.failure = ""

    def _send(self) -> None:
        if self._wanted is not None and self._wanted is not self._sent:
            self._sent = self._wanted
            self._patience.start()
            self._worker.submit(self._channel, self._priority, self._job, self._sent, self._on_result)

    def _on_result(self, content: Any) -> None:
        self.is_current = self._sent is self._wanted
        self.answer, self.failure = (None, content.message) if isinstance(content, Failure) else (content, "")
        self._patience.stop()
        self._send()
        self.answered.emit()
