"""What the ratio chart shows and on which logarithmic axes, whoever draws it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sspi_gui.analysis.views import RatioCurve
from sspi_gui.model.arrays import Floats
from sspi_gui.model.numbers import short_text

REVEAL_SECONDS = 3.0

Ticks = list[tuple[float, str]]


class Series(NamedTuple):
    """One curve of the ratio chart.

    ``curve`` has three rows: the number of draws, the ratio so far, and its margin of error.
    ``lower_bound`` says that the ratio is only a lower bound.
    ``exact`` is the exact ratio, if it is known.
    """

    name: str
    colour: str
    curve: Floats
    lower_bound: bool = False
    exact: float | None = None


def series_of(curves: Sequence[RatioCurve]) -> list[Series]:
    """The problem's own curve in green, and the almighty adversary's in red."""
    series = []
    for (label, running, exact), colour in zip(curves, ("accepted", "blocked"), strict=False):
        exact_ratio = exact.ratio if exact else None
        series.append(Series(label, colour, running.curve, running.estimate.lower_bound, exact_ratio))
    return series


class CurvePoints(NamedTuple):
    """A series in the chart's coordinates: log10 of the draws, log2 of the ratio."""

    x: Floats
    y: Floats
    low: Floats
    high: Floats
    label: str


class RatioAxes:
    """The ranges and ticks of axes that fit the series and the guarantee: log10 of draws, log2 of the ratio."""

    def __init__(self, series: Sequence[Series], guarantee: float | None) -> None:
        finals = [each.curve[:, -1] for each in series if each.curve.size]
        self.left = math.log10(min([4, *(each.curve[0, 0] for each in series if each.curve.size)]))
        self.right = math.log10(max([1_000, *(final[0] for final in finals)]))
        self.guarantee = math.log2(guarantee) if guarantee else None
        self.guarantee_label = f"guarantee {short_text(guarantee, 3)}" if guarantee else ""
        self.top = math.log2(max([guarantee or 2, *(1.3 * final[1] for final in finals)])) * 1.1
        self.bottom = -0.06 * self.top

    def x_ticks(self, max_count: int) -> Ticks:
        """Positions and labels at powers of 10, thinned out to ``max_count``."""
        powers = range(1, int(self.right) + 1)
        stride = math.ceil(len(powers) / max(max_count, 1))
        return [(power, f"{10**power:,}") for power in powers[::stride]]

    def y_ticks(self, max_count: int) -> Ticks:
        """Positions and labels at powers of 2, thinned out to ``max_count``. A short axis has 1, 1.5 and 2."""
        if self.top < 1.6:
            return [(math.log2(ratio), f"{ratio:g}") for ratio in (1, 1.5, 2)]
        powers = range(int(self.top / 1.06) + 1)
        stride = math.ceil(len(powers) / max(max_count, 2))
        return [(power, f"{2**power:g}") for power in powers[::stride]]

    def points(self, series: Series, revealed: float = 1.0) -> CurvePoints:
        """The series in the chart's coordinates. ``revealed`` is the fraction of the horizontal axis that shows."""
        counts, ratio, margin = series.curve
        shown = np.log10(counts) <= self.left + revealed * (self.right - self.left) + 1e-9
        counts = counts[shown]
        ratio = ratio[shown]
        margin = margin[shown]
        if revealed != 1:
            # A half-revealed curve shows no figure: it would differ from the one above the chart.
            label = series.name
        elif len(ratio) == 0:
            label = ""
        elif series.exact:
            label = f"{series.name} = {series.exact:,.3f}"
        elif series.lower_bound:
            label = f"{series.name} ≥ {ratio[-1]:,.2f}"
        else:
            label = f"{series.name} {ratio[-1]:,.2f}"
        low = self._to_y(ratio - margin)
        high = self._to_y(ratio + margin)
        return CurvePoints(np.log10(counts), self._to_y(ratio), low, high, label)

    def _to_y(self, ratios: Floats) -> Floats:
        """The ratios on the vertical axis, clamped between ratio 1 and the top."""
        heights: Floats = np.minimum(np.log2(np.maximum(ratios, 1)), self.top)
        return heights

    def spread(self, heights: Sequence[float], gap: float) -> list[float]:
        """Heights for labels, as near to the given ones as they can be while ``gap`` apart."""
        rising = sorted(range(len(heights)), key=heights.__getitem__)
        placed = list(heights)
        floor = self.bottom + gap / 2
        for index in rising:
            placed[index] = max(heights[index] - gap / 4, floor)
            floor = placed[index] + gap
        ceiling = self.top - gap / 3
        for index in reversed(rising):
            placed[index] = min(placed[index] + gap / 4, ceiling)
            ceiling = placed[index] - gap
        return placed
