"""The distribution ``constant``."""

from typing import Any

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.distributions.base import FiniteDistribution, equally_likely
from sspi_gui.model.numbers import exact_text


class Constant(FiniteDistribution):
    """Always the same value. It is written as a plain number."""

    kind = "constant"
    parameter_names = ("value",)

    @staticmethod
    def inverse_cdf(u: Floats, value: Any) -> Any:
        return value + np.zeros_like(u)

    @classmethod
    def near(cls, mean: float) -> tuple[float, ...]:
        return (mean,)

    def bars(self) -> list[tuple[float, float]]:
        return equally_likely(self.parameters)

    def __str__(self) -> str:
        return exact_text(self.parameters[0])
