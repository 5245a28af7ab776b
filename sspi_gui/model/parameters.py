"""What a parameter's name and use suggest: its first value, and the stops of its slider."""

import re
from collections.abc import Mapping
from fractions import Fraction
from functools import reduce

from sspi_gui.model.distribution_edits import round_above
from sspi_gui.model.edits import Edit
from sspi_gui.model.errors import InputError
from sspi_gui.model.expansion import values_for
from sspi_gui.model.expression import NAME, UnknownNameError, rational
from sspi_gui.model.family_edits import add_parameter
from sspi_gui.model.formula import Rational
from sspi_gui.model.formula_text import EPSILON, number_text, superscript
from sspi_gui.model.numbers import as_float, as_fraction
from sspi_gui.model.rule_updates import with_updated_rules
from sspi_gui.model.scenario import Scenario

_SMALL_NAMES = (EPSILON, "epsilon", "delta", "δ")
_COUNT_NAMES = ("n", "m", "k")
_PROBABILITY_NAMES = ("p", "q")
_MAX_NEW_PARAMETERS = 6
_MAX_STOPS = 128
_LINEAR_STEPS = 100
_DECADES = 9


def starting_value(name: str) -> str:
    """A value to begin with, for a new parameter of this name."""
    if name in _SMALL_NAMES:
        return "0.01"
    if name in _PROBABILITY_NAMES:
        return "0.5"
    return "4" if name in _COUNT_NAMES else "2"


def suggested_name(scenario: Scenario) -> str:
    """A usual name that no parameter has yet, or else nothing."""
    used = dict(scenario.parameters)
    return next((name for name in ("n", EPSILON, "m", "p", "q") if name not in used), "")


def with_parameters(scenario: Scenario, parameters: Mapping[str, str]) -> Scenario:
    """Adds several parameters."""
    return reduce(lambda each, name: add_parameter(each, name, parameters[name]), parameters, scenario)


def missing_parameters(scenario: Scenario, edit: Edit) -> dict[str, str]:
    """The parameters that an edit uses and the scenario lacks, with their starting values."""
    missing: dict[str, str] = {}
    while len(missing) < _MAX_NEW_PARAMETERS:
        try:
            grown = with_parameters(scenario, missing)
        except InputError:
            # The last name cannot be a parameter: another rule has it as an index, say.
            return {}
        try:
            with_updated_rules(edit(grown))
            break
        except UnknownNameError as error:
            if error.name in missing:
                break
            missing[error.name] = starting_value(error.name)
        except InputError:
            break
    return missing


def slider_stops(scenario: Scenario, name: str) -> list[Rational]:
    """The values of a parameter's slider in ascending order. The present value is among them.

    A count goes in whole steps, a small number by 1, 2, 5 in each decade, and any other in even steps.
    """
    value = values_for(scenario)[name]
    stops: list[Rational]
    if isinstance(value, int) and _is_count(scenario, name):
        top = max(16, 2 ** abs(value).bit_length())
        stops = [1, *range(top, 0, -max(1, top // _MAX_STOPS))]
    elif name in _SMALL_NAMES or 0 < value < Fraction(1, _LINEAR_STEPS):
        stops = [1, *(Fraction(digit, 10**decade) for decade in range(1, _DECADES + 1) for digit in (1, 2, 5))]
    else:
        size = min(abs(as_float(value)), 1e100)
        end = 1 if size < 1 or (size == 1 and name in _PROBABILITY_NAMES) else as_fraction(round_above(1.5 * size))
        first = -_LINEAR_STEPS if value < 0 else 0
        stops = [Fraction(step, _LINEAR_STEPS) * end for step in range(first, _LINEAR_STEPS + 1)]
    return sorted({*stops, value})


def value_label(text: str) -> str:
    """A parameter's value as it is shown, in a form that reads back.

    >>> value_label("1e-7"), value_label("0.00002"), value_label("1/3")
    ('10⁻⁷', '2·10⁻⁵', '1/3')
    """
    small = re.fullmatch(r"0\.(000+)([1-9])", number_text(rational(text, {})))
    if not small:
        return text
    power = "10" + superscript(-len(small[1]) - 1)
    return power if small[2] == "1" else f"{small[2]}·{power}"


def _is_count(scenario: Scenario, name: str) -> bool:
    return name in _COUNT_NAMES or any(name in re.findall(NAME, rule.repeat or "") for rule in scenario.rules)
