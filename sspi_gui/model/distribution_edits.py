"""Changing a distribution by hand: another kind of about the same size, a moved parameter, a dragged bar."""

import math

import numpy as np

from sspi_gui.model.distributions import DISTRIBUTIONS
from sspi_gui.model.distributions.base import Distribution, FiniteDistribution
from sspi_gui.model.distributions.discrete import Discrete
from sspi_gui.model.distributions.empirical import Empirical

_NEW_BAR_PROBABILITY = 0.2


def rounded(number: float, digits: int = 3) -> float:
    """The number rounded to ``digits`` significant digits."""
    return float(f"{number:.{digits}g}")


def typical(distribution: Distribution) -> float:
    """A round, positive number near the mean. Rare large values of a continuous kind do not count."""
    if distribution.atoms():
        mean = distribution.mean
    else:
        mean = float(distribution.quantile(np.linspace(0.0025, 0.9975, 200)).mean())
    if not mean:
        return 1.0
    clamped = max(1e-90, min(mean, 1e90))
    return rounded(clamped, digits=2)


def as_kind(distribution: Distribution, kind: str) -> Distribution:
    """A distribution of another kind, with about the same mean."""
    if kind == distribution.kind:
        return distribution
    other = DISTRIBUTIONS[kind]
    return other(tuple(map(rounded, other.near(typical(distribution)))))


def parameter_range(distribution: Distribution, position: int) -> tuple[float, float]:
    """The ends of a slider that has the present value well inside."""
    names = distribution.parameter_names
    number = distribution.parameters[position]
    if ends := distribution.slider_ranges.get(names[position]):
        return min(ends[0], number), max(ends[1], number)
    named = zip(names, distribution.parameters, strict=True)
    largest = max(abs(each) for name, each in named if name not in distribution.slider_ranges)
    return min(0.0, 2 * number), round_above(1.5 * largest)


def round_above(number: float) -> float:
    """The next of 1, 2, 5, 10, 20, …"""
    if number <= 1e-300:
        return 1.0
    decade = 10.0 ** math.floor(math.log10(number))
    return next(step * decade for step in (1, 2, 5, 10, 20) if step * decade >= number)


def bars(distribution: Distribution) -> list[tuple[float, float]]:
    """The outcomes of a finite kind as (value, probability). Empty for other kinds."""
    return distribution.bars() if isinstance(distribution, FiniteDistribution) else []


def with_bar(distribution: Distribution, bar: int, value: float, probability: float) -> Distribution:
    """A finite distribution with one of its bars dragged."""
    assert isinstance(distribution, FiniteDistribution)
    return distribution.with_bar(bar, value, probability)


def with_new_bar(distribution: Distribution, value: float) -> Distribution:
    """A finite distribution with one more outcome. Unless it is a list already, it becomes ``discrete``."""
    if isinstance(distribution, Empirical):
        return Empirical((*distribution.parameters, value))
    outcomes = bars(distribution)
    grown = Discrete((*(number for outcome in outcomes for number in outcome), value, 0.0))
    return grown.with_bar(len(outcomes), value, _NEW_BAR_PROBABILITY)
