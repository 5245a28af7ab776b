"""One random click, drag or key, on whatever is on top."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QApplication,
    QDialog,
    QLineEdit,
    QPlainTextEdit,
    QSlider,
    QWidget,
)

from sspi_gui.ui.canvas.stage_view import StageView
from sspi_gui.ui.painted import Painted
from sspi_gui.ui.talk.mirror import Mirror
from tests.ui.driving import LEFT, PLAIN, at

KEY_NAMES = "Space Left Right Up Down PageDown PageUp Home End Escape Return Tab Delete Backspace R B O P N S A"
KEYS = [getattr(Qt, f"Key_{name}") for name in [*KEY_NAMES.split(), *"0123456789"]]
TEXTS = [
    "0",
    "pair(1, 1)",
    "<b>&",
    "uniform(2, 2)",
    "1e100",
    "1e-100",
    "bernoulli(0, 0)",
    "normal(-9, 1)",
    "discrete(1: 1)",
    "-",
    "1 + eps",
    "bernoulli(eps, 1/eps)",
    "pair(i, n - i)",
    "1/(n - 3)",
    "i = 2..n",
    "i = 1..0",
    "3",
    "10^9",
]
SLIDE_TEXTS = [
    "# Title\n- one\n  - two $r_e \\ge p_v$\n1. three",
    "> **Theorem.** $$\\mathbb{E}[X] \\le \\frac{1}{2} \\sum_{i=1}^n \\sqrt{x_i}$$",
    "$$\\begin{cases} 1 & a \\\\ 0 & b \\end{cases}$$",
    "$$\\begin{align} a &= b \\\\",
    "$\\frac{1$ and $\\nope$ and $x^^2$ and $\\left($",
    "$$",
    "$ $ $_$ ${}$ $\\$",
    "| a | $b$ |\n| - | - |\n| 1 |",
    "![](dot)",
    "![](missing) ![]() [link](x)",
    "```\ncode $x$",
    "𝔼 שלום 名 \u202e\t",
    "- \n-\n> \n#",
    "word " * 150,
    "W" * 200,
]
CONTROLS = (Painted, Mirror, QAbstractButton, QSlider, QLineEdit, QAbstractScrollArea)


def controls(top):
    return [
        each
        for each in top.findChildren(QWidget)
        if isinstance(each, CONTROLS) and each.isVisible() and each.isEnabled() and each.window() is top.window()
    ]


def spot(rng, widget):
    """On the stage, mostly on or near something."""
    if isinstance(widget, StageView) and rng.random() < 0.7:
        geometry = widget.stage.geometry
        box = rng.choice(list(widget.stage.boxes.values()))
        x, y = rng.choice([*geometry.nodes, *geometry.labels, (50, 50)])
        return at((max(-999, min(box.x + x, 9999)) + rng.choice([0, geometry.radius]), max(-999, min(box.y + y, 9999))))
    return QPoint(rng.randint(1, max(1, widget.width())), rng.randint(1, max(1, widget.height())))


def type_into(rng, field):
    if isinstance(field, QPlainTextEdit) and not field.isReadOnly():
        if rng.random() < 0.5:
            field.selectAll()
        field.insertPlainText(rng.choice(SLIDE_TEXTS + TEXTS[:3]))
        return
    field.selectAll()
    if isinstance(field, QLineEdit) and rng.random() < 0.2:
        field.insert(rng.choice(SLIDE_TEXTS))
    else:
        QTest.keyClicks(field, rng.choice(TEXTS))
    QTest.keyClick(field, Qt.Key_Return)


def top_window(rng, window):
    presenter = window.talks.presenter
    if presenter and presenter.is_on:
        return rng.choice([each for each in (presenter.audience, presenter.presenter_view) if each.isVisible()])
    dialogs = [each for each in window.findChildren(QDialog) if each.isVisible()]
    return dialogs[-1] if dialogs else window


def strike(rng, window, favourites=(), closing=0.1, within=None):
    """One event.

    ``favourites`` are commands to use more often.
    ``closing`` is the chance to close a dialog or a talk.
    ``within`` is the only part of the main window to aim at.
    """
    if popup := QApplication.activePopupWidget():
        actions = [each for each in popup.actions() if each.isEnabled()]
        action = rng.choice(actions) if actions else None
        leaf = rng.choice(action.menu().actions()) if action and action.menu() else action
        popup.close()
        return leaf and leaf.trigger()
    top = top_window(rng, window)
    roll = rng.random()
    if top is not window and roll < closing:
        return top.close()
    if top is window and not within and roll < 0.2:
        names = [name for name in window.commands if name != "quit"]
        return window.commands[rng.choice(names + list(favourites) * 8)].trigger()
    if top.actions() and roll < 0.35:
        return rng.choice([each for each in top.actions() if each.text() != "Quit"]).trigger()
    widgets = controls(within or top)
    if top is window and not within:
        widgets += [window.canvas] * 12
    widget = rng.choice(widgets or [top])
    if isinstance(widget, QLineEdit | QPlainTextEdit):
        return type_into(rng, widget)
    if isinstance(widget, QAbstractButton):
        # A button's own menu would wait in an event loop of its own.
        return widget.menu().popup(QPoint()) if getattr(widget, "menu", bool)() else widget.click()
    target = widget.viewport() if isinstance(widget, QAbstractScrollArea) else widget
    start = spot(rng, widget)
    end = spot(rng, widget)
    modifiers = rng.choice([PLAIN, PLAIN, Qt.ShiftModifier])
    if roll < 0.4:
        return QTest.keyClick(widget, rng.choice(KEYS), modifiers)
    if roll < 0.45:
        wheel = QWheelEvent(
            QPointF(start),
            QPointF(start),
            QPoint(rng.randint(-90, 90), rng.randint(-90, 90)),
            QPoint(0, rng.choice([-240, 240])),
            Qt.NoButton,
            PLAIN,
            rng.choice([Qt.NoScrollPhase, Qt.ScrollUpdate]),
            False,
        )
        return QApplication.sendEvent(target, wheel)
    if roll < 0.55:
        return QTest.mouseDClick(target, LEFT, PLAIN, start)
    QTest.mousePress(target, LEFT, modifiers, start)
    if roll < 0.8:
        QTest.mouseMove(target, end)
        if top is window and rng.random() < 0.25:
            window.commands[rng.choice(["undo", "redo", "delete", "new-draw", "forward", "twin", "new"])].trigger()
        top.repaint()
        QTest.mouseMove(target, end + QPoint(3, 3))
    return QTest.mouseRelease(target, LEFT, modifiers, end if roll < 0.8 else start)
