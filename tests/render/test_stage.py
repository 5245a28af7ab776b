"""What is drawn stays apart."""

import math
from itertools import combinations

import pytest

from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import record_trace
from sspi_gui.analysis.views import STAGE_VIEW
from sspi_gui.files.examples import example_names, load_example
from sspi_gui.model.family_edits import set_parameters
from sspi_gui.model.steps import Mark, Part
from sspi_gui.model.talk import Stop
from sspi_gui.render.colours import LIGHT
from sspi_gui.render.frame import Frame
from sspi_gui.render.instance_picture import paint_instance
from sspi_gui.render.placement import badge_width
from sspi_gui.render.slide import Layout
from sspi_gui.render.stage import NO_OVERLAY, Stage
from sspi_gui.render.styles import pill_box, pills_overlap
from sspi_gui.render.surface import Box
from sspi_gui.render.svg_surface import SvgSurface


class Lettering(SvgSurface):
    """Notes the room that each text's capitals take."""

    def __init__(self):
        super().__init__(Box(0, 0, 1, 1), LIGHT)
        self.texts = []

    def text(self, at, text, kind, align="centre"):
        shift = {"left": 0.5, "centre": 0, "right": -0.5}[align] * kind.width(text)
        if text:
            self.texts.append((text, Box.around((at[0] + shift, at[1]), kind.width(text), 0.72 * kind.size)))


@pytest.mark.parametrize("name", example_names())
@pytest.mark.parametrize(
    ("size", "unit"),
    [((1004, 290), None), ((1524, 490), None), ((1872, 842), 1)],
    ids=["1024x768", "1920x1080", "slide"],
)
def test_no_two_texts_overlap_at_the_end_of_a_run(name, size, unit):
    scenario = load_example(name)
    run = record_trace(resolve(scenario))
    stage = Stage(run, scenario, Box(0, 0, *size), unit=unit)
    for pane in stage.boxes:
        surface = Lettering()
        stage.paint_pane(surface, Frame(run.timeline, len(run.timeline) - 1), pane, NO_OVERLAY)
        assert len(surface.texts) >= 2
        assert [(a, b) for (a, one), (b, other) in combinations(surface.texts, 2) if one.intersects(other)] == []


@pytest.mark.parametrize("name", ["posted-prices", "sparse-columns"])
@pytest.mark.parametrize("where", ["window", "slide", "slide with a headline"])
def test_a_panes_total_is_clear_of_the_nodes_at_1280x720(name, where):
    scenario = load_example(name)
    run = record_trace(resolve(scenario))
    layout = Layout.of(
        Box(0, 0, 1280, 720), STAGE_VIEW, Stop(scenario, headline="Title" if "headline" in where else "")
    )
    area, unit = (Box(0, 0, 970, 265), None) if where == "window" else (layout.body, layout.unit)
    stage = Stage(run, scenario, area, unit=unit)
    size = 2 * stage.geometry.radius
    nodes = [Box.around(centre, size, size).inset(-2) for centre in stage.geometry.nodes]
    totals = []
    for step in range(len(run.timeline)):
        frame = Frame(run.timeline, step)
        for pane in stage.boxes:
            surface = Lettering()
            stage.paint_pane(surface, frame, pane, NO_OVERLAY)
            if frame.mark((pane, Part.SUMMARY, 0)).text:
                totals.append(surface.texts[-1])
    assert totals
    # The margin is for letters that descend.
    assert [text for text, box in totals if box.inset(0, -0.3 * box.height).count_overlaps(nodes)] == []


def test_a_panes_total_is_whole_in_a_narrow_pane():
    scenario = load_example("order-matters")
    run = record_trace(resolve(scenario))
    # The tour at 1024x768, with the side panel open.
    stage = Stage(run, scenario, Box(0, 0, 630, 435), unit=0.7)
    surface = Lettering()
    stage.paint_pane(surface, Frame(run.timeline, len(run.timeline) - 1), stage.last_pane, NO_OVERLAY)
    text, box = surface.texts[-1]
    assert text == "11.5 of the prophet’s 64.3"
    assert box.x > 0


@pytest.mark.parametrize("width", [704, 1004, 1524])
def test_the_words_under_a_budget_are_clear_of_the_nodes(width):
    scenario = load_example("budgets")
    run = record_trace(resolve(scenario))
    stage = Stage(run, scenario, Box(0, 0, width, 290))
    surface = Lettering()
    stage.paint_pane(surface, Frame(run.timeline, len(run.timeline) - 1), 0, NO_OVERLAY)
    words = [box for text, box in surface.texts if "blocked" in text or " / " in text]
    diameter = 2 * stage.geometry.radius
    nodes = [Box.around(centre, diameter + 2, diameter + 2) for centre in stage.geometry.nodes]
    assert [(box.x > 0, box.count_overlaps(nodes)) for box in words] == [(True, 0)] * 3


def test_a_single_pane_has_no_number():
    surface = Lettering()
    paint_instance(surface, Box(0, 0, 720, 440), load_example("petersen"))
    assert [text for text, box in surface.texts if box.bottom < 42] == ["The Petersen graph"]


def test_pills_overlap_end_to_end_but_not_corner_to_corner():
    assert pills_overlap(Box(0, 0, 60, 20), Box(59, 0, 60, 20))
    assert not pills_overlap(Box(0, 0, 60, 20), Box(55, 15, 60, 20))


@pytest.mark.parametrize("size", [(1004, 290), (1524, 490)], ids=["1024x768", "1920x1080"])
def test_a_large_staircase_has_its_labels_apart_and_each_price_at_its_own_node(size, monkeypatch):
    scenario = set_parameters(load_example("staircase"), {"n": "8"})
    run = record_trace(resolve(scenario))
    stage = Stage(run, scenario, Box(0, 0, *size))
    pills = []
    monkeypatch.setattr(
        "sspi_gui.render.pane.draw_pill", lambda _, at, mark, scale, *__: pills.append(pill_box(at, mark.text, scale))
    )
    for pane in stage.boxes:
        pills.clear()
        stage.paint_pane(Lettering(), Frame(run.timeline, len(run.timeline) - 1), pane, NO_OVERLAY)
        assert len(pills) >= 8
        assert not any(pills_overlap(*pair) for pair in combinations(pills, 2))
    geometry = stage.geometry
    for node, centre in enumerate(geometry.nodes):
        badge = geometry.badge(node, Mark(), badge_width(geometry, node))
        assert sorted(math.dist(badge, each) for each in geometry.nodes)[1] > 1.1 * math.dist(badge, centre)
