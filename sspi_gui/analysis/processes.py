"""Starting worker processes from any program, a user's script or notebook included."""

import multiprocessing
import os
import signal
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import wait
from pathlib import Path

from sspi_gui.analysis.worker import serve

_MAX_JOBS_A_CORE = 4
# Windows waits for at most 63 handles at once, and a process pool needs two for itself.
_MAX_JOBS_ON_WINDOWS = 61
_LIVENESS_SECONDS = 0.5


class WorkerProcess:
    """A running worker, with the pipes for its ``requests`` and its ``replies``.

    ``niceness`` lowers its priority in the operating system.

    On Windows this process holds a copy of the worker's ends of the pipes until the worker has started and taken them.
    If it dies before that, the pipes never close. So read with ``receive``, and send nothing large before a reply.
    """

    def __init__(self, niceness: int) -> None:
        handle, self._dump_path = tempfile.mkstemp(prefix="sspi-gui-worker-")
        os.close(handle)
        context = multiprocessing.get_context("spawn")
        their_requests, self.requests = context.Pipe(duplex=False)
        self.replies, their_replies = context.Pipe(duplex=False)
        arguments = (their_requests, their_replies, self._dump_path, niceness)
        self.process = context.Process(target=serve, args=arguments, daemon=True)
        with _interrupts_blocked(), main_module_hidden():
            self.process.start()
        their_requests.close()
        their_replies.close()

    def receive(self) -> bytes:
        """Waits for the next pickled reply. Raises EOFError or OSError once the process has ended."""
        wait([self.replies, self.process.sentinel])
        if not self.replies.poll():
            raise EOFError
        return self.replies.recv_bytes()

    def kill(self) -> None:
        """Ends the process, which wakes any thread in ``receive``. ``stop`` must follow."""
        self.process.kill()
        self.process.join()

    def stop(self) -> str:
        """Ends the process. Returns the stack that it left, if it had died of itself."""
        self.kill()
        self.process.close()
        dump = ""
        with suppress(OSError):
            dump = Path(self._dump_path).read_text(errors="replace")
            os.remove(self._dump_path)
        return dump

    def close_pipes(self) -> None:
        """Closes both pipes, which no other thread may be using."""
        self.requests.close()
        self.replies.close()


def ready_workers(workers: Sequence[WorkerProcess], timeout: float | None) -> list[WorkerProcess]:
    """The workers that have replied or died. It waits for one for ``timeout`` seconds, or else without end."""
    while True:
        # Waiting for their sentinels too would halve the number of workers that Windows allows.
        replied = wait([worker.replies for worker in workers], _LIVENESS_SECONDS if timeout is None else timeout)
        ready = [worker for worker in workers if worker.replies in replied or not worker.process.is_alive()]
        if ready or timeout is not None:
            return ready


def usable_jobs(jobs: int) -> int:
    """``jobs``, or else the largest number of processes that this machine should run."""
    if sys.platform == "win32":
        jobs = min(jobs, _MAX_JOBS_ON_WINDOWS)
    return min(jobs, _MAX_JOBS_A_CORE * core_count())


def core_count() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """A process spawned in this block never sees Ctrl+C, which would print a traceback during its imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    # Starting the tracker unblocks the signal, so that must come first.
    resource_tracker.ensure_running()
    earlier = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, earlier)


@contextmanager
def main_module_hidden() -> Iterator[None]:
    """Processes spawned in this block do not import ``__main__``, which would run a user's script again."""
    namespace = vars(sys.modules["__main__"])
    hidden: dict[str, object] = {name: namespace.pop(name) for name in ("__file__", "__spec__") if name in namespace}
    namespace["__spec__"] = None
    try:
        yield
    finally:
        namespace.update(hidden)
