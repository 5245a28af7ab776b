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
    name: str
    colour: str
    curve: Floats
    lower_bound: bool = False
    exact: float | None = None


def series_of(curves: Sequence[RatioCurve]) -> list[Series]:
    """The problem's own curve in green, and the almighty adversary's in red."""
    return [
        Series(label, colour, running.curve, running.estimate.lower_bound, exact.ratio if exact else None)
        for (label, running, exact), colour in zip(curves, ("accepted", "blocked"), strict=False)
    ]


class CurvePoints(NamedTuple):
    """A series in the chart's coordinates: log10 of the draws, log2 of the ratio."""

    x: Floats
    y: Floats
    low: Floats
    high: Floats
    label: str


class RatioAxes:
    def __init__(self, series: Sequence[Series], guarantee: float | None) -> None:
        finals = [each.curve[:, -1] for each in series if each.curve.size]
        self.left = math.log10(min([4, *(each.curve[0, 0] for each in series if each.curve.size)]))
        self.right = math.log10(max([1_000, *(final[0] for final in finals)]))
        self.guarantee = math.log2(guarantee) if guarantee else None
        self.guarantee_label = f"guarantee {short_text(guarantee, 3)}" if guarantee else ""
        self.top = math.log2(max([guarantee or 2, *(1.3 * final[1] for final in finals)])) * 1.1
        self.bottom = -0.06 * self.top

    def x_ticks(self, most: int) -> Ticks:
        powers = range(1, int(self.right) + 1)
        return [(power, f"{10**power:,}") for power in powers[:: math.ceil(len(powers) / max(most, 1))]]

    def y_ticks(self, most: int) -> Ticks:
        if self.top < 1.6:
            return [(math.log2(ratio), f"{ratio:g}") for ratio in (1, 1.5, 2)]
        powers = range(int(self.top / 1.06) + 1)
        return [(power, f"{2**power:g}") for power in powers[:: math.ceil(len(powers) / max(most, 2))]]

    def points(self, series: Series, revealed: float = 1.0) -> CurvePoints:
        """``revealed`` is the share of the horizontal axis that shows."""
        counts, ratio, margin = series.curve
        shown = np.log10(counts) <= self.left + revealed * (self.right - self.left) + 1e-9
        counts = counts[shown]
        ratio = ratio[shown]
        margin = margin[shown]
        label = f"{series.name} {'≥ ' if series.lower_bound else ''}{ratio[-1]:,.2f}" if len(ratio) else ""
        # A half-revealed curve shows no figure: it would differ from the one above the chart.
        label = label if revealed == 1 else series.name
        if label and series.exact and revealed == 1:
            label = f"{series.name} = {series.exact:,.3f}"
        y, low, high = (
            np.minimum(np.log2(np.maximum(each, 1)), self.top) for each in (ratio, ratio - margin, ratio + margin)
        )
        return CurvePoints(np.log10(counts), y, low, high, label)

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
