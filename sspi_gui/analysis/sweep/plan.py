"""A sweep as a question to the worker, and its answer as a chart's numbers."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from sspi_gui.algorithms.options import Option, options_of
from sspi_gui.algorithms.settings import find_setting
from sspi_gui.algorithms.user_policy import NO_POLICIES, PolicyLibrary
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.problem import Problem, resolve
from sspi_gui.analysis.sweep.points import Measurement, measure_point, problem_size
from sspi_gui.model.distribution_edits import round_above
from sspi_gui.model.edits import set_options, set_policy
from sspi_gui.model.errors import InputError, unknown
from sspi_gui.model.expansion import expanded, structural_names
from sspi_gui.model.expression import canonical_name
from sspi_gui.model.formula_text import EPSILON
from sspi_gui.model.numbers import as_float, as_fraction
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.sweep_values import Values, is_parameter, parse_values, point_label, present_value, with_value

NOTHING_TO_SWEEP = "There is nothing to sweep: this scenario has no parameters, and its policy has no options."

_COUNTS = parse_values("1, 2, 3, 4, 8, 16, 32")
_SMALL_NUMBERS = parse_values("1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 0.5")
_STEPS = 10
# Default values stop where the instance grows beyond these sizes, since a point would take long.
_MAX_DEFAULT_SIZE = 1_200
_MAX_DEFAULT_SIZE_WITHOUT_KERNEL = 300


class SweepPoint(NamedTuple):
    """One value of a sweep, with its measurement once there is one, or with the reason why there is none.

    ``is_left_out`` marks a default value at which the instance does not exist or is too large.
    """

    value: Fraction
    measurement: Measurement | None = None
    failure: str = ""
    is_left_out: bool = False

    @property
    def trials(self) -> int:
        """The number of draws so far."""
        return (self.measurement.estimate.trials or 0) if self.measurement else 0

    @property
    def is_finished(self) -> bool:
        """Whether nothing more will come for it."""
        return bool(self.failure or (self.measurement and self.measurement.is_finished))


class SweepCurve(NamedTuple):
    """One policy's points, by rising value."""

    label: str
    points: tuple[SweepPoint, ...]

    @classmethod
    def of(cls, label: str, points: Iterable[SweepPoint]) -> "SweepCurve":
        """Sorts the points. Those that are left out stay only if there are no others, to say why."""
        rising = sorted(points, key=lambda point: point.value)
        return cls(label, tuple([point for point in rising if not point.is_left_out] or rising))


class SweepChart(NamedTuple):
    """The curves of a sweep, with the scenario's own policy first.

    ``present`` is the value that the scenario has now, and ``present_ratio`` its ratio if that is known otherwise.
    """

    name: str
    curves: tuple[SweepCurve, ...]
    present: Fraction | None = None
    present_ratio: float | None = None

    def at(self, scenario: Scenario) -> "SweepChart":
        """With the scenario's value as the present one, unless it leaves an option at its default."""
        value = present_value(scenario, self.name)
        return self if value is None else self._replace(present=value)

    @property
    def has_ratio(self) -> bool:
        """Whether any point has a ratio yet."""
        points = (point for curve in self.curves for point in curve.points)
        return any(point.measurement and point.measurement.estimate.ratio for point in points)

    @property
    def warnings(self) -> list[str]:
        """Why points have failed, and then the notes on the others. Each names its value, and its curve if need be."""
        failures = []
        notes = []
        for curve in self.curves:
            prefix = f"{curve.label}. " if len(self.curves) > 1 else ""
            for point in curve.points:
                if point.failure:
                    failures.append(prefix + message_at(self.name, point.value, point.failure))
                for note in point.measurement.estimate.notes if point.measurement else ():
                    notes.append(prefix + message_at(self.name, point.value, note))
        return failures + notes


