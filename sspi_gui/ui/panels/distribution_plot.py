"""A distribution's shape, with this draw's sample and reward on it. Markers and bars can be dragged."""

import math
from contextlib import suppress
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QSizePolicy

from sspi_gui.algorithms.captions.number_labels import NumberLabels
from sspi_gui.model import distribution_edits
from sspi_gui.model.distributions.base import LARGEST_VALUE, Distribution
from sspi_gui.model.edits import change, set_value
from sspi_gui.model.errors import InputError
from sspi_gui.model.numbers import short_text
from sspi_gui.model.scenario import Element, Ref
from sspi_gui.model.symbolic_draw import epsilon_of
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle
from sspi_gui.ui.painted import Painted, point_of
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player

_MARKER_COLOURS = {"sample": "sample", "reward": "accepted"}
_GRAB_DISTANCE = 11
_DRAG_DISTANCE = 4
_MAX_BARS = 200
_MAX_LABELLED_BARS = 6
# The width that a bar's label needs, and the distance from a marker to its label, in pixels.
_BAR_LABEL_WIDTH = 52
_LABEL_OFFSET = 11
# How far left of its handle a hidden value can be clicked.
_HIDDEN_WIDTH = 70
# The axis covers at least this quantile.
_SHOWN_QUANTILE = 0.97


