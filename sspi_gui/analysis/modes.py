"""What the stage can show: a draw's online run, its offline twin, a round of the adversary game, or the means."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from sspi_gui.analysis.breakdown.measuring import running_breakdown
from sspi_gui.analysis.breakdown.panes import average_trace
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.jobs import last_result
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.trace import Trace, is_quick_to_record, record_trace
from sspi_gui.analysis.twin_trace import record_twin


@dataclass(frozen=True)
class Mode:
    """A way to record a draw. This one is the online run."""

    def record(self, problem: Problem) -> Trace:
        """The steps of the problem's shown draw."""
        return record_trace(problem)

    def recordings(self, problem: Problem) -> Iterator[Trace | None]:
        """The trace as a worker's job gives it. Each one replaces the one before."""
        yield self.record(problem)

    def is_quick(self, problem: Problem) -> bool:
        """Whether ``record`` surely fits in a frame or two."""
        return is_quick_to_record(problem)


class TwinMode(Mode):
    """The offline twin beside the sets of the online run."""

    def record(self, problem: Problem) -> Trace:
        return record_twin(problem)


@dataclass(frozen=True)
class AverageMode(Mode):
    """Means over all draws, in place of one draw. With ``is_patient`` they are exact even if that takes long."""

    is_patient: bool = field(default=False, compare=False)

    def record(self, problem: Problem) -> Trace:
        trace = last_result(self.recordings(problem))
        assert trace
        return trace

    def recordings(self, problem: Problem) -> Iterator[Trace | None]:
        if not problem.instance.elements:
            yield record_trace(problem)
            return
        for breakdown in running_breakdown(problem.for_statistics(), self.is_patient):
            yield average_trace(problem, breakdown) if breakdown else None

    def is_quick(self, problem: Problem) -> bool:
        return False


ONLINE_MODE = Mode()
TWIN_MODE = TwinMode()
AVERAGE_MODE = AverageMode()


def recording(cache: DrawCache, mode: Mode, problem: Problem) -> Iterator[Trace | None]:
    """A worker's job: the trace in one mode."""
    return mode.recordings(problem)
