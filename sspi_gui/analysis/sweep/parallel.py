"""Measures the points of a sweep on several cores, without a window."""

import multiprocessing
import sys
import time
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from multiprocessing.connection import wait

from sspi_gui.algorithms.watchdog import explain_dump
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.jobs import last_result
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.processes import WorkerProcess
from sspi_gui.analysis.sweep.points import Measurement, measure_point, problem_size
from sspi_gui.analysis.worker import Failure, Request
from sspi_gui.model.errors import InputError, PolicyError

# A sweep that is done in this time starts no process.
_SECONDS_ALONE = 0.25

# A problem's position, with its measurement or the error that it raised.
Outcome = tuple[int, Measurement | InputError]


def measure_points(problems: Sequence[Problem], trials: int | None, jobs: int) -> Generator[Outcome, None, None]:
    """Yields each outcome as it is ready. Closing the generator ends the processes.

    This process takes the smallest problem that waits, and each of up to ``jobs - 1`` others the largest.
    """
    waiting = deque(sorted(range(len(problems)), key=lambda index: problem_size(problems[index])))
    pool = _Pool(problems, trials, waiting)
    # A daemon, such as a worker of a user's own pool, may have no children.
    may_start = jobs > 1 and not multiprocessing.current_process().daemon
    started = time.perf_counter()
    try:
        while waiting:
            index = waiting.popleft()
            for outcome in _outcomes(problems[index], trials):
                if outcome:
                    yield index, outcome
                if may_start and waiting and time.perf_counter() - started > _SECONDS_ALONE:
                    may_start = False
                    pool.start(min(jobs - 1, len(waiting)))
                yield from pool.collect(timeout=0)
        while pool.running:
            yield from pool.collect(timeout=None)
    finally:
        pool.stop()


class _Pool:
    """Worker processes. Each gets a problem only once it has started, so that none waits for a slow start."""

    def __init__(self, problems: Sequence[Problem], trials: int | None, waiting: deque[int]) -> None:
        self.running: dict[WorkerProcess, int] = {}
        self._problems = problems
        self._trials = trials
        self._waiting = waiting
        self._workers: list[WorkerProcess] = []
        self._policy_code = problems[0].policy.code

    def start(self, count: int) -> None:
        try:
            self._policy_code = self._policy_code.portable() if self._policy_code else None
        except InputError:
            # A class that cannot be sent still runs in this process.
            return
        for _ in range(count):
            self._workers.append(WorkerProcess(niceness=0))
            self._workers[-1].requests.send(Request("sweep", 0, 0, _preparing))

    def collect(self, timeout: float | None) -> Iterator[Outcome]:
        workers = {worker.replies: worker for worker in self._workers}
        ready = wait(list(workers), timeout) if workers else []
        for worker in [worker for replies, worker in workers.items() if replies in ready]:
            try:
                content = worker.replies.recv().content
                if content is None:
                    self._assign(worker)
                    continue
            except (EOFError, OSError):
                self._workers.remove(worker)
                cause = explain_dump(worker.stop())
                worker.close_pipes()
                content = PolicyError(cause) if cause else InputError("Its process died, perhaps for lack of memory.")
            if isinstance(content, Failure):
                raise RuntimeError(content.details or content.message)
            if worker in self.running:
                yield self.running.pop(worker), content

    def stop(self) -> None:
        for worker in self._workers:
            worker.stop()
            worker.close_pipes()

    def _assign(self, worker: WorkerProcess) -> None:
        if self._waiting:
            self.running[worker] = self._waiting.pop()
            problem = self._problems[self.running[worker]]
            if problem.policy.code:
                problem = replace(problem, policy=problem.policy._replace(code=self._policy_code))
            worker.requests.send(Request("sweep", 0, 0, _measuring, (problem, self._trials)))


def _outcomes(problem: Problem, trials: int | None) -> Iterator[Measurement | InputError | None]:
    """None after each slice of work, and then the outcome."""
    try:
        for measurement in measure_point(problem, trials):
            yield measurement if measurement and measurement.is_finished else None
    except InputError as error:
        yield error


def _preparing(cache: DrawCache) -> Iterator[None]:
    """A worker's first job. What a policy prints must not mix with the parent's JSON."""
    sys.stdout = sys.stderr
    yield None


def _measuring(cache: DrawCache, problem: Problem, trials: int | None) -> Iterator[Measurement | InputError | None]:
    yield last_result(_outcomes(problem, trials))
