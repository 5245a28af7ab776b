"""The distribution ``empirical``."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from sspi_gui.model.arrays import Floats
from sspi_gui.model.distributions.base import FiniteDistribution, equally_likely, pick_atoms


class Empirical(FiniteDistribution):
    """One of the listed values, each as likely."""

    kind = "empirical"
    parameter_names = ()

    @staticmethod
    def inverse_cdf(u: Floats, *parameters: float) -> Any:
        return pick_atoms(u, {value: count / len(parameters) for value, count in Counter(parameters).items()})

    @classmethod
    def near(cls, mean: float) -> tuple[float, ...]:
        return mean / 2, mean, mean, 1.5 * mean

    @staticmethod
    def outcomes(parameters: Sequence[Any]) -> list[tuple[Any, Any]]:
        return equally_likely(parameters)
