"""The exact means of a problem, by its policy's kernel if it has one, and else by its definition."""

import math
from collections.abc import Iterator, Sequence

from sspi_gui.analysis.adversaries import Adversary
from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.exact.cases import PATIENT, Limits
from sspi_gui.analysis.exact.definition_cases import DefinitionCases
from sspi_gui.analysis.exact.kernel_cases import KernelCases
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Listener, Progress


def exact_ratio(problem: Problem, progress: Progress | None = None, listener: Listener | None = None) -> Estimate:
    """The answer, exact up to floating point. Raises InputError if it cannot be had."""
    for fraction, estimates in exact_steps(problem, PATIENT, listener=listener):
        if progress:
            progress(fraction)
        if estimates:
            return estimates[0]
    raise AssertionError("the last step carries the answer")


def exact_steps(
    problem: Problem, limits: Limits, adversaries: Sequence[Adversary] = (), listener: Listener | None = None
) -> Iterator[tuple[float, list[Estimate]]]:
    """Yields the fraction that is done. The last step has an estimate for each adversary, or for the problem's own."""
    policy = problem.bind()
    adversaries = adversaries or [problem.adversary]
    cases = (
        KernelCases(policy, adversaries, limits, listener)
        if policy.kernel
        else DefinitionCases(policy, adversaries, limits)
    )
    parts = []
    for part in cases:
        parts.append(part)
        yield part.finished, []
    optimum = math.fsum(part.optimum for part in parts)
    estimates = []
    for at in range(len(adversaries)):
        collected = math.fsum(part.algorithm[at] for part in parts)
        notes = () if collected else ("The policy never collects anything, so there is no ratio.",)
        estimates.append(Estimate(collected, optimum, 0.0, None, notes=notes))
    yield 1.0, estimates
