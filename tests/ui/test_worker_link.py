"""The window's end of the worker, when the worker's pipes do not close with it."""

import multiprocessing
import os
import sys
import threading

import pytest

from sspi_gui.analysis.processes import WorkerProcess, ready_workers
from sspi_gui.ui.state.worker_link import Priority, WorkerLink

MORE_THAN_A_PIPE_HOLDS = bytes(2_000_000)


def length(cache, data):
    yield len(data)


def inherited_pipes(cache):
    """The worker's connections that a program started by a policy would get."""
    frame = sys._getframe()
    while frame.f_code.co_name != "serve":
        frame = frame.f_back
    yield [name for name in ("requests", "replies") if os.get_inheritable(frame.f_locals[name].fileno())]


@pytest.fixture
def pipes_held_open(monkeypatch):
    """As on Windows, this process keeps a copy of the first worker's ends, which that worker is too slow to take."""
    if sys.platform == "win32":
        yield
        return
    context = multiprocessing.get_context("spawn")
    make_process = context.Process
    copies = []

    def process(target, args, daemon):
        if not copies:
            copies.extend(os.dup(end.fileno()) for end in args[:2])
        return make_process(target=target, args=args, daemon=daemon)

    monkeypatch.setattr(context, "Process", process)
    yield
    for copy in copies:
        os.close(copy)


def returns(function):
    thread = threading.Thread(target=function, daemon=True)
    thread.start()
    thread.join(20)
    return not thread.is_alive()


@pytest.mark.parametrize("data", [b"", MORE_THAN_A_PIPE_HOLDS], ids=["small", "large"])
def test_cancelling_at_once_returns_and_leaves_no_thread(qapp, pipes_held_open, data):
    before = set(threading.enumerate())
    link = WorkerLink()
    link.submit("export", Priority.RUN, length, (data,), pytest.fail)
    assert returns(link.close)
    assert set(threading.enumerate()) <= before
    assert not multiprocessing.active_children()


def test_a_worker_that_dies_while_it_starts_is_replaced(qtbot, pipes_held_open):
    link = WorkerLink()
    results = []
    link.submit("export", Priority.RUN, length, (MORE_THAN_A_PIPE_HOLDS,), results.append)
    link.process.kill()
    qtbot.waitUntil(lambda: results == [len(MORE_THAN_A_PIPE_HOLDS)], timeout=30_000)
    link.close()


def test_a_sweep_notices_a_worker_that_dies_while_it_starts(pipes_held_open):
    worker = WorkerProcess(niceness=0)
    worker.kill()
    assert ready_workers([worker], None) == [worker]
    with pytest.raises((EOFError, OSError)):
        worker.receive()
    worker.stop()
    worker.close_pipes()


@pytest.mark.skipif(sys.platform == "win32", reason="there the pipes are handles, which are not inherited")
def test_a_policy_cannot_pass_the_pipes_on(qtbot):
    link = WorkerLink()
    results = []
    link.submit("run", Priority.RUN, inherited_pipes, (), results.append)
    qtbot.waitUntil(lambda: bool(results), timeout=30_000)
    link.close()
    assert results == [[]]
