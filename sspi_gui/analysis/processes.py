"""Starting worker processes from any program, a user's script or notebook included."""

import multiprocessing
import os
import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from pathlib import Path

from sspi_gui.analysis.worker import serve


class WorkerProcess:
    """A running worker, with the pipes for its ``requests`` and its ``replies``.

    ``niceness`` lowers its priority in the operating system.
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

    def stop(self) -> str:
        """Ends the process. Returns the stack that it left, if it had died of itself."""
        self.process.kill()
        self.process.join()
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
