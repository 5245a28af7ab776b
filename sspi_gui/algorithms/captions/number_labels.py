"""The labels of one draw's numbers."""

import math
from collections.abc import Iterable
from fractions import Fraction

from sspi_gui.model.formula import Exact, Formula, Rational
from sspi_gui.model.formula_text import label_text, number_text
from sspi_gui.model.numbers import aligned_digits, as_float, distinct_labels, short_text
from sspi_gui.model.short_formula import short_label
from sspi_gui.model.symbolic import Symbolic, untagged

# A symbolic constant that is longer is rounded.
_MAX_CONSTANT_LENGTH = 7


class NumberLabels:
    """Writes any number briefly, and the given ones so that no two look the same.

    A symbolic number that depends on ε is written as its formula. ``epsilon`` is the scenario's value of ε.
    """

    def __init__(self, numbers: Iterable[float], epsilon: Rational = 0) -> None:
        self._epsilon = epsilon
        formulas: dict[Formula, Symbolic] = {}
        constants = [0.0]
        for value in map(untagged, numbers):
            if not isinstance(value, Symbolic):
                constants.append(float(value))
            elif isinstance(value.formula, Formula):
                formulas[value.formula] = value
            else:
                constants.append(as_float(value.exact))
        self._decimals = distinct_labels(constants)
        self._largest = max(self._decimals)
        self._symbolic: dict[Exact, str] = {}
        first_with_label: dict[str, Formula] = {}
        for formula, value in formulas.items():
            first = first_with_label.setdefault(self(value), formula)
            if first != formula:
                self._symbolic |= {each: label_text(each) for each in (first, formula)}

    def __call__(self, number: float) -> str:
        value = untagged(number)
        if not isinstance(value, Symbolic):
            return self._decimal(float(value))
        formula = value.formula
        if formula not in self._symbolic:
            label = short_label(formula, self._epsilon) if isinstance(formula, Formula) else self._constant(formula)
            self._symbolic[formula] = label
        return self._symbolic[formula]

    def _decimal(self, value: float) -> str:
        if math.isinf(value):
            return "∞"
        return self._decimals.get(value) or short_text(value, aligned_digits(value, self._largest))

    def _constant(self, exact: Rational) -> str:
        if exact < 0:
            return "−" + self._constant(-exact)
        whole = number_text(exact)
        decimal = self._decimal(as_float(exact))
        # 1 + 10⁻³⁰ must not look like 1.
        is_hidden = 0 < abs(Fraction(decimal) - exact) * 10**15 < exact
        return whole if len(whole) <= _MAX_CONSTANT_LENGTH or is_hidden else decimal
