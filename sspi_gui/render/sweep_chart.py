"""The ratio against a parameter or an option, laid out for the window, a talk or an export."""

import math
from fractions import Fraction
from itertools import cycle, groupby

from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.sweep.plan import SweepChart, SweepCurve, SweepPoint
from sspi_gui.model.formula_text import parameter_label
from sspi_gui.model.numbers import short_text
from sspi_gui.model.sweep_values import point_label, value_label
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle
from sspi_gui.render.sweep_axes import RatioAxis, ValueAxis

_COLOURS = ("accepted", "sample", "watched", "prophet", "blocked", "price", "muted")
# With more curves, only the first has its guarantee drawn.
_MAX_GUARANTEES = 3
# As a multiple of the largest ratio.
_MAX_LONE_GUARANTEE = 3
_EXACT = "exact"
_SAMPLED = "sampled"
_LOWER_BOUND = "lower bound"
_UNSETTLED = "unsettled"
_NO_RATIO = "no ratio"
_WARNING_COLOURS = {_UNSETTLED: "price", _NO_RATIO: "blocked"}


class SweepPicture:
    """A sweep's chart in a box. ``size`` is the size of its text.

    The margin on the right holds the labels of the guarantee and of each curve, and below them the legend.
    """

    def __init__(self, chart: SweepChart, box: Box, size: float) -> None:
        self._chart = chart
        self._box = box
        self._size = size
        self._small = TextStyle(size, "muted")
        self._points = [point for curve in chart.curves for point in curve.points]
        self._values = sorted({point.value for point in self._points})
        self._guaranteed = guaranteed_curves(chart)
        ratios: list[float] = []
        for estimate in filter(None, map(point_estimate, self._points)):
            ratios += visible_interval(estimate)
        # A guarantee at a single value is not worth flattening the curves for.
        ceiling = _MAX_LONE_GUARANTEE * max(ratios, default=math.inf)
        for curve, _ in self._guaranteed:
            ratios += [
                level for level in guarantees_of(curve).values() if level <= ceiling or not _has_lone_guarantee(curve)
            ]
        self._x_axis = ValueAxis(self._values)
        if chart.present is not None and chart.present_ratio and self._x_axis.covers(chart.present):
            ratios.append(chart.present_ratio)
        self._y_axis = RatioAxis(ratios)
        self._labels = self._end_labels()
        self._ticks = {tick: f"{tick:.4g}" for tick in self._y_axis.ticks(int(box.height / (2.4 * size)))}
        left = max(map(self._small.width, self._ticks.values()), default=0) + 1.3 * size
        right = max([6.6 * size, *(style.width(text) for _, text, style in self._labels)]) + 1.2 * size
        self._plot = box.inset(left, 0.8 * size, min(right, 0.4 * box.width), 2.1 * size)

    def position(self, value: Fraction, ratio: float | None = None) -> Point:
        """Where a point is drawn. Without a ratio, it is on the horizontal axis."""
        x = self._plot.x + self._plot.width * self._x_axis.position(value)
        return x, self._plot.bottom if ratio is None else self._y(ratio)

    def point_near(self, place: Point) -> SweepPoint | None:
        """The point of the first curve whose value is nearest to a place in the plot."""
        if not self._plot.inset(-self._size, -2 * self._size).contains(place):
            return None
        return min(self._chart.curves[0].points, key=lambda point: abs(self.position(point.value)[0] - place[0]))

    def paint(self, surface: Surface, *, is_stale: bool = False, hovered: SweepPoint | None = None) -> None:
        """Draws the chart. A stale one belongs to an earlier scenario, and is grey."""
        self._paint_axes(surface)
        for curve, colour in self._guaranteed:
            self._paint_guarantee(surface, curve, "line" if is_stale else colour)
        if hovered:
            surface.disc(self._centre(hovered), 0.8 * self._size, "select", opacity=0.2)
        for curve, colour in zip(self._chart.curves, cycle(["line"] if is_stale else _COLOURS), strict=False):
            self._paint_curve(surface, curve, colour)
        if not is_stale:
            self._paint_present(surface)
            self._paint_margin(surface)

    def _y(self, ratio: float) -> float:
        return self._plot.bottom - self._plot.height * self._y_axis.position(ratio)

    def _centre(self, point: SweepPoint) -> Point:
        estimate = point_estimate(point)
        return self.position(point.value, estimate.ratio if estimate else None)

    def _end_labels(self) -> list[tuple[float, str, TextStyle]]:
        """The ratio at which each label belongs, with its text and its style."""
        labels = []
        for curve, colour in self._guaranteed:
            if guarantees := guarantees_of(curve):
                value = max(guarantees)
                text = f"guarantee {short_text(guarantees[value])}"
                if _has_lone_guarantee(curve):
                    text += f" at {value_label(value)}"
                if not self._y_axis.covers(guarantees[value]):
                    text += " ↑"
                labels.append((guarantees[value], text, TextStyle(self._size, colour)))
        for curve, colour in zip(self._chart.curves, cycle(_COLOURS), strict=False):
            estimate = point_estimate(curve.points[-1])
            earlier = [each.ratio for each in map(point_estimate, curve.points) if each and each.ratio]
            if not estimate and earlier and len(self._chart.curves) > 1:
                labels.append((earlier[-1], curve.label, TextStyle(self._size, colour, bold=True)))
            if estimate and estimate.ratio:
                is_alone = len(self._chart.curves) == 1
                text = str(estimate) if is_alone else f"{curve.label}: {estimate}"
                label_colour = _WARNING_COLOURS[_UNSETTLED] if estimate.unsettled and is_alone else colour
                labels.append((estimate.ratio, text, TextStyle(self._size, label_colour, bold=True)))
        return sorted(labels, key=lambda label: -label[0])

    def _paint_axes(self, surface: Surface) -> None:
        plot = self._plot
        size = self._size
        for tick, text in self._ticks.items():
            y = self._y(tick)
            surface.line([(plot.x, y), (plot.right, y)], Pen("border", max(1, size / 16)))
            surface.text((plot.x - size, y), text, self._small, "right")
        y = plot.bottom + 1.4 * size
        used: list[Box] = []
        for value in [self._values[-1], *self._values[:-1]]:
            text = self._small.elided(value_label(value), 6 * size)
            room = Box.around((self.position(value)[0], y), self._small.width(text) + 0.5 * size, size)
            if not room.count_overlaps(used):
                used.append(room)
                surface.text(room.centre, text, self._small)
        left = max(used[0].right + 0.3 * size, plot.right + 1.2 * size)
        bold = TextStyle(size, bold=True)
        surface.text((left, y), bold.elided(parameter_label(self._chart.name), self._box.right - left), bold, "left")

    def _paint_guarantee(self, surface: Surface, curve: SweepCurve, colour: str) -> None:
        """The line is broken where a point has no guarantee. One that holds so far spans the points still to come."""
        pen = Pen(colour, self._size / 10, (4, 3))
        guarantees = {value: level for value, level in guarantees_of(curve).items() if self._y_axis.covers(level)}
        measured = [point.value for point in curve.points if point.measurement]
        levels = {guarantees.get(value) for value in measured}
        if len(measured) > 1 and len(levels) == 1 and (level := levels.pop()):
            surface.line([(self._plot.x, self._y(level)), (self._plot.right, self._y(level))], pen)
            return
        for has_guarantee, run in groupby(measured, key=guarantees.__contains__):
            if has_guarantee:
                path = [self.position(value, guarantees[value]) for value in run]
                x, y = path[0]
                dash = [(max(x - self._size, self._plot.x), y), (min(x + self._size, self._plot.right), y)]
                surface.line(path if len(path) > 1 else dash, pen)

    def _paint_curve(self, surface: Surface, curve: SweepCurve, colour: str) -> None:
        for has_ratio, run in groupby(curve.points, key=lambda point: point_estimate(point) is not None):
            path = list(map(self._centre, run))
            if has_ratio and len(path) > 1:
                surface.line(path, Pen(colour, self._size / 7))
        # Markers shrink where the points are many.
        radius = max(0.15 * self._size, min(0.33 * self._size, 0.4 * self._plot.width / len(self._values)))
        for point in curve.points:
            estimate = point_estimate(point)
            if estimate and not estimate.exact and not estimate.unsettled:
                x, _ = self.position(point.value)
                low, high = map(self._y, estimate.interval or ())
                caps = [[(x - radius, y), (x + radius, y)] for y in (low, high) if low - high > 2 * radius]
                surface.lines([[(x, low), (x, high)], *caps], Pen(colour, self._size / 11))
            if kind := point_kind(point):
                _paint_marker(surface, self._centre(point), radius, kind, _WARNING_COLOURS.get(kind, colour))

    def _paint_present(self, surface: Surface) -> None:
        value = self._chart.present
        if value is None or not self._x_axis.covers(value):
            return
        own = next((point_estimate(point) for point in self._chart.curves[0].points if point.value == value), None)
        ratio = own.ratio if own else self._chart.present_ratio
        x, y = self.position(value, ratio)
        if ratio:
            surface.disc((x, y), 0.65 * self._size, None, Pen("ink", self._size / 8))
        else:
            surface.line([(x, self._plot.y), (x, y)], Pen("muted", self._size / 12, (2, 3)))
            is_left = x < self._plot.centre[0]
            at = (x + (0.4 if is_left else -0.4) * self._size, y - 0.8 * self._size)
            surface.text(at, point_label(self._chart.name, value), self._small, "left" if is_left else "right")

    def _paint_margin(self, surface: Surface) -> None:
        size = self._size
        left = self._plot.right + 1.2 * size
        pitch = 1.25 * size
        heights: list[float] = []
        for ratio, _, _ in self._labels:
            heights.append(max(self._y(ratio), heights[-1] + pitch if heights else -math.inf))
        for row, (_, text, style) in enumerate(self._labels):
            heights[row] = min(heights[row], self._plot.bottom - pitch * (len(heights) - 1 - row))
            room = self._box.right - left
            style = style.shrunk(text, room, 0.8 * size)
            surface.text((left, heights[row]), style.elided(text, room + 1), style, "left")
        shown = set(map(point_kind, self._points))
        kinds = [kind for kind in (_EXACT, _SAMPLED, _LOWER_BOUND, _UNSETTLED, _NO_RATIO) if kind in shown]
        for kind, y in zip(reversed(kinds), self._legend_rows(len(kinds), heights), strict=False):
            _paint_marker(surface, (left + 0.35 * size, y), 0.3 * size, kind, "muted")
            surface.text((left + size, y), kind, TextStyle(0.92 * size, "muted"), "left")

    def _legend_rows(self, count: int, labels: list[float]) -> list[float]:
        """The lowest heights that the labels leave free, from the bottom up. They stay together if there is room."""
        pitch = 1.1 * self._size
        free = []
        y = self._plot.bottom
        while y >= self._box.y + self._size / 2:
            in_the_way = [label for label in labels if abs(y - label) < 0.99 * pitch]
            if not in_the_way:
                free.append(y)
            y = min(in_the_way, default=y) - pitch
        for first in range(len(free) - count + 1):
            rows = free[first : first + count]
            if rows and rows[0] - rows[-1] < count * pitch:
                return rows
        return free


