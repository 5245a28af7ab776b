"""The distribution ``pair``."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.distributions.base import FiniteDistribution, equally_likely


class Pair(FiniteDistribution):
    """Two values, of which a fair coin makes one the sample and the other the reward (Definition 6.1)."""

    kind = "pair"
    parameter_names = ("a", "b")
    is_coupled = True

    @staticmethod
    def inverse_cdf(u: Floats, a: Any, b: Any) -> Any:
        return np.where(u < 0.5, a, b)

    @classmethod
    def near(cls, mean: float) -> tuple[float, ...]:
        return mean / 2, 1.5 * mean

    @staticmethod
    def outcomes(parameters: Sequence[Any]) -> list[tuple[Any, Any]]:
        return equally_likely(parameters)
