"""A pyqtgraph plot in the program's style."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtGui import QColor, QPen

from sspi_gui.render.colours import Theme
from sspi_gui.ui.qt_font import font


def new_plot(name: str) -> pg.PlotWidget:
    """Makes an empty plot that cannot be panned or zoomed. ``name`` is for screen readers."""
    # No menu, because its SVG export fails on a chart with a band.
    plot = pg.PlotWidget(enableMenu=False)
    plot.setAccessibleName(name)
    plot.setMouseEnabled(False, False)
    plot.hideButtons()
    plot.disableAutoRange()
    plot.setMinimumSize(160, 90)
    plot.setFocusPolicy(pg.QtCore.Qt.FocusPolicy.NoFocus)
    for side in ("left", "bottom"):
        plot.getAxis(side).setStyle(tickFont=font(12, False), tickLength=0, tickTextOffset=5)
    return plot


def restyle(plot: pg.PlotWidget, theme: Theme) -> None:
    """Gives the plot's background and axes the theme's colours."""
    plot.setBackground(theme["card"])
    for side in ("left", "bottom"):
        plot.getAxis(side).setPen(pg.mkPen(theme["card"]))
        plot.getAxis(side).setTextPen(theme["muted"])


def new_text(plot: pg.PlotWidget, anchor: tuple[float, float], *, bold: bool = False) -> pg.TextItem:
    """Adds an empty label to the plot. ``anchor`` is the point that is positioned, from (0, 0) to (1, 1)."""
    text = pg.TextItem(anchor=anchor)
    text.setFont(font(12, bold))
    plot.addItem(text, ignoreBounds=True)
    return text


def line_pen(plot: pg.PlotWidget, colour: str, width: float, **style: Any) -> QPen:
    """A pen whose width is in logical pixels. pyqtgraph's own widths ignore the screen's scale factor."""
    pen: QPen = pg.mkPen(colour, width=width * plot.devicePixelRatioF(), **style)
    return pen


def tinted(code: str, opacity: float) -> QColor:
    """The colour with this hex code, at an opacity from 0 to 1."""
    colour = QColor(code)
    colour.setAlphaF(opacity)
    return colour
