"""The distribution ``pareto``."""

from collections.abc import Mapping
from typing import Any, ClassVar

from sspi_gui.model.arrays import Floats
from sspi_gui.model.distributions.base import ContinuousDistribution
from sspi_gui.model.errors import InputError


class Pareto(ContinuousDistribution):
    """A power-law tail from ``minimum`` on."""

    kind = "pareto"
    parameter_names = ("shape", "minimum")
    slider_ranges: ClassVar[Mapping[str, tuple[float, float]]] = {"shape": (1.1, 6.0)}

    @staticmethod
    def inverse_cdf(u: Floats, shape: Any, minimum: Any) -> Any:
        return minimum * (1 - u) ** (-1 / shape)

    @classmethod
    def near(cls, mean: float) -> tuple[float, ...]:
        return 3, 2 * mean / 3

    @property
    def mean(self) -> float:
        shape, minimum = self.parameters
        return shape * minimum / (shape - 1)

    @property
    def minimum(self) -> float:
        return self.parameters[1]

    @property
    def has_infinite_variance(self) -> bool:
        return self.parameters[0] <= 2

    def check(self) -> None:
        if self.parameters[0] <= 1:
            raise InputError("A pareto shape of 1 or less has no mean. Use a shape above 1.")
