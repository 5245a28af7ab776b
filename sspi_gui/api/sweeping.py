"""The ratio against a parameter or an option."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from fractions import Fraction
from pathlib import Path
from typing import Any

from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.analysis.problem import Problem, resolve
from sspi_gui.analysis.processes import core_count
from sspi_gui.analysis.sampling import Progress
from sspi_gui.analysis.sweep.parallel import measure_points
from sspi_gui.analysis.sweep.plan import (
    SweepChart,
    SweepCurve,
    SweepPlan,
    SweepPoint,
    check_sweepable,
    message_at,
    policy_options,
)
from sspi_gui.analysis.sweep.points import Measurement
from sspi_gui.analysis.views import SWEEP_VIEW
from sspi_gui.api.results import Result
from sspi_gui.api.running import job_count
from sspi_gui.api.scenario import (
    Options,
    Over,
    Overrides,
    PolicyLike,
    ScenarioLike,
    load,
    name_and_values,
    policy_names,
    whole_number,
)
from sspi_gui.files.disk import write_text
from sspi_gui.files.sweep_csv import sweep_csv
from sspi_gui.model import scenario as model
from sspi_gui.model.dollars import literal
from sspi_gui.model.edits import set_policy
from sspi_gui.model.errors import InputError, PolicyError
from sspi_gui.model.formula_text import parameter_label
from sspi_gui.model.numbers import short_text
from sspi_gui.model.sweep_values import value_text
from sspi_gui.model.talk import Stop

_PICTURE_SIZE = (1120, 560)


class PointResult(Result):
    """The ``Result`` at one ``value`` of a sweep. A value beyond the range of floats is given as text."""

    def __init__(self, value: Fraction, problem: Problem, measurement: Measurement, file_notes: Sequence[str]) -> None:
        self.value = _plain_number(value)
        super().__init__(problem, measurement.estimate, measurement.guarantee, file_notes=file_notes)

    def __repr__(self) -> str:
        return f"<Result at {self.value}: ratio {self._estimate}>"


class SweepResult:
    """What ``sweep`` measures. Printing it gives the command's table, and a notebook shows its chart."""

    def __init__(
        self,
        scenario: model.Scenario,
        policies: PolicyLibrary,
        name: str,
        points: Sequence[SweepPoint],
        problems: Sequence[Problem],
        file_notes: Sequence[str],
        beside: Sequence["SweepResult"] = (),
    ) -> None:
        problem = resolve(scenario, policies)
        self._stop = Stop(scenario, SWEEP_VIEW.name, headline=literal(scenario.title))
        self._policies = policies
        self._problem = problem
        self._points = points
        self._curve = SweepCurve.of(problem.policy_title, points)
        self._chart = SweepChart(name, (self._curve, *(other._curve for other in beside)))
        # The same sweep for each further policy, by its name.
        self.beside: dict[str, SweepResult] = {other._problem.policy.name: other for other in beside}
        # The name of the parameter or the option.
        self.parameter: str = name
        # A result for each value, in the order given.
        self.points: list[PointResult] = [
            PointResult(point.value, each, point.measurement, file_notes)
            for point, each in zip(points, problems, strict=True)
            if point.measurement
        ]
        # What was guessed or changed when the file was read.
        self.notes: list[str] = list(file_notes)

    def as_json(self) -> dict[str, Any]:
        """The object that ``sweep --json`` prints."""
        data = {"parameter": self.parameter, "points": self._points_as_json(), "notes": self.notes}
        return {**data, "beside": self._beside_as_json()} if self.beside else data

    def _points_as_json(self) -> list[dict[str, Any]]:
        return [point.as_json() for point in self.points]

    def _beside_as_json(self) -> dict[str, list[dict[str, Any]]]:
        return {name: other._points_as_json() for name, other in self.beside.items()}

    def save(
        self, path: str | os.PathLike[str], size: str | tuple[int, int] | None = None, *, figure: bool = False
    ) -> None:
        """Writes the points as ``.csv``, or the chart in a picture format of ``export``."""
        from sspi_gui.api.exporting import picture_size, write_request
        from sspi_gui.render.request import ExportRequest

        suffix = Path(path).suffix.lower()
        pixels = picture_size(suffix, size, figure)
        if suffix == ".csv":
            curves = {self._problem.policy.name: self._points_as_json(), **self._beside_as_json()}
            write_text(Path(path), sweep_csv(self.parameter, curves))
        else:
            request = ExportRequest((self._stop,), suffix, pixels, policies=self._policies, chart=self._chart)
            write_request(request._replace(figure="view" if figure else None), Path(path))

    def __repr__(self) -> str:
        return f"<SweepResult: {len(self.points)} values of {self.parameter}>"

    def __str__(self) -> str:
        problem = self._problem
        rows = list(self._rows())
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = [f"{problem.setting.label}: {problem.policy_title}. Adversary: {problem.adversary.label}."]
        lines += ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        lines += SweepChart(self.parameter, (self._curve,)).warnings
        if any(point.pointwise for point in self.points):
            lines.append("With pair values this is the pointwise ratio of Definition 6.1.")
        return "\n\n".join(["\n".join(lines), *map(str, self.beside.values())])

    def _rows(self) -> Iterator[tuple[str, ...]]:
        yield parameter_label(self.parameter), "prophet", "algorithm", "ratio", "guarantee", "draws"
        for point in self._points:
            assert point.measurement
            estimate, guarantee, _ = point.measurement
            yield (
                value_text(point.value),
                short_text(estimate.optimum, 6),
                short_text(estimate.algorithm, 6),
                str(estimate),
                short_text(guarantee, 4) if guarantee else "none",
                f"{estimate.trials:,}" if estimate.trials else "",
            )

    def _repr_svg_(self) -> str:
        from sspi_gui.render.slide import Slide
        from sspi_gui.render.svg_surface import svg_bytes

        return svg_bytes(Slide.recorded(self._stop, _PICTURE_SIZE, self._policies, self._chart)).decode()


