import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from sspi_gui.model.scenario import Ref
from sspi_gui.render.bar_chart import bar_rows
from tests.ui.driving import at, choose, click, drag, edge_point, node_point, press, settled


@pytest.mark.parametrize("name", ["seven-vertices", "no-second-choice", "item-order", "budgets"])
def test_the_twin_walks_to_the_online_sets_and_a_coin_flips_both_runs(window, name):
    window.files.open(name)
    press(Qt.Key_1, Qt.ControlModifier)
    player = window.session.player
    for _ in range(player.last):
        press(Qt.Key_PageDown)
        player.progress = 0.3
        window.canvas.repaint()
    before = player.trace.draw
    element = player.trace.row[0].element
    click(window.canvas, window.canvas.stage.row.cell_box(window.session.player.frame, 0).centre)
    assert player.trace.draw.rewards[element] == before.samples[element]
    assert "exactly the sets" in window.caption.text
    click(window.twin.freeze)
    assert window.session.document.problem.instance.is_pointwise


def test_a_policy_without_a_twin_says_where_to_find_one(window):
    window.files.open("posted-prices")
    press(Qt.Key_1, Qt.ControlModifier)
    assert "Switch to Algorithm 3" in window.caption.text


def test_pointing_at_an_unsafe_edge_shows_its_spoiler(window, qtbot):
    choose(window.charts.more, "Safe edges")
    QTest.mouseMove(window.canvas, at(edge_point(window, "CE", pane=2)))
    *spoilers, _ = window.canvas.spotlights(2)
    assert [glow.ref for glow in spoilers] == [Ref("edge", "AC"), Ref("edge", "EG")]
    assert "not safe for C: AC is a second eligible edge at C" in window.caption.text
    page = window.charts.pages["Safe edges"]
    ledger = settled(qtbot, page.query)
    click(window.canvas, node_point(window, "G"))
    assert [(bar.name, bar.tick) for bar in page.bars(ledger) if bar.is_highlighted] == [("G", 0.25)]
    assert not window.grab().isNull()


def test_a_click_on_a_link_explains_it_and_lights_its_edges(window, qtbot):
    click(window.charts.tabs["Proof"])
    page = window.charts.pages["Proof"]
    ledger = settled(qtbot, page.query)
    press(Qt.Key_End)
    before = window.canvas.grab().toImage()
    click(page, bar_rows(page.area, 5)[2].centre)
    assert window.caption.text == ledger.links[2].explanation
    assert window.canvas.grab().toImage() != before


def test_a_lie_pays_only_after_switching_to_algorithm_3(window, qtbot):
    press(Qt.Key_4, Qt.ControlModifier)
    page = window.charts.pages["Try to lie"]
    click(page.switch)
    settled(qtbot, page.plot.query)
    drag(page.plot, (300, 50), (5, 50))
    found = settled(qtbot, page.plot.query)
    assert found.present.utility <= found.honest.utility
    click(page.switch)
    found = settled(qtbot, page.plot.query)
    assert found.present.utility > found.honest.utility
    assert not window.grab().isNull()
