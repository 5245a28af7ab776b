"""The numbers of a family's shown draw: floats that know their exact value and their formula in ε."""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from sspi_gui.model.drawn import Drawn
from sspi_gui.model.expression import Quantity
from sspi_gui.model.formula import Exact, Rational, divided
from sspi_gui.model.numbers import as_float, as_fraction

_Operator = Callable[[Any, Any], Any]


def _comparison(compare: _Operator) -> _Operator:
    def method(self: "Symbolic", other: Any) -> Any:
        other = untagged(other)
        if isinstance(other, Symbolic):
            return compare(self.exact, other.exact)
        return compare(self.exact if isinstance(other, int | Fraction) else float(self), other)

    return method


def _arithmetic(apply: _Operator, *, is_scaling: bool) -> tuple[_Operator, _Operator]:
    """An operator's method, and its reflected method."""

    def result(left: Any, right: Any) -> Any:
        first = _operand(left, is_scaling)
        second = _operand(right, is_scaling)
        if first is None or second is None:
            return apply(*(float(each) if isinstance(each, float) else each for each in (left, right)))
        return Symbolic(apply(first.exact, second.exact), apply(first.formula, second.formula))

    return result, lambda self, other: result(other, self)


class Symbolic(float):
    """A float with its ``exact`` value, and with its ``formula`` in ε, which may be a constant.

    Two of them compare exactly, at the scenario's own ε. A ``Formula`` alone would compare as ε goes to 0.
    Sums and multiples keep both. A sum with a plain float other than 0 is plain, since that float may be rounded.

    >>> from sspi_gui.model.formula import VARIABLE
    >>> tiny = Symbolic(Fraction(1, 10**30), VARIABLE)
    >>> 1 + tiny > 1, (1 + tiny + tiny).formula == 1 + 2 * VARIABLE, 0.5 + tiny
    (True, True, 0.5)
    """

    __slots__ = ("exact", "formula")

    exact: Rational
    formula: Exact

    def __new__(cls, exact: Rational, formula: Exact | None = None, rounded: float | None = None) -> "Symbolic":
        """``rounded`` is the float that sampled draws use, if that is not the nearest."""
        number = float.__new__(cls, as_float(exact) if rounded is None else rounded)
        number.exact = exact
        number.formula = exact if formula is None else formula
        return number

    @classmethod
    def of(cls, rounded: float, quantity: Quantity | None = None) -> "Symbolic":
        """A float with the expression that gave it. Without one, it is the constant that it is written as."""
        if quantity is None:
            return cls(as_fraction(rounded), None, rounded)
        return cls(quantity.value, quantity.formula, rounded)

    def __reduce__(self) -> tuple[Any, ...]:
        return Symbolic, (self.exact, self.formula, float(self))

    __hash__ = float.__hash__
    __eq__ = _comparison(operator.eq)
    __ne__ = _comparison(operator.ne)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)
    __add__, __radd__ = _arithmetic(operator.add, is_scaling=False)
    __sub__, __rsub__ = _arithmetic(operator.sub, is_scaling=False)
    __mul__, __rmul__ = _arithmetic(operator.mul, is_scaling=True)
    __truediv__, __rtruediv__ = _arithmetic(divided, is_scaling=True)

    def __neg__(self) -> "Symbolic":
        return Symbolic(-self.exact, -self.formula, -float(self))

    def __abs__(self) -> "Symbolic":
        return -self if self.exact < 0 else self


class SymbolicDrawn(Drawn):
    """A drawn number whose value is symbolic."""

    __slots__ = ()

    def __new__(cls, value: float, tag: Any) -> "SymbolicDrawn":
        number = float.__new__(cls, value)
        number.value = value
        number.tag = tag
        return number

    def __reduce__(self) -> tuple[Any, ...]:
        return SymbolicDrawn, (self.value, self.tag)

    def __add__(self, other: Any) -> Any:
        return self.value + other

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        return self.value - other

    def __rsub__(self, other: Any) -> Any:
        return other - self.value

    def __neg__(self) -> "SymbolicDrawn":
        return SymbolicDrawn(-self.value, -self.tag)

    def _scaled(self, value: Any, factor: Any) -> Any:
        if not isinstance(value, float):
            return value
        return SymbolicDrawn(value, -self.tag if factor < 0 else self.tag)


def untagged(number: Any) -> Any:
    """A number without its tie tag, if it has one."""
    return number.value if isinstance(number, Drawn) else number


def is_rounded(number: Any) -> bool:
    """Whether a number is a plain float, which must be compared with a tolerance."""
    return isinstance(number, float) and not isinstance(untagged(number), Symbolic)


def is_at_most(total: float, other: float) -> bool:
    """Compares two totals. Sums of the same plain floats in another order may differ in their last bits."""
    return total <= (other * (1 + 1e-12) if is_rounded(other) else other)


def _operand(number: Any, is_scaling: bool) -> Symbolic | None:
    """The number as a symbolic one, or None if it may be rounded. A factor is taken as it is written."""
    number = untagged(number)
    if isinstance(number, Symbolic):
        return number
    if isinstance(number, int | Fraction):
        return Symbolic(number)
    if isinstance(number, float) and (number == 0 or (is_scaling and abs(number) < float("inf"))):
        return Symbolic.of(number)
    return None
