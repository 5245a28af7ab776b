"""The distribution ``uniform``."""

from typing import Any, Self

from sspi_gui.model.arrays import Floats
from sspi_gui.model.distributions.base import ContinuousDistribution
from sspi_gui.model.errors import InputError


class Uniform(ContinuousDistribution):
    """Uniform between ``low`` and ``high``."""

    kind = "uniform"
    parameter_names = ("low", "high")

    @staticmethod
    def inverse_cdf(u: Floats, low: Any, high: Any) -> Any:
        return (high - low) * u + low

    @classmethod
    def near(cls, mean: float) -> tuple[float, ...]:
        return 0, 2 * mean

    @property
    def mean(self) -> float:
        return sum(self.parameters) / 2

    @property
    def minimum(self) -> float:
        return self.parameters[0]

    @property
    def short_label(self) -> str:
        return " to ".join(self._argument_labels())

    def check(self) -> None:
        low, high = [quantity.value for quantity in self.quantities] or self.parameters
        if low > high:
            raise InputError("uniform(low, high) needs low ≤ high.")

    def with_parameter(self, position: int, number: float) -> Self:
        """One end pushes the other along."""
        low, high = self.parameters
        return type(self)((number, max(number, high)) if position == 0 else (min(low, number), number))


# What an element has until the user says otherwise.
DEFAULT = Uniform((0, 1))
