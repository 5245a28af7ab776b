"""One standing question to the worker, with its latest answer."""

from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from sspi_gui.analysis.worker import Failure, Job
from sspi_gui.ui.state.worker_link import Priority, WorkerLink

Answer = TypeVar("Answer")

_THROTTLE_MS = 120


class Query(QObject, Generic[Answer]):
    """A job for the worker that is asked again whenever its arguments change.

    While a drag asks sixty times a second, a new question waits briefly for the first answer to the last one.
    Otherwise each would cancel its predecessor, and no number would show until the mouse stopped.
    ``answer`` is the latest answer, and ``is_current`` says whether it is to the latest question.
    ``failure`` is the message of a job that failed.
    """

    answered = Signal()

    def __init__(self, worker: WorkerLink, channel: str, priority: Priority, job: Job) -> None:
        super().__init__(worker)
        self._worker = worker
        self._channel = channel
        self.priority = priority
        self._job = job
        self.answer: Answer | None = None
        self.failure = ""
        self.is_current = False
        self._requested: tuple[Any, ...] | None = None
        self._sent: tuple[Any, ...] | None = None
        self._is_hurried = False
        self._throttle = QTimer(self, singleShot=True, interval=_THROTTLE_MS)
        self._throttle.timeout.connect(self._send)

    @property
    def current(self) -> Answer | None:
        """The answer, unless it belongs to an earlier question."""
        return self.answer if self.is_current else None

    def ask(self, *arguments: Any) -> bool:
        """Runs the job on these arguments, unless they are the last ones. Returns whether they are new."""
        if arguments == self._requested:
            return False
        self._requested = arguments
        self.is_current = False
        self.failure = ""
        if not self._throttle.isActive():
            self._send()
        return True

    def hurry(self, priority: Priority) -> None:
        """Gives the present question this priority, if it still waits for its first answer. Its job starts afresh."""
        if self._sent is not None and self._sent is self._requested and not (self.is_current or self._is_hurried):
            self._is_hurried = True
            self._worker.submit(self._channel, priority, self._job, self._sent, self._on_result)

    def drop(self) -> None:
        """Cancels the job, and forgets the question and its answer."""
        self._throttle.stop()
        self._worker.cancel(self._channel)
        self._requested = None
        self._sent = None
        self.answer = None
        self.is_current = False
        self.failure = ""

    def _send(self) -> None:
        if self._requested is not None and self._requested is not self._sent:
            self._sent = self._requested
            self._is_hurried = False
            self._throttle.start()
            self._worker.submit(self._channel, self.priority, self._job, self._sent, self._on_result)

    def _on_result(self, content: Any) -> None:
        self.is_current = self._sent is self._requested
        if isinstance(content, Failure):
            self.answer = None
            self.failure = content.message
        else:
            self.answer = content
            self.failure = ""
        self._throttle.stop()
        self._send()
        self.answered.emit()
