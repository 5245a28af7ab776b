"""The exact means of a problem, by the best method that reaches them.

1. In fractions, by the policy's walk if it has one, and else by its definition.
2. In floats, by its kernel if it has one, and else by its definition.
"""

import math
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from sspi_gui.algorithms.watchdog import PolicyTimeoutError
from sspi_gui.analysis.adversaries import Adversary
from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.exact.cases import PATIENT, Limits, PartialMeans
from sspi_gui.analysis.exact.definition_cases import DefinitionCases, by_definition
from sspi_gui.analysis.exact.kernel_cases import KernelCases
from sspi_gui.analysis.exact.prophet_mean import prophet_mean
from sspi_gui.analysis.exact.walking import can_walk, walked_means
from sspi_gui.analysis.exact_means import ExactMeans
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Listener, Progress
from sspi_gui.analysis.stepwise import map_steps
from sspi_gui.model.errors import InputError, PolicyError
from sspi_gui.model.exact_instance import ExactInstance
from sspi_gui.model.formula_text import parameter_label
from sspi_gui.model.numbers import as_float

# The fraction of the time that the policy's mean is expected to take, before the prophet's.
_POLICY_FRACTION = 0.9
# A definition gets this many times fewer steps if a kernel is there to take over.
_KERNEL_SPEED_UP = 32
_NOTHING_COLLECTED = "The policy never collects anything, so there is no ratio."

# The policy's mean under each adversary, and the prophet's.
_Means = tuple[list[Any], Any]


def exact_ratio(problem: Problem, progress: Progress | None = None, listener: Listener | None = None) -> Estimate:
    """The exact answer. Raises InputError if it cannot be had."""
    for fraction, estimates in exact_steps(problem, PATIENT, listener=listener):
        if progress:
            progress(fraction)
        if estimates:
            return estimates[0]
    raise AssertionError("the last step carries the answer")


def exact_formulas(problem: Problem, parameter: str, progress: Progress | None = None) -> ExactMeans:
    """Both means as formulas for small values of a parameter. Raises InputError if they cannot be had."""
    for fraction, formulas in formula_steps(problem, parameter, PATIENT):
        if progress:
            progress(fraction)
        if formulas:
            return formulas
    raise AssertionError("the last step carries the answer")


def exact_steps(
    problem: Problem, limits: Limits, adversaries: Sequence[Adversary] = (), listener: Listener | None = None
) -> Iterator[tuple[float, list[Estimate]]]:
    """Yields the fraction that is done. The last step has an estimate for each adversary, or for the problem's own."""
    means = yield from _with_progress(_best_means(problem, limits, adversaries or [problem.adversary], listener), [])
    algorithm, optimum = means
    yield 1.0, [_estimate(collected, optimum) for collected in algorithm]


def formula_steps(problem: Problem, parameter: str, limits: Limits) -> Iterator[tuple[float, ExactMeans | None]]:
    """Yields the fraction that is done. The last step has both means as formulas for small values of a parameter."""
    label = parameter_label(parameter)
    if parameter in problem.structural_parameters:
        raise InputError(f"There is no formula in {label}: the graph, the order or an option depends on it.")
    numbers = ExactInstance(problem.instance, parameter)
    (algorithm,), optimum = yield from _with_progress(
        _rational_means(problem, numbers, limits, [problem.adversary]), None
    )
    if isinstance(algorithm, float) or not numbers.is_rational:
        raise InputError(f"There is no formula in {label}: a value or a probability is not a fraction.")
    yield 1.0, ExactMeans(algorithm, optimum, parameter)


def _best_means(
    problem: Problem, limits: Limits, adversaries: Sequence[Adversary], listener: Listener | None
) -> Generator[float, None, _Means]:
    policy = problem.bind()
    numbers = ExactInstance(problem.instance)
    in_floats = None
    if policy.kernel and listener:
        in_floats = yield from _summed(KernelCases(policy, adversaries, limits, listener), len(adversaries))
    try:
        if policy.kernel or limits.wants_fractions:
            algorithm, optimum = yield from _rational_means(problem, numbers, limits, adversaries)
            return algorithm, optimum if numbers.is_rational else as_float(optimum)
    except InputError as error:
        # A user's policy may do something that only floats can. If it fails on those too, that is the message.
        may_need_floats = isinstance(error, PolicyError) and not isinstance(error, PolicyTimeoutError)
        if not policy.kernel and not may_need_floats:
            raise
    if policy.kernel:
        return in_floats or (yield from _summed(KernelCases(policy, adversaries, limits, None), len(adversaries)))
    algorithm, _ = yield from _summed(DefinitionCases(policy, adversaries, limits), len(adversaries))
    _, optimum = yield from _summed(prophet_mean(policy, numbers, limits), 0, _POLICY_FRACTION)
    return algorithm, as_float(optimum)


def _rational_means(
    problem: Problem, numbers: ExactInstance, limits: Limits, adversaries: Sequence[Adversary]
) -> Generator[float, None, _Means]:
    policy = problem.bind(numbers)
    # A distribution with infinitely many values is named before anything else is tried.
    _ = numbers.atoms
    parts = None
    with suppress(InputError):
        parts = policy.kernel.parts() if policy.kernel else None
    if parts is not None and can_walk(parts, adversaries):
        cases = walked_means(numbers, parts, adversaries, limits)
    else:
        is_last_resort = not policy.kernel or numbers.parameter
        own_limits = limits if is_last_resort else limits._replace(steps=limits.steps // _KERNEL_SPEED_UP)
        cases = by_definition(policy, adversaries, own_limits)
    algorithm, _ = yield from _summed(cases, len(adversaries), 0, _POLICY_FRACTION)
    if policy.kernel and not policy.kernel.is_rational:
        algorithm = [math.nan if numbers.parameter else as_float(mean) for mean in algorithm]
    _, optimum = yield from _summed(prophet_mean(policy, numbers, limits), 0, _POLICY_FRACTION)
    return algorithm, optimum


def _summed(
    parts: Iterable[PartialMeans], count: int, start: float = 0.0, stop: float = 1.0
) -> Generator[float, None, _Means]:
    """Adds up the parts, and yields their progress as going from ``start`` to ``stop``."""
    algorithm = [0] * count
    optimum = 0
    for part in parts:
        algorithm = [total + more for total, more in zip(algorithm, part.algorithm, strict=True)]
        optimum += part.optimum
        yield start + (stop - start) * part.finished
    return algorithm, optimum


def _with_progress(work: Generator[float, None, _Means], nothing: Any) -> Generator[tuple[float, Any], None, _Means]:
    return map_steps(work, lambda fraction: (fraction, nothing))


def _estimate(algorithm: Any, optimum: Any) -> Estimate:
    is_rational = not isinstance(algorithm, float) and not isinstance(optimum, float)
    fractions = ExactMeans(algorithm, optimum) if is_rational else None
    notes = () if algorithm else (_NOTHING_COLLECTED,)
    return Estimate(as_float(algorithm), as_float(optimum), 0.0, None, notes=notes, fractions=fractions)
