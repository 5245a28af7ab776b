"""Mouse and key events as the window system would send them."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier


def at(point):
    return QPoint(round(point[0]), round(point[1]))


def click(widget, point=None, modifiers=PLAIN):
    QTest.mouseClick(widget, LEFT, modifiers, widget.rect().center() if point is None else at(point))


def hold(widget, start, end):
    QTest.mousePress(widget, LEFT, PLAIN, at(start))
    for fraction in (0.4, 0.8, 1):
        QTest.mouseMove(widget, at([a + fraction * (b - a) for a, b in zip(start, end, strict=True)]))


def release(widget, point):
    QTest.mouseRelease(widget, LEFT, PLAIN, at(point))


def drag(widget, start, end):
    hold(widget, start, end)
    release(widget, end)


def press(key, modifiers=PLAIN):
    QTest.keyClick(QApplication.focusWidget() or QApplication.activeWindow(), key, modifiers)


def choose(dropdown, text):
    menu = dropdown.menu()
    menu.popup(QPoint())
    action = next(action for action in menu.actions() if action.text().startswith(text))
    QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())


def node_point(window, name, pane=0):
    stage = window.canvas.stage
    x, y = stage.geometry.nodes[stage.geometry.instance.node_index[name]]
    return x + stage.boxes[pane].x, y + stage.boxes[pane].y


def edge_point(window, name, pane=0):
    stage = window.canvas.stage
    x, y = stage.geometry.labels[stage.geometry.instance.edge_index[name]]
    return x + stage.boxes[pane].x, y + stage.boxes[pane].y


def settled(qtbot, query):
    """The query's last answer to its present question."""
    qtbot.waitUntil(lambda: query.current is not None and getattr(query.current, "finished", True), timeout=30_000)
    return query.current


def ratio(qtbot, window):
    return settled(qtbot, window.session.statistics.ratio).estimate.ratio


def value_of(window, name):
    return str(next(each.distribution for each in window.session.document.scenario.elements if each.id == name))
