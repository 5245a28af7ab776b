"""The distribution ``constant``."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.distributions.base import FiniteDistribution, equally_likely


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

    @staticmethod
    def outcomes(parameters: Sequence[Any]) -> list[tuple[Any, Any]]:
        return equally_likely(parameters)

    @classmethod
    def join_arguments(cls, arguments: Sequence[str]) -> str:
        return arguments[0]
