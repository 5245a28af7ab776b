"""The views that a talk or an export can show. Each is one object, which says what is recorded and what it means."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from sspi_gui.algorithms.options import Option
from sspi_gui.algorithms.settings import find_setting
from sspi_gui.algorithms.user_policy import split_policy_name
from sspi_gui.analysis.adversaries import Almighty
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.comparison import Comparison, compare_policies
from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.jobs import ALMIGHTY_SECONDS, RunningRatio, quick_exact, running_ratio
from sspi_gui.analysis.ledger import Ledger, running_ledger
from sspi_gui.analysis.modes import AVERAGE_MODE, ONLINE_MODE, TWIN_MODE, Mode
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sweep.plan import (
    NOTHING_TO_SWEEP,
    SweepChart,
    SweepCurve,
    SweepPlan,
    SweepPoint,
    check_sweepable,
    default_values,
    policy_options,
    sweepable_names,
    sweeping_point,
    value_now,
)
from sspi_gui.analysis.trace import Trace
from sspi_gui.model.errors import InputError, PolicyError, unknown
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.steps import ONLINE, PRICES, SAMPLES
from sspi_gui.model.sweep_values import is_parameter, parse_sweep, policies_beside

NO_SAFE_EDGES = "Safe edges belong to the proofs of Algorithms 1, 3, 5, 6 and 7, and need an edge that can be eligible."


class RatioCurve(NamedTuple):
    """The running ratio against one adversary, with the exact one if that is known."""

    label: str
    running: RunningRatio
    exact: Estimate | None = None


class RatioCurves(NamedTuple):
    """The problem's own curve, and then the almighty adversary's."""

    curves: tuple[RatioCurve, ...]
    is_pointwise: bool

    @property
    def estimate(self) -> Estimate:
        """The figure over the chart."""
        return self.curves[0].exact or self.curves[0].running.estimate


# The numbers of a view that is a chart. None stands for numbers that are still being worked out.
Chart = RatioCurves | Ledger | Comparison | SweepChart | None


@dataclass(frozen=True)
class View:
    """Some panes of a recorded draw, with a step for each of its steps."""

    name: str
    title: str
    panes: tuple[int, ...] = ()
    mode: Mode = ONLINE_MODE

    shows_safety: ClassVar[bool] = False
    # Whether its one step is a curve that is slowly uncovered.
    is_revealed: ClassVar[bool] = False

    def suits(self, scenario: Scenario) -> bool:
        """Whether a menu should offer it for this scenario."""
        return True

    def question(self, scenario: Scenario, problem: Problem, over: str) -> Any:
        """All that the chart's numbers depend on, for ``measure``. ``over`` is the stop's. This runs no code."""
        return problem.for_statistics()

    def measure(self, cache: DrawCache, question: Any, /) -> Iterator[Chart]:
        """A worker's job: the chart's numbers as they come. Panes have none."""
        return iter(())

    def step_count(self, trace: Trace) -> int:
        """How many steps the view has."""
        return len(trace.timeline)

    def caption(self, trace: Trace, chart: Chart, step: int) -> str:
        """The sentence under a step."""
        return trace.timeline.steps[min(step, len(trace.timeline) - 1)].caption

    def step_titles(self, trace: Trace) -> list[str]:
        """What the talk editor calls each step."""
        return [self.caption(trace, None, step) for step in range(self.step_count(trace))]

    def has_steps_of(self, other: "View") -> bool:
        """Whether a step's number means the same in both."""
        return self == other or bool(self.panes and other.panes and self.mode == other.mode)


class SafeEdgesView(View):
    """The online pane under the overlay of safe edges."""

    shows_safety = True

    def caption(self, trace: Trace, chart: Chart, step: int) -> str:
        if step < len(trace.timeline) - 1 and trace.timeline.steps[step].phase == ONLINE:
            return super().caption(trace, chart, step)
        if trace.proof.safe_probability is None:
            return NO_SAFE_EDGES
        if not trace.safety:
            return "No edge is eligible in this draw, so none is safe."
        return "A shield marks each end that an eligible edge is safe for, and a ring each end where a rival spoils it."


class RatioView(View):
    """The running ratio, beside the almighty adversary's."""

    is_revealed = True

    def measure(self, cache: DrawCache, problem: Problem) -> Iterator[Chart]:
        curves: list[RatioCurve] = []
        for each in dict.fromkeys([problem, problem.against(Almighty())]):
            done = len(curves)
            try:
                for running in running_ratio(cache, each, *([ALMIGHTY_SECONDS] if done else [])):
                    if running:
                        curves[done:] = [RatioCurve(each.adversary.label, running)]
                    yield RatioCurves(tuple(curves), problem.instance.is_pointwise) if running else None
            except PolicyError:
                # A policy that needs the manual order has no curve for the almighty adversary.
                if done:
                    return
                raise
            for exact in quick_exact(cache, each):
                curves[done] = curves[done]._replace(exact=exact)
                yield RatioCurves(tuple(curves), problem.instance.is_pointwise) if exact else None

    def step_count(self, trace: Trace) -> int:
        return 1

    def caption(self, trace: Trace, chart: Chart, step: int) -> str:
        if isinstance(chart, RatioCurves) and chart.estimate.notes:
            return chart.estimate.notes[0]
        return "The running ratio with its 95% band. The guarantee bounds this ratio of means, and no single draw."


class ChainView(View):
    """The proof's chain, with a step for each link."""

    def measure(self, cache: DrawCache, problem: Problem) -> Iterator[Chart]:
        return running_ledger(cache, problem)

    def step_count(self, trace: Trace) -> int:
        return len(trace.proof.links)

    def caption(self, trace: Trace, chart: Chart, step: int) -> str:
        return trace.proof.links[min(step, len(trace.proof.links) - 1)].explanation

    def step_titles(self, trace: Trace) -> list[str]:
        return [link.title for link in trace.proof.links]


