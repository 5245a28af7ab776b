"""The outcomes of an instance that plain draws may miss, and what each could add to a mean."""

import math
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.distributions.base import Distribution, FiniteDistribution
from sspi_gui.model.instance import Instance

# An interval is not trusted if it rests on an event that was seen fewer times than this.
MIN_OCCURRENCES = 30
# An outcome that is expected fewer times than this may well not be drawn at all.
FEW_OCCURRENCES = 3
_MAX_PROBABILITY = 0.05
# A long tail is cut into slices, each half as likely as the one before, for as long as floats can tell them apart.
_SLICE_PROBABILITIES: Floats = np.ldexp(1.0, -np.arange(6, 49))


class RareOutcomes(NamedTuple):
    """The unlikely values of one distribution, or the slices of its long tail, in ascending order.

    Each is drawn by the uniform numbers from its entry in ``starts`` on, over a length of its probability.
    A slice's entry in ``values`` is the value at its middle.
    ``beyond`` is the part of the mean that lies further out than any uniform number reaches.
    """

    starts: Floats
    probabilities: Floats
    values: Floats
    is_tail: bool = False
    beyond: float = 0.0

    def contributions(self, cap: float) -> Floats:
        """The most that each adds to a mean, if no value counts for more than ``cap``."""
        return self.probabilities * np.minimum(self.values, cap)


class Missed(NamedTuple):
    """What some draws hardly see of one element. ``value`` is None for a long tail."""

    contribution: float
    element_id: str
    value: float | None
    probability: float


@lru_cache(maxsize=4)
def rare_outcomes(instance: Instance) -> dict[int, RareOutcomes]:
    """The rare outcomes of each element that has any."""
    found = {each: _outcomes(each) for each in {element.distribution for element in instance.elements}}
    return {row: rare for row, each in enumerate(instance.elements) if (rare := found[each.distribution])}


def missed_values(instance: Instance, trials: int) -> list[Missed]:
    """What ``trials`` plain draws hardly see: single values, and tails that rarely leave their smallest value."""
    missed = []
    limit = min(MIN_OCCURRENCES / trials, _MAX_PROBABILITY)
    for row, rare in rare_outcomes(instance).items():
        element = instance.elements[row]
        contributions = rare.contributions(instance.caps[row])
        if not rare.is_tail:
            outcomes = zip(contributions.tolist(), rare.values.tolist(), rare.probabilities.tolist(), strict=True)
            missed += [
                Missed(contribution, element.id, value, probability)
                for contribution, value, probability in outcomes
                if probability * trials < MIN_OCCURRENCES
            ]
        elif element.distribution.quantile(1 - limit) == element.distribution.minimum:
            missed.append(Missed(float(contributions.sum()), element.id, None, limit))
    return missed


def missed_tails(instance: Instance, trials: float) -> list[Missed]:
    """The far end of each long tail, where ``trials`` plain draws are not expected to get."""
    tails = {row: rare for row, rare in rare_outcomes(instance).items() if rare.is_tail}
    # Elements that are alike show each other's tail.
    alike = Counter(instance.elements[row].distribution for row in tails)
    missed = []
    for row, rare in tails.items():
        element = instance.elements[row]
        cap = instance.caps[row]
        limit = 1 / (trials * alike[element.distribution])
        contribution = float(rare.contributions(cap)[1 - rare.starts <= limit].sum())
        missed.append(Missed(contribution + (rare.beyond if math.isinf(cap) else 0.0), element.id, None, limit))
    return missed


def _outcomes(distribution: Distribution) -> RareOutcomes | None:
    if not isinstance(distribution, FiniteDistribution):
        return _tail(distribution)
    atoms = distribution.atoms()
    if min(atoms.values()) >= _MAX_PROBABILITY:
        return None
    values, probabilities = np.array(sorted(atoms.items())).T
    starts = np.concatenate([[0.0], np.cumsum(probabilities)[:-1]])
    is_rare = probabilities < _MAX_PROBABILITY
    return RareOutcomes(starts[is_rare], probabilities[is_rare], values[is_rare])


def _tail(distribution: Distribution) -> RareOutcomes | None:
    """A tail counts as long if it lifts the mean to twice the upper quartile."""
    mean = distribution.mean
    if mean <= 2 * distribution.quantile(0.75):
        return None
    starts = 1 - 2 * _SLICE_PROBABILITIES
    values = distribution.quantile(starts + _SLICE_PROBABILITIES / 2)
    body = starts[0] * distribution.quantile(starts[0] * (np.arange(64) + 0.5) / 64).mean()
    reached = float(body + _SLICE_PROBABILITIES @ values)
    # The sum is rough, so only a clear shortfall counts.
    beyond = mean - reached if reached < 0.8 * mean else 0.0
    return RareOutcomes(starts, _SLICE_PROBABILITIES, values, True, beyond)
