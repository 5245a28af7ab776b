"""Single draws, the algorithm against the prophet. A click plays one."""

from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from sspi_gui.model.edits import show_draw
from sspi_gui.render.draw_stacks import MIN_LABELLED_DRAWS, DrawStack, draw_stacks
from sspi_gui.render.surface import Box, TextStyle
from sspi_gui.ui.charts.plot import line_pen, new_plot, new_text, restyle, tinted
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.statistics import Statistics
from sspi_gui.ui.theme import current_theme, theme_notifier
from sspi_gui.ui.widgets import column

_CLICK_RADIUS = 14
_MAX_TICK_INTERVALS = 5.5
_PIXELS_PER_TICK = 32
_MAX_COUNT_LABELS = 16


class DrawsPlot(QWidget):
    """A scatter plot with a dot for each draw, and a ring on the draw that is on stage.

    Draws on one point share a larger dot, with their number beside it.
    ``single_draws`` has a column for each draw: the prophet's value above the algorithm's.
    """

    def __init__(self, document: Document, player: Player, statistics: Statistics) -> None:
        super().__init__()
        self._document = document
        self._player = player
        self._statistics = statistics
        self.single_draws = np.zeros((2, 0))
        self.stacks: list[DrawStack] = []
        self._scaled_for = (0.0, 0)
        self.plot = new_plot("Single draws, algorithm against prophet")
        self.plot.setToolTip("One draw may fall far below the guarantee, or collect nothing: it bounds only the means.")
        self.plot.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self._diagonal = pg.PlotCurveItem(antialias=True)
        self._dots = pg.ScatterPlotItem(size=7, pen=None, antialias=True)
        self._shown = pg.ScatterPlotItem(size=14, brush=None, antialias=True)
        for item in (self._diagonal, self._dots, self._shown):
            self.plot.addItem(item, ignoreBounds=True)
        self.legend = new_text(self.plot, (0, 0))
        self.count_labels = [new_text(self.plot, (0, 0.5)) for _ in range(_MAX_COUNT_LABELS)]
        self.setLayout(column(self.plot))
        self.plot.scene().sigMouseClicked.connect(self._play_nearest)
        statistics.updated.connect(self._on_changed)
        # Shortly after an edit, so that this repaint is not added to the stage's.
        self._update_timer = QTimer(self, singleShot=True, interval=40)
        self._update_timer.timeout.connect(self._on_changed)
        player.recorded.connect(self._update_timer.start)
        theme_notifier().changed.connect(self._restyle)
        self._restyle()

    def showEvent(self, event: QShowEvent) -> None:
        self._on_changed()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._update_timer.start()

    def _restyle(self) -> None:
        theme = current_theme()
        restyle(self.plot, theme)
        self._diagonal.setPen(line_pen(self.plot, theme["prophet"], 1.2, style=Qt.PenStyle.DashLine))
        self._dots.setBrush(tinted(theme["accepted"], 0.45))
        self._shown.setPen(pg.mkPen(theme["ink"], width=2))
        self.legend.setText("↑ algorithm   → prophet   ○ shown above", theme["muted"])
        for label in self.count_labels:
            label.setColor(theme["ink"])

    def _on_changed(self) -> None:
        if not self.isVisible():
            return
        progress = self._statistics.ratio.answer
        trace = self._player.trace
        single_draws = progress.single_draws if progress else np.zeros((2, 0))
        if not np.array_equal(single_draws, self.single_draws):
            self.single_draws = single_draws
            self.stacks = draw_stacks(single_draws)
            self._dots.setData(
                [stack.prophet for stack in self.stacks],
                [stack.algorithm for stack in self.stacks],
                size=[round(stack.diameter) for stack in self.stacks],
            )
        ring_position = [each.tolist() for each in self._shown.getData()]
        if ring_position != [[trace.optimum], [trace.result.value]]:
            self._shown.setData([trace.optimum], [trace.result.value])
        self._shown.setVisible(bool(trace.draw.samples))
        top = max(float(single_draws.max(initial=0)), trace.optimum) or 1.0
        if (top, self.height()) != self._scaled_for:
            self._scale_to(top)
        self._label_stacks()

    def _label_stacks(self) -> None:
        """Writes the number of draws beside the fullest points, where it covers no other such point and no text."""
        across, down = self.plot.getViewBox().viewPixelSize()
        right_end = self.plot.viewRange()[0][1] / across
        stacks = [stack for stack in self.stacks[:_MAX_COUNT_LABELS] if stack.draws >= MIN_LABELLED_DRAWS]
        dots = [
            Box.around((each.prophet / across, each.algorithm / down), each.diameter, each.diameter) for each in stacks
        ]
        legend = self.legend.boundingRect()
        taken = [*dots, Box(0, self.legend.y() / down - legend.height(), legend.width(), legend.height())]
        for label in self.count_labels[len(stacks) :]:
            label.hide()
        for label, stack, dot in zip(self.count_labels, stacks, dots, strict=False):
            text = f"×{stack.draws}"
            width = TextStyle(12).width(text) + 8
            places = [Box(x, dot.centre[1] - 6, width, 12) for x in (dot.right + 1, dot.x - width - 1)]
            free = [
                place for place in places if place.x > 0 and place.right < right_end and not place.count_overlaps(taken)
            ]
            label.setVisible(bool(free))
            if free:
                taken.append(free[0])
                label.setText(text)
                label.setPos(free[0].x * across, stack.algorithm)

    def _scale_to(self, top: float) -> None:
        self._scaled_for = top, self.height()
        self._diagonal.setData([0, top], [0, top])
        self.plot.setRange(xRange=(-0.04 * top, 1.07 * top), yRange=(-0.14 * top, 1.14 * top), padding=0)
        self.legend.setPos(0, 1.16 * top)
        self._set_ticks("left", top, min(_MAX_TICK_INTERVALS, max(3, self.height() / _PIXELS_PER_TICK)))
        self._set_ticks("bottom", top, _MAX_TICK_INTERVALS)

    def _set_ticks(self, side: str, top: float, max_intervals: float) -> None:
        """Puts ticks on one axis, at multiples of 1, 2 or 5 times a power of ten."""
        step = 10 ** np.floor(np.log10(top / 1.5))
        step *= next(factor for factor in (1, 2, 5, 10) if top / (step * factor) < max_intervals)
        ticks = [(tick, f"{tick:g}") for tick in np.arange(0, top * 1.01, step)]
        self.plot.getAxis(side).setTicks([ticks])

    def _play_nearest(self, click: Any) -> None:
        if not self.single_draws.size:
            return
        view = self.plot.getViewBox()
        point = view.mapSceneToView(click.scenePos())
        across, down = view.viewPixelSize()
        distances = np.hypot((self.single_draws[0] - point.x()) / across, (self.single_draws[1] - point.y()) / down)
        if distances.min() <= _CLICK_RADIUS:
            self._document.edit("Show draw", partial(show_draw, number=int(distances.argmin())))
            self._player.to_start()
            self._player.play()
