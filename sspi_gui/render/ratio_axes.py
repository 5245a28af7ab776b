"""What the ratio chart shows and on which logarithmic axes, whoever draws it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sspi_gui.analysis.views import RatioCurve
from sspi_gui.model.arrays import Floats
from sspi_gui.model.distribution_edits import round_above
from sspi_gui.model.numbers import short_text

REVEAL_SECONDS = 3.0
# The axis holds each curve from this many draws on, and from the second where two are compared.
_FITTED_FROM = 10
_COMPARED_FROM = 300
# It follows a curve no further than this from its end. Like the next two, this is in log2 of the ratio.
_MAX_EXCURSION = 0.7
_MIN_SPAN = 0.2
_MAX_TOP = 1000
_UNSETTLED = "unsettled"

Ticks = list[tuple[float, str]]


class Series(NamedTuple):
    """One curve of the ratio chart.

    ``curve`` has three rows: the number of draws, the ratio so far, and its margin of error.
    ``lower_bound`` says that the ratio is only a lower bound.
    ``exact`` is the exact ratio, if it is known.
    ``change`` is set on the curve from before an edit, and is its label, such as "2.53 → 1.92".
    ``is_outdated`` says that the curve only stands in until an edit's own curve comes.
    ``remark`` follows the figure in its label.
    """

    name: str
    colour: str
    curve: Floats
    lower_bound: bool = False
    exact: float | None = None
    change: str = ""
    is_outdated: bool = False
    remark: str = ""

    @property
    def label_colour(self) -> str:
        """The curve's colour, but an unsettled figure is never green."""
        return "price" if self.colour == "accepted" and _UNSETTLED in self.remark else self.colour

    @property
    def ratio(self) -> float | None:
        """The exact ratio, or else the latest sampled one, or None if there is neither."""
        return self.exact or (float(self.curve[1, -1]) if self.curve.size else None)

    def label(self, *, is_whole: bool = True) -> str:
        """The text at the curve's end. ``is_whole`` says that all of the curve is revealed."""
        if self.change:
            return self.change
        if not is_whole:
            # A half-revealed curve shows no figure: it would differ from the one above the chart.
            label = self.name
        elif self.exact:
            label = f"{self.name} = {_ratio_text(self.exact, 3)}"
        elif self.is_outdated:
            label = f"{self.name} …"
        elif self.ratio is None:
            return ""
        elif self.lower_bound:
            label = f"{self.name} ≥ {_ratio_text(self.ratio, 2)}"
        else:
            label = f"{self.name} {_ratio_text(self.ratio, 2)}"
        return f"{label}, {self.remark}" if self.remark and not self.is_outdated else label


def before_change(before: Series, after: Series) -> Series:
    """The curve from before an edit, labelled with the change."""

    def figure(series: Series, decimals: int) -> str:
        if series.is_outdated and not series.exact:
            return "…"
        if series.ratio is None:
            return "no ratio"
        prefix = "≥ " if series.lower_bound else ""
        return prefix + _ratio_text(series.ratio, decimals)

    # Between sampled figures a third decimal would be noise.
    decimals = 3 if before.exact and after.exact else 2
    return before._replace(colour="muted", change=f"{figure(before, decimals)} → {figure(after, decimals)}")


def series_of(curves: Sequence[RatioCurve]) -> list[Series]:
    """The problem's own curve in green, and the almighty adversary's in red."""
    series = []
    for (label, running, exact), colour in zip(curves, ("accepted", "blocked"), strict=False):
        exact_ratio = exact.ratio if exact else None
        remarks = []
        if running.estimate.unsettled and not exact:
            remarks.append(_UNSETTLED)
        if curves[0].running.guarantee and not running.guarantee:
            remarks.append("no guarantee")
        lower_bound = running.estimate.lower_bound
        series.append(Series(label, colour, running.curve, lower_bound, exact_ratio, remark=", ".join(remarks)))
    return series


class CurvePoints(NamedTuple):
    """A series in the chart's coordinates: log10 of the draws, log2 of the ratio.

    ``end`` is the height at which the label belongs.
    ``exact`` is the height of the exact ratio, once that shows.
    """

    x: Floats
    y: Floats
    low: Floats
    high: Floats
    label: str
    end: float
    exact: float | None


