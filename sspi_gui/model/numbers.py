"""Numbers as people read them."""

import math
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction

# This many significant digits tell any two floats apart.
_FLOAT_DIGITS = 17


def exact_text(number: float) -> str:
    """The shortest text that reads back as the same float."""
    text = repr(float(number)).removesuffix(".0")
    if len(text) > 12 and abs(number) < 1e6:
        fraction = Fraction(number).limit_denominator(1000)
        if fraction.numerator / fraction.denominator == number:
            return str(fraction)
    return text


def short_text(number: float, digits: int = 3) -> str:
    """The number as text, with about ``digits`` significant digits.

    Whole digits are never rounded away, and exact values get no padding.

    >>> short_text(9.999999, 6), short_text(0.09999), short_text(1234.5), short_text(0.5)
    ('10.0000', '0.100', '1234', '0.5')
    """
    if number == 0:
        return "0"
    if not 1e-4 <= abs(number) < 1e7:
        return f"{number:.{digits}g}"
    # Rounding may carry the number to the next power of ten.
    exponent = int(f"{number:.{digits - 1}e}".partition("e")[2])
    decimals = max(0, digits - 1 - exponent)
    text = f"{number:.{decimals}f}"
    if decimals and math.isclose(float(text), number, rel_tol=1e-15):
        return text.rstrip("0").rstrip(".")
    return text


def aligned_digits(number: float, largest: float) -> int:
    """Enough digits to reach the decimal place at which ``largest`` has three, so that shown sums add up.

    A number that someone typed, such as 0.999, is shown whole.
    """
    if number == 0 or math.isclose(float(f"{number:.5g}"), number, rel_tol=1e-15):
        return 5
    return max(2, 3 + math.floor(math.log10(abs(number))) - math.floor(math.log10(largest or 1)))


def distinct_labels(numbers: Iterable[float]) -> dict[float, str]:
    """Short labels, with more digits wherever two different numbers would look the same."""
    values = set(numbers)
    largest = max(values, default=0.0)
    digits = {value: aligned_digits(value, largest) for value in values}
    labels = {value: short_text(value, digits[value]) for value in values}
    for _ in range(_FLOAT_DIGITS):
        uses = Counter(map(float, labels.values()))
        clashing = [value for value, label in labels.items() if uses[float(label)] > 1]
        if not clashing:
            break
        for value in clashing:
            digits[value] += 1
            labels[value] = short_text(value, digits[value])
    return labels


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun, such as "1 edge" or "1,200 edges". ``plural`` is for irregular nouns."""
    if count != 1:
        noun = plural or noun + "s"
    return f"{count:,} {noun}"


def many(count: int) -> str:
    """A count that may be huge, as text: in full below 10^15, and as a power of ten from there on."""
    return f"{count:,}" if count < 10**15 else f"about 10^{round(math.log10(count))}"


def as_fraction(number: float) -> Fraction:
    """The fraction that a float stands for: the one that ``exact_text`` writes.

    >>> as_fraction(0.1), as_fraction(1 / 3)
    (Fraction(1, 10), Fraction(1, 3))
    """
    return Fraction(exact_text(number))


def as_float(number: int | Fraction) -> float:
    """The nearest float. A number beyond the floats' range stays beyond every limit, and is never rounded to 0."""
    try:
        nearest = float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf
    if number and not nearest:
        return math.ulp(0.0) if number > 0 else -math.ulp(0.0)
    return nearest
