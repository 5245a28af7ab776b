"""What the timeline can show of a draw: the online run, its offline twin, or a round of the adversary game."""

from collections.abc import Iterator
from dataclasses import dataclass

from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.trace import Trace, record_trace
from sspi_gui.analysis.twin_trace import record_twin


@dataclass(frozen=True)
class Mode:
    """A way to record a draw. This one is the online run."""

    def record(self, problem: Problem) -> Trace:
        """The steps of the problem's shown draw."""
        return record_trace(problem)


class TwinMode(Mode):
    """The offline twin beside the sets of the online run."""

    def record(self, problem: Problem) -> Trace:
        return record_twin(problem)


ONLINE_MODE = Mode()
TWIN_MODE = TwinMode()


def recording(cache: DrawCache, mode: Mode, problem: Problem) -> Iterator[Trace]:
    """A worker's job: the trace in one mode."""
    yield mode.record(problem)
