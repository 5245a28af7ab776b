"""The figure that an export asks for."""

from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.jobs import last_result
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.sweep.plan import SweepChart
from sspi_gui.analysis.trace import Trace
from sspi_gui.analysis.views import SWEEP_VIEW, VIEWS, View, find_view
from sspi_gui.model.errors import InputError
from sspi_gui.render.figure.layout import instance_figure, step_figure
from sspi_gui.render.figure.shapes import Figure
from sspi_gui.render.figure.sweep import sweep_figure
from sspi_gui.render.frame import Frame
from sspi_gui.render.request import ExportRequest

FIGURE_VIEWS = [name for name, view in VIEWS.items() if (view.panes and not view.shows_safety) or view == SWEEP_VIEW]


def requested_figure(request: ExportRequest) -> Figure:
    """Lays out the instance, a step or a sweep. It may take long, or raise InputError."""
    stop = request.stops[0]
    if stop.scenario is None:
        raise InputError("This stop is only text, and has no figure. Choose one with a scenario.")
    if request.overlays:
        raise InputError("A figure shows one step, so --figure and --overlays do not go together.")
    if request.figure == "instance":
        return instance_figure(stop.scenario, request.size)
    view = find_view(stop.view)
    if view.name not in FIGURE_VIEWS:
        raise InputError(f"The view “{view.name}” has no figure. These have one: {', '.join(FIGURE_VIEWS)}.")
    problem = resolve(stop.scenario, request.policies)
    if view == SWEEP_VIEW:
        chart = request.chart or last_result(
            view.measure(DrawCache(), view.question(stop.scenario, problem, stop.over))
        )
        assert isinstance(chart, SweepChart)
        if not chart.has_ratio:
            raise InputError(" ".join(["No point of the sweep has a ratio.", *chart.warnings[:1]]))
        return sweep_figure(chart, request.size)
    trace = view.mode.record(problem)
    step = stop.steps(view.step_count(trace))[-1]
    return step_figure(stop.scenario, Frame(trace.timeline, step), _pane(view, trace, step), request.size)


def _pane(view: View, trace: Trace, step: int) -> int:
    """Of a view's panes, the one in which the step happens."""
    phase = trace.timeline.steps[step].phase
    if phase in view.panes and not (trace.row or trace.breakdown):
        return phase
    return max(view.panes, key=lambda pane: (trace.timeline.last_step_in_pane(pane, step), pane))
