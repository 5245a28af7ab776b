"""The prophet's exact mean."""

from collections.abc import Iterator

from sspi_gui.algorithms.bound_policy import BoundPolicy
from sspi_gui.algorithms.prophets.cases import ProphetCases
from sspi_gui.analysis.breakdown_sums import BreakdownSums, to_float
from sspi_gui.analysis.exact.cases import Limits, PartialMeans, StepCounter
from sspi_gui.model.exact_instance import ExactInstance

# In small steps: what one optimum costs for each element.
_STEPS_AN_ELEMENT = 12


def prophet_mean(
    policy: BoundPolicy, numbers: ExactInstance, limits: Limits, sums: BreakdownSums | None = None
) -> Iterator[PartialMeans]:
    """Yields progress, and the mean of each component. Raises InputError if there are too many cases.

    ``sums`` gets the prophet's part of the breakdown.
    """
    steps = StepCounter(limits)
    components = policy.constraint.components
    for done, elements in enumerate(components):
        cases = ProphetCases(policy.prophet, numbers, elements)
        for _ in cases.fork():
            steps.count(_STEPS_AN_ELEMENT * (len(elements) + 8))
            if steps.is_due_to_pause():
                yield PartialMeans([], 0, done / len(components))
        if sums:
            for element, probability, contribution in cases.shares():
                sums.prophet_accepted[element] += to_float(probability)
                sums.optimum[element] += to_float(contribution)
        yield PartialMeans([], cases.mean(), (done + 1) / len(components))
