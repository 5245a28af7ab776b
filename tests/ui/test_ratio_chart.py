"""The ratio chart before, during and after an edit."""

import math
from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtGui import QColor

from sspi_gui.files.examples import load_example
from sspi_gui.model.distribution_text import parse_distribution
from sspi_gui.model.edits import moved, set_order, show_draw
from sspi_gui.model.scenario import Node
from sspi_gui.render.ratio_axes import RatioAxes
from sspi_gui.ui.charts.ratio_plot import RatioPlot
from sspi_gui.ui.theme import current_theme
from tests.ui.driving import ratio


def labels(window):
    """The height of each label in the ratio's plot, by its text."""
    plot = window.findChild(RatioPlot)
    items = plot.plot.getPlotItem().scene().items() if plot else []
    return {item.toPlainText(): item.y() for item in items if hasattr(item, "setAnchor") and item.isVisible()}


def figure_colour(window):
    figure = window.ratio_chart.figure
    return figure.palette().color(figure.foregroundRole())


def test_one_drag_is_one_change_of_the_ratio(qtbot, window):
    document = window.session.document
    statistics = window.session.statistics
    order = tuple(each.id for each in document.scenario.arrivals)
    first = ratio(qtbot, window)
    assert statistics.previous is None
    for slot in (3, 0):
        document.preview(partial(set_order, order=moved(order, "CE", slot)))
        second = ratio(qtbot, window)
    document.commit("Reorder")
    change = f"{first:.2f} → {second:.2f}"
    assert statistics.previous.change == change
    document.preview(partial(set_order, order=order[::-1]))
    assert statistics.previous.change.startswith(f"{second:.2f} → ")
    ratio(qtbot, window)
    document.cancel()
    document.edit("Show draw", partial(show_draw, number=5))
    ratio(qtbot, window)
    assert statistics.previous.change == change
    document.open(load_example("seven-vertices"))
    ratio(qtbot, window)
    assert statistics.previous is None


def test_an_old_ratio_is_grey_while_a_slider_moves(qtbot, window):
    statistics = window.session.statistics
    window.session.document.open(load_example("staircase"))
    first = ratio(qtbot, window)
    slider = window.parameter_bar.sliders["n"].slider
    slider.setSliderDown(True)
    slider.setValue(slider.value() + 1)
    assert figure_colour(window) == QColor(current_theme()["muted"])
    mine = statistics.series[0]
    assert (mine.colour, RatioAxes([mine], None).points(mine).label) == ("muted", f"{mine.name} …")
    assert statistics.previous.change.endswith(" → …")
    assert ratio(qtbot, window) != first
    assert figure_colour(window) == QColor(current_theme()["accepted"])
    slider.setSliderDown(False)


def test_an_exact_figure_stands_at_its_own_height(qtbot, window):
    texts = {"A": "1", "B": "bernoulli(0.0001, 10000)"}
    nodes = tuple(Node(name, distribution=parse_distribution(text)) for name, text in texts.items())
    window.session.document.open(replace(load_example("one-threshold"), nodes=nodes, order=("A", "B")))
    qtbot.waitUntil(lambda: {"my order = 2.000", "almighty = 2.000"} <= labels(window).keys(), timeout=30_000)
    axes = RatioAxes(window.session.statistics.series, 2)
    for text in ("my order = 2.000", "guarantee 2"):
        assert labels(window)[text] == pytest.approx(math.log2(2), abs=0.25 * (axes.top - axes.bottom))
