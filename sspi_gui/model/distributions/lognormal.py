"""The distribution ``lognormal``."""

import math
from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.distributions.base import (
    LARGEST_VALUE,
    ContinuousDistribution,
    standard_normal,
)
from sspi_gui.model.errors import InputError


class Lognormal(ContinuousDistribution):
    """A value whose logarithm is normal with mean ``mu`` and deviation ``sigma``."""

    kind = "lognormal"
    parameter_names = ("mu", "sigma")
    signed_parameters = ("mu",)
    slider_ranges: ClassVar[Mapping[str, tuple[float, float]]] = {"mu": (-3.0, 5.0), "sigma": (0.0, 3.0)}

    @staticmethod
    def inverse_cdf(u: Floats, mu: Any, sigma: Any) -> Any:
        return np.exp(mu + sigma * standard_normal(u))

    @classmethod
    def near(cls, mean: float) -> tuple[float, ...]:
        return round(math.log(mean), 1), 0.5

    @property
    def mean(self) -> float:
        mu, sigma = self.parameters
        return math.exp(mu + sigma**2 / 2)

    def check(self) -> None:
        mu, sigma = self.parameters
        if abs(mu) + 9 * sigma > math.log(LARGEST_VALUE):
            raise InputError(
                "lognormal would draw values outside 1e-100 to 1e100. Its mu and sigma belong to the logarithm."
            )