class RatioAxes:
    """The ranges and ticks of axes that fit the series: log10 of draws, log2 of the ratio.

    ``guarantee`` is the height of the guarantee's line, or None if it has none on the axis.
    Its label then belongs at the top.
    """

    def __init__(self, series: Sequence[Series], guarantee: float | None) -> None:
        finals = [each.curve[:, -1] for each in series if each.curve.size]
        self.left = math.log10(min([4, *(each.curve[0, 0] for each in series if each.curve.size)]))
        if any(each.change for each in series):
            # The first draws would hide the comparison under their noise.
            self.left = max(self.left, math.log10(min([50, *(final[0] / 10 for final in finals)])))
        self.right = math.log10(max([1_000, *(final[0] for final in finals)]))
        heights = _fitted_heights(series) or [0.0, math.log2(guarantee or 2)]
        bound = math.log2(guarantee) if guarantee else math.inf
        if bound <= max(heights) + max(max(heights) - min(heights), _MIN_SPAN) / 2:
            heights.append(bound)
        span = max(heights) - min(heights)
        padding = max(0.15 * span, (_MIN_SPAN - span) / 2)
        # The ends are rounded, so that the axis stands still while the draws add up.
        step = 2.0 ** math.floor(math.log2((span + 2 * padding) / 10))
        self.top = min(math.ceil((max(heights) + padding) / step) * step, _MAX_TOP)
        self.bottom = max(math.floor((min(heights) - padding) / step) * step, -step)
        self.guarantee = bound if bound <= self.top else None
        self.guarantee_label = f"guarantee {short_text(guarantee, 3)}" if guarantee else ""
        if guarantee and self.guarantee is None:
            self.guarantee_label += " ↑"

    @property
    def guarantee_height(self) -> float:
        """The height at which the guarantee's label belongs."""
        return self.top if self.guarantee is None else self.guarantee

    def x_ticks(self, max_count: int) -> Ticks:
        """Positions and labels at powers of 10, thinned out to ``max_count``."""
        powers = range(max(1, math.ceil(self.left)), int(self.right) + 1)
        stride = math.ceil(len(powers) / max(max_count, 1))
        return [(power, f"{10**power:,}") for power in powers[::stride]]

    def y_ticks(self, max_count: int) -> Ticks:
        """Positions and labels of about ``max_count`` round ratios. A long axis has powers of 2 or of 10."""
        max_count = max(max_count, 3)
        # A label at the very end would be cut off.
        margin = 0.045 * (self.top - self.bottom)
        low = max(self.bottom + margin, 0)
        high = self.top - margin
        if high - low > 2:
            base = 10 if high - low > 7 else 2
            height = math.log2(base)
            powers = range(math.ceil(low / height), math.floor(high / height) + 1)
            stride = math.ceil(len(powers) / max_count)
            return [(power * height, f"{base**power:g}") for power in powers[::stride]]
        step = round_above((2**high - 2**low) / (max_count + 1))
        ratios = [step * count for count in range(math.ceil(2**low / step), math.floor(2**high / step) + 1)]
        return [(math.log2(ratio), f"{ratio:g}") for ratio in ratios]

    def points(self, series: Series, revealed: float = 1.0) -> CurvePoints:
        """The series in the chart's coordinates. ``revealed`` is the fraction of the horizontal axis that shows."""
        counts, ratio, margin = series.curve
        shown = np.log10(counts) <= self.left + revealed * (self.right - self.left) + 1e-9
        counts = counts[shown]
        ratio = ratio[shown]
        margin = margin[shown]
        label = series.label(is_whole=revealed == 1)
        y = self._to_y(ratio)
        exact = math.log2(series.exact) if series.exact and revealed == 1 else None
        end = float(y[-1]) if len(y) else self.bottom
        low = self._to_y(ratio - margin)
        high = self._to_y(ratio + margin)
        return CurvePoints(np.log10(counts), y, low, high, label, end if exact is None else exact, exact)

    def _to_y(self, ratios: Floats) -> Floats:
        """The ratios on the vertical axis. They may leave it, by its length at most, so the painter must clip."""
        span = self.top - self.bottom
        heights: Floats = np.clip(np.log2(np.maximum(ratios, 1)), self.bottom - span, self.top + span)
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


def _fitted_heights(all_series: Sequence[Series]) -> list[float]:
    """The heights that the axis must hold: exact ratios, and each curve but for its wild beginning."""
    first = _COMPARED_FROM if any(each.change for each in all_series) else _FITTED_FROM
    heights = []
    for series in all_series:
        if series.exact:
            heights.append(math.log2(series.exact))
        if series.curve.size:
            y = np.log2(np.maximum(series.curve[1], 1))
            fitted = np.clip(y[series.curve[0] >= first], y[-1] - _MAX_EXCURSION, y[-1] + _MAX_EXCURSION)
            heights += [float(fitted.min(initial=y[-1])), float(fitted.max(initial=y[-1]))]
    return heights


def _ratio_text(ratio: float, decimals: int) -> str:
    return f"{ratio:,.{decimals}f}" if ratio < 1e6 else f"{ratio:.3g}"
