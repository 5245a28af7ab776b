"""What every kind of distribution has. A kind is one subclass, in a module of its own."""

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import NormalDist
from typing import Any, ClassVar, Self

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.errors import InputError
from sspi_gui.model.expression import Quantity, split_at_commas
from sspi_gui.model.formula import Exact
from sspi_gui.model.formula_text import expression_text, label_text, number_text
from sspi_gui.model.numbers import as_fraction, exact_text, short_text

# Squares of sums must neither overflow nor vanish for the interval.
SMALLEST_VALUE = 1e-100
LARGEST_VALUE = 1e100
_MAX_SHORT_LABEL = 18

# The standard library's inverse spares the window SciPy's import time.
_inverse_normal = np.frompyfunc(NormalDist().inv_cdf, 1, 1)


@dataclass(frozen=True)
class Distribution(ABC):
    """A valid distribution of values that are not negative.

    A subclass sets ``kind`` and ``parameter_names``, and defines ``inverse_cdf``, ``mean`` and ``near``.

    ``quantities`` has the parameters in full, if floats cannot hold them or if they are expressions.
    ``written`` is the text as it was typed, if it holds an expression.
    """

    # Its name in text, as in ``uniform(0, 1)``.
    kind: ClassVar[str]
    # Empty for a list of any length.
    parameter_names: ClassVar[tuple[str, ...]]
    # The parameters that may be negative.
    signed_parameters: ClassVar[tuple[str, ...]] = ()
    # The sliders' ends for parameters that are not on the scale of the values.
    slider_ranges: ClassVar[Mapping[str, tuple[float, float]]] = {}
    # Whether one uniform number decides both the sample and the reward.
    is_coupled: ClassVar[bool] = False

    parameters: tuple[float, ...]
    quantities: tuple[Quantity, ...] = ()
    written: str = ""

    def __post_init__(self) -> None:
        # Adding 0.0 turns -0.0 into 0.0.
        object.__setattr__(self, "parameters", tuple(float(number) + 0.0 for number in self.parameters))
        self._check_each_parameter()
        self.check()

    def __str__(self) -> str:
        """The text with every number worked out."""
        if self.quantities:
            return self.join_arguments([number_text(quantity.value) for quantity in self.quantities])
        return self.join_arguments(list(map(exact_text, self.parameters)))

    @property
    def label(self) -> str:
        """The text as it is drawn, in terms of ε where it depends on that."""
        return self._in_epsilon(label_text)

    @property
    def short_label(self) -> str:
        """A label that fits on an edge."""
        return self.label if len(self.label) <= _MAX_SHORT_LABEL else f"mean {short_text(self.mean)}"

    @property
    def text_in_epsilon(self) -> str:
        """The text with every name but ε worked out."""
        return self._in_epsilon(expression_text)

    def exact_parameters(self, parameter: str | None = None) -> list[Exact]:
        """The parameters as fractions, or as formulas in one of the scenario's parameters."""
        if self.quantities:
            return [quantity.in_terms_of(parameter) for quantity in self.quantities]
        return list(map(as_fraction, self.parameters))

    @staticmethod
    @abstractmethod
    def inverse_cdf(*args: Any, **kwargs: Any) -> Any:
        """Takes an array of probabilities strictly between 0 and 1, and then the parameters. Returns the values.

        Named parameters may be columns, so that all elements of one kind are drawn in one call.
        """

    @property
    @abstractmethod
    def mean(self) -> float:
        """The expected value."""

    @classmethod
    @abstractmethod
    def near(cls, mean: float) -> tuple[float, ...]:
        """Parameters that give about this mean, for when the user picks this kind."""

    @classmethod
    def split_arguments(cls, text: str) -> list[str]:
        """The numbers between the brackets, still as text."""
        return split_at_commas(text) if text.strip() else []

    @classmethod
    def join_arguments(cls, arguments: Sequence[str]) -> str:
        """The whole text, from that of each number."""
        return f"{cls.kind}({', '.join(arguments)})"

    def check(self) -> None:  # noqa: B027
        """Raises InputError for parameters that this kind does not allow. Their count and signs are checked already."""

    def quantile(self, probabilities: Floats | float) -> Any:
        """The inverse CDF, of one probability or an array of them."""
        return np.asarray(self.inverse_cdf(np.asarray(probabilities, dtype=float), *self.parameters))[()]

    def atoms(self) -> dict[float, float]:
        """Value to probability if there are finitely many values, and else empty."""
        low, high = self.quantile(np.array([1e-16, 1 - 1e-16]))
        return {float(low): 1.0} if low == high else {}

    def with_parameter(self, position: int, number: float) -> Self:
        """The same kind with one parameter changed, as by its slider."""
        return type(self)((*self.parameters[:position], number, *self.parameters[position + 1 :]))

    @property
    def can_tie(self) -> bool:
        """Whether two independent draws can be equal. Saying so wrongly costs only time."""
        return True

    @property
    def minimum(self) -> float:
        """No draw is below this."""
        return 0.0

    @property
    def has_infinite_variance(self) -> bool:
        """Whether an interval around a sampled mean cannot be trusted."""
        return False

    def _argument_labels(self) -> list[str]:
        """The numbers between the brackets of ``label``."""
        return [each.strip() for each in self.split_arguments(self.label.partition("(")[2][:-1])]

    def _in_epsilon(self, write: Callable[[Exact], str]) -> str:
        if not self.written:
            return str(self)
        formulas = [(quantity.formula, quantity.value) for quantity in self.quantities]
        return self.join_arguments([write(formula) if formula else number_text(value) for formula, value in formulas])

    def _check_each_parameter(self) -> None:
        names = self.parameter_names
        if names and len(self.parameters) != len(names):
            needed = "1 number" if len(names) == 1 else f"{len(names)} numbers"
            raise InputError(f"{self.kind}({', '.join(names)}) takes {needed}, not {len(self.parameters)}.")
        if not self.parameters:
            raise InputError(f"{self.kind} needs at least one value.")
        for position, number in enumerate(self.parameters):
            name = names[position] if names else "entries"
            if not abs(number) <= LARGEST_VALUE:
                raise InputError(f"The {name} of {self.kind} must be finite and at most 1e100.")
            if 0 < abs(number) < SMALLEST_VALUE:
                raise InputError(f"The {name} of {self.kind} must be 0 or at least 1e-100.")
            if number < 0 and name not in self.signed_parameters:
                subject = "A value" if names == ("value",) else f"The {name} of {self.kind}"
                raise InputError(f"{subject} cannot be negative ({exact_text(number)}).")


