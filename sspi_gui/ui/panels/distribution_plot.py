"""A distribution's shape, with this draw's sample and reward on it. Markers and bars can be dragged."""

import math
from contextlib import suppress
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QSizePolicy

from sspi_gui.model import distribution_edits
from sspi_gui.model.distributions.base import LARGEST_VALUE, Distribution
from sspi_gui.model.edits import change, set_value
from sspi_gui.model.errors import InputError
from sspi_gui.model.numbers import distinct_labels, short_text
from sspi_gui.model.scenario import Element, Ref
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle
from sspi_gui.ui.painted import Painted, point_of
from sspi_gui.ui.state.document import Document

_MARKERS = {"sample": "sample", "reward": "accepted"}
_REACH = 11
_SLACK = 4


class DistributionPlot(Painted):
    def __init__(self, document: Document) -> None:
        super().__init__("Distribution, with this draw’s sample and reward")
        self._document = document
        self.setMinimumHeight(108)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._element: Element | None = None
        self._refs: list[Ref] = []
        self._drawn: dict[str, float] = {}
        self._top = 1.0
        # A marker's name or a bar's index, and the distribution when it was grabbed.
        self._held: tuple[str | int, Distribution] | None = None
        self._grabbed_at = (0.0, 0.0)

    def show_element(self, element: Element, refs: list[Ref], drawn: dict[str, float]) -> None:
        """Bars change all of ``refs``; markers pin ``element`` alone."""
        if refs != self._refs:
            self._held = None
        self._element = element
        self._refs = refs
        self._drawn = drawn
        if self._held is None:
            widest = [
                *(x for x, _ in distribution_edits.bars(element.distribution)),
                float(element.distribution.quantile(np.array([0.97]))[0]),
            ]
            needed = 1.08 * max(*widest, *drawn.values(), 0)
            step = distribution_edits.round_above(needed / 5)
            self._top = max(1, math.ceil(needed / step)) * step
        self.update()

    def marker_point(self, name: str) -> Point:
        """The two handles hang at different heights, so that equal values can both be grabbed."""
        return self._x(self._drawn[name]), 10 if name == "sample" else 29

    def bar_point(self, bar: int) -> Point:
        assert self._element
        place, probability = distribution_edits.bars(self._element.distribution)[bar]
        return self._x(place), self._plot.bottom - probability * self._plot.height

    def paint(self, surface: Surface) -> None:
        if self._element is None:
            return
        plot = self._plot
        step = distribution_edits.round_above(self._top / 5)
        for tick in np.arange(0, self._top * 1.001, step):
            text = short_text(float(f"{tick:.6g}"))
            kind = TextStyle(12, "muted")
            surface.text((min(self._x(tick), self.width() - kind.width(text) / 2), plot.bottom + 12), text, kind)
        surface.line([(plot.x, plot.bottom), (plot.right, plot.bottom)], Pen("line"))
        outcomes = distribution_edits.bars(self._element.distribution)
        if not outcomes:
            self._paint_density(surface, self._element.distribution)
        for name, colour in _MARKERS.items():
            if name in self._drawn:
                x, y = self.marker_point(name)
                surface.line([(x, y), (x, plot.bottom)], Pen(colour, 2))
        for bar, (_, probability) in enumerate(outcomes[:200]):
            x, y = self.bar_point(bar)
            surface.box(Box(x - 6, y, 12, plot.bottom - y), "muted", radius=2, opacity=0.4)
            surface.box(Box.around((x, y), 18, 6), "ink", radius=3)
            side = 1 if x < plot.right - 45 else -1
            if len(outcomes) <= 6 and not any(0 < side * (self._x(other) - x) < 52 for other, _ in outcomes):
                surface.text(
                    (x + 13 * side, y + 2),
                    f"{probability:.3g}",
                    TextStyle(12, "muted"),
                    "left" if side > 0 else "right",
                )
        for name in self._drawn:
            self._paint_handle(surface, name)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        handle = self._handle_at(point_of(event))
        if self._element and handle is not None and event.button() == Qt.MouseButton.LeftButton:
            self._held = (handle, self._element.distribution)
            self._grabbed_at = point_of(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x, y = point_of(event)
        if self._held is None or self._element is None:
            over = self._handle_at((x, y)) is not None
            self.setCursor(Qt.CursorShape.OpenHandCursor if over else Qt.CursorShape.ArrowCursor)
            return
        handle, value = self._held
        ref = self._element.ref
        if isinstance(handle, str):
            self._document.preview(lambda scenario: change(scenario, [ref], **{handle: self._value_at(x)}))
            return
        # A bar moves as far as the mouse, wherever it was grabbed. Pulled one way, it keeps its other number.
        place, probability = distribution_edits.bars(value)[handle]
        across = x - self._grabbed_at[0]
        up = self._grabbed_at[1] - y
        if abs(across) >= _SLACK:
            place = self._value_at(self._x(place) + across)
        if abs(up) >= _SLACK:
            probability = round(max(0.0, min(probability + up / self._plot.height, 1.0)), 2)
        with suppress(InputError):
            reshaped = distribution_edits.with_bar(value, handle, place, probability)
            self._document.preview(lambda scenario: set_value(scenario, self._refs, reshaped))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held = self._held
        self._held = None
        if held:
            self._document.commit(f"Pin {held[0]}" if isinstance(held[0], str) else "Change distribution")

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = point_of(event)
        if self._element and distribution_edits.bars(self._element.distribution) and self._handle_at(point) is None:
            grow = partial(distribution_edits.with_new_bar, self._element.distribution, self._value_at(point[0]))
            self._document.edit("Add a value", lambda scenario: set_value(scenario, self._refs, grow()))
        else:
            self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._held:
            self._held = None
            self._document.cancel()
        else:
            super().keyPressEvent(event)

    @property
    def _plot(self) -> Box:
        return self.area.inset(12, 44, 14, 22)

    def _x(self, value: float) -> float:
        return self._plot.x + self._plot.width * min(value / self._top, 1.02)

    def _value_at(self, x: float) -> float:
        step = distribution_edits.round_above(self._top / 200)
        place = max(0.0, min((x - self._plot.x) / self._plot.width, 1.0)) * self._top
        return min(distribution_edits.rounded(round(place / step) * step, 6), LARGEST_VALUE)

    def _handle_at(self, point: Point) -> str | int | None:
        if self._element is None:
            return None
        handles: dict[str | int, Point] = {name: self.marker_point(name) for name in self._drawn}
        handles |= {
            bar: self.bar_point(bar)
            for bar in range(min(200, len(distribution_edits.bars(self._element.distribution))))
        }
        # A handle can be taken anywhere along the line or bar under it.
        below = [key for key, (x, y) in handles.items() if abs(point[0] - x) <= _REACH and point[1] >= y - _REACH]
        return min(below, key=lambda key: math.dist(handles[key], point), default=None)

    def _paint_density(self, surface: Surface, value: Distribution) -> None:
        """The density is the slope of the CDF, read off the quantiles."""
        probabilities = np.linspace(0.0005, 0.9995, 400)
        places = value.quantile(probabilities)
        widths = np.diff(places)
        kept = (widths > 1e-12 * self._top) & (places[1:] <= self._top)
        if not kept.any():
            surface.line([(self._x(places[0]), self._plot.y), (self._x(places[0]), self._plot.bottom)], Pen("muted", 6))
            return
        heights = widths[kept].min() / widths[kept]
        plot = self._plot
        curve = [(self._x(x), plot.bottom - plot.height * y) for x, y in zip(places[1:][kept], heights, strict=True)]
        curve = [*curve[:-24:4], *curve[-24:]]
        surface.polygon([(curve[0][0], plot.bottom), *curve, (curve[-1][0], plot.bottom)], "muted", 0.14)
        surface.line([(curve[0][0], plot.bottom), *curve, (curve[-1][0], plot.bottom)], Pen("muted", 1.5))

    def _paint_handle(self, surface: Surface, name: str) -> None:
        x, y = self.marker_point(name)
        colour = _MARKERS[name]
        pinned = getattr(self._element, name) is not None
        number = distinct_labels(self._drawn.values())[self._drawn[name]]
        text = f"{name} {number}{' · pinned' if pinned else ''}"
        kind = TextStyle(13, colour, True)
        # The sample's line runs past the reward's words, so those turn away from it where they can.
        line = self._x(self._drawn["sample"]) if name == "reward" else -1
        left = min(
            (x + 11, x - 11 - kind.width(text), max(x + 11, line + 6)),
            key=lambda start: (not 0 <= start <= self.width() - kind.width(text), -4 < line - start < kind.width(text)),
        )
        if not 0 <= left <= self.width() - kind.width(text):
            before = x - 11
            after = self.width() - x - 11
            kind = kind.shrunk(text, max(before, after), 9)
            left = x + 11 if after > before else max(0, before - kind.width(text))
        surface.box(Box(left - 2, y - 8, kind.width(text) + 4, 16), "card")
        surface.text((left, y), text, kind, "left")
        surface.disc((x, y), 6, colour if pinned else "card", Pen(colour, 2.2))
