"""A breakdown over every case, by the first method that reaches it: the walk, the kernel or the definition."""

from collections.abc import Callable, Generator, Iterable
from contextlib import suppress

from sspi_gui.algorithms.bound_policy import BoundPolicy
from sspi_gui.algorithms.kernels.kernel import BatchResult
from sspi_gui.analysis.adversaries import Trials, arrival_ranks
from sspi_gui.analysis.breakdown_sums import Breakdown, BreakdownSums, to_float
from sspi_gui.analysis.exact.cases import Limits, PartialMeans, too_many_cases
from sspi_gui.analysis.exact.definition_cases import by_definition
from sspi_gui.analysis.exact.kernel_cases import KernelCases
from sspi_gui.analysis.exact.prophet_mean import prophet_mean
from sspi_gui.analysis.exact.walking import can_walk, walked_means
from sspi_gui.analysis.problem import Problem
from sspi_gui.model.arrays import Floats
from sspi_gui.model.draws import Draws
from sspi_gui.model.errors import InputError
from sspi_gui.model.exact_instance import ExactInstance


def exact_breakdown(problem: Problem, limits: Limits) -> Generator[float, None, Breakdown]:
    """Yields the fraction that is done. Raises InputError if there are too many cases."""
    policy = problem.bind()
    numbers = ExactInstance(problem.instance)
    rewards = [sum(to_float(value * mass) for value, mass in atoms.items()) for atoms in numbers.atoms]
    methods: list[Callable[[BreakdownSums], Iterable[PartialMeans]]] = []
    if policy.kernel:
        methods.append(lambda sums: _walked(problem, policy, numbers, limits, sums))
        methods.append(lambda sums: _by_kernel(problem, policy, limits, sums))
    for method in methods:
        sums = BreakdownSums(problem.instance)
        with suppress(InputError):
            yield from (part.finished for part in method(sums))
            break
    else:
        sums = BreakdownSums(problem.instance)
        yield from (part.finished for part in by_definition(policy, [problem.adversary], limits, sums))
    yield from (1.0 for _ in prophet_mean(policy, numbers, limits, sums))
    sums.reward[:] = rewards
    return sums.breakdown(None)


def _walked(
    problem: Problem, policy: BoundPolicy, numbers: ExactInstance, limits: Limits, sums: BreakdownSums
) -> Iterable[PartialMeans]:
    parts = policy.kernel.parts() if policy.kernel else None
    if not parts or not can_walk(parts, [problem.adversary]):
        raise too_many_cases("the policy has no walk")
    return walked_means(numbers, parts, [problem.adversary], limits, sums)


def _by_kernel(problem: Problem, policy: BoundPolicy, limits: Limits, sums: BreakdownSums) -> Iterable[PartialMeans]:
    instance = problem.instance

    def add(draws: Draws, result: BatchResult, probabilities: Floats | None) -> None:
        assert probabilities is not None
        cases = Trials(instance, 0, range(draws.count), result.phase, arrival_ranks(instance, draws))
        sums.add_batch(draws.rewards, result, problem.adversary.expected_accepted(cases), probabilities)

    return KernelCases(policy, [problem.adversary], limits, add, every_tie=True)
