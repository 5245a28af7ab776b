"""The distribution ``bernoulli``."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Self

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.distributions.base import FiniteDistribution
from sspi_gui.model.errors import InputError


class Bernoulli(FiniteDistribution):
    """``value`` with probability ``p``, and else 0."""

    kind = "bernoulli"
    parameter_names = ("p", "value")
    slider_ranges: ClassVar[Mapping[str, tuple[float, float]]] = {"p": (0.0, 1.0)}

    @staticmethod
    def inverse_cdf(u: Floats, p: Any, value: Any) -> Any:
        return np.where(u > 1 - p, value, 0.0)

    @classmethod
    def near(cls, mean: float) -> tuple[float, ...]:
        return 0.5, 2 * mean

    @staticmethod
    def outcomes(parameters: Sequence[Any]) -> list[tuple[Any, Any]]:
        p, value = parameters
        return [(0, 1 - p), (value, p)]

    @property
    def short_label(self) -> str:
        p, value = self._argument_labels()
        return f"{value} w.p. {p}"

    def check(self) -> None:
        if (self.quantities[0].value if self.quantities else self.parameters[0]) > 1:
            raise InputError("The p of bernoulli is a probability: at most 1.")

    def with_bar(self, bar: int, value: float, probability: float) -> Self:
        """The bar at 0 changes only its height."""
        if bar == 0:
            return type(self)((round(1 - probability, 6), self.parameters[1]))
        return type(self)((probability, value))
