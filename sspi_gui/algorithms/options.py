"""A policy's options: its class attributes that are numbers."""

import inspect
import math
from collections.abc import Mapping
from numbers import Real
from typing import NamedTuple

from sspi_gui.algorithms.policy import Policy
from sspi_gui.model.distribution_edits import round_above
from sspi_gui.model.errors import InputError, quoted, unknown

MAX_SAMPLE_COUNT = 1_000


class Option(NamedTuple):
    """One option of a policy. ``is_whole`` says that it takes whole numbers only."""

    name: str
    default: float
    is_whole: bool
    low: float = -math.inf
    high: float = math.inf

    def slider_range(self, value: float) -> tuple[float, float]:
        """The ends of a slider that has both the default and the present value well inside."""
        top = round_above(max(2 * abs(self.default), 1.5 * abs(value), 5 if self.is_whole else 0))
        if self.name == "sample_count":
            return 1, min(max(top, 10), MAX_SAMPLE_COUNT)
        return max(self.low, -top if min(self.default, value) < 0 else 0), min(self.high, top)


def options_of(definition: type[Policy]) -> tuple[Option, ...]:
    """A policy's options, in the order in which its classes define them."""
    attributes: dict[str, object] = {}
    annotations: dict[str, object] = {"sample_count": int}
    for base in reversed(definition.__mro__):
        attributes |= vars(base)
        annotations |= inspect.get_annotations(base)
    return tuple(
        Option(
            name,
            value if isinstance(value, int) else float(value),
            annotations.get(name) in (int, "int"),
            *definition.option_ranges.get(name, ()),
        )
        for name, value in attributes.items()
        if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
        if not name.startswith("_") and name not in vars(Policy)
    )


def checked_options(definition: type[Policy], given: Mapping[str, float], title: str) -> dict[str, float]:
    """The given values as the policy should get them. Raises InputError for one that it cannot take."""
    options = {option.name: option for option in options_of(definition)}
    values: dict[str, float] = {}
    for name, value in given.items():
        if name not in options:
            raise InputError(unknown("option", name, options) + ("" if options else f" {title} has no options."))
        is_whole = float(value).is_integer()
        if options[name].is_whole and not is_whole:
            raise InputError(f"The option {quoted(name)} takes a whole number, not {value:g}.")
        _, _, _, low, high = options[name]
        if not low <= value <= high:
            allowed = f"at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
            raise InputError(f"The option {quoted(name)} must be {allowed}, not {value:g}.")
        values[name] = int(value) if is_whole and isinstance(options[name].default, int) else value
    count = values.get("sample_count", getattr(definition, "sample_count", 1))
    if count not in range(1, MAX_SAMPLE_COUNT + 1):
        raise InputError(f"The option “sample_count” must be a whole number from 1 to {MAX_SAMPLE_COUNT:,}.")
    return values
