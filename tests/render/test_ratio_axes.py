"""The axes of the ratio chart."""

import math

import numpy as np
import pytest

from sspi_gui.render.ratio_axes import RatioAxes, Series, before_change


def flat(ratio, **fields):
    return Series("my order", "accepted", np.array([[4, 1e3, 1e5], [ratio] * 3, [0.01] * 3]), **fields)


def test_a_change_fills_the_chart_and_the_guarantee_is_named_at_its_edge():
    before = before_change(flat(2.53), flat(1.92))
    axes = RatioAxes([flat(1.92), before], 16)
    assert math.log2(2.53 / 1.92) > 0.6 * (axes.top - axes.bottom)
    assert axes.points(before).label == "2.53 → 1.92"
    assert (axes.guarantee, axes.guarantee_label, axes.guarantee_height) == (None, "guarantee 16 ↑", axes.top)


@pytest.mark.parametrize("sampled", [1, 3.1])
def test_an_exact_figure_stands_at_its_own_height(sampled):
    series = flat(sampled, exact=1.9999)
    axes = RatioAxes([series], 2)
    points = axes.points(series)
    assert (points.label, points.end) == ("my order = 2.000", math.log2(1.9999))
    assert axes.bottom < points.end <= axes.guarantee < axes.top


@pytest.mark.parametrize("ratios", [(1,), (1.001, 1.002), (2.53,), (1, 3.9), (5, 21), (3, 40), (101,), (1, 1e200)])
@pytest.mark.parametrize("room", [2, 7])
def test_the_axis_holds_the_curves_and_has_true_ticks(ratios, room):
    axes = RatioAxes([flat(ratio) for ratio in ratios], None)
    assert all(axes.bottom < math.log2(ratio) < axes.top for ratio in ratios)
    ticks = axes.y_ticks(room)
    assert len(ticks) >= 2
    assert all(axes.bottom < y < axes.top and float(text) == pytest.approx(2**y, rel=1e-5) for y, text in ticks)


def test_a_very_long_axis_has_powers_of_ten():
    ticks = RatioAxes([flat(100), flat(1e8)], None).y_ticks(4)
    assert [text for _, text in ticks] == ["10", "1000", "100000", "1e+07"]
