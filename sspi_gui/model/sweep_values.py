"""What a sweep varies: a parameter or an option, and the values that it takes."""

import math
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from sspi_gui.model.edits import set_options
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.expansion import values_for
from sspi_gui.model.expression import UnknownNameError, canonical_name, rational, split_at_commas
from sspi_gui.model.family_edits import set_parameters
from sspi_gui.model.formula_text import number_text, parameter_label, superscript
from sspi_gui.model.numbers import as_float
from sspi_gui.model.scenario import Scenario

MAX_VALUES = 200

Values = tuple[Fraction, ...]

_RANGE = re.compile(r"(.+?)(?:\.\.+|…)(.+?)(?:\bby\b(.+))?", re.DOTALL)
_BESIDE = re.compile(r"\bbeside\b")
_TOO_MANY = f"A sweep has at most {MAX_VALUES} values."


def parse_sweep(text: str) -> tuple[str, Values]:
    """The name and the values in a text such as ``n=2,4,8``. Policies after the word ``beside`` are ignored."""
    name, sign, values = text.partition("=")
    if not (name.strip() and sign):
        raise InputError(f"{quoted(text)} is not a name with its values, such as n=2,4,8 or n=1..6.")
    return name.strip(), parse_values(_BESIDE.split(values)[0])


def policies_beside(text: str) -> tuple[str, ...]:
    """The further policies that a sweep's text names.

    >>> policies_beside("n=1..6 beside partition, first-come")
    ('partition', 'first-come')
    """
    _, *names = _BESIDE.split(text.partition("=")[2], maxsplit=1)
    return tuple(name.strip() for name in names[0].split(",")) if names else ()


def sweep_text(name: str, values: Iterable[Fraction], beside: Sequence[str] = ()) -> str:
    """A sweep as a stop holds it."""
    text = f"{name}={values_text(values)}"
    return f"{text} beside {', '.join(beside)}" if beside else text


def parse_values(text: str) -> Values:
    """The numbers and the ranges between the commas. Raises InputError with the cause.

    >>> values_text(parse_values("1..3, 2^3, 0..1/2 by 1/4, 1e-7"))
    '1, 2, 3, 8, 0, 0.25, 0.5, 1e-7'
    """
    if not text.strip():
        raise InputError("A sweep needs values, such as 2, 4, 8 or 1..6.")
    values: list[Fraction] = []
    for part in split_at_commas(text):
        found = _RANGE.fullmatch(part)
        values += _range(found) if found else [_number(part)]
        if len(values) > MAX_VALUES:
            raise InputError(_TOO_MANY)
    return tuple(values)


def value_text(value: Fraction) -> str:
    """A value as text that reads back exactly."""
    text = number_text(value)
    if small := re.fullmatch(r"(-?)0\.(0{3,})(\d)(\d*)", text):
        sign, zeros, first, rest = small.groups()
        return f"{sign}{first}{'.' if rest else ''}{rest}e-{len(zeros) + 1}"
    return text


def values_text(values: Iterable[Fraction]) -> str:
    """The values as ``parse_values`` reads them."""
    return ", ".join(map(value_text, values))


def value_label(value: Fraction) -> str:
    """A value as it is drawn.

    >>> value_label(Fraction(1, 10**7)), value_label(Fraction(-1, 3))
    ('10⁻⁷', '−1/3')
    """
    text = value_text(value)
    if text.startswith("1e-"):
        return "10" + superscript(int(text[2:]))
    if len(text) > 8 and 1e-300 < abs(value) < 1e300:
        text = f"{as_float(value):.4g}"
    return text.replace("-", "−")


def point_label(name: str, value: Fraction) -> str:
    """A point's name in a message, such as ``n = 8``."""
    return f"{parameter_label(name)} = {value_label(value)}"


def is_parameter(scenario: Scenario, name: str) -> bool:
    """Whether the name is a parameter's. If an option has the same name, the parameter is meant."""
    return canonical_name(name) in dict(scenario.parameters)


def with_value(scenario: Scenario, name: str, value: Fraction) -> Scenario:
    """The scenario at one point of a sweep."""
    change = set_parameters if is_parameter(scenario, name) else set_options
    return change(scenario, {name: value_text(value)})


def present_value(scenario: Scenario, name: str) -> Fraction | None:
    """The value that the scenario gives a parameter or an option. None for an option at its default."""
    parameters = values_for(scenario)
    if is_parameter(scenario, name):
        return Fraction(parameters[canonical_name(name)])
    text = dict(scenario.options).get(name)
    return None if text is None else Fraction(rational(text, parameters))


def _number(text: str) -> Fraction:
    if not text.strip():
        raise InputError("A value is missing beside a comma.")
    try:
        return Fraction(rational(text, {}))
    except UnknownNameError:
        raise InputError(f"{quoted(text.strip())} is not a number, or a range such as 1..6.") from None


def _range(found: re.Match[str]) -> list[Fraction]:
    first = _number(found[1])
    last = _number(found[2])
    step = _number(found[3] or "1")
    name = quoted(found[0].strip())
    if not found[3] and (last - first).denominator != 1:
        raise InputError(f"The range {name} needs a step, as in 0..1 by 0.1.")
    if step <= 0 or last < first:
        raise InputError(f"The range {name} must rise, by a step above 0.")
    count = math.floor((last - first) / step) + 1
    if count > MAX_VALUES:
        raise InputError(_TOO_MANY)
    return [first + step * index for index in range(count)]
