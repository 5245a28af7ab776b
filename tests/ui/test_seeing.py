"""What the window shows of an instance, and what it holds back."""

from functools import partial

import pytest
from PySide6.QtTest import QTest

from sspi_gui.model.distributions.constant import Constant
from sspi_gui.model.edits import set_value, show_draw
from sspi_gui.model.scenario import Ref
from sspi_gui.render.colours import LIGHT
from sspi_gui.render.svg_surface import SvgSurface
from sspi_gui.ui.charts.proof_charts import SafeChart
from tests.ui.driving import at, click, edge_point, settled


class Texts(SvgSurface):
    """The texts that a widget paints."""

    def __init__(self, widget):
        super().__init__(widget.area, LIGHT)
        self.texts = []
        self.boxes = []
        widget.paint(self)

    def box(self, box, *args, **keys):
        self.boxes.append(box)

    def text(self, at, text, kind, align="centre"):
        self.texts.append(text)


def test_an_edge_under_the_pointer_shows_its_distribution_on_the_common_scale(window):
    QTest.mouseMove(window.canvas, at(edge_point(window, "AB")))
    assert Texts(window.canvas).texts == ["AB: uniform(1, 5)", "0", "60"]


@pytest.mark.parametrize("size", [(1024, 740), (1920, 1050)])
def test_the_picture_under_the_pointer_covers_nothing_of_the_graph(window, size):
    window.resize(*size)
    for edge in window.session.document.scenario.edges:
        window.session.selection.point_at(edge.ref)
        boxes = Texts(window.canvas).boxes
        assert boxes
        assert all(box.y >= 0 and box.bottom <= window.canvas.stage.geometry.area.y for box in boxes)


def test_the_side_panel_hides_a_reward_until_it_arrives_or_is_clicked(window):
    plot = window.inspector.plot
    player = window.session.player
    document = window.session.document
    assert "reward ?" in Texts(plot).texts
    arrival = next(position for position, step in enumerate(player.trace.timeline.steps) if step.arrival == 0)
    player.seek(arrival)
    assert "reward 3.27" in Texts(plot).texts
    player.seek(arrival - 1)
    assert "reward ?" in Texts(plot).texts
    click(plot, plot.marker_point("reward"))
    assert "reward 3.27" in Texts(plot).texts
    assert document.history.count() == 0
    document.edit("Show draw", partial(show_draw, number=77))
    player.to_start()
    assert "reward ?" in Texts(plot).texts


def test_the_chance_of_a_safe_edge_says_that_it_is_conditional(qtbot, window):
    session = window.session
    chart = SafeChart(session.document, session.selection, session.overlay, session.worker)
    qtbot.addWidget(chart)
    chart.resize(600, 300)
    chart.show()
    settled(qtbot, chart.query)
    assert "given eligible" in chart.title
    assert "given that it is eligible" in Texts(chart).texts[-1]


@pytest.mark.parametrize("name", ["Compare", "Worst draws"])
def test_bars_from_before_an_edit_are_faint_until_the_new_ones_come(qtbot, window, name):
    window.charts.open(name)
    chart = window.charts.pages[name]
    settled(qtbot, chart.query)
    assert chart.area not in Texts(chart).boxes
    window.session.document.edit("Set", lambda scenario: set_value(scenario, [Ref("edge", "AB")], Constant((9,))))
    assert Texts(chart).boxes[-1] == chart.area
    settled(qtbot, chart.query)
    assert chart.area not in Texts(chart).boxes


def test_a_narrow_comparison_says_what_its_groups_are(qtbot, window):
    window.resize(1024, 740)
    window.charts.open("Compare")
    chart = window.charts.pages["Compare"]
    settled(qtbot, chart.query)
    assert {"knows nothing", "samples"} <= set(Texts(chart).texts)
