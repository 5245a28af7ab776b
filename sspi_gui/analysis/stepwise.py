"""Work that is a generator: it yields its steps, and returns its result."""

from collections.abc import Callable, Generator
from typing import TypeVar

Step = TypeVar("Step")
Other = TypeVar("Other")
Result = TypeVar("Result")


def map_steps(work: Generator[Step, None, Result], convert: Callable[[Step], Other]) -> Generator[Other, None, Result]:
    """The same work, with each step converted."""
    while True:
        try:
            step = next(work)
        except StopIteration as end:
            result: Result = end.value
            return result
        yield convert(step)


def run_to_end(work: Generator[Step, None, Result], progress: Callable[[Step], object] | None) -> Result:
    """Does the work here and now. ``progress`` is called with each step."""
    results = []

    def keeping_result() -> Generator[Step, None, None]:
        results.append((yield from work))

    for step in keeping_result():
        if progress:
            progress(step)
    return results[0]
