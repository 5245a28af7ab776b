"""The stage on average, and the worst draws."""

from functools import partial

import pytest
from PySide6.QtWidgets import QLabel

import sspi_gui as sspi
from sspi_gui.analysis.modes import ONLINE_MODE
from sspi_gui.model.family_edits import set_parameters
from sspi_gui.model.scenario import Ref
from tests.ui.driving import settled


def exact_breakdown(qtbot, window, size):
    player = window.session.player

    def is_there():
        breakdown = player.trace.breakdown
        return bool(breakdown and breakdown.trials is None and len(breakdown.accepted) == size)

    qtbot.waitUntil(is_there, timeout=30_000)
    return player.trace.breakdown


def test_the_means_follow_an_edit_and_a_selection(qtbot, window):
    window.files.open("staircase")
    window.toolbar.average.click()
    assert exact_breakdown(qtbot, window, 15).algorithm.sum() == pytest.approx(1163 / 1024, rel=1e-5)
    assert window.toolbar.scrubber.isHidden()
    qtbot.waitUntil(window.ratio_chart.formulas.isVisible, timeout=30_000)
    assert window.session.current_stop().view == "average"
    window.session.selection.select([Ref("edge", "b1-x1")])
    assert window.session.player.trace.breakdown.accepted[window.breakdown.element] == pytest.approx(0.25)
    window.session.document.edit("Set n", partial(set_parameters, numbers={"n": "2"}))
    assert exact_breakdown(qtbot, window, 8).algorithm.sum() == pytest.approx(27 / 32, rel=1e-5)


def test_the_toolbar_keeps_its_height(qtbot, window):
    height = window.toolbar.sizeHint().height()
    window.toolbar.average.click()
    qtbot.waitUntil(window.toolbar.scrubber.isHidden)
    assert window.toolbar.sizeHint().height() == height


@pytest.mark.parametrize("edge", ["AB", "CD"])
def test_the_side_panel_speaks_of_markers_only_while_it_has_them(qtbot, window, edge):
    def speaks_of_markers():
        return any("marker" in each.text() for each in window.inspector.findChildren(QLabel))

    window.session.selection.select([Ref("edge", edge)])
    assert speaks_of_markers()
    window.toolbar.average.click()
    qtbot.waitUntil(lambda: window.session.player.trace.breakdown is not None, timeout=30_000)
    assert not speaks_of_markers()


def test_a_worst_draw_is_played_on_a_click(qtbot, window):
    window.toolbar.average.click()
    window.breakdown.worst_draws.click()
    chart = window.charts.pages["Worst draws"]
    answer = settled(qtbot, chart.query)
    chart.choose(answer, 0)
    player = window.session.player
    assert player.mode == ONLINE_MODE
    assert not window.toolbar.average.isChecked()
    assert player.trace.optimum == pytest.approx(answer.draws[0].optimum)


@pytest.mark.parametrize("example", ["staircase", "long-shot"])
def test_the_means_are_exported(tmp_path, example):
    sspi.export(example, tmp_path / "means.svg", view="average")
    assert "The largest loss is on" in (tmp_path / "means.svg").read_text()
