"""The running ratio with its 95% band and the guarantee, revealed slowly enough to watch it settle."""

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

_LEFT_AXIS_WIDTH = 34
_BOTTOM_AXIS_HEIGHT = 24
_LABEL_HEIGHT = 14
_PIXELS_PER_X_TICK = 48
_PIXELS_PER_Y_TICK = 24


class _Curve:
    """One series' items. They are reused, because pyqtgraph leaks destroyed ones."""

    def __init__(self, plot: pg.PlotWidget, index: int) -> None:
        self._plot = plot
        self._style: object = None
        self.band = QGraphicsPolygonItem()
        self.band.setPen(Qt.PenStyle.NoPen)
        self.line = pg.PlotCurveItem(antialias=True)
        self.line.setSegmentedLineMode("on")
        plot.addItem(self.band, ignoreBounds=True)
        plot.addItem(self.line, ignoreBounds=True)
        # The first series is the user's own, and lies on top.
        self.line.setZValue(1 + 1 / (1 + index))
        self.text = new_text(plot, (0, 0.5), bold=True)

    def show(self, points: CurvePoints, colour: str) -> None:
        """Sets the line, its confidence band and its label."""
        outline_x = np.concatenate([points.x, points.x[::-1]])
        outline_y = np.concatenate([points.high, points.low[::-1]])
        # pyqtgraph cannot convert empty arrays.
        self.band.setPolygon(pg.functions.arrayToQPolygonF(outline_x, outline_y) if len(points.x) else QPolygonF())
        self.line.setData(points.x, points.y)
        style = (points.label, colour, self._plot.devicePixelRatioF())
        if style != self._style:
            self._style = style
            self.band.setBrush(tinted(colour, 0.16))
            self.line.setPen(line_pen(self._plot, colour, 2))
            self.text.setText(points.label, colour)

    def set_visible(self, visible: bool) -> None:
        """Shows or hides the line, the band and the label together."""
        for item in (self.band, self.line, self.text):
            item.setVisible(visible)


class RatioPlot(QWidget):
    """The estimated ratio against the number of draws, with a curve for each series and the guarantee."""

    def __init__(self, document: Document, statistics: Statistics) -> None:
        super().__init__()
        self._document = document
        self._statistics = statistics
        self.plot = new_plot("Running competitive ratio")
        self.plot.getAxis("left").setWidth(_LEFT_AXIS_WIDTH)
        self._grid = pg.PlotCurveItem(connect="pairs")
        self._guarantee = pg.PlotCurveItem()
        self.plot.addItem(self._grid, ignoreBounds=True)
        self.plot.addItem(self._guarantee, ignoreBounds=True)
        self._guarantee_text = new_text(self.plot, (0, 0.5))
        self._curves: list[_Curve] = []
        self._axes_key: object = None
        self.setLayout(column(self.plot))
        self._reveal = Reveal(self)
        self._reveal.ticked.connect(self._draw)
        self._after_resize = QTimer(self, singleShot=True, interval=0)
        self._after_resize.timeout.connect(self._draw)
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

    def _on_changed(self) -> None:
        if self._should_reveal and self._statistics.ratio.current:
            self._should_reveal = False
            self._reveal.start()
        if self._reveal.fraction == 1:
            self._draw()

    def _draw(self) -> None:
        statistics = self._statistics
        revealed = self._reveal.fraction
        series = statistics.series
        axes = RatioAxes(series, statistics.guarantee)
        self._draw_axes(axes, series)
        self._curves += [_Curve(self.plot, index) for index in range(len(self._curves), len(series))]
        curves = [axes.points(each, revealed) for each in series]
        heights = [float(points.y[-1]) if len(points.y) else 0.0 for points in curves]
        heights.append(axes.guarantee or axes.top)
        plot_height = max(self.plot.height() - _BOTTOM_AXIS_HEIGHT, 1)
        heights = axes.spread(heights, _LABEL_HEIGHT * (axes.top - axes.bottom) / plot_height)
        self._guarantee_text.setPos(axes.right, heights[-1])
        for index, curve in enumerate(self._curves):
            curve.set_visible(index < len(series))
            if index < len(series):
                curve.show(curves[index], current_theme()[series[index].colour])
                curve.text.setPos(axes.right, heights[index])

    def _draw_axes(self, axes: RatioAxes, series: list[Series]) -> None:
        """Draws the axes if they have changed. They are slow to lay out and seldom do."""
        labels = [axes.guarantee_label, *(f"{each.name} ≥ 00.00" for each in series)]
        label_width = max(map(TextStyle(12, bold=True).width, labels))
        axes_key = (axes.left, axes.right, round(axes.top, 1), axes.guarantee, label_width, self.plot.size())
        if axes_key == self._axes_key:
            return
        self._axes_key = axes_key
        theme = current_theme()
        width = max(self.plot.width() - _LEFT_AXIS_WIDTH - label_width, 40)
        self.plot.setRange(
            xRange=(axes.left, axes.right + (axes.right - axes.left) * (label_width + 4) / width),
            yRange=(axes.bottom, axes.top),
            padding=0,
        )
        ticks = axes.y_ticks(self.plot.height() // _PIXELS_PER_Y_TICK)
        self.plot.getAxis("left").setTicks([ticks])
        self.plot.getAxis("bottom").setTicks([axes.x_ticks(int(width // _PIXELS_PER_X_TICK))])
        heights = np.repeat([height for height, _ in ticks], 2)
        self._grid.setData(np.tile([axes.left, axes.right], len(ticks)), heights, pen=theme["border"], connect="pairs")
        dashes = line_pen(self.plot, theme["ink"], 1.5, dash=[4, 4])
        self._guarantee.setData([axes.left, axes.right], [axes.guarantee or 0] * 2, pen=dashes)
        self._guarantee.setVisible(axes.guarantee is not None)
        self._guarantee_text.setText(axes.guarantee_label, theme["ink"])
