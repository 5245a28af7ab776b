from fractions import Fraction

import pytest

from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.sweep.plan import SweepChart, SweepCurve, SweepPoint
from sspi_gui.analysis.sweep.points import Measurement
from sspi_gui.model.sweep_values import parse_values
from sspi_gui.render.surface import Box, Surface
from sspi_gui.render.sweep_axes import ValueAxis
from sspi_gui.render.sweep_chart import SweepPicture


class Labels(Surface):
    """Keeps the box of each text."""

    def __init__(self):
        self.boxes = []

    def text(self, at, text, kind, align="centre"):
        width = kind.width(text)
        left = at[0] - {"left": 0, "centre": width / 2, "right": width}[align]
        self.boxes.append((text, Box(left, at[1] - kind.size / 2, width, kind.size)))

    def lines(self, *arguments, **keywords):
        pass

    box = polygon = within = lines


def curve(label, ratio):
    estimates = [Estimate(1, ratio, 0, None), Estimate(1, ratio, 0.1, 100), Estimate(1, ratio, 0.1, 100, True)]
    points = [SweepPoint(Fraction(value), Measurement(estimates[value % 3], 8)) for value in range(1, 40)]
    return SweepCurve.of(label, [SweepPoint(Fraction(0), failure="None."), *points])


@pytest.mark.parametrize(
    ("values", "is_logarithmic"),
    [("1, 2, 3, 4, 8, 16, 32", True), ("1e-400, 1e-200, 1", True), ("1..6", False), ("0, 1, 10, 100", False)],
)
def test_the_axis_spreads_the_values(values, is_logarithmic):
    assert ValueAxis(parse_values(values)).is_logarithmic == is_logarithmic


@pytest.mark.parametrize("ratios", [[1], [7.99], [8, 7.9], [1e9]])
def test_labels_stay_apart_and_inside(ratios):
    chart = SweepChart("n", tuple(curve(label, ratio) for label, ratio in zip("AB", ratios, strict=False)))
    area = Box(0, 0, 420, 140)
    labels = Labels()
    SweepPicture(chart, area, 13).paint(labels)
    assert {"exact", "sampled", "lower bound", "no ratio", "guarantee 8"} <= {text for text, _ in labels.boxes}
    for text, box in labels.boxes:
        assert box.count_overlaps(other for _, other in labels.boxes) == 1, text
        assert area.inset(-1).contains(box[:2]), text
        assert area.inset(-1).contains((box.right, box.bottom)), text


def test_the_axis_holds_the_present_ratio():
    points = [SweepPoint(Fraction(value), Measurement(Estimate(1, 2, 0, None), None)) for value in (1, 3)]
    chart = SweepChart("n", (SweepCurve.of("A", points),), Fraction(2), present_ratio=5)
    picture = SweepPicture(chart, Box(0, 0, 420, 140), 13)
    assert picture.position(Fraction(2), 5)[1] < picture.position(Fraction(2), 4.9)[1]
