"""The window's end of the worker process. Two threads do the waiting, so that no frame does."""

import pickle
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import ExitStack, suppress
from enum import IntEnum
from itertools import count
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from sspi_gui.algorithms.watchdog import explain_dump
from sspi_gui.analysis.processes import WorkerProcess
from sspi_gui.analysis.trace import collector_paused
from sspi_gui.analysis.worker import Failure, Job, Reply, Request, greet

_MAX_DEATHS_IN_A_ROW = 3
_PATIENCE_MS = 1_000
_LARGE_BYTES = 200_000
_BREATHER_MS = 20


class Priority(IntEnum):
    """Which job goes first."""

    GESTURE = 0
    RUN = 1
    RATIO = 2
    PANEL = 3
    EXACT = 4
    BACKGROUND = 5
    LAST = 6


class WorkerLink(QObject):
    """The window's end of a worker process. It starts the process on first use, and again if it dies."""

    crashed = Signal(str)
    _arrived = Signal(object)
    _lost = Signal(object)

    def __init__(self, parent: QObject | None = None, niceness: int = 5) -> None:
        super().__init__(parent)
        self._niceness = niceness
        self._worker: WorkerProcess | None = None
        self._outbox: SimpleQueue[Request | None] = SimpleQueue()
        self._thread: threading.Thread | None = None
        self._waiting: dict[str, tuple[Request, Callable[[Any], None]]] = {}
        self._tickets = count()
        self._deaths = 0
        self._last_sign_of_life = 0.0
        self._closed = False
        self._pause = ExitStack()
        self._inbox: deque[Reply] = deque()
        self._breather = QTimer(self, singleShot=True, interval=_BREATHER_MS)
        self._breather.timeout.connect(self._empty_inbox)
        self._arrived.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._lost.connect(self._on_lost, Qt.ConnectionType.QueuedConnection)

    @property
    def process(self) -> BaseProcess | None:
        """The worker process, while there is one."""
        return self._worker.process if self._worker else None

    @property
    def is_idle(self) -> bool:
        """Whether every job has ended."""
        return not self._waiting

    def submit(
        self, channel: str, priority: Priority, job: Job, arguments: tuple[Any, ...], on_result: Callable[[Any], None]
    ) -> None:
        """Replaces the channel's job. ``on_result`` gets each result, or a Failure; never one of an older job."""
        if self._closed:
            return
        request = Request(channel, next(self._tickets), int(priority), job, arguments)
        self._waiting[channel] = request, on_result
        if self.process is None:
            self._start()
        self._outbox.put(request)

    def cancel(self, channel: str) -> None:
        """Ends the channel's job, if it has one."""
        if self._waiting.pop(channel, None):
            self._outbox.put(Request(channel, -1, 0, None))

    def restart_if_stuck(self) -> None:
        """Starts the jobs again in a new process, unless the old one answers soon."""
        asked = time.monotonic()

        def check() -> None:
            if self._waiting and self._last_sign_of_life < asked:
                self._stop()
                self._resubmit()

        QTimer.singleShot(_PATIENCE_MS, self, check)

    def close(self) -> None:
        """Ends the process for good."""
        self._closed = True
        self._pause.close()
        self._waiting.clear()
        self._stop()

    def _start(self) -> None:
        self._last_sign_of_life = time.monotonic()
        self._worker = WorkerProcess(self._niceness)
        self._outbox = SimpleQueue()
        self._thread = threading.Thread(target=self._converse, args=(self._worker, self._outbox), daemon=True)
        self._thread.start()

    def _stop(self) -> str:
        """Ends the process. Returns the stack that it left, if it had died of itself."""
        worker = self._worker
        self._worker = None
        if worker is None:
            return ""
        worker.kill()
        if self._thread:
            self._thread.join()
        worker.close_pipes()
        return worker.stop()

    def _converse(self, worker: WorkerProcess, outbox: SimpleQueue[Request | None]) -> None:
        """Passes on the replies until the process ends. Once it has started, a second thread sends the requests."""
        sender = threading.Thread(target=_send_all, args=(outbox, worker), daemon=True)
        with suppress(EOFError, OSError):
            worker.requests.send(Request("", -1, 0, greet))
            worker.receive()
            sender.start()
            while True:
                self._arrived.emit(worker.receive())
        outbox.put(None)
        self._lost.emit(outbox)
        if sender.is_alive():
            sender.join()

    def _deliver(self, message: bytes) -> None:
        # Unpickled here: in the other thread it would fight a paint for the GIL at every call into Qt.
        self._last_sign_of_life = time.monotonic()
        self._pause.enter_context(collector_paused())
        self._inbox.append(pickle.loads(message))
        if len(message) > _LARGE_BYTES:
            # Reading it has used up this turn of the event loop. The collector's walk through it gets another,
            # and the painting that it causes a third.
            QTimer.singleShot(_BREATHER_MS // 4, self, self._pause.close)
            self._breather.start()
        elif not self._breather.isActive():
            self._empty_inbox()

    def _empty_inbox(self) -> None:
        self._pause.close()
        while self._inbox:
            self._hand_over(*self._inbox.popleft())

    def _hand_over(self, channel: str, ticket: int, content: Any) -> None:
        if channel not in self._waiting or self._waiting[channel][0].ticket != ticket:
            return
        if content is None:
            del self._waiting[channel]
            self._deaths = 0
            return
        if isinstance(content, Failure) and content.details:
            self.crashed.emit(content.details)
        self._waiting[channel][1](content)

    def _on_lost(self, outbox: object) -> None:
        if self.process is None or outbox is not self._outbox:
            return
        # A policy that has killed one process would kill the next.
        cause = explain_dump(self._stop())
        self._deaths += 1
        if cause is None and self._deaths > _MAX_DEATHS_IN_A_ROW:
            cause = "The worker process keeps dying, perhaps for lack of memory. The next edit tries again."
        self._resubmit(cause)

    def _resubmit(self, failure: str | None = None) -> None:
        """Submits the unfinished jobs again, or else fails them."""
        unfinished = self._waiting
        self._waiting = {}
        for request, on_result in unfinished.values():
            if failure:
                on_result(Failure(failure))
            elif request.job:
                self.submit(request.channel, Priority(request.priority), request.job, request.arguments, on_result)


def _send_all(outbox: SimpleQueue[Request | None], worker: WorkerProcess) -> None:
    with worker.requests, suppress(OSError):
        while request := outbox.get():
            worker.requests.send(request)
