"""Exact numbers that depend on one small positive parameter."""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import Any, Union

Rational = int | Fraction
# The coefficients of a polynomial, from the constant term up. The last is not 0.
Polynomial = tuple[Rational, ...]
# A fraction, or a formula. Arithmetic gives a formula only if the result depends on the parameter.
Exact = Union[int, Fraction, "Formula"]

_ONE: Polynomial = (1,)


def _comparison(compare: Callable[[Any, int], bool]) -> Callable[["Formula", Exact], bool]:
    def method(self: "Formula", other: Exact) -> Any:
        if not isinstance(other, int | Fraction | Formula):
            return NotImplemented
        difference = self - other
        return compare(difference.leading_term[0] if isinstance(difference, Formula) else difference, 0)

    return method


class Formula:
    """A quotient of two polynomials in one parameter, in lowest terms.

    Formulas compare as they do for all small enough positive values of the parameter.

    >>> (2 - VARIABLE) / (1 - VARIABLE / 2)
    Fraction(2, 1)
    >>> 0 < VARIABLE**2 < VARIABLE < Fraction(1, 10**100), 1 / VARIABLE > 10**100
    (True, True)
    """

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: Polynomial, denominator: Polynomial) -> None:
        """Takes polynomials that are in lowest terms already. ``quotient`` takes any."""
        self.numerator = numerator
        self.denominator = denominator

    @property
    def leading_term(self) -> tuple[Rational, int]:
        """The coefficient and the power of the term that dominates as the parameter goes to 0."""
        power = _lowest_power(self.numerator)
        return self.numerator[power], power - _lowest_power(self.denominator)

    @property
    def terms(self) -> list[tuple[Rational, int]] | None:
        """Its coefficients with their powers, the dominant one first. None if it is no finite sum of powers."""
        if any(self.denominator[:-1]):
            return None
        shift = len(self.denominator) - 1
        return [(coefficient, power - shift) for power, coefficient in enumerate(self.numerator) if coefficient]

    def at(self, value: Rational) -> Fraction:
        """Its value at one value of the parameter. Raises ZeroDivisionError at a pole."""
        return Fraction(_evaluated(self.numerator, value)) / _evaluated(self.denominator, value)

    def __repr__(self) -> str:
        return f"Formula({self.numerator}, {self.denominator})"

    def __hash__(self) -> int:
        return hash((self.numerator, self.denominator))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and polynomials(self) == polynomials(other)

    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __neg__(self) -> "Formula":
        return Formula(tuple(-coefficient for coefficient in self.numerator), self.denominator)

    def __abs__(self) -> "Formula":
        return -self if self < 0 else self

    def __add__(self, other: Exact) -> Exact:
        if not isinstance(other, int | Fraction | Formula):
            return NotImplemented
        numerator, denominator = polynomials(other)
        if denominator == self.denominator:
            return quotient(_sum(self.numerator, numerator), denominator)
        total = _sum(_product(self.numerator, denominator), _product(numerator, self.denominator))
        return quotient(total, _product(self.denominator, denominator))

    __radd__ = __add__

    def __sub__(self, other: Exact) -> Exact:
        return self + -other

    def __rsub__(self, other: Exact) -> Exact:
        return -self + other

    def __mul__(self, other: Exact) -> Exact:
        if not isinstance(other, int | Fraction | Formula):
            return NotImplemented
        numerator, denominator = polynomials(other)
        return quotient(_product(self.numerator, numerator), _product(self.denominator, denominator))

    __rmul__ = __mul__

    def __truediv__(self, other: Exact) -> Exact:
        return self * divided(1, other)

    def __rtruediv__(self, other: Exact) -> Exact:
        return quotient(self.denominator, self.numerator) * other

    def __pow__(self, exponent: int) -> Exact:
        factor = self if exponent >= 0 else 1 / self
        result: Exact = 1
        for _ in range(abs(exponent)):
            result = result * factor
        return result