def guaranteed_curves(chart: SweepChart) -> list[tuple[SweepCurve, str]]:
    """The curves whose guarantee is drawn, with its colour. One that all curves share is drawn once, in ink."""
    first = chart.curves[0]
    if all(guarantees_of(curve) == guarantees_of(first) for curve in chart.curves):
        return [(first, "ink")]
    return list(zip(chart.curves if len(chart.curves) <= _MAX_GUARANTEES else [first], _COLOURS, strict=False))


def guarantees_of(curve: SweepCurve) -> dict[Fraction, float]:
    """The guarantee at each value that has one."""
    return {
        point.value: point.measurement.guarantee
        for point in curve.points
        if point.measurement and point.measurement.guarantee
    }


def _has_lone_guarantee(curve: SweepCurve) -> bool:
    """Whether just one of several measured values has a guarantee."""
    return (
        len(guarantees_of(curve)) == 1 and sum(bool(point.measurement or point.failure) for point in curve.points) > 1
    )


def point_estimate(point: SweepPoint) -> Estimate | None:
    """The point's estimate, if it has a ratio."""
    return point.measurement.estimate if point.measurement and point.measurement.estimate.ratio else None


def visible_interval(estimate: Estimate) -> tuple[float, float]:
    """The part of the interval that the axis must hold. A very wide one runs off the chart."""
    assert estimate.ratio and estimate.interval
    low, high = estimate.interval
    return max(low, estimate.ratio / 1.5), min(high, estimate.ratio * 1.5)


