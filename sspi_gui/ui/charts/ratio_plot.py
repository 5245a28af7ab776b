"""The running ratio with its 95% band and the guarantee, revealed slowly enough to watch it settle."""

import re

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPolygonF, QResizeEvent
from PySide6.QtWidgets import QGraphicsPolygonItem, QWidget

from sspi_gui.render.ratio_axes import CurvePoints, RatioAxes, Series
from sspi_gui.render.surface import TextStyle
from sspi_gui.ui.charts.plot import line_pen, new_plot, new_text, restyle, tinted
from sspi_gui.ui.charts.reveal import Reveal
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.statistics import Statistics
from sspi_gui.ui.theme import current_theme, theme_notifier
from sspi_gui.ui.widgets import column

_MIN_LEFT_AXIS_WIDTH = 34
_BOTTOM_AXIS_HEIGHT = 24
_LABEL_HEIGHT = 14
_MIN_LABEL_WIDTH = 104
_PIXELS_PER_X_TICK = 48
_PIXELS_PER_Y_TICK = 30
# Most edits have their answer sooner than this, and then the outdated curve need not be drawn.
_OUTDATED_AFTER_MS = 80


class _Curve:
    """One series' items. They are reused, because pyqtgraph leaks destroyed ones."""

    def __init__(self, plot: pg.PlotWidget, index: int) -> None:
        self._plot = plot
        self._style: object = None
        self.band = QGraphicsPolygonItem()
        self.band.setPen(Qt.PenStyle.NoPen)
        self.line = pg.PlotCurveItem(antialias=True)
        self.line.setSegmentedLineMode("on")
        self.exact = pg.PlotCurveItem()
        plot.addItem(self.exact, ignoreBounds=True)
        plot.addItem(self.band, ignoreBounds=True)
        plot.addItem(self.line, ignoreBounds=True)
        # The first series is the user's own, and lies on top.
        self.line.setZValue(1 + 1 / (1 + index))
        self.text = new_text(plot, (0, 0.5), bold=True)

    def show(self, series: Series, points: CurvePoints, axes: RatioAxes) -> None:
        """Sets the line, its confidence band, the level of its exact ratio and its label."""
        theme = current_theme()
        colour = theme[series.colour]
        is_previous = bool(series.change)
        outline_x = np.concatenate([points.x, points.x[::-1]])
        outline_y = np.concatenate([points.high, points.low[::-1]])
        # pyqtgraph cannot convert empty arrays.
        self.band.setPolygon(pg.functions.arrayToQPolygonF(outline_x, outline_y) if len(points.x) else QPolygonF())
        self.line.setData(points.x, points.y)
        self.band.setVisible(not is_previous)
        self.exact.setVisible(points.exact is not None)
        if points.exact is not None:
            self.exact.setData([axes.left, axes.right], [points.exact] * 2)
        style = (points.label, colour, self._plot.devicePixelRatioF())
        if style != self._style:
            self._style = style
            self.band.setBrush(tinted(colour, 0.16))
            self.line.setPen(line_pen(self._plot, theme["line"] if is_previous else colour, 2))
            self.exact.setPen(line_pen(self._plot, colour, 1.5, dash=[1, 2]))
            self.text.setText(points.label, theme["ink"] if is_previous else theme[series.label_colour])

    def set_visible(self, visible: bool) -> None:
        """Shows or hides all of the items."""
        for item in (self.band, self.line, self.exact, self.text):
            item.setVisible(visible)


