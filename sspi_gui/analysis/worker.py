"""The worker process: runs the most urgent job a slice at a time, and drops a job when its channel gets a new one."""

import faulthandler
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, NamedTuple, TextIO

from sspi_gui.algorithms.watchdog import end_process_if_stuck
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.model.errors import InputError

Job = Callable[..., Iterator[Any]]


class Request(NamedTuple):
    """A job for a channel. It is called with the draw cache and ``arguments``, and None cancels."""

    channel: str
    ticket: int
    priority: int
    job: Job | None
    arguments: tuple[Any, ...] = ()


class Failure(NamedTuple):
    """Why a job failed. ``details`` is a traceback, and is empty if the cause was the input."""

    message: str
    details: str = ""


class Reply(NamedTuple):
    """A result, a Failure, or None once the job has ended."""

    channel: str
    ticket: int
    content: Any


def serve(requests: Connection, replies: Connection, dump_path: str, niceness: int) -> None:
    """The worker's loop. If a user's code kills it or cannot be interrupted, the stack is left in ``dump_path``."""
    dump = open(dump_path, "w")  # noqa: SIM115
    faulthandler.enable(dump)
    end_process_if_stuck(dump)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    leave_with_parent(dump)
    if sys.platform != "win32":
        # A program that a policy starts would keep the pipes open after this process has been killed.
        os.set_inheritable(requests.fileno(), False)
        os.set_inheritable(replies.fileno(), False)
    if hasattr(os, "nice"):
        os.nice(niceness)
    cache = DrawCache()
    running: dict[str, tuple[Request, Iterator[Any]]] = {}
    try:
        while True:
            while not running or requests.poll():
                request: Request = requests.recv()
                running.pop(request.channel, None)
                if request.job:
                    running[request.channel] = request, _guarded(request.job, cache, request.arguments)
            channel = min(running, key=lambda name: running[name][0].priority)
            # It goes to the back, so that jobs of one priority take turns.
            job = running.pop(channel)
            if _advance(*job, replies):
                running[channel] = job
    except (EOFError, OSError):
        return


def _advance(request: Request, results: Iterator[Any], replies: Connection) -> bool:
    try:
        content = next(results)
    except StopIteration:
        replies.send(Reply(request.channel, request.ticket, None))
        return False
    if content is not None:
        replies.send(Reply(request.channel, request.ticket, content))
    return True


def _guarded(job: Job, cache: DrawCache, arguments: tuple[Any, ...]) -> Iterator[Any]:
    try:
        yield from job(cache, *arguments)
    except InputError as error:
        yield Failure(str(error))
    except Exception as error:
        yield Failure(f"The calculation failed: {error!r}", traceback.format_exc())


def greet(cache: DrawCache) -> Iterator[None]:
    """A job that does nothing. Its end shows that the worker has started."""
    yield None


def leave_with_parent(scratch: TextIO | None = None) -> None:
    """Ends this process when its parent is killed, even deep in a solver, and deletes the file ``scratch``."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            if scratch:
                with suppress(OSError):
                    # Windows cannot delete an open file.
                    scratch.close()
                    os.remove(scratch.name)
            os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
