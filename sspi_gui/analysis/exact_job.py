"""The job behind the window's exact answers: the ratio in fractions, and then as formulas."""

from collections.abc import Iterator
from typing import NamedTuple

from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.exact.cases import PATIENT, QUICK
from sspi_gui.analysis.exact.means import exact_steps, formula_steps
from sspi_gui.analysis.exact_means import ExactMeans
from sspi_gui.analysis.jobs import EXACT_SECONDS, Throttle
from sspi_gui.analysis.problem import Problem
from sspi_gui.model.errors import InputError, PolicyError


class ExactAnswer(NamedTuple):
    """An exact answer so far.

    ``progress`` is the fraction of the work that is done.
    ``refusal`` says why the estimate or the formulas are missing at the end.
    ``policy_failed`` says that the cause is a fault in the policy, which more time would not mend.
    """

    estimate: Estimate | None = None
    formulas: ExactMeans | None = None
    progress: float = 0.0
    refusal: str = ""
    finished: bool = False
    policy_failed: bool = False


def exact_answer(
    cache: DrawCache, problem: Problem, parameter: str | None, is_patient: bool
) -> Iterator[ExactAnswer | None]:
    """Yields the answer as it grows. Unless it ``is_patient``, it gives up after a moment and reports no progress."""
    throttle = Throttle()
    answer = ExactAnswer()
    try:
        for latest in _answers(problem, parameter, is_patient):
            has_grown = latest.estimate is not answer.estimate
            answer = latest
            if not is_patient and throttle.seconds > EXACT_SECONDS:
                break
            yield answer if has_grown or (is_patient and throttle.due()) else None
    except InputError as error:
        answer = answer._replace(refusal=str(error), policy_failed=isinstance(error, PolicyError))
    yield answer._replace(finished=True)


def _answers(problem: Problem, parameter: str | None, is_patient: bool) -> Iterator[ExactAnswer]:
    if not problem.instance.elements:
        return
    limits = PATIENT if is_patient else QUICK
    first_part = 0.5 if parameter else 1.0
    estimate = None
    for fraction, estimates in exact_steps(problem, limits):
        estimate = estimates[0] if estimates else None
        yield ExactAnswer(estimate, None, first_part * fraction)
    if parameter:
        for fraction, formulas in formula_steps(problem, parameter, limits):
            yield ExactAnswer(estimate, formulas, first_part + (1 - first_part) * fraction)