class RatioPlot(QWidget):
    """The estimated ratio against the number of draws, with a curve for each series and the guarantee."""

    def __init__(self, document: Document, statistics: Statistics) -> None:
        super().__init__()
        self._document = document
        self._statistics = statistics
        self.plot = new_plot("Running competitive ratio")
        self._grid = pg.PlotCurveItem(connect="pairs")
        self._guarantee = pg.PlotCurveItem()
        self.plot.addItem(self._grid, ignoreBounds=True)
        self.plot.addItem(self._guarantee, ignoreBounds=True)
        self._guarantee_text = new_text(self.plot, (0, 0.5))
        self._curves: list[_Curve] = []
        self._axes_key: object = None
        self.setLayout(column(self.plot))
        self.setContentsMargins(0, 4, 0, 0)
        self._reveal = Reveal(self)
        self._reveal.ticked.connect(self._draw)
        self._after_resize = QTimer(self, singleShot=True, interval=0)
        self._after_resize.timeout.connect(self._draw)
        self._after_edit = QTimer(self, singleShot=True, interval=_OUTDATED_AFTER_MS)
        self._after_edit.timeout.connect(self._draw)
        self._should_reveal = True
        statistics.restarted.connect(self._restart)
        statistics.updated.connect(self._on_changed)
        theme_notifier().changed.connect(self._restyle)
        self._restyle()

    def resizeEvent(self, event: QResizeEvent) -> None:
        # Not at once: an error raised inside a layout pass takes PySide down instead of being reported.
        self._after_resize.start()

    def _restyle(self) -> None:
        restyle(self.plot, current_theme())
        self._axes_key = None
        self._on_changed()

    def _restart(self) -> None:
        # During a drag the curve must update at once.
        self._should_reveal = not self._document.is_previewing
        self._reveal.stop()
        if not self._after_edit.isActive():
            self._after_edit.start()

    def _on_changed(self) -> None:
        if self._should_reveal and self._statistics.ratio.current:
            self._should_reveal = False
            self._reveal.start()
        if self._reveal.fraction == 1:
            self._draw()

    def _draw(self) -> None:
        self._after_edit.stop()
        statistics = self._statistics
        revealed = self._reveal.fraction
        series = statistics.series
        if previous := statistics.previous:
            series.append(previous)
        axes = RatioAxes(series, statistics.guarantee)
        self._draw_axes(axes, series)
        self._curves += [_Curve(self.plot, index) for index in range(len(self._curves), len(series))]
        curves = [axes.points(each, 1 if each.change else revealed) for each in series]
        heights = [*(points.end for points in curves), axes.guarantee_height]
        plot_height = max(self.plot.height() - _BOTTOM_AXIS_HEIGHT, 1)
        heights = axes.spread(heights, _LABEL_HEIGHT * (axes.top - axes.bottom) / plot_height)
        self._guarantee_text.setPos(axes.right, heights[-1])
        for index, curve in enumerate(self._curves):
            curve.set_visible(index < len(series))
            if index < len(series):
                curve.show(series[index], curves[index], axes)
                curve.text.setPos(axes.right, heights[index])

    def _draw_axes(self, axes: RatioAxes, series: list[Series]) -> None:
        """Draws the axes if they have changed. They are slow to lay out and seldom do."""
        # Digits are measured as zeros, so that a new figure does not move the axes.
        labels = [axes.guarantee_label, *(re.sub(r"\d", "0", each.label()) for each in series)]
        label_width = max(_MIN_LABEL_WIDTH, *map(TextStyle(12, bold=True).width, labels)) + 6
        axes_key = (axes.left, axes.right, axes.bottom, axes.top, axes.guarantee_label, label_width, self.plot.size())
        if axes_key == self._axes_key:
            return
        self._axes_key = axes_key
        theme = current_theme()
        ticks = axes.y_ticks((self.plot.height() - _BOTTOM_AXIS_HEIGHT) // _PIXELS_PER_Y_TICK)
        axis_width = max([_MIN_LEFT_AXIS_WIDTH, *(TextStyle(12).width(text) + 10 for _, text in ticks)])
        self.plot.getAxis("left").setWidth(axis_width)
        width = max(self.plot.width() - axis_width - label_width, 40)
        self.plot.setRange(
            xRange=(axes.left, axes.right + (axes.right - axes.left) * (label_width + 4) / width),
            yRange=(axes.bottom, axes.top),
            padding=0,
        )
        self.plot.getAxis("left").setTicks([ticks])
        self.plot.getAxis("bottom").setTicks([axes.x_ticks(int(width // _PIXELS_PER_X_TICK))])
        heights = np.repeat([height for height, _ in ticks], 2)
        self._grid.setData(np.tile([axes.left, axes.right], len(ticks)), heights, pen=theme["border"], connect="pairs")
        dashes = line_pen(self.plot, theme["ink"], 1.5, dash=[4, 4])
        self._guarantee.setData([axes.left, axes.right], [axes.guarantee or 0] * 2, pen=dashes)
        self._guarantee.setVisible(axes.guarantee is not None)
        self._guarantee_text.setText(axes.guarantee_label, theme["ink"])
