"""Which run a view of a talk shows, and how its steps are counted."""

from sspi_gui.algorithms.registry import policy_for
from sspi_gui.analysis.trace import Recorder, Trace, record_trace
from sspi_gui.analysis.twin_trace import record_twin
from sspi_gui.model.talk import VIEWS


def recorder_of(view: str) -> Recorder:
    return record_twin if view == "twin" else record_trace


def step_count(view: str, trace: Trace) -> int:
    """The chain has a step for each link, and the other charts have one."""
    if VIEWS[view].panes:
        return len(trace.timeline)
    return len(policy_for(trace.instance).proof.links) if view == "chain" else 1


def have_same_steps(view: str, other: str) -> bool:
    """Whether a step's number means the same in both."""
    return view == other or bool(VIEWS[view].panes and VIEWS[other].panes and recorder_of(view) is recorder_of(other))
