import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from sspi_gui.model.edits import set_order
from sspi_gui.ui.dialogs.search import SearchDialog
from sspi_gui.ui.dialogs.worst_order import WorstOrderDialog
from tests.ui.driving import choose, click, edge_point, hold, press, ratio, release, settled


def test_a_held_card_scores_the_gaps_and_previews_the_outcome(window, qtbot):
    ratio(qtbot, window)
    strip = window.order.strip
    player = window.session.player
    hold(strip, strip.card_box(6).centre, (5, 30))
    gaps = settled(qtbot, strip.gaps).ratios
    strip.repaint()
    assert (player.position, player.trace.as_json()["accepted"][0]) == (player.last, "CE")
    release(strip, (5, 30))
    assert (player.position, strip.names[0], window.session.document.history.count()) == (0, "CE", 1)
    assert ratio(qtbot, window) == pytest.approx(gaps[0], rel=0.02)


def test_escape_calls_a_drag_off(window):
    strip = window.order.strip
    before = window.session.document.scenario
    strip.setFocus()
    hold(strip, strip.card_box(6).centre, (5, 30))
    press(Qt.Key_Escape)
    release(strip, (5, 30))
    assert (window.session.document.scenario, strip.names) == (before, before.order)


def test_the_ratio_moves_while_a_slider_is_still_held(window, qtbot):
    before = ratio(qtbot, window)
    slider = window.inspector.sliders[1].slider
    hold(slider, (slider.width() / 2, slider.height() / 2), (slider.width(), slider.height() / 2))
    assert ratio(qtbot, window) != pytest.approx(before, rel=1e-3)
    assert window.session.document.history.count() == 0
    release(slider, (slider.width(), slider.height() / 2))


def test_the_almighty_adversary_stands_beside_the_users_and_can_be_chosen(window, qtbot):
    statistics = window.session.statistics
    worst = settled(qtbot, statistics.almighty).estimate.ratio
    assert [each.name for each in statistics.series] == ["my order", "almighty"]
    choose(window.order.adversary, "almighty")
    assert ratio(qtbot, window) == pytest.approx(worst)


def test_a_small_finite_instance_is_solved_exactly_unasked(window, qtbot):
    window.files.open("path-of-constants")
    qtbot.waitUntil(lambda: window.ratio_chart.figure.text() == "3.996 exact", timeout=20_000)


def test_a_kept_order_is_compared_and_restored(window, qtbot):
    choose(window.charts.more, "Orders")
    page = window.charts.pages["Orders"]
    first = window.session.document.scenario.order
    QTest.keyClicks(page.name, "small first")
    QTest.keyClick(page.name, Qt.Key_Return)
    window.session.document.edit("Reverse", lambda scenario: set_order(scenario, first[::-1]))
    kept = settled(qtbot, page.chart.query)[1]
    assert kept.name == "small first"
    assert kept.difference > 10 * kept.margin
    click(page.chart, (50, page.chart.height() / 2 + 10))
    assert window.session.document.scenario.order == first


def test_the_worst_order_is_applied_in_one_step(window, qtbot):
    window.files.open("seven-vertices")
    window.commands["worst-order"].trigger()
    dialog = window.findChild(WorstOrderDialog)
    found = settled(qtbot, dialog.query).found
    click(dialog.confirm)
    assert (window.session.document.scenario.order, window.session.document.history.count()) == (found.order, 1)


def test_a_round_as_the_adversary_joins_the_chart(window):
    session = window.session
    window.commands["game"].trigger()
    assert "face up" in window.caption.text
    for name in reversed(session.document.scenario.order):
        click(window.canvas, edge_point(window, name, pane=2))
    press(Qt.Key_End)
    mine = session.player.trace.result.value
    assert window.caption.text.startswith("You held the algorithm to")
    assert session.player.trace.as_json()["order"] == list(reversed(session.document.scenario.order))
    click(window.order.play_worst)
    assert session.player.trace.result.value <= mine
    assert (session.game.accumulator.count, session.statistics.series[-1].name) == (1, "you")
    assert not session.document.is_modified


def test_a_search_shows_its_best_so_far_and_can_be_stopped_and_opened(window, qtbot):
    window.commands["harder"].trigger()
    dialog = window.findChild(SearchDialog)
    click(dialog.toggle)
    qtbot.waitUntil(lambda: dialog.found is not None, timeout=30_000)
    click(dialog.toggle)
    best = dialog.found
    window.files.may_discard = lambda: False
    click(dialog.confirm)
    assert dialog.isVisible()
    window.files.may_discard = lambda: True
    click(dialog.confirm)
    assert settled(qtbot, window.session.statistics.exact.quick).estimate.ratio == pytest.approx(best.ratio)
    assert window.isWindowModified()


def test_escape_keeps_what_a_search_found(window, qtbot):
    window.commands["harder"].trigger()
    first = window.findChild(SearchDialog)
    click(first.toggle)
    qtbot.waitUntil(lambda: first.found is not None, timeout=30_000)
    best = first.found
    QTest.keyClick(first, Qt.Key_Escape)
    qtbot.waitUntil(lambda: window.findChild(SearchDialog) is None)
    window.commands["harder"].trigger()
    click(window.findChild(SearchDialog).confirm)
    assert window.session.document.scenario == best.scenario


def test_the_worst_order_names_its_rivals_and_is_not_green_when_unsettled(window, qtbot):
    window.files.open("heavy-tails")
    window.commands["worst-order"].trigger()
    dialog = window.findChild(WorstOrderDialog)
    found = settled(qtbot, dialog.query).found
    assert ", ".join(found.rivals[0]) in dialog.doubt.text()
    assert dialog.figure.property("unsettled")
    dialog.reject()
