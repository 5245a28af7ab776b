"""A formula's label where there is little room."""

from fractions import Fraction
from typing import Any

from sspi_gui.model.formula import VARIABLE, Exact, Formula, Rational, value_at
from sspi_gui.model.formula_text import label_text
from sspi_gui.model.numbers import as_float, short_text

_MAX_LENGTH = 16
_MAX_TERMS = 3
# A coefficient with a larger denominator is written as a rounded decimal.
_MAX_DENOMINATOR = 10_000


def short_label(formula: Formula, epsilon: Rational) -> str:
    """The formula if it is short, and else its leading terms.

    If what they leave out is not small at this ε, it is the rounded value instead.

    >>> short_label(1 / (1 - VARIABLE) ** 3, Fraction(1, 100)), short_label(1 / (1 - VARIABLE) ** 3, Fraction(2, 3))
    ('1 + 3ε + 6ε² + …', '≈27')
    """
    whole = label_text(formula)
    if len(whole) <= _MAX_LENGTH:
        return whole
    label = f"≈{short_text(as_float(formula.at(epsilon)))}"
    rest: Any = formula
    text = ""
    for count in range(_MAX_TERMS):
        coefficient, power = rest.leading_term if isinstance(rest, Formula) else (rest, 0)
        term: Any = coefficient * VARIABLE**power
        rest -= term
        text += _sign(coefficient, is_first=not text) + _term_label(abs(Fraction(coefficient)), power)
        candidate = f"{text}{_sign(rest, is_first=False)}…" if rest else text
        # The first term in ε stays even if it is long, since it tells the number from a constant.
        if len(candidate) > _MAX_LENGTH and count > (formula.leading_term[1] == 0):
            break
        if not rest:
            return candidate
        if 2 * abs(Fraction(value_at(rest, epsilon))) < abs(Fraction(value_at(term, epsilon))):
            label = candidate
    return label


def _sign(number: Exact, *, is_first: bool) -> str:
    if is_first:
        return "−" if number < 0 else ""
    return " − " if number < 0 else " + "


def _term_label(coefficient: Fraction, power: int) -> str:
    if coefficient.denominator <= _MAX_DENOMINATOR:
        return label_text(coefficient * VARIABLE**power)
    return short_text(as_float(coefficient)) + label_text(VARIABLE**power).removeprefix("1")


def shorter_labels(number: Exact, name: str) -> list[str]:
    """The number in full, then its leading term with the order of the rest, then that term rounded.

    >>> shorter_labels(Fraction(4, 3) - VARIABLE / 7, "eps")
    ['4/3 − ε/7', '4/3 + O(ε)', '≈1.33333 + O(ε)']
    """
    coefficient, power = number.leading_term if isinstance(number, Formula) else (number, 0)
    leading: Any = coefficient * VARIABLE**power
    rest: Any = number - leading
    order = ""
    if rest:
        rest_power = rest.leading_term[1] if isinstance(rest, Formula) else 0
        order = f" + O({label_text(VARIABLE**rest_power, name)})"
    factor = label_text(VARIABLE**power, name).removeprefix("1")
    rounded = f"≈{short_text(as_float(coefficient), 6)}{factor}"
    return [label_text(number, name), label_text(leading, name) + order, rounded + order]