@dataclass(frozen=True)
class SweepPlan:
    """One policy's sweep. It holds only what the points depend on, so the swept value itself is not in it.

    ``label`` is the policy's title.
    ``is_default`` says that nobody chose the values, so that those that do not suit may be left out.
    ``is_level`` says that the policy lacks the swept option, so that every value gives the same point.
    """

    scenario: Scenario
    policies: PolicyLibrary
    name: str
    values: Values
    label: str
    is_default: bool = False
    is_level: bool = False

    @classmethod
    def of(
        cls, scenario: Scenario, problem: Problem, name: str, values: Values, *, is_default: bool = False
    ) -> "SweepPlan":
        """The plan for a scenario and the problem that it resolves to. It builds nothing, and runs no code."""
        bare = replace(scenario, nodes=(), edges=(), draw=0, title="", notes="", orders=())
        if scenario.rules:
            rules = tuple(replace(rule, x=None, y=None, row=None, ring=None) for rule in scenario.rules)
            bare = replace(bare, rules=rules)
        else:
            bare = replace(bare, nodes=problem.instance.nodes, edges=problem.instance.edges)
        if is_parameter(scenario, name):
            name = canonical_name(name)
            bare = replace(bare, parameters=tuple({**dict(scenario.parameters), name: ""}.items()))
        else:
            bare = set_options(bare, {name: None})
        code = problem.policy.code
        return cls(bare, PolicyLibrary((code,) if code else ()), name, values, problem.policy_title, is_default)

    def with_others(self, policies: Iterable[str]) -> tuple["SweepPlan", ...]:
        """This plan, and the same for each of these built-in policies at its default options."""
        setting = find_setting(self.scenario.setting)
        plans = {self.scenario.policy: self}
        for spec in map(setting.find_policy, policies):
            has_option = any(option.name == self.name for option in options_of(spec.definition))
            is_level = not (has_option or is_parameter(self.scenario, self.name))
            values = tuple(sorted({min(self.values), max(self.values)})) if is_level else self.values
            scenario = set_policy(self.scenario, spec.name)
            plan = SweepPlan(scenario, NO_POLICIES, self.name, values, spec.title, self.is_default, is_level)
            plans.setdefault(spec.name, plan)
        return tuple(plans.values())

    def has_points_of(self, other: "SweepPlan") -> bool:
        """Whether a value gives the same point in both."""
        return (self.scenario, self.policies, self.name) == (other.scenario, other.policies, other.name)

    def problem_at(self, value: Fraction) -> Problem:
        """The problem at one value. Raises InputError if there is none."""
        scenario = self.scenario if self.is_level else with_value(self.scenario, self.name, value)
        if scenario.rules and not scenario.nodes:
            scenario = expanded(scenario)
        return resolve(scenario, self.policies).for_statistics()


def message_at(name: str, value: Fraction, text: str) -> str:
    """A message about one point."""
    return f"At {point_label(name, value)}: {text}"


def policy_options(problem: Problem) -> tuple[Option, ...]:
    """The options of the problem's policy. This runs a user's code."""
    return options_of(problem.bind().spec.definition)


def sweepable_names(scenario: Scenario, options: Sequence[Option]) -> list[str]:
    """The parameters, those that count copies first, and then the options."""
    structural = structural_names(scenario)
    parameters = sorted(dict(scenario.parameters), key=lambda name: name not in structural)
    return list(dict.fromkeys([*parameters, *(option.name for option in options)]))


def check_sweepable(scenario: Scenario, options: Sequence[Option], name: str) -> None:
    """Raises InputError, with the nearest name, unless this is a parameter or an option."""
    names = sweepable_names(scenario, options)
    if not names:
        raise InputError(NOTHING_TO_SWEEP)
    if name not in names and not is_parameter(scenario, name):
        raise InputError(unknown("parameter or option", name, names))


def value_now(scenario: Scenario, options: Sequence[Option], name: str) -> Fraction:
    """The value of a parameter, or of an option whether it is set or not."""
    value = present_value(scenario, name)
    if value is None:
        return next(as_fraction(option.default) for option in options if option.name == name)
    return value


def default_values(scenario: Scenario, options: Sequence[Option], name: str) -> Values:
    """Counts for a number of copies, powers of ten for a small number, and else even steps."""
    value = value_now(scenario, options, name)
    if not is_parameter(scenario, name):
        option = next(option for option in options if option.name == name)
        low, high = map(as_fraction, option.slider_range(float(value)))
        steps = _even_steps(low, high)
        if option.is_whole:
            return tuple(dict.fromkeys(Fraction(round(step)) for step in steps))
        # A guarantee may hold at the default alone.
        return tuple(sorted({*steps, as_fraction(option.default)}))
    if value.denominator == 1 and name in structural_names(scenario):
        return _COUNTS
    if name == EPSILON or 0 < value <= Fraction(1, 100):
        return _SMALL_NUMBERS
    top = as_fraction(round_above(min(1.5 * abs(as_float(value)), 1e100)))
    return _even_steps(-top if value < 0 else Fraction(0), top)


def sweeping_point(cache: DrawCache, plan: SweepPlan, earlier: SweepPoint) -> Iterator[SweepPoint | None]:
    """A worker's job: one point of a sweep. A failure ends this point alone.

    If sampling has begun before, it starts again, and nothing is sent until it has got further.
    """
    value = earlier.value
    try:
        problem = plan.problem_at(value)
    except InputError as error:
        yield SweepPoint(value, failure=str(error), is_left_out=plan.is_default)
        return
    max_size = _MAX_DEFAULT_SIZE if problem.has_kernel else _MAX_DEFAULT_SIZE_WITHOUT_KERNEL
    if plan.is_default and plan.name in problem.structural_parameters and problem_size(problem) > max_size:
        yield SweepPoint(value, failure="The instance is large. Name the values to sweep it anyway.", is_left_out=True)
        return
    try:
        for measurement in measure_point(problem, tries_exact=not earlier.measurement):
            point = SweepPoint(value, measurement)
            yield point if point.is_finished or point.trials > earlier.trials else None
    except InputError as error:
        yield SweepPoint(value, failure=str(error))


def _even_steps(low: Fraction, high: Fraction) -> Values:
    return tuple(low + (high - low) * step / _STEPS for step in range(_STEPS + 1))
