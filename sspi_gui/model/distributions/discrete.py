"""The distribution ``discrete``."""

import math
from collections.abc import Sequence
from typing import Any, Self

from sspi_gui.model.arrays import Floats
from sspi_gui.model.distributions.base import (
    FiniteDistribution,
    pick_atoms,
)
from sspi_gui.model.errors import InputError


class Discrete(FiniteDistribution):
    """Values with their probabilities. The parameters alternate the two."""

    kind = "discrete"
    parameter_names = ()

    @staticmethod
    def inverse_cdf(u: Floats, *parameters: float) -> Any:
        return pick_atoms(u, Discrete(parameters).atoms())

    @classmethod
    def near(cls, mean: float) -> tuple[float, ...]:
        return 0, 0.25, mean, 0.5, 2 * mean, 0.25

    @classmethod
    def split_arguments(cls, text: str) -> list[str]:
        entries = super().split_arguments(text)
        if any(entry.count(":") != 1 for entry in entries):
            raise InputError("discrete lists value: probability, as in discrete(0: 0.9, 10: 0.1).")
        return [half for entry in entries for half in entry.split(":")]

    @classmethod
    def join_arguments(cls, arguments: Sequence[str]) -> str:
        entries = (f"{value}: {probability}" for value, probability in cls.outcomes(arguments))
        return f"discrete({', '.join(entries)})"

    @staticmethod
    def outcomes(parameters: Sequence[Any]) -> list[tuple[Any, Any]]:
        return list(zip(parameters[::2], parameters[1::2], strict=True))

    def atoms(self) -> dict[float, float]:
        """Probabilities that just miss 1 are divided by their sum."""
        total = math.fsum(self.parameters[1::2])
        return {value: probability / total for value, probability in super().atoms().items()}

    def check(self) -> None:
        if self.written and any(quantity.value > 1 for quantity in self.quantities[1::2]):
            raise InputError("A probability of discrete is at most 1.")
        total = math.fsum(self.parameters[1::2])
        if abs(total - 1) > 1e-6:
            raise InputError(f"The probabilities of discrete sum to {total:.7g}, not 1.")

    def with_bar(self, bar: int, value: float, probability: float) -> Self:
        """The other bars make up the rest, in proportion and in thousandths."""
        values = list(self.parameters[::2])
        heights = list(self.parameters[1::2])
        others = [index for index in range(len(values)) if index != bar]
        rest = sum(heights[index] for index in others)
        values[bar] = value
        heights[bar] = probability if others else 1.0
        for index in others:
            part = heights[index] / rest if rest else 1 / len(others)
            heights[index] = math.floor((1 - probability) * part * 1000 + 1e-9) / 1000
        largest = max(others or [bar], key=heights.__getitem__)
        heights[largest] = round(heights[largest] + 1 - sum(heights), 9)
        return type(self)(tuple(number for entry in zip(values, heights, strict=True) for number in entry))
