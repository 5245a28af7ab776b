"""The reasons not to trust a sampled ratio's interval."""

import math
from typing import NamedTuple

from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import counted, short_text
from sspi_gui.model.rare_outcomes import FEW_OCCURRENCES, MIN_OCCURRENCES, Missed, missed_tails, missed_values
from sspi_gui.model.weighted_draws import weighted_draws

# What the draws miss matters if it could add this fraction to the policy's mean.
MATTERS = 0.01
# One draw may carry this fraction of a mean.
_MAX_FRACTION_OF_ONE_DRAW = 0.03


class Seen(NamedTuple):
    """What some draws have shown: the two means, the largest term of each, and how often the policy collected."""

    trials: int
    is_weighted: bool
    algorithm: float
    optimum: float
    largest_algorithm: float
    largest_optimum: float
    nonzero_count: int


def doubts(instance: Instance, seen: Seen) -> list[str]:
    """A sentence for each reason. There is none if the interval can be trusted."""
    reasons = []
    if 0 < seen.nonzero_count < MIN_OCCURRENCES:
        reasons.append(f"The policy collected something in only {counted(seen.nonzero_count, 'draw')}")
    if reason := _infinite_variance(instance) or _missed_outcome(instance, seen) or _large_draw(seen):
        reasons.append(reason)
    return [f"{reason}: do not trust this estimate." for reason in reasons]


def _infinite_variance(instance: Instance) -> str:
    for element, cap in zip(instance.elements, instance.caps.tolist(), strict=True):
        if element.distribution.has_infinite_variance and math.isinf(cap):
            return f"{element.id} has infinite variance"
    return ""


def _missed_outcome(instance: Instance, seen: Seen) -> str:
    if seen.is_weighted:
        most = weighted_draws(instance).most_missed(seen.trials)
        groups = [[most] if most else [], missed_tails(instance, math.inf)]
    else:
        values = [each for each in missed_values(instance, seen.trials) if not _averages_out(each, seen)]
        groups = [values, missed_tails(instance, seen.trials)]
    for missed in groups:
        if sum(each.contribution for each in missed) > MATTERS * seen.algorithm:
            return _describe(max(missed, key=lambda each: each.contribution), seen.trials)
    # However small its value, an outcome that was never drawn may be what lets the policy collect.
    unseen = [each for each in groups[0] if each.probability * seen.trials < 1]
    if unseen and not seen.is_weighted:
        likeliest = max(unseen, key=lambda each: each.probability)
        if likeliest.probability * seen.optimum > 10 * MATTERS * seen.algorithm:
            return _describe(likeliest, seen.trials)
    return ""


def _averages_out(missed: Missed, seen: Seen) -> bool:
    """Whether an outcome is small and drawn a few times, so that the interval holds however many there are like it."""
    return missed.probability * seen.trials >= FEW_OCCURRENCES and missed.contribution <= MATTERS * seen.algorithm


def _describe(missed: Missed, count: int) -> str:
    if missed.value is None:
        return f"The largest values of {missed.element_id} matter to the mean but are too rare for these draws"
    return (
        f"The value {short_text(missed.value)} of {missed.element_id} matters to the mean but is rare, expected "
        f"{short_text(missed.probability * count, 2)} times in these draws"
    )


def _large_draw(seen: Seen) -> str:
    limit = _MAX_FRACTION_OF_ONE_DRAW * seen.trials
    if (seen.is_weighted or seen.trials >= 1000) and seen.largest_optimum > limit * seen.optimum:
        return "One rare draw carries much of the prophet’s mean"
    if seen.is_weighted and seen.largest_algorithm > limit * seen.algorithm:
        return "One rare draw carries much of the policy’s mean"
    return ""
