"""The strip repaints only the cards that a step changes, and must still look as if it had repainted all."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from sspi_gui.files.examples import load_example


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
