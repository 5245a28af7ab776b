"""The distribution ``exponential``."""

from typing import Any

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.distributions.base import ContinuousDistribution


class Exponential(ContinuousDistribution):
    """Exponential with the given mean."""

    kind = "exponential"
    parameter_names = ("mean",)

    @staticmethod
    def inverse_cdf(u: Floats, mean: Any) -> Any:
        return -mean * np.log1p(-u)

    @classmethod
    def near(cls, mean: float) -> tuple[float, ...]:
        return (mean,)

    @property
    def mean(self) -> float:
        return self.parameters[0]
