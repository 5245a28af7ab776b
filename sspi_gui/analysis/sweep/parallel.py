"""Measures the points of a sweep on several cores, without a window."""

from collections import deque
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing

from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.jobs import last_result
from sspi_gui.analysis.pool import Pool
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.processes import WorkerProcess
from sspi_gui.analysis.sweep.points import Measurement, measure_point, problem_size
from sspi_gui.analysis.worker import Failure
from sspi_gui.model.errors import InputError

# A problem's position, with its measurement or the error that it raised.
Outcome = tuple[int, Measurement | InputError]


def measure_points(problems: Sequence[Problem], trials: int | None, jobs: int) -> Generator[Outcome, None, None]:
    """Yields each outcome as it is ready. Closing the generator ends the processes.

    This process takes the smallest problem that waits, and each of up to ``jobs - 1`` others the largest.
    """
    waiting = deque(sorted(range(len(problems)), key=lambda index: problem_size(problems[index])))
    running: dict[WorkerProcess, int] = {}

    def collect(timeout: float | None) -> Iterator[Outcome]:
        for worker, content in pool.replies(timeout):
            if isinstance(content, Failure):
                raise RuntimeError(content.details or content.message)
            if content is None and waiting:
                running[worker] = waiting.pop()
                pool.submit(worker, _measuring, problems[running[worker]], trials)
            elif content is not None and worker in running:
                yield running.pop(worker), content

    with closing(Pool(jobs)) as pool:
        while waiting:
            index = waiting.popleft()
            for outcome in _outcomes(problems[index], trials):
                if outcome:
                    yield index, outcome
                pool.start_if_due(problems, len(waiting))
                yield from collect(timeout=0)
        while running:
            yield from collect(timeout=None)


def _outcomes(problem: Problem, trials: int | None) -> Iterator[Measurement | InputError | None]:
    """None after each slice of work, and then the outcome."""
    try:
        for measurement in measure_point(problem, trials):
            yield measurement if measurement and measurement.is_finished else None
    except InputError as error:
        yield error


def _measuring(cache: DrawCache, problem: Problem, trials: int | None) -> Iterator[Measurement | InputError | None]:
    yield last_result(_outcomes(problem, trials))