class ContinuousDistribution(Distribution):
    """A distribution with a density. Its draws need no tie tags, which makes sampling quicker."""

    @property
    def can_tie(self) -> bool:
        """Only one so narrow that rounding makes draws equal."""
        low, high = self.quantile(np.array([0.25, 0.75]))
        return bool(high - low <= 1e-4 * high or low < 1e-200)


class FiniteDistribution(Distribution):
    """A distribution with finitely many values, which allows exact answers. The window draws it as bars."""

    @staticmethod
    @abstractmethod
    def outcomes(parameters: Sequence[Any]) -> list[tuple[Any, Any]]:
        """The outcomes as (value, probability), in the order of the parameters.

        The parameters may be floats, fractions or formulas, so write a constant such as ½ as a ``Fraction``.
        """

    def bars(self) -> list[tuple[float, float]]:
        """The outcomes as floats."""
        return [(float(value), float(probability)) for value, probability in self.outcomes(self.parameters)]

    def with_bar(self, bar: int, value: float, probability: float) -> Self:
        """The same kind with one bar dragged. Here the parameters are the values, and the heights stay."""
        old = self.bars()[bar][0]
        return type(self)(tuple(value if each == old else each for each in self.parameters))

    def atoms(self) -> dict[float, float]:
        merged: dict[float, float] = {}
        for value, probability in self.bars():
            if probability > 0:
                merged[value] = merged.get(value, 0.0) + probability
        return merged

    @property
    def mean(self) -> float:
        return math.fsum(value * probability for value, probability in self.atoms().items())


def equally_likely(values: Sequence[Any]) -> list[tuple[Any, Any]]:
    """The outcomes of a list in which every entry is as likely as any other."""
    return [(value, Fraction(count, len(values))) for value, count in Counter(values).items()]


def pick_atoms(u: Floats, atoms: Mapping[float, float]) -> Floats:
    """The inverse CDF of finitely many values with their probabilities."""
    values, probabilities = np.array(sorted(atoms.items())).T
    picks = np.searchsorted(np.cumsum(probabilities), u)
    return np.asarray(values[np.minimum(picks, len(values) - 1)])


def standard_normal(u: Floats) -> Floats:
    """The inverse CDF of the standard normal distribution."""
    return np.asarray(_inverse_normal(u), dtype=float)
