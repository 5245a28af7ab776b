"""Exact numbers as text: as an expression that reads back, as a label, and as TeX."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from sspi_gui.model.formula import Exact, Formula, Polynomial, Rational

# The parameter in which labels are symbolic.
EPSILON = "eps"

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")

# What fits to the right of an equals sign, in one column of a two-column article.
_DIGITS_IN_A_TEX_LINE = 28

# Writes a term from its coefficient, which is positive, its power and the parameter's name.
_TermWriter = Callable[[Fraction, int, str], str]


def fraction_text(number: Rational) -> str:
    """A fraction as ``3/4``, or as ``3``. Unlike ``str``, it has no limit on the digits."""
    numerator = f"{Decimal(number.numerator):f}"
    return numerator if number.denominator == 1 else f"{numerator}/{Decimal(number.denominator):f}"


def number_text(number: Rational) -> str:
    """A fraction as a decimal if that is exact, and else as a quotient.

    >>> number_text(1 + Fraction(1, 10**17)), number_text(Fraction(1, 1001))
    ('1.00000000000000001', '1/1001')
    """
    places = number.denominator.bit_length()
    scaled = number * 10**places
    if scaled.denominator != 1:
        return fraction_text(number)
    return f"{Decimal(f'{fraction_text(scaled)}e-{places}'):f}".rstrip("0").rstrip(".")


def expression_text(number: Exact, name: str = EPSILON) -> str:
    """An expression that reads back as the same number.

    >>> from sspi_gui.model.formula import VARIABLE
    >>> expression_text(1 - VARIABLE / 2 + 3 / VARIABLE)
    '3/eps + 1 - eps/2'
    """
    return _written(number, name, _expression_term, "({})/({})")


def label_text(number: Exact, name: str = EPSILON) -> str:
    """The number as it is drawn.

    >>> from sspi_gui.model.formula import VARIABLE
    >>> label_text(1 - 2 * VARIABLE**2), label_text(1 / VARIABLE)
    ('1 − 2ε²', '1/ε')
    """
    text = _written(number, parameter_label(name), _label_term, "({})/({})").replace("-", "−")
    # A numerator of one term needs no brackets.
    return re.sub(r"^\(([^ /]+)\)/", r"\1/", text)


def tex_text(number: Exact, name: str = EPSILON) -> str:
    """The number in TeX's math mode."""
    if name == EPSILON:
        name = r"\varepsilon"
    elif len(name) > 1:
        name = rf"\mathit{{{name}}}".replace("_", r"\_")
    return _written(number, name, _tex_term, r"\frac{{{}}}{{{}}}")


def tex_lines(number: Exact, name: str = EPSILON) -> list[str]:
    """The same, with a long sum broken between its terms. A quotient of sums stays whole."""
    text = tex_text(number, name)
    if not isinstance(number, Formula) or number.terms is None:
        return [text]
    lines: list[str] = []
    used = 0
    for term, (coefficient, _) in zip(re.split(" (?=[+-] )", text), number.terms, strict=True):
        # The sign and the parameter take about as much room as five digits.
        width = 5 + max(map(len, fraction_text(abs(Fraction(coefficient))).split("/")))
        if lines and used + width <= _DIGITS_IN_A_TEX_LINE:
            lines[-1] += f" {term}"
            used += width
        else:
            lines.append(term)
            used = width
    return lines


def parameter_label(name: str) -> str:
    """A parameter's name as it is drawn."""
    return "ε" if name == EPSILON else name


def superscript(number: int) -> str:
    """A whole number as an exponent."""
    return str(number).translate(SUPERSCRIPTS)


def with_subscripts(name: str) -> str:
    """A copy's id as it is drawn.

    >>> with_subscripts("b1-x12"), with_subscripts("v_1_2"), with_subscripts("7")
    ('b₁-x₁₂', 'v₁,₂', '7')
    """

    def lowered(found: re.Match[str]) -> str:
        return found[1].replace("_", ",").translate(SUBSCRIPTS)

    return re.sub(r"(?<=[^\W\d_])_?([0-9]+(?:[_,][0-9]+)*)", lowered, name)


def _written(number: Exact, name: str, write_term: _TermWriter, quotient_pattern: str) -> str:
    if not isinstance(number, Formula):
        return _sum_text([(number, 0)], name, write_term)
    if (terms := number.terms) is not None:
        return _sum_text(terms, name, write_term)
    parts = (_sum_text(_terms_of(each), name, write_term) for each in (number.numerator, number.denominator))
    return quotient_pattern.format(*parts)


def _terms_of(polynomial: Polynomial) -> list[tuple[Rational, int]]:
    return [(coefficient, power) for power, coefficient in enumerate(polynomial) if coefficient]


def _sum_text(terms: list[tuple[Rational, int]], name: str, write_term: _TermWriter) -> str:
    text = ""
    for coefficient, power in terms:
        if text:
            text += " - " if coefficient < 0 else " + "
        elif coefficient < 0:
            text = "-"
        text += write_term(abs(Fraction(coefficient)), power, name)
    return text


def _factors(coefficient: Fraction, power: int, powered_name: str) -> tuple[list[str], list[str]]:
    """What stands above the fraction's line, and what stands below it."""
    above = [] if coefficient.numerator == 1 and power > 0 else [fraction_text(coefficient.numerator)]
    below = [] if coefficient.denominator == 1 else [fraction_text(coefficient.denominator)]
    if power:
        (above if power > 0 else below).append(powered_name)
    return above, below


def _on_one_line(above: list[str], below: list[str], times: str) -> str:
    text = times.join(above)
    if len(below) > 1:
        return f"{text}/({times.join(below)})"
    return "/".join([text, *below])


def _expression_term(coefficient: Fraction, power: int, name: str) -> str:
    powered = name if abs(power) == 1 else f"{name}^{abs(power)}"
    return _on_one_line(*_factors(coefficient, power, powered), times="*")


def _label_term(coefficient: Fraction, power: int, name: str) -> str:
    powered = name if abs(power) == 1 else name + superscript(abs(power))
    return _on_one_line(*_factors(coefficient, power, powered), times="")


def _tex_term(coefficient: Fraction, power: int, name: str) -> str:
    powered = name if abs(power) == 1 else f"{name}^{{{abs(power)}}}"
    above, below = (" ".join(factors) for factors in _factors(coefficient, power, powered))
    return rf"\frac{{{above}}}{{{below}}}" if below else above
