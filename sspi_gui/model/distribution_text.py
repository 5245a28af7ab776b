"""Reads a distribution from text. The text is parsed, never evaluated."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from functools import lru_cache

from sspi_gui.model.distributions import DISTRIBUTIONS
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.distributions.constant import Constant
from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.expression import FUNCTIONS, Quantity, rational
from sspi_gui.model.formula import Rational
from sspi_gui.model.formula_text import number_text
from sspi_gui.model.numbers import as_float

_DECIMAL = r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?"
_NUMBER = re.compile(rf"({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?", re.IGNORECASE)
_SAFE_LENGTH = 11
_NAME = re.compile(r"[^\W\d][\w -]*")


def parse_number(text: str) -> float:
    """Reads ``0.25``, ``1e-3`` or ``1/4``."""
    text = text.strip()
    if not text:
        raise InputError("A number is missing.")
    found = _NUMBER.fullmatch(text.replace("−", "-"))
    if not found:
        raise InputError(f"{quoted(text)} is not a number.")
    divisor = float(found[2] or 1)
    if divisor == 0:
        raise InputError(f"{quoted(text)} divides by zero.")
    return float(found[1]) / divisor


def is_plain_number(text: str) -> bool:
    """Whether the text is a number such as ``0.25``, ``1e-3`` or ``1/4``, and so no expression."""
    return bool(_NUMBER.fullmatch(text.strip().replace("−", "-")))


def holds_expression(text: str) -> bool:
    """Whether a distribution's text has a number that is not plain. Raises InputError if it names no distribution."""
    _, _, is_plain = _split(text, True)
    return not is_plain


def parse_distribution(text: str, values: Mapping[str, Rational] | None = None) -> Distribution:
    """Reads a distribution, or raises InputError with the reason.

    With ``values``, the parameters and indices by name, its numbers may be expressions.

    >>> str(parse_distribution("Uniform( 0, 1/4 )"))
    'uniform(0, 0.25)'
    >>> from fractions import Fraction
    >>> parse_distribution("pair(1 + i*eps, 0)", {"i": 2, "eps": Fraction(1, 10)}).label
    'pair(1 + 2ε, 0)'
    """
    kind, arguments, is_plain = _split(text, values is not None)
    if is_plain or values is None:
        return _plain_distribution(kind, arguments)
    quantities = tuple(Quantity.of(argument, values) for argument in arguments)
    return kind(tuple(as_float(quantity.value) for quantity in quantities), quantities, text.strip())


@lru_cache(maxsize=256)
def _split(text: str, allows_expressions: bool) -> tuple[type[Distribution], tuple[str, ...], bool]:
    """The kind, the text of each number, and whether all are plain."""
    text = text.strip()
    if not text:
        raise InputError("Write a number or a distribution, such as uniform(0, 1).")
    name = _NAME.match(text)
    if not name or (allows_expressions and not _is_meant_as_kind(name[0].strip(), text[name.end() :])):
        return Constant, (text,), is_plain_number(text)
    kind = name[0].strip().lower()
    rest = text[name.end() :]
    if kind not in DISTRIBUTIONS:
        raise InputError(unknown("distribution", name[0].strip(), DISTRIBUTIONS))
    distribution = DISTRIBUTIONS[kind]
    if not rest.startswith("("):
        parameters = ", ".join(distribution.parameter_names) or "…"
        raise InputError(f"{kind} needs its numbers in brackets: {kind}({parameters}).")
    if not rest.endswith(")"):
        raise InputError(f"{kind}(…) must end with its closing bracket.")
    arguments = tuple(distribution.split_arguments(rest[1:-1]))
    return distribution, arguments, all(map(is_plain_number, arguments))


def _is_meant_as_kind(words: str, rest: str) -> bool:
    """Whether the first words of a text name a distribution, perhaps misspelt, and do not begin an expression."""
    first = re.split("[ -]", words.lower())[0]
    if first in DISTRIBUTIONS:
        return True
    if rest.startswith("("):
        return (first == words.lower() and first not in FUNCTIONS) or bool(_near_kinds(words))
    return not rest and bool(_near_kinds(words))


def _near_kinds(words: str) -> list[str]:
    return get_close_matches(words.lower()[:100], DISTRIBUTIONS, cutoff=0.8)


@lru_cache(maxsize=256)
def _plain_distribution(kind: type[Distribution], arguments: tuple[str, ...]) -> Distribution:
    """A distribution of plain numbers. It keeps their text only if a float would change one of them."""
    numbers = tuple(map(parse_number, arguments))
    distribution = kind(numbers)
    # A decimal this short survives being a float.
    if all(len(text) <= _SAFE_LENGTH and "/" not in text for text in arguments):
        return distribution
    try:
        exact = [rational(text, {}) if number else 0 for text, number in zip(arguments, numbers, strict=True)]
        if exact == distribution.exact_parameters():
            return distribution
        return kind(tuple(map(as_float, exact)), tuple(Quantity(value, number_text(value), ()) for value in exact))
    except InputError:
        # Format 1 allows whatever is valid as floats: a thousand digits, or a probability of 1 + 10⁻²⁰.
        return distribution
