"""The distribution ``normal``."""

import math
from statistics import NormalDist
from typing import Any

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.distributions.base import Distribution, standard_normal


class Normal(Distribution):
    """Normal, with negative draws set to 0. So it has an atom at 0, and its draws can tie."""

    kind = "normal"
    parameter_names = ("mean", "sd")
    signed_parameters = ("mean",)

    @staticmethod
    def inverse_cdf(u: Floats, mean: Any, sd: Any) -> Any:
        return np.maximum(mean + sd * standard_normal(u), 0.0)

    @classmethod
    def near(cls, mean: float) -> tuple[float, ...]:
        return mean, mean / 4

    @property
    def mean(self) -> float:
        centre, sd = self.parameters
        if sd == 0:
            return max(centre, 0.0)
        score = centre / sd
        return centre * math.erfc(-score / math.sqrt(2)) / 2 + sd * NormalDist().pdf(score)
