import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QMessageBox, QWidget

from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.render.colours import DARK, LIGHT
from sspi_gui.ui.charts.late_plot import LazyRatioPlot
from tests.ui.driving import choose, click, drag, edge_point, hold, node_point, press, ratio, release, value_of


def test_keys_step_whatever_has_the_focus(window):
    player = window.session.player
    usable = [each for each in window.findChildren(QWidget) if each.isVisible() and each.isEnabled()]
    focusable = [each for each in usable if each.focusPolicy() != Qt.NoFocus]
    assert len(focusable) > 8
    for widget in focusable:
        player.seek(3)
        widget.setFocus()
        assert widget.hasFocus(), widget
        keys = [(Qt.Key_PageDown, 4), (Qt.Key_PageUp, 3)]
        if not isinstance(widget, QLineEdit):
            keys += [(Qt.Key_Right, 4), (Qt.Key_Left, 3), (Qt.Key_End, player.last), (Qt.Key_Home, 0)]
        for key, position in keys:
            press(key)
            assert player.position == position, (widget, key)


def test_space_plays_to_the_end_and_stops(window, qtbot):
    player = window.session.player
    choose(window.toolbar.speed, "16")
    press(Qt.Key_Space)
    assert player.is_playing
    qtbot.waitUntil(lambda: not player.is_playing, timeout=20_000)
    assert "prophet" in window.caption.text


def test_the_timeline_scrubs(window):
    scrubber = window.toolbar.scrubber
    drag(scrubber, (scrubber.x_of(1), 25), (scrubber.x_of(15), 25))
    assert window.session.player.position == 15


def test_dragging_cards_moves_the_run_and_the_ratio(window, qtbot):
    before = ratio(qtbot, window)
    strip = window.order.strip
    for _ in range(3):
        drag(strip, strip.card_box(7).centre, (5, 30))
    assert window.session.player.trace.as_json()["order"][:4] == ["CD", "CE", "DE", "AC"]
    assert ratio(qtbot, window) < before / 1.3
    for _ in range(3):
        press(Qt.Key_Z, Qt.ControlModifier)
    assert ratio(qtbot, window) == pytest.approx(before)


def test_cards_move_by_keyboard(window):
    window.order.strip.setFocus()
    press(Qt.Key_Down)
    press(Qt.Key_Right, Qt.ShiftModifier)
    assert window.session.document.scenario.order[:3] == ("AC", "EF", "BD")


def test_typing_a_distribution_sets_the_selected_edges(window, qtbot):
    before = ratio(qtbot, window)
    click(window.canvas, edge_point(window, "CD"))
    click(window.canvas, edge_point(window, "CE", pane=2), Qt.ShiftModifier)
    window.inspector.text.setFocus()
    press(Qt.Key_A, Qt.ControlModifier)
    QTest.keyClicks(window.inspector.text, "normal(3, 1)")
    press(Qt.Key_Return)
    assert [value_of(window, name) for name in ("CD", "CE", "AB")] == ["normal(3, 1)", "normal(3, 1)", "uniform(1, 5)"]
    assert ratio(qtbot, window) != pytest.approx(before, rel=0.02)


def test_a_mistyped_distribution_is_marked_and_the_old_one_stays(window):
    window.inspector.text.setFocus()
    press(Qt.Key_A, Qt.ControlModifier)
    QTest.keyClicks(window.inspector.text, "exponental(2)")
    press(Qt.Key_Return)
    assert "Did you mean “exponential”" in window.inspector.problem.text()
    assert value_of(window, "AB") == "uniform(1, 5)"


def test_picker_slider_and_bars_are_one_undo_step_each(window):
    inspector = window.inspector
    choose(inspector.kind, "bernoulli")
    assert value_of(window, "AB") == "bernoulli(0.5, 6)"
    slider = inspector.sliders[0].slider
    drag(slider, (slider.width() / 2, slider.height() / 2), (slider.width() + 50, slider.height() / 2))
    assert value_of(window, "AB") == "bernoulli(1, 6)"
    x, y = inspector.plot.bar_point(1)
    drag(inspector.plot, (x, y), (x, (y + inspector.plot.bar_point(0)[1]) / 2))
    assert value_of(window, "AB") in ("bernoulli(0.49, 6)", "bernoulli(0.5, 6)", "bernoulli(0.51, 6)")
    assert window.session.document.history.count() == 3