class DistributionPlot(Painted):
    """One element's distribution as bars or a density, with markers for its sample and reward.

    A value that the stage still hides waits at the side, as "?", until it is clicked.
    """

    def __init__(self, document: Document, player: Player) -> None:
        super().__init__("Distribution, with this draw’s sample and reward")
        self._document = document
        self._player = player
        self.setMinimumHeight(108)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._element: Element | None = None
        self._refs: list[Ref] = []
        self._drawn: dict[str, float] = {}
        # The part of the draw that shows, and what the user has asked to see of it.
        self.shown: dict[str, float] = {}
        self._asked: set[str] = set()
        self._draw_number = document.scenario.draw
        self._axis_max = 1.0
        # A marker's name or a bar's index, and the distribution when it was grabbed.
        self._grabbed: tuple[str | int, Distribution] | None = None
        self._grabbed_at = (0.0, 0.0)
        player.moved.connect(self._on_cursor_moved)
        document.opened.connect(self._asked.clear)

    def show_element(self, element: Element, refs: list[Ref], drawn: dict[str, float]) -> None:
        """Shows the distribution of ``element``.

        ``refs`` are the elements that a dragged bar changes. Without any, the bars are fixed.
        A dragged marker pins ``element`` alone.
        ``drawn`` maps "sample" and "reward" to their values in this draw, and may be empty.
        """
        if refs != self._refs or (self._element and self._element.ref != element.ref):
            self._grabbed = None
        is_same_element = self._element is not None and self._element.ref == element.ref
        is_same_draw = self._draw_number == self._document.scenario.draw
        if not (is_same_element and is_same_draw):
            self._asked.clear()
        self._draw_number = self._document.scenario.draw
        self._element = element
        self._refs = refs
        self._drawn = drawn
        self._fit()

    def marker_point(self, name: str) -> Point:
        """Where a marker's handle is. The two are at different heights, so that both can always be grabbed."""
        x = self._x(self.shown[name]) if name in self.shown else self._plot.right
        return x, 10 if name == "sample" else 29

    def bar_point(self, bar: int) -> Point:
        """Where the handle at the top of a bar is."""
        assert self._element
        place, probability = distribution_edits.bars(self._element.distribution)[bar]
        return self._x(place), self._plot.bottom - probability * self._plot.height

    def paint(self, surface: Surface) -> None:
        if self._element is None:
            return
        plot = self._plot
        step = distribution_edits.round_above(self._axis_max / 5)
        for tick in np.arange(0, self._axis_max * 1.001, step):
            text = short_text(float(f"{tick:.6g}"))
            text_style = TextStyle(12, "muted")
            surface.text(
                (min(self._x(tick), self.area.width - text_style.width(text) / 2), plot.bottom + 12), text, text_style
            )
        surface.line([(plot.x, plot.bottom), (plot.right, plot.bottom)], Pen("line"))
        outcomes = distribution_edits.bars(self._element.distribution)
        if not outcomes:
            self._paint_density(surface, self._element.distribution)
        for name, colour in _MARKER_COLOURS.items():
            if name in self.shown:
                x, y = self.marker_point(name)
                surface.line([(x, y), (x, plot.bottom)], Pen(colour, 2))
        for bar, (_, probability) in enumerate(outcomes[:_MAX_BARS]):
            x, y = self.bar_point(bar)
            surface.box(Box(x - 6, y, 12, plot.bottom - y), "muted", radius=2, opacity=0.4)
            if self._refs:
                surface.box(Box.around((x, y), 18, 6), "ink", radius=3)
            side = 1 if x < plot.right - 45 else -1
            if len(outcomes) > _MAX_LABELLED_BARS:
                continue
            is_crowded = any(0 < side * (self._x(other) - x) < _BAR_LABEL_WIDTH for other, _ in outcomes)
            if not is_crowded:
                surface.text(
                    (x + 13 * side, y + 2),
                    f"{probability:.3g}",
                    TextStyle(12, "muted"),
                    "left" if side > 0 else "right",
                )
        for name in self._drawn:
            self._paint_handle(surface, name)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        handle = self._handle_at(self._point_of(event))
        if self._element and handle is not None and event.button() == Qt.MouseButton.LeftButton:
            self._grabbed = (handle, self._element.distribution)
            self._grabbed_at = self._point_of(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x, y = self._point_of(event)
        if self._grabbed is None or self._element is None:
            over = self._handle_at((x, y)) is not None
            self.setCursor(Qt.CursorShape.OpenHandCursor if over else Qt.CursorShape.ArrowCursor)
            return
        handle, value = self._grabbed
        ref = self._element.ref
        if isinstance(handle, str):
            if handle not in self.shown and math.dist((x, y), self._grabbed_at) < _DRAG_DISTANCE:
                return
            self._document.preview(lambda scenario: change(scenario, [ref], **{handle: self._value_at(x)}))
            return
        # A bar moves as far as the mouse, wherever it was grabbed. A drag along one axis leaves the other alone.
        place, probability = distribution_edits.bars(value)[handle]
        across = x - self._grabbed_at[0]
        up = self._grabbed_at[1] - y
        if abs(across) >= _DRAG_DISTANCE:
            place = self._value_at(self._x(place) + across)
        if abs(up) >= _DRAG_DISTANCE:
            probability = round(max(0.0, min(probability + up / self._plot.height, 1.0)), 2)
        with suppress(InputError):
            reshaped = distribution_edits.with_bar(value, handle, place, probability)
            self._document.preview(lambda scenario: set_value(scenario, self._refs, reshaped))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        grabbed = self._grabbed
        self._grabbed = None
        if grabbed:
            if isinstance(grabbed[0], str):
                self._asked.add(grabbed[0])
                self._fit()
            self._document.commit(f"Pin {grabbed[0]}" if isinstance(grabbed[0], str) else "Change distribution")

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self._point_of(event)
        is_free = self._refs and self._handle_at(point) is None
        if is_free and self._element and distribution_edits.bars(self._element.distribution):
            grow = partial(distribution_edits.with_new_bar, self._element.distribution, self._value_at(point[0]))
            self._document.edit("Add a value", lambda scenario: set_value(scenario, self._refs, grow()))
        else:
            self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._grabbed:
            self._grabbed = None
            self._document.cancel()
        else:
            super().keyPressEvent(event)

    @property
    def _plot(self) -> Box:
        return self.area.inset(12, 44, 14, 22)

    def _point_of(self, event: QMouseEvent) -> Point:
        x, y = point_of(event)
        return x / self.magnification, y / self.magnification

    def _visible_values(self) -> dict[str, float]:
        """The drawn values that the stage shows, or that the user has pinned or asked for."""
        trace = self._player.trace
        index = trace.instance.element_index.get(self._element.id) if self._element else None
        if index is None:
            return {}
        hidden = trace.hidden_values(index, self._player.position) - self._asked
        return {
            name: value
            for name, value in self._drawn.items()
            if name not in hidden or getattr(self._element, name) is not None
        }

    def _on_cursor_moved(self) -> None:
        if self._visible_values() != self.shown:
            self._fit()

    def _fit(self) -> None:
        """Fits the axis to what shows, since its length would give a hidden value away."""
        self.shown = self._visible_values()
        if self._element and self._grabbed is None:
            distribution = self._element.distribution
            places = [x for x, _ in distribution_edits.bars(distribution)]
            high_quantile = float(distribution.quantile(np.array([_SHOWN_QUANTILE]))[0])
            needed = 1.08 * max(*places, high_quantile, *self.shown.values(), 0)
            step = distribution_edits.round_above(needed / 5)
            self._axis_max = max(1, math.ceil(needed / step)) * step
        self.update()

    def _x(self, value: float) -> float:
        plot = self._plot
        return plot.x + plot.width * min(value / self._axis_max, 1.02)

    def _value_at(self, x: float) -> float:
        step = distribution_edits.round_above(self._axis_max / 200)
        place = max(0.0, min((x - self._plot.x) / self._plot.width, 1.0)) * self._axis_max
        return min(distribution_edits.rounded(round(place / step) * step, 6), LARGEST_VALUE)

    def _handle_at(self, point: Point) -> str | int | None:
        if self._element is None:
            return None
        for name in self._drawn.keys() - self.shown.keys():
            x, y = self.marker_point(name)
            if Box(x - _HIDDEN_WIDTH, y - 9, _HIDDEN_WIDTH + _GRAB_DISTANCE, 18).contains(point):
                return name
        handles: dict[str | int, Point] = {name: self.marker_point(name) for name in self.shown}
        bar_count = min(_MAX_BARS, len(distribution_edits.bars(self._element.distribution)))
        for bar in range(bar_count if self._refs else 0):
            handles[bar] = self.bar_point(bar)
        # A handle can be taken anywhere along the line or bar under it.
        below = [
            key
            for key, (x, y) in handles.items()
            if abs(point[0] - x) <= _GRAB_DISTANCE and point[1] >= y - _GRAB_DISTANCE
        ]
        return min(below, key=lambda key: math.dist(handles[key], point), default=None)

    def _paint_density(self, surface: Surface, value: Distribution) -> None:
        """Draws the density, as the slope of the CDF read off the quantiles."""
        probabilities = np.linspace(0.0005, 0.9995, 400)
        places = value.quantile(probabilities)
        widths = np.diff(places)
        kept = (widths > 1e-12 * self._axis_max) & (places[1:] <= self._axis_max)
        if not kept.any():
            surface.line([(self._x(places[0]), self._plot.y), (self._x(places[0]), self._plot.bottom)], Pen("muted", 6))
            return
        heights = widths[kept].min() / widths[kept]
        plot = self._plot
        points = list(zip(places[1:][kept].tolist(), heights.tolist(), strict=True))
        # Quantiles are far apart in the tail, so only the points before it are thinned.
        curve = [(self._x(x), plot.bottom - plot.height * y) for x, y in (*points[:-24:4], *points[-24:])]
        surface.polygon([(curve[0][0], plot.bottom), *curve, (curve[-1][0], plot.bottom)], "muted", 0.14)
        surface.line([(curve[0][0], plot.bottom), *curve, (curve[-1][0], plot.bottom)], Pen("muted", 1.5))

    def _paint_handle(self, surface: Surface, name: str) -> None:
        x, y = self.marker_point(name)
        colour = _MARKER_COLOURS[name]
        pinned = getattr(self._element, name) is not None
        labels = NumberLabels(self.shown.values(), epsilon_of(self._document.problem.instance))
        text = f"{name} {labels(self.shown[name])}" if name in self.shown else f"{name} ?"
        if pinned:
            text += " · pinned"
        text_style = TextStyle(13, colour, True)
        width = text_style.width(text)
        # The sample's line runs past the reward's label, so the label avoids it where it can.
        line = self._x(self.shown["sample"]) if name == "reward" and "sample" in self.shown else -1

        def is_cut_off(start: float) -> bool:
            return not 0 <= start <= self.area.width - width

        def crosses_line(start: float) -> bool:
            return -4 < line - start < width

        right_of_marker = x + _LABEL_OFFSET
        left_of_marker = x - _LABEL_OFFSET - width
        right_of_line = max(right_of_marker, line + 6)
        candidates = (right_of_marker, left_of_marker, right_of_line)
        left = min(candidates, key=lambda start: (is_cut_off(start), crosses_line(start)))
        if is_cut_off(left):
            before = x - _LABEL_OFFSET
            after = self.area.width - x - _LABEL_OFFSET
            text_style = text_style.shrunk(text, max(before, after), 9)
            left = right_of_marker if after > before else max(0, before - text_style.width(text))
        surface.box(Box(left - 2, y - 8, text_style.width(text) + 4, 16), "card")
        surface.text((left, y), text, text_style, "left")
        surface.disc((x, y), 6, colour if pinned else "card", Pen(colour, 2.2))