def point_kind(point: SweepPoint) -> str | None:
    """What the legend calls the point, or None while it has no figure."""
    estimate = point_estimate(point)
    if estimate is None:
        return _NO_RATIO if point.is_finished else None
    if estimate.unsettled:
        return _UNSETTLED
    if estimate.lower_bound:
        return _LOWER_BOUND
    return _EXACT if estimate.exact else _SAMPLED


def _paint_marker(surface: Surface, centre: Point, radius: float, kind: str, colour: str) -> None:
    x, y = centre
    pen = Pen(colour, 0.42 * radius)
    if kind == _NO_RATIO:
        surface.lines([[(x - radius, y - side), (x + radius, y + side)] for side in (radius, -radius)], pen)
    elif kind == _UNSETTLED:
        surface.disc(centre, 1.3 * radius, "card")
        surface.text(centre, "?", TextStyle(3.4 * radius, colour, bold=True))
    elif kind == _LOWER_BOUND:
        corners = [(x, y - 1.3 * radius), (x + 1.2 * radius, y + 0.85 * radius), (x - 1.2 * radius, y + 0.85 * radius)]
        surface.polygon(corners, "card")
        surface.line([*corners, *corners[:2]], pen)
    else:
        surface.disc(centre, radius, colour if kind == _EXACT else "card", pen)
