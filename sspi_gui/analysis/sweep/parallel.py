"""Measures the points of a sweep on several cores, without a window."""

from collections import deque
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from typing import NamedTuple

from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.estimate import RatioAccumulator
from sspi_gui.analysis.jobs import last_result
from sspi_gui.analysis.pool import Pool
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.processes import WorkerProcess
from sspi_gui.analysis.sweep.points import Measurement, measure_point, merge_parts, parts_of, problem_size, sample_part
from sspi_gui.analysis.worker import Failure
from sspi_gui.model.errors import InputError

# A problem's position, with its measurement or the error that it raised.
Outcome = tuple[int, Measurement | InputError]
_Result = Measurement | RatioAccumulator | InputError


class _Task(NamedTuple):
    """The work of one process: the problem at a position, whole or for a ``part`` of its trials."""

    position: int
    part: range | None


def measure_points(problems: Sequence[Problem], trials: int | None, jobs: int) -> Generator[Outcome, None, None]:
    """Yields each outcome as it is ready. Closing the generator ends the processes."""
    parts = [parts_of(problem, trials) for problem in problems]
    smallest_first = sorted(range(len(problems)), key=lambda position: problem_size(problems[position]))
    tasks = [_Task(position, part) for position in smallest_first for part in parts[position] or (None,)]
    sums: list[dict[range | None, RatioAccumulator]] = [{} for _ in problems]
    with closing(_run_tasks(problems, tasks, trials, jobs)) as results:
        for (position, part), result in results:
            if not isinstance(result, RatioAccumulator):
                yield position, result
                continue
            sums[position][part] = result
            if len(sums[position]) == len(parts[position]):
                yield position, merge_parts(problems[position], (sums[position][each] for each in parts[position]))


def _run_tasks(
    problems: Sequence[Problem], tasks: Sequence[_Task], trials: int | None, jobs: int
) -> Generator[tuple[_Task, _Result], None, None]:
    """This process takes the first task that waits, and each of up to ``jobs - 1`` others the last."""
    waiting = deque(tasks)
    running: dict[WorkerProcess, _Task] = {}

    def collect(timeout: float | None) -> Iterator[tuple[_Task, _Result]]:
        for worker, content in pool.replies(timeout):
            if isinstance(content, Failure):
                raise RuntimeError(content.details or content.message)
            if content is None and waiting:
                running[worker] = waiting.pop()
                position, part = running[worker]
                pool.submit(worker, _measuring, problems[position], trials, part)
            elif content is not None and worker in running:
                yield running.pop(worker), content

    with closing(Pool(jobs)) as pool:
        while waiting:
            task = waiting.popleft()
            for result in _results(problems[task.position], trials, task.part):
                if result is not None:
                    yield task, result
                pool.start_if_due(problems, len(waiting))
                yield from collect(timeout=0)
        while running:
            yield from collect(timeout=None)


def _results(problem: Problem, trials: int | None, part: range | None) -> Iterator[_Result | None]:
    """None after each slice of work, and then the task's result."""
    try:
        if trials and part:
            yield from sample_part(problem, trials, part)
            return
        for measurement in measure_point(problem, trials):
            yield measurement if measurement and measurement.is_finished else None
    except InputError as error:
        yield error


def _measuring(cache: DrawCache, problem: Problem, trials: int | None, part: range | None) -> Iterator[_Result | None]:
    yield last_result(_results(problem, trials, part))
