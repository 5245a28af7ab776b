"""A sweep's chart as a figure. Curves differ by their dashes, and a key under the axes names them."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import cast

from sspi_gui.analysis.sweep.plan import SweepChart, SweepCurve
from sspi_gui.model.formula_text import parameter_label
from sspi_gui.model.sweep_values import value_label
from sspi_gui.render.figure.layout import wrapped
from sspi_gui.render.figure.shapes import (
    ABOVE,
    BELOW,
    GUARANTEE_STYLES,
    LABEL_HEIGHT,
    LEFT,
    RIGHT,
    Figure,
    Label,
    Marker,
    MarkerKind,
    Note,
    Stroke,
    series_style,
)
from sspi_gui.render.surface import Box, Point
from sspi_gui.render.sweep_axes import RatioAxis, ValueAxis
from sspi_gui.render.sweep_chart import guaranteed_curves, guarantees_of, point_estimate, point_kind, visible_interval

_TICK = 2.5
# Between an axis and the nearest point.
_MARGIN = 6
_SAMPLE_LENGTH = 20
_KIND_NAMES = {"sampled": "sampled, with 95% interval"}


def sweep_figure(chart: SweepChart, size: tuple[float, float]) -> Figure:
    """The ratio against the swept value, with a curve for each policy and the guarantees."""
    return _SweepLayout(chart, size).figure


class _SweepLayout:
    """Collects the parts of the figure. The origin is the axes' corner."""

    def __init__(self, chart: SweepChart, size: tuple[float, float]) -> None:
        self._strokes: list[Stroke] = []
        self._markers: list[Marker] = []
        self._notes: list[Note] = []
        points = [point for curve in chart.curves for point in curve.points]
        values = sorted({point.value for point in points})
        guaranteed = [curve for curve, _ in guaranteed_curves(chart) if guarantees_of(curve)]
        bounds = list(zip(GUARANTEE_STYLES, guaranteed, strict=False))
        ratios = [level for curve in guaranteed for level in guarantees_of(curve).values()]
        styles = [(series_style(number), curve.label) for number, curve in enumerate(chart.curves)]
        is_shared = all(guarantees_of(curve) == guarantees_of(chart.curves[0]) for curve in chart.curves)
        styles += [(style, "guarantee" if is_shared else f"guarantee of {curve.label}") for style, curve in bounds]
        ratios += [end for estimate in filter(None, map(point_estimate, points)) for end in visible_interval(estimate)]
        self._x_axis = ValueAxis(values)
        self._y_axis = RatioAxis(ratios)
        ticks = {tick: Label(formula=f"{tick:.4g}") for tick in self._y_axis.ticks(6)}
        left = max([Label("ratio").width() / 2, *(label.width() + _TICK for label in ticks.values())])
        self._width = size[0] - left - max(_MARGIN, _value_label(values[-1]).width() / 2)
        kinds = [cast(MarkerKind, kind) for kind in dict.fromkeys(map(point_kind, points)) if kind]
        bottom = self._add_key(styles, kinds, size[0] - left)
        self._height = max(size[1] / 4, min(0.62 * self._width, size[1] - bottom - LABEL_HEIGHT - _MARGIN))
        self._add_axes(chart.name, values, ticks)
        for style, curve in bounds:
            self._add_guarantee(curve, style)
        for number, curve in enumerate(chart.curves):
            self._add_curve(curve, series_style(number))
        self.figure = Figure(strokes=tuple(self._strokes), markers=tuple(self._markers), notes=tuple(self._notes))

    def _position(self, value: Fraction, ratio: float | None) -> Point:
        x = _MARGIN + (self._width - _MARGIN) * self._x_axis.position(value)
        return x, self._y(ratio) if ratio else 0.0

    def _y(self, ratio: float) -> float:
        return -_MARGIN - (self._height - _MARGIN) * self._y_axis.position(ratio)

    def _add_axes(self, name: str, values: list[Fraction], ticks: dict[float, Label]) -> None:
        top = (0.0, -self._height - _MARGIN)
        self._strokes.append(Stroke([top, (0, 0), (self._width + _MARGIN / 2, 0)]))
        self._notes.append(Note(Label("ratio"), top, ABOVE))
        self._notes.append(Note(Label(parameter_label(name)), (self._width / 2, _TICK + LABEL_HEIGHT), BELOW))
        for tick, label in ticks.items():
            self._strokes.append(Stroke([(0, self._y(tick)), (-_TICK, self._y(tick))]))
            self._notes.append(Note(label, (-_TICK, self._y(tick)), LEFT))
        taken: list[Box] = []
        for value in [values[-1], *values[:-1]]:
            x, _ = self._position(value, None)
            note = Note(_value_label(value), (x, _TICK), BELOW)
            if not note.box.inset(-1).count_overlaps(taken):
                taken.append(note.box)
                self._strokes.append(Stroke([(x, 0), note.at]))
                self._notes.append(note)

    def _add_guarantee(self, curve: SweepCurve, style: str) -> None:
        """The line is broken where a point has no guarantee."""
        levels = guarantees_of(curve)
        for has_guarantee, run in groupby((point.value for point in curve.points), levels.__contains__):
            if has_guarantee:
                path = [self._position(value, levels[value]) for value in run]
                x, y = path[0]
                self._strokes.append(Stroke(path if len(path) > 1 else [(x - _TICK, y), (x + _TICK, y)], style))

    def _add_curve(self, curve: SweepCurve, style: str) -> None:
        for path in self._runs(curve):
            self._strokes.append(Stroke(path, style))
        for point in curve.points:
            estimate = point_estimate(point)
            if estimate and estimate.interval and not estimate.exact and not estimate.unsettled:
                self._strokes.append(Stroke([self._position(point.value, end or 1) for end in estimate.interval]))
            if kind := point_kind(point):
                at = self._position(point.value, estimate.ratio if estimate else None)
                self._markers.append(Marker(at, cast(MarkerKind, kind)))

    def _runs(self, curve: SweepCurve) -> Iterator[list[Point]]:
        """A curve is broken where a point has no ratio."""
        for _, run in groupby(curve.points, lambda point: point_estimate(point) is None):
            path = [self._position(point.value, estimate.ratio) for point in run if (estimate := point_estimate(point))]
            if len(path) > 1:
                yield path

    def _add_key(self, styles: list[tuple[str, str]], kinds: list[MarkerKind], width: float) -> float:
        """Adds a line for each curve and then the kinds of points. Returns the y of its lower side."""
        y = _TICK + 3 * LABEL_HEIGHT
        for style, name in styles:
            self._strokes.append(Stroke([(0, y), (_SAMPLE_LENGTH, y)], style))
            for line in wrapped(Label(name), width - _SAMPLE_LENGTH - 3):
                self._notes.append(Note(line, (_SAMPLE_LENGTH + 3, y), RIGHT))
                y += LABEL_HEIGHT
        x = 0.0
        for kind in kinds:
            label = Label(_KIND_NAMES.get(kind, kind))
            if x + _SAMPLE_LENGTH + 3 + label.width() > width:
                x = 0.0
                y += LABEL_HEIGHT
            self._markers.append(Marker((x + _SAMPLE_LENGTH / 2, y), kind))
            self._notes.append(Note(label, (x + _SAMPLE_LENGTH + 3, y), RIGHT))
            x += _SAMPLE_LENGTH + 3 + label.width()
        return y + LABEL_HEIGHT / 2


def _value_label(value: Fraction) -> Label:
    return Label(formula=value_label(value))
