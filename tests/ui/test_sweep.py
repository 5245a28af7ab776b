import json
import multiprocessing
from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtCore import Qt

import sspi_gui as sspi
from sspi_gui.files.talk_file import talk_from_json, talk_text
from sspi_gui.model.edits import move_nodes, next_draw
from sspi_gui.model.family_edits import set_parameters
from tests.api.test_sweeping import LONG_SHOT
from tests.ui.driving import choose, click, press


def open_sweep(window, source):
    window.session.document.open(sspi.load(source).opened.scenario)
    click(window.charts.tabs["Sweep"])
    return window.charts.pages["Sweep"]


def type_values(page, text):
    page.values.setFocus()
    page.values.selectAll()
    page.values.insert(text)
    press(Qt.Key_Return)


def points_of(qtbot, page):
    qtbot.waitUntil(lambda: page.sweeper.is_finished, timeout=90_000)
    return page.plot.chart.curves[0].points


@pytest.fixture
def page(window):
    page = open_sweep(window, "staircase")
    type_values(page, "1, 2, 9")
    return page


def test_the_tab_shows_only_with_something_to_sweep(window, page):
    assert window.charts.tabs["Sweep"].isVisible()
    window.session.document.open(replace(sspi.load("order-matters").opened.scenario, policy="first-come"))
    assert not window.charts.tabs["Sweep"].isVisible()
    assert window.charts.current == "Per draw"


def test_the_points_are_those_of_the_function_and_no_process_stays(qtbot, window, page):
    ratios = [point.measurement.estimate.ratio for point in points_of(qtbot, page)]
    assert ratios == [point.ratio for point in sspi.sweep("staircase", {"n": [1, 2, 9]}, jobs=1).points]
    qtbot.waitUntil(lambda: multiprocessing.active_children() == [window.session.worker.process], timeout=10_000)


def test_only_a_change_that_matters_restarts_it(qtbot, window, page):
    document = window.session.document
    points = points_of(qtbot, page)
    document.edit("Slide", partial(set_parameters, numbers={"n": "5"}))
    document.edit("Draw", next_draw)
    document.edit("Move", partial(move_nodes, places={"b1": (7.0, 7.0)}))
    assert page.sweeper.is_finished
    assert page.plot.chart.present == 5
    document.edit("Slide", partial(set_parameters, numbers={"eps": "1/100"}))
    assert page.sweeper.is_stale
    assert points_of(qtbot, page)[0].measurement != points[0].measurement


def test_a_click_or_a_key_opens_a_point_as_one_undo_step(qtbot, window, page):
    document = window.session.document
    points_of(qtbot, page)
    click(page.plot, page.plot.picture.position(9, 6))
    assert (len(document.scenario.edges), document.history.count()) == (99, 1)
    page.plot.setFocus()
    press(Qt.Key_Left)
    assert (dict(document.scenario.parameters)["n"], document.history.count()) == ("2", 2)
    document.history.setIndex(0)
    assert page.plot.chart.present == 3


def test_a_bad_point_leaves_the_others_and_bad_text_leaves_the_sweep(qtbot, window):
    page = open_sweep(window, LONG_SHOT)
    assert [point.measurement.estimate.ratio for point in points_of(qtbot, page)] == pytest.approx([2] * 8)
    type_values(page, "0, 1/2")
    bad, good = points_of(qtbot, page)
    assert "zero" in bad.failure
    assert "At ε = 0" in page.note.toolTip()
    assert good.measurement.estimate.exact
    type_values(page, "1, x")
    assert page.over == "eps=0, 0.5"
    assert page.values.text() == "1, x"


def test_an_option_of_a_users_policy_is_swept_and_opened(qtbot, window, tmp_path, monkeypatch):
    path = tmp_path / "mine.py"
    monkeypatch.setattr("sspi_gui.ui.policy_controller.choose_target", lambda *_: path)
    window.files.open("path-of-constants")
    window.commands["new-policy"].trigger()
    qtbot.waitUntil(window.charts.tabs["Sweep"].isVisible, timeout=60_000)
    click(window.charts.tabs["Sweep"])
    page = window.charts.pages["Sweep"]
    type_values(page, "0, 2")
    free, _ = points_of(qtbot, page)
    first_come = sspi.simulate("path-of-constants", policy="first-come", exact=True)
    assert free.measurement.estimate.ratio == pytest.approx(first_come.ratio)
    click(page.plot, page.plot.picture.position(0, first_come.ratio))
    assert window.session.document.scenario.options == (("margin", "0"),)


def test_a_stop_keeps_what_was_swept(window, page):
    choose(page.picker, "ε")
    type_values(page, "0.1, 0.01")
    window.talks.add_stop()
    stop = talk_from_json(json.loads(talk_text(window.talks.document.talk))).stops[-1]
    assert (stop.view, stop.over) == ("sweep", "eps=0.1, 0.01")


def test_another_policy_gets_a_curve_and_the_stop_keeps_it(window, qtbot):
    page = open_sweep(window, "hats")
    type_values(page, "1, 2")
    choose(page.beside, "Partition")
    qtbot.waitUntil(lambda: page.sweeper.is_finished, timeout=30_000)
    assert [curve.label for curve in page.plot.chart.curves] == ["Greedy thresholds", "Partition"]
    assert page.over == "n=1, 2 beside partition"
    choose(page.beside, "Partition")
    assert page.over == "n=1, 2"
