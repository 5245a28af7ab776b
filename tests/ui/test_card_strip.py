"""The strip repaints only the cards that a step changes, and must follow the trace whenever that is replaced."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from sspi_gui.files.examples import load_example
from tests.ui.driving import hold, release


def on_screen(widget):
    QApplication.processEvents()
    window = widget.window()
    corner = widget.mapTo(window, QPoint(0, 0))
    picture = window.screen().grabWindow(window.winId(), corner.x(), corner.y(), widget.width(), widget.height())
    return picture.toImage().convertToFormat(QImage.Format_RGB32)


@pytest.mark.parametrize("example", ["order-matters", "petersen", "staircase"])
def test_after_each_step_the_cards_look_as_after_a_full_repaint(qtbot, window, example):
    player = window.session.player
    strip = window.order.strip
    window.session.document.open(load_example(example))
    qtbot.waitUntil(lambda: player.is_recorded)
    steps = len(player.trace.timeline.steps)
    looks = set()
    for position in (*range(steps - 16, steps), 0, steps - 3):
        player.seek(position)
        stepped = on_screen(strip)
        strip.update()
        assert stepped == on_screen(strip), position
        looks.add(bytes(stepped.constBits()))
    assert len(looks) > 4


@pytest.mark.parametrize("example", ["petersen", "staircase", "hard-transversal"])
def test_other_cards_replace_those_of_a_drag(qtbot, window, example):
    session = window.session
    strip = window.order.strip
    hold(strip, strip.card_box(6).centre, (5, 30))
    assert strip.drag
    session.document.open(load_example(example))
    release(strip, (5, 30))
    qtbot.waitUntil(lambda: session.player.is_recorded)
    trace = session.player.trace
    assert strip.names == tuple(trace.instance.arrival_ids[arrival] for arrival in trace.order)
    assert set(strip.names) == set(load_example(example).arrival_order)
    assert not session.document.is_modified


def test_the_cursor_may_move_before_the_strip_hears_of_a_shorter_trace(window):
    player = window.session.player
    strip = window.order.strip
    player.blockSignals(True)
    window.session.document.open(load_example("worth-waiting"))
    player.blockSignals(False)
    assert len(player.trace.order) < len(strip.names)
    player.to_end()
    player.recorded.emit()
    assert len(strip.names) == len(player.trace.order)
