"""Worker processes that help this one with a long calculation, without a window."""

import multiprocessing
import pickle
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from sspi_gui.algorithms.user_policy import PolicyCode
from sspi_gui.algorithms.watchdog import explain_dump
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.processes import WorkerProcess, ready_workers, usable_jobs
from sspi_gui.analysis.worker import Job, Request
from sspi_gui.model.errors import InputError, PolicyError

# Work that is done in this time starts no process.
_SECONDS_ALONE = 0.1


class Pool:
    """Up to ``jobs - 1`` workers. Each gets a job only once it has started, so that nothing waits for a slow start."""

    def __init__(self, jobs: int) -> None:
        self.workers: list[WorkerProcess] = []
        # A daemon, such as a worker of a user's own pool, may have no children.
        self._to_start = 0 if multiprocessing.current_process().daemon else usable_jobs(jobs) - 1
        self._created = time.perf_counter()
        self._portable: dict[PolicyCode, PolicyCode] = {}

    def start_if_due(self, problems: Sequence[Problem], task_count: int) -> None:
        """Starts a worker for each of the tasks that wait, once the work has proved long. Later calls do nothing."""
        if not self._to_start or time.perf_counter() - self._created < _SECONDS_ALONE:
            return
        count = min(self._to_start, task_count)
        self._to_start = 0
        try:
            self._portable = {code: code.portable() for code in {each.policy.code for each in problems} if code}
        except InputError:
            # A class that cannot be sent still runs in this process.
            return
        for _ in range(count):
            self.workers.append(WorkerProcess(niceness=0))
            self.workers[-1].requests.send(Request("pool", 0, 0, _preparing))

    def submit(self, worker: WorkerProcess, job: Job, problem: Problem, *arguments: Any) -> None:
        """Has a free worker call ``job`` with its cache, the problem and the arguments."""
        if problem.policy.code:
            problem = replace(problem, policy=problem.policy._replace(code=self._portable[problem.policy.code]))
        # A worker that has died is reported by ``replies``.
        with suppress(OSError):
            worker.requests.send(Request("pool", 0, 0, job, (problem, *arguments)))

    def replies(self, timeout: float | None) -> Iterator[tuple[WorkerProcess, Any]]:
        """What the workers have sent: a job's result or Failure, None from a free one, an InputError for a dead one."""
        while self.workers and (ready := ready_workers(self.workers, timeout)):
            timeout = 0
            for worker in ready:
                yield worker, self._receive(worker)

    def close(self) -> None:
        """Ends the workers."""
        for worker in self.workers:
            worker.stop()
            worker.close_pipes()

    def _receive(self, worker: WorkerProcess) -> Any:
        try:
            return pickle.loads(worker.receive()).content
        except (EOFError, OSError):
            self.workers.remove(worker)
            cause = explain_dump(worker.stop())
            worker.close_pipes()
            return PolicyError(cause) if cause else InputError("Its process died, perhaps for lack of memory.")


def _preparing(cache: DrawCache) -> Iterator[None]:
    """A worker's first job. What a policy prints must not mix with the parent's JSON."""
    sys.stdout = sys.stderr
    yield None
