"""The ten kinds of distribution: what their parameters may be, and how they are drawn from."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.errors import InputError
from sspi_gui.model.numbers import exact_text

# Squares of sums must neither overflow nor vanish for the interval.
SMALLEST_VALUE = 1e-100
LARGEST_VALUE = 1e100

# An empty tuple means a list of any length.
PARAMETERS: dict[str, tuple[str, ...]] = {
    "constant": ("value",),
    "uniform": ("low", "high"),
    "exponential": ("mean",),
    "normal": ("mean", "sd"),
    "lognormal": ("mu", "sigma"),
    "pareto": ("shape", "minimum"),
    "bernoulli": ("p", "value"),
    "discrete": (),
    "empirical": (),
    "pair": ("a", "b"),
}
_MAY_BE_NEGATIVE = {("normal", "mean"), ("lognormal", "mu")}

# The standard library's inverse spares the window SciPy's import time.
_inverse_normal = np.frompyfunc(NormalDist().inv_cdf, 1, 1)


def _gauss(probabilities: Floats) -> Floats:
    return np.asarray(_inverse_normal(probabilities), dtype=float)


# Parameters may be columns, so that all elements of one kind are drawn in one call.
QUANTILES: dict[str, Callable[..., Any]] = {
    "constant": lambda u, value: value + np.zeros_like(u),
    "uniform": lambda u, low, high: (high - low) * u + low,
    "exponential": lambda u, mean: -mean * np.log1p(-u),
    "normal": lambda u, mean, sd: np.maximum(mean + sd * _gauss(u), 0.0),
    "lognormal": lambda u, mu, sigma: np.exp(mu + sigma * _gauss(u)),
    "pareto": lambda u, shape, minimum: minimum * (1 - u) ** (-1 / shape),
    "bernoulli": lambda u, p, value: np.where(u > 1 - p, value, 0.0),
    "pair": lambda u, a, b: np.where(u < 0.5, a, b),
}


@dataclass(frozen=True)
class Distribution:
    """A valid distribution. The parameters of ``discrete`` alternate value and probability."""

    kind: str
    parameters: tuple[float, ...]

    def __post_init__(self) -> None:
        # Adding 0.0 turns -0.0 into 0.0.
        object.__setattr__(self, "parameters", tuple(float(number) + 0.0 for number in self.parameters))
        _check(self.kind, self.parameters)

    def __str__(self) -> str:
        numbers = [exact_text(number) for number in self.parameters]
        if self.kind == "constant":
            return numbers[0]
        if self.kind == "discrete":
            numbers = [
                f"{value}: {probability}" for value, probability in zip(numbers[::2], numbers[1::2], strict=True)
            ]
        return f"{self.kind}({', '.join(numbers)})"

    def quantile(self, probabilities: Floats) -> Floats:
        """The inverse CDF, for chances strictly between 0 and 1."""
        if self.kind in QUANTILES:
            return np.asarray(QUANTILES[self.kind](probabilities, *self.parameters))
        values, weights = np.array(sorted(self.atoms().items())).T
        picks = np.searchsorted(np.cumsum(weights), probabilities)
        return np.asarray(values[np.minimum(picks, len(values) - 1)])

    def atoms(self) -> dict[float, float]:
        """Value to probability if there are finitely many values, else empty."""
        numbers = self.parameters
        match self.kind:
            case "constant" | "empirical" | "pair":
                return {value: count / len(numbers) for value, count in Counter(numbers).items()}
            case "bernoulli":
                outcomes = [(0.0, 1 - numbers[0]), (numbers[1], numbers[0])]
            case "discrete":
                total = math.fsum(numbers[1::2])
                outcomes = [(value, p / total) for value, p in zip(numbers[::2], numbers[1::2], strict=True)]
            case _:
                low, high = self.quantile(np.array([1e-16, 1 - 1e-16]))
                return {float(low): 1.0} if low == high else {}
        merged: dict[float, float] = {}
        for value, probability in outcomes:
            if probability > 0:
                merged[value] = merged.get(value, 0.0) + probability
        return merged

    @property
    def can_tie(self) -> bool:
        """Whether two independent draws can be equal, in theory or after rounding."""
        if self.kind in ("constant", "bernoulli", "discrete", "empirical", "pair", "normal"):
            return True
        low, high = self.quantile(np.array([0.25, 0.75]))
        return bool(high - low <= 1e-4 * high or low < 1e-200)

    @property
    def least(self) -> float:
        """No draw is below this."""
        return {"uniform": self.parameters[0], "pareto": self.parameters[-1]}.get(self.kind, 0.0)

    @property
    def has_infinite_variance(self) -> bool:
        return self.kind == "pareto" and self.parameters[0] <= 2


def constant(value: float) -> Distribution:
    return Distribution("constant", (value,))


def _check(kind: str, numbers: tuple[float, ...]) -> None:
    names = PARAMETERS[kind]
    if names and len(numbers) != len(names):
        needs = "1 number" if len(names) == 1 else f"{len(names)} numbers"
        raise InputError(f"{kind}({', '.join(names)}) takes {needs}, not {len(numbers)}.")
    if not numbers:
        raise InputError(f"{kind} needs at least one value.")
    for position, number in enumerate(numbers):
        name = names[position] if names else "entries"
        if not abs(number) <= LARGEST_VALUE:
            raise InputError(f"The {name} of {kind} must be finite and at most 1e100.")
        if 0 < abs(number) < SMALLEST_VALUE:
            raise InputError(f"The {name} of {kind} must be 0 or at least 1e-100.")
        if number < 0 and (kind, name) not in _MAY_BE_NEGATIVE:
            subject = "A value" if kind == "constant" else f"The {name} of {kind}"
            raise InputError(f"{subject} cannot be negative ({exact_text(number)}).")
    if kind == "uniform" and numbers[0] > numbers[1]:
        raise InputError("uniform(low, high) needs low ≤ high.")
    if kind == "pareto" and numbers[0] <= 1:
        raise InputError("A pareto shape of 1 or less has no mean. Use a shape above 1.")
    if kind == "lognormal" and abs(numbers[0]) + 9 * numbers[1] > math.log(LARGEST_VALUE):
        raise InputError(
            "lognormal would draw values outside 1e-100 to 1e100. Its mu and sigma belong to the logarithm."
        )
    if kind == "bernoulli" and numbers[0] > 1:
        raise InputError("The p of bernoulli is a probability: at most 1.")
    if kind == "discrete" and abs(math.fsum(numbers[1::2]) - 1) > 1e-6:
        raise InputError(f"The probabilities of discrete sum to {math.fsum(numbers[1::2]):.7g}, not 1.")


DEFAULT = Distribution("uniform", (0, 1))