def sweep(
    scenario: ScenarioLike,
    over: Over,
    *,
    beside: Iterable[str] | str = (),
    policy: PolicyLike | None = None,
    adversary: str | None = None,
    trials: int | None = None,
    seed: int | None = None,
    options: Options | None = None,
    parameters: Options | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> SweepResult:
    """The competitive ratio at each value of one parameter or option.

    A point is exact where that is quick. Otherwise it is sampled to ±1%, or on ``trials`` draws if that is given.
    ``beside`` names further built-in policies, which get a curve each.
    ``jobs`` is the number of processes, by default one for each core. It changes no number.
    The other arguments are those of ``simulate``. A point that fails raises InputError, which names its value.

    >>> nodes = [{"id": "sure", "value": 1}, {"id": "long", "value": "bernoulli(eps, 1/eps)"}]
    >>> family = {"format": 2, "setting": "single-choice", "parameters": {"eps": 0.1}, "nodes": nodes}
    >>> [(point.value, point.optimum, point.exact) for point in sweep(family, over={"eps": [0.5, 0.25]}).points]
    [(0.5, 1.5, True), (0.25, 1.75, True)]
    """
    source = load(scenario)
    name, values = name_and_values(over)
    trials = None if trials is None else whole_number("trials", trials, 1)
    jobs = core_count() if jobs is None else job_count(jobs)
    overrides = Overrides(source, policy, options, adversary, seed, parameters)
    applied = overrides.apply(source.opened.scenario)
    problem = resolve(applied, overrides.policies)
    check_sweepable(applied, policy_options(problem), name)
    plans = SweepPlan.of(applied, problem, name, values).with_others(policy_names(beside))
    name = plans[0].name
    # Each problem is measured once. With it stands how an error names it.
    places: dict[Problem, tuple[str, Fraction]] = {}
    curves = []
    for plan in plans:
        prefix = f"{plan.label}. " if len(plans) > 1 else ""
        # The largest value is the likeliest to be refused, and those just below it are slow to build.
        _checked_problem(plan, prefix, max(values))
        curves.append([_checked_problem(plan, prefix, value) for value in values])
        for each, value in zip(curves[-1], values, strict=True):
            places.setdefault(each, (prefix, value))
    problems = list(places)
    measured: dict[Problem, Measurement] = {}
    with closing(measure_points(problems, trials, jobs)) as outcomes:
        for index, outcome in outcomes:
            if isinstance(outcome, InputError):
                raise _error_at(name, *places[problems[index]], outcome) from outcome
            measured[problems[index]] = outcome
            if progress:
                progress(len(measured) / len(problems))

    def result(shown: model.Scenario, curve: list[Problem], others: Sequence[SweepResult] = ()) -> SweepResult:
        points = [SweepPoint(value, measured[each]) for value, each in zip(values, curve, strict=True)]
        return SweepResult(shown, overrides.policies, name, points, curve, source.notes, others)

    others = [result(set_policy(applied, curve[0].policy.name), curve) for curve in curves[1:]]
    return result(applied, curves[0], others)


def _checked_problem(plan: SweepPlan, prefix: str, value: Fraction) -> Problem:
    """Every point is built before any is measured, so that a bad value costs no waiting."""
    try:
        problem = plan.problem_at(value)
        problem.bind()
    except InputError as error:
        raise _error_at(plan.name, prefix, value, error) from error
    return problem


def _error_at(name: str, prefix: str, value: Fraction, error: InputError) -> InputError:
    kind = PolicyError if isinstance(error, PolicyError) else InputError
    return kind(prefix + message_at(name, value, str(error)))


def _plain_number(value: Fraction) -> int | float | str:
    if value.denominator == 1:
        return int(value)
    return float(value) if sys.float_info.min <= abs(value) <= sys.float_info.max else value_text(value)