def test_dragging_a_marker_pins_it(window):
    plot = window.inspector.plot
    drag(plot, plot.marker_point("reward"), (0, 30))
    assert window.session.player.trace.as_json()["rewards"]["AB"] == 0
    click(window.inspector.unpin)
    assert window.session.player.trace.as_json()["rewards"]["AB"] >= 1


def test_a_vertex_follows_the_mouse_and_escape_puts_it_back(window):
    start = node_point(window, "E")
    end = (start[0] + 40, start[1] + 30)
    hold(window.canvas, start, end)
    assert node_point(window, "E") == pytest.approx(end, abs=2)
    press(Qt.Key_Escape)
    release(window.canvas, end)
    assert node_point(window, "E") == start


def test_a_click_on_a_single_draw_plays_it(window, qtbot):
    ratio(qtbot, window)
    chart = window.charts.pages["Per draw"].inner
    qtbot.waitUntil(lambda: chart.single_draws.size > 0)
    optimum, value = chart.single_draws[:, chart.single_draws[0].argmax()]
    point = chart.plot.mapFromScene(chart.plot.getViewBox().mapViewToScene(QPointF(optimum, value)))
    click(chart.plot.viewport(), point.toTuple())
    run = window.session.player.trace
    assert (run.optimum, run.result.value) == pytest.approx((optimum, value), abs=2)
    assert window.session.player.is_playing


def test_a_saved_scenario_opens_again_and_a_broken_one_changes_nothing(window, tmp_path):
    press(Qt.Key_D, Qt.ControlModifier)
    saved = window.session.document.scenario
    path = tmp_path / "mine.sspi.json"
    window.files.save_to(path)
    window.files.open("petersen")
    window.files.open(path)
    path.write_text('{"format": 1, "setting": "matching", "nodes": 3}')
    window.files.open(path)
    assert "At nodes" in window.findChild(QMessageBox).text()
    assert window.session.document.scenario == saved


def test_no_edges_shows_words(window, qtbot):
    qtbot.waitUntil(lambda: window.findChild(LazyRatioPlot).inner is not None)
    window.session.document.open(empty_scenario())
    qtbot.waitUntil(lambda: window.ratio_chart.figure.text() == "nothing to collect", timeout=20_000)
    assert "no edge" in window.caption.text
    window.resize(1300, 800)
    QTest.qWait(0)
    assert not window.grab().isNull()


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_text_colours_have_enough_contrast(theme):
    def luminance(role):
        linear = [
            c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in QColor(theme[role]).getRgbF()[:3]
        ]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    for role in set(theme) - {"page", "card", "border", "line"}:
        # No text has the edges' colour, and WCAG asks 3:1 of lines.
        least = 3 if role == "edge" else 4.5
        for ground in ("page", "card"):
            assert not 1 / least < luminance(role) / luminance(ground) < least, (role, ground)


def test_a_drag_from_a_sliders_track_follows_the_mouse_in_one_step(window):
    slider = window.inspector.sliders[1].slider
    drag(slider, (20, 10), (slider.width(), 10))
    assert (value_of(window, "AB"), window.session.document.history.count()) == ("uniform(1, 10)", 1)


def test_escape_gives_up_a_rejected_distribution(window):
    window.inspector.text.setFocus()
    QTest.keyClicks(window.inspector.text, "oops")
    press(Qt.Key_Return)
    press(Qt.Key_Escape)
    assert (window.inspector.text.text(), window.inspector.problem.isVisible()) == ("uniform(1, 5)", False)


@pytest.mark.parametrize("name", ["Compare", "Proof", "Orders", "Safe edges", "Try to lie"])
def test_tab_goes_from_the_charts_names_into_the_chart(window, name):
    window.charts.open(name)
    window.charts.more.setFocus()
    press(Qt.Key_Tab)
    page = window.charts.pages[name]
    assert window.focusWidget() in (page, *page.findChildren(QWidget))


def test_a_bar_that_is_pulled_sideways_by_its_foot_keeps_its_chance(window):
    plot = window.inspector.plot
    choose(window.inspector.kind, "bernoulli")
    foot = plot.bar_point(1)[0], plot.height() - 26
    drag(plot, foot, (foot[0] - 40, foot[1]))
    probability, value = window.session.document.scenario.edges[0].distribution.parameters
    assert (probability, value < 6) == (0.5, True)


def test_a_sliders_handle_stays_where_it_was_let_go(window):
    slider = window.inspector.sliders[1].slider
    drag(slider, (slider.width() / 2, 10), (0.85 * slider.width(), 10))
    assert slider.value() / slider.maximum() == pytest.approx(0.87, abs=0.05)