# The parameter itself.
VARIABLE = Formula((0, 1), _ONE)


def polynomials(number: Exact) -> tuple[Polynomial, Polynomial]:
    """An exact number's numerator and denominator, as polynomials."""
    if isinstance(number, Formula):
        return number.numerator, number.denominator
    return (number,) if number else (), _ONE


def quotient(numerator: Sequence[Rational], denominator: Sequence[Rational] = _ONE) -> Exact:
    """The quotient of two polynomials. In the result, the lowest coefficient of the denominator is 1."""
    top = _trimmed(numerator)
    bottom = _trimmed(denominator)
    if not top:
        return 0
    common_power = min(_lowest_power(top), _lowest_power(bottom))
    top = top[common_power:]
    bottom = bottom[common_power:]
    if any(bottom[:-1]):
        common = _greatest_common_divisor(top, bottom)
        top, _ = _long_division(top, common)
        bottom, _ = _long_division(bottom, common)
    scale = bottom[_lowest_power(bottom)]
    if scale != 1:
        top = tuple(Fraction(coefficient, scale) for coefficient in top)
        bottom = tuple(Fraction(coefficient, scale) for coefficient in bottom)
    return top[0] if len(top) == len(bottom) == 1 else Formula(top, bottom)


def divided(dividend: Exact, divisor: Exact) -> Exact:
    """The exact quotient, also of two whole numbers."""
    return (Fraction(dividend) if isinstance(dividend, int) else dividend) / divisor


def limit_at_zero(number: Exact) -> Rational | None:
    """The limit as the parameter goes to 0 from above, or None if it is infinite.

    >>> limit_at_zero((6 - VARIABLE) / (4 + VARIABLE)), limit_at_zero(1 / VARIABLE)
    (Fraction(3, 2), None)
    """
    if not isinstance(number, Formula):
        return number
    coefficient, power = number.leading_term
    if power < 0:
        return None
    return coefficient if power == 0 else 0


def value_at(number: Exact, value: Rational) -> Rational:
    """An exact number at one value of the parameter."""
    return number.at(value) if isinstance(number, Formula) else number


def _trimmed(coefficients: Sequence[Rational]) -> Polynomial:
    length = len(coefficients)
    while length and not coefficients[length - 1]:
        length -= 1
    return tuple(coefficients[:length])


def _lowest_power(polynomial: Polynomial) -> int:
    return next(power for power, coefficient in enumerate(polynomial) if coefficient)


def _evaluated(polynomial: Polynomial, value: Rational) -> Rational:
    total: Rational = 0
    for coefficient in reversed(polynomial):
        total = total * value + coefficient
    return total


def _sum(first: Polynomial, second: Polynomial) -> Polynomial:
    return tuple(a + b for a, b in zip_longest(first, second, fillvalue=0))


def _product(first: Polynomial, second: Polynomial) -> Polynomial:
    if second == _ONE:
        return first
    product: list[Rational] = [0] * (len(first) + len(second))
    for i, a in enumerate(first):
        if a:
            for j, b in enumerate(second):
                product[i + j] += a * b
    return _trimmed(product)


def _long_division(dividend: Polynomial, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The quotient and the remainder."""
    rest = list(dividend)
    result: list[Rational] = [0] * max(0, len(dividend) - len(divisor) + 1)
    for power in reversed(range(len(result))):
        result[power] = Fraction(rest[power + len(divisor) - 1], divisor[-1])
        for offset, coefficient in enumerate(divisor):
            rest[power + offset] -= result[power] * coefficient
    return tuple(result), _trimmed(rest)


def _greatest_common_divisor(first: Polynomial, second: Polynomial) -> Polynomial:
    while second:
        _, remainder = _long_division(first, second)
        first = second
        # Scaling keeps the coefficients from growing.
        second = tuple(Fraction(coefficient, remainder[-1]) for coefficient in remainder)
    return first
