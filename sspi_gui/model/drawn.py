"""A sample or a reward: a number with a random tag that breaks ties."""

import operator
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

Key = TypeVar("Key")


def _comparison(compare: Callable[[Any, Any], Any]) -> Callable[["Drawn", Any], bool]:
    def method(self: "Drawn", other: Any) -> Any:
        if not isinstance(other, Drawn):
            # An exact drawn number has a tag too, and does the comparing.
            return NotImplemented if hasattr(other, "tag") else compare(self.value, other)
        if self.value == other.value:
            return compare(self.tag, other.tag)
        return compare(self.value, other.value)

    return method


class Drawn(float):
    """A drawn number. Two of them compare by value and then by tag, also after scaling.

    Against a plain number only the value counts, and sums and differences are plain.

    >>> sample, reward = Drawn(1, tag=0.25), Drawn(2, tag=0.75)
    >>> reward > 2 * sample, reward == 2 * sample, reward > 2, reward > sample + sample
    (True, False, False, False)
    """

    __slots__ = ("tag", "value")
    # A NumPy number on the left then leaves the product to ``__rmul__``.
    __array_priority__ = 1

    value: float
    tag: Any

    def __new__(cls, value: float, tag: Any) -> "Drawn":
        number = float.__new__(cls, value)
        number.value = float(value)
        number.tag = tag
        return number

    def __reduce__(self) -> tuple[Any, ...]:
        return Drawn, (self.value, self.tag)

    __hash__ = float.__hash__
    __eq__ = _comparison(operator.eq)
    __ne__ = _comparison(operator.ne)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __mul__(self, factor: Any) -> Any:
        if isinstance(factor, Drawn):
            return self.value * factor.value
        return NotImplemented if hasattr(factor, "tag") else self._scaled(self.value * factor, factor)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Any) -> Any:
        if isinstance(divisor, Drawn):
            return self.value / divisor.value
        return self._scaled(self.value / divisor, divisor)

    def __neg__(self) -> "Drawn":
        return Drawn(-self.value, -self.tag)

    def _scaled(self, value: Any, factor: Any) -> Any:
        """A negative factor turns the order of the tags round, as it does that of the values."""
        if not isinstance(value, float):
            return value
        return Drawn(value, -self.tag if factor < 0 else self.tag)


# The price of what no sample has priced. It is 0, and below every drawn number, even a drawn 0.
UNPRICED = Drawn(0.0, -1.0)


def largest_first(numbers: Mapping[Key, float]) -> list[Key]:
    """The keys of a map of samples or rewards, from the largest number to the smallest.

    >>> largest_first({"a": 1, "b": 3, "c": 2})
    ['b', 'c', 'a']
    """
    return sorted(numbers, key=numbers.__getitem__, reverse=True)
