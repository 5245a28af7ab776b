"""The numbers that a policy gets in exact arithmetic."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from numbers import Integral, Real
from typing import Any

from sspi_gui.model.drawn import Drawn
from sspi_gui.model.errors import InputError
from sspi_gui.model.formula import Exact, Formula, divided
from sspi_gui.model.numbers import as_float, as_fraction
from sspi_gui.model.symbolic import Symbolic, SymbolicDrawn

_written_fraction = lru_cache(maxsize=1024)(as_fraction)


def exact_value(number: Any) -> Any:
    """A number's value without its tag. A float counts as it is written, so 0.1 is 1/10. Infinity stays a float."""
    if isinstance(number, ExactDrawn):
        return number.value
    if isinstance(number, int | Formula | Fraction):
        return number
    if isinstance(number, Integral):
        return int(number)
    return _written_fraction(float(number)) if math.isfinite(number) else float(number)


def _is_number(other: Any) -> bool:
    return isinstance(other, ExactDrawn | int | float | Formula | Real)


def _tag_of(number: Any) -> Any:
    return number.tag if isinstance(number, ExactDrawn | Drawn) else None


def _comparison(compare: Callable[[Any, Any], Any]) -> Callable[["ExactDrawn", Any], bool]:
    def method(self: "ExactDrawn", other: Any) -> Any:
        if type(other) is ExactDrawn:
            value = other.value
        elif _is_number(other):
            value = exact_value(other)
            if isinstance(value, float):
                return compare(0, value)
        else:
            return NotImplemented
        if self.value is not value and self.value != value:
            return compare(self.value, value)
        tag = _tag_of(other)
        return compare(0, 0) if self.tag is None or tag is None else compare(self.tag, tag)

    return method


def _operation(operate: Callable[[Any, Any], Any], *, keeps_tag: bool = False, reflected: bool = False) -> Any:
    def method(self: "ExactDrawn", other: Any) -> Any:
        if not _is_number(other):
            return NotImplemented
        value = exact_value(other)
        own = (self.value > 0) - (self.value < 0) if isinstance(value, float) else self.value
        result = operate(value, own) if reflected else operate(own, value)
        if isinstance(result, float):
            return result
        tag = _tag_of(other)
        if not keeps_tag or (self.tag is None) == (tag is None):
            return ExactDrawn(result)
        tag, factor = (tag, self.value) if self.tag is None else (self.tag, value)
        return ExactDrawn(result, -tag if factor < 0 else tag)

    return method


def _as_float(operate: Callable[..., Any]) -> Any:
    return lambda self, *arguments: operate(float(self), *arguments)


class ExactDrawn:
    """Like ``Drawn``, but its value is a fraction or a formula. Without a tag it is a plain number.

    What cannot be exact, such as a logarithm, uses the nearest float. A formula has none, and raises InputError.

    >>> from sspi_gui.model.formula import VARIABLE
    >>> sample, reward = ExactDrawn(1, tag=0.75), ExactDrawn(1 + VARIABLE, tag=0.25)
    >>> reward > sample, reward > 1.001 * sample, 0.1 * sample + 0.2 == 0.3
    (True, False, True)
    """

    __slots__ = ("tag", "value")
    # A NumPy number on the left then leaves the product to ``__rmul__``.
    __array_priority__ = 1

    def __init__(self, value: Exact, tag: Any = None) -> None:
        self.value = value
        self.tag = tag

    def __repr__(self) -> str:
        return f"ExactDrawn({self.value!r})"

    def __hash__(self) -> int:
        return hash(self.value)

    def __bool__(self) -> bool:
        return self.value != 0

    def __float__(self) -> float:
        if isinstance(self.value, Formula):
            raise InputError("There is no formula for a policy that turns a value into a float.")
        return as_float(self.value)

    __eq__ = _comparison(operator.eq)
    __ne__ = _comparison(operator.ne)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    __add__ = __radd__ = _operation(operator.add)
    __sub__ = _operation(operator.sub)
    __rsub__ = _operation(operator.sub, reflected=True)
    __mul__ = __rmul__ = _operation(operator.mul, keeps_tag=True)
    __rtruediv__ = _operation(divided, reflected=True)
    _scaled_down = _operation(divided, keeps_tag=True)

    def __truediv__(self, divisor: Any) -> Any:
        dividend = self if _tag_of(divisor) is None else ExactDrawn(self.value)
        return dividend._scaled_down(exact_value(divisor)) if _is_number(divisor) else NotImplemented

    def __neg__(self) -> "ExactDrawn":
        return ExactDrawn(-self.value, None if self.tag is None else -self.tag)

    def __pos__(self) -> "ExactDrawn":
        return ExactDrawn(self.value)

    def __abs__(self) -> "ExactDrawn":
        return ExactDrawn(max(self.value, -self.value))

    def __pow__(self, exponent: Any) -> Any:
        if not isinstance(exponent, int):
            return float(self) ** float(exponent)
        power = self.value ** abs(exponent)
        return ExactDrawn(power if exponent >= 0 else divided(1, power))

    __rpow__ = _as_float(lambda exponent, base: base**exponent)
    __floordiv__ = _as_float(lambda own, other: own // float(other))
    __mod__ = _as_float(lambda own, other: own % float(other))
    __int__ = _as_float(int)
    __round__ = _as_float(round)
    __format__ = _as_float(format)


def with_tag_of(value: Any, drawn: Any) -> Any:
    """A plain number with the tie tag of a drawn one, if that has a tag."""
    tag = _tag_of(drawn)
    if tag is None:
        return value
    if isinstance(value, ExactDrawn):
        return ExactDrawn(value.value, tag)
    return SymbolicDrawn(value, tag) if isinstance(value, Symbolic) else Drawn(value, tag)