class CompareView(View):
    """Each policy's ratio."""

    def measure(self, cache: DrawCache, problem: Problem) -> Iterator[Chart]:
        return compare_policies(cache, problem)

    def step_count(self, trace: Trace) -> int:
        return 1

    def caption(self, trace: Trace, chart: Chart, step: int) -> str:
        return f"Each policy’s ratio, by what it knows; shorter is better. Adversary: {trace.problem.adversary.label}."


class _OptionSweep(NamedTuple):
    """The question for a sweep of an option. Only the worker may look up the options of a user's policy."""

    scenario: Scenario
    problem: Problem
    over: str


class SweepView(View):
    """The ratio against a parameter or an option. Unless the stop says otherwise, the first, at default values."""

    def suits(self, scenario: Scenario) -> bool:
        if scenario.parameters or split_policy_name(scenario.policy):
            return True
        return bool(find_setting(scenario.setting).find_policy(scenario.policy).shown_options(bool(scenario.options)))

    def question(self, scenario: Scenario, problem: Problem, over: str) -> tuple[SweepPlan, ...] | _OptionSweep:
        if is_parameter(scenario, parse_sweep(over)[0]) if over else scenario.parameters:
            return self._plans(scenario, problem, over, ())
        return _OptionSweep(scenario, problem, over)

    def measure(self, cache: DrawCache, question: tuple[SweepPlan, ...] | _OptionSweep) -> Iterator[Chart]:
        present = None
        if isinstance(question, _OptionSweep):
            options = policy_options(question.problem)
            plans = self._plans(*question, options)
            present = value_now(question.scenario, options, plans[0].name)
        else:
            plans = question
        curves = [(plan, {value: SweepPoint(value) for value in plan.values}) for plan in plans]
        # The curves take turns, value by value, so that they grow together.
        tasks = [(plan, points, value) for plan, points in curves for value in points]
        tasks.sort(key=lambda task: task[2])
        # The first pass gives each point a rough figure, so that every curve shows early.
        for is_rough in (True, False):
            for plan, points, value in tasks:
                if points[value].is_finished:
                    continue
                for point in sweeping_point(cache, plan, points[value]):
                    if point is None:
                        yield None
                        continue
                    points[value] = point
                    so_far = tuple(SweepCurve.of(each.label, known.values()) for each, known in curves)
                    yield SweepChart(plan.name, so_far, present)
                    if is_rough:
                        break

    def step_count(self, trace: Trace) -> int:
        return 1

    def caption(self, trace: Trace, chart: Chart, step: int) -> str:
        if isinstance(chart, SweepChart) and chart.warnings:
            return chart.warnings[0]
        problem = trace.problem
        titles = [curve.label for curve in chart.curves] if isinstance(chart, SweepChart) else [problem.policy_title]
        return f"{'; '.join(titles)}. Adversary: {problem.adversary.label}. Sampled points have 95% intervals."

    @staticmethod
    def _plans(scenario: Scenario, problem: Problem, over: str, options: Sequence[Option]) -> tuple[SweepPlan, ...]:
        if over:
            name, values = parse_sweep(over)
            check_sweepable(scenario, options, name)
            return SweepPlan.of(scenario, problem, name, values).with_others(policies_beside(over))
        names = sweepable_names(scenario, options)
        if not names:
            raise InputError(NOTHING_TO_SWEEP)
        values = default_values(scenario, options, names[0])
        return (SweepPlan.of(scenario, problem, names[0], values, is_default=True),)


STAGE_VIEW = View("stage", "All three panes", (SAMPLES, PRICES, ONLINE))
TWIN_VIEW = View("twin", "The offline twin", (SAMPLES, PRICES), TWIN_MODE)
CHAIN_VIEW = ChainView("chain", "The proof’s chain")
SAFE_VIEW = SafeEdgesView("safe", "The safe edges", (ONLINE,))
COMPARE_VIEW = CompareView("compare", "The policies compared")
AVERAGE_VIEW = View("average", "On average", (SAMPLES, PRICES, ONLINE), AVERAGE_MODE)
SWEEP_VIEW = SweepView("sweep", "The sweep")

# In the order of their keys in a talk.
VIEWS = {
    view.name: view
    for view in (
        STAGE_VIEW,
        View("samples", "The sample pass", (SAMPLES,)),
        View("prices", "The prices", (PRICES,)),
        View("online", "The online selection", (ONLINE,)),
        RatioView("chart", "The ratio chart"),
        TWIN_VIEW,
        CHAIN_VIEW,
        SAFE_VIEW,
        COMPARE_VIEW,
        SWEEP_VIEW,
        AVERAGE_VIEW,
    )
}


def find_view(name: str) -> View:
    """The view of this name. Raises InputError, with the nearest name, if there is none."""
    if name not in VIEWS:
        raise InputError(unknown("view", name, VIEWS))
    return VIEWS[name]


def view_titles(scenario: Scenario) -> dict[str, str]:
    """The name and the title of each view that suits the scenario."""
    return {name: view.title for name, view in VIEWS.items() if view.suits(scenario)}


def shown_in(scenario: Scenario, chart: Chart) -> Chart:
    """The chart with what it marks of the scenario but does not depend on: a sweep's present value."""
    return chart.at(scenario) if isinstance(chart, SweepChart) else chart


def measuring(cache: DrawCache, view: View, question: Any) -> Iterator[Chart]:
    """A worker's job: the numbers of a chart."""
    return view.measure(cache, question)
