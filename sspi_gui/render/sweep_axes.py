"""The axes of the sweep chart."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from sspi_gui.model.distribution_edits import round_above

# Ratios that span a larger factor get a logarithmic axis.
_MAX_LINEAR_SPAN = 20
# So do values whose gaps differ by a larger factor, if that spreads them more evenly.
_MAX_LINEAR_GAP_RATIO = 3


class ValueAxis:
    """The horizontal axis. It is logarithmic for values such as 1, 2, 4, 8, 16."""

    def __init__(self, values: Sequence[Fraction]) -> None:
        rising = sorted(set(values))
        self._first = rising[0]
        self._last = rising[-1]
        self.is_logarithmic = False
        if len(rising) > 2 and self._first > 0:
            unevenness = _gap_ratio(rising)
            logarithms = [Fraction(_log(value)) for value in rising]
            if unevenness > _MAX_LINEAR_GAP_RATIO and len(set(logarithms)) == len(rising):
                self.is_logarithmic = _gap_ratio(logarithms) < unevenness

    def covers(self, value: Fraction) -> bool:
        """Whether the value lies on the axis."""
        return self._first <= value <= self._last

    def position(self, value: Fraction) -> float:
        """From 0 at the first value to 1 at the last."""
        if self._first == self._last:
            return 0.5
        if self.is_logarithmic:
            return (_log(value) - _log(self._first)) / (_log(self._last) - _log(self._first))
        return float((value - self._first) / (self._last - self._first))


class RatioAxis:
    """The vertical axis, which holds all the given ratios."""

    def __init__(self, ratios: Sequence[float]) -> None:
        self._low = max(min(ratios, default=1.0), 1.0)
        self._high = max([*ratios, self._low] if ratios else [2.0])
        # A flat curve must look flat, so the axis never magnifies rounding or noise.
        if self._high < 1.2 * self._low:
            self._low = max(1.0, self._low / 1.1)
            self._high = max(self._high * 1.1, 1.2)
        self.is_logarithmic = self._high > _MAX_LINEAR_SPAN * self._low
        if not self.is_logarithmic and self._high - self._low > 2:
            self._low = math.floor(self._low + 1e-3)

    def covers(self, ratio: float) -> bool:
        """Whether the axis reaches up to the ratio."""
        return ratio <= self._high

    def position(self, ratio: float) -> float:
        """From 0 at the bottom to 1 at the top. A ratio beyond the axis is put at its end."""
        ratio = min(max(ratio, self._low), self._high)
        if self.is_logarithmic:
            return math.log(ratio / self._low) / math.log(self._high / self._low)
        return (ratio - self._low) / (self._high - self._low)

    def ticks(self, max_count: int) -> list[float]:
        """Round ratios, at most about so many."""
        max_count = max(max_count, 3)
        if self.is_logarithmic:
            base = 2 if self._high < 2_000 else 10
            powers = range(math.ceil(math.log(self._low, base)), math.floor(math.log(self._high, base) + 1e-9) + 1)
            return [float(base) ** power for power in powers[:: math.ceil(len(powers) / max_count) or 1]]
        step = round_above((self._high - self._low) / max_count)
        multiples = range(math.ceil(self._low / step - 1e-3), math.floor(self._high / step + 1e-3) + 1)
        return [multiple * step for multiple in multiples]


def _log(value: Fraction) -> float:
    """Works beyond the range of floats."""
    return math.log(value.numerator) - math.log(value.denominator)


def _gap_ratio(rising: Sequence[Fraction]) -> Fraction:
    gaps = [after - before for before, after in pairwise(rising)]
    return max(gaps) / min(gaps)
