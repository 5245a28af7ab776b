"""Reads a distribution from text. The text is parsed, never evaluated."""

import re
from functools import lru_cache

from sspi_gui.model.distributions import DISTRIBUTIONS
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.distributions.constant import Constant
from sspi_gui.model.errors import InputError, quoted, unknown

_DECIMAL = r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?"
_NUMBER = re.compile(rf"({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?", re.IGNORECASE)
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


@lru_cache(maxsize=256)
def parse_distribution(text: str) -> Distribution:
    """Reads a distribution, or raises InputError with the reason.

    >>> str(parse_distribution("Uniform( 0, 1/4 )"))
    'uniform(0, 0.25)'
    """
    text = text.strip()
    if not text:
        raise InputError("Write a number or a distribution, such as uniform(0, 1).")
    name = _NAME.match(text)
    if not name:
        return Constant((parse_number(text),))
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
    arguments = distribution.split_arguments(rest[1:-1])
    return distribution(tuple(map(parse_number, arguments)))
