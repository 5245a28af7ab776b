"""Seeded storms of clicks, drags and keys. Any exception or Qt warning fails the test, through pytest-qt."""

import json
import os
import random

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QApplication,
    QDialog,
    QHeaderView,
    QLineEdit,
    QMessageBox,
    QPlainTextEdit,
    QSlider,
    QWidget,
)

from sspi_gui.algorithms.settings import SETTINGS
from sspi_gui.files.examples import example_names, load_example
from sspi_gui.files.scenario_file import scenario_from_json, scenario_text
from sspi_gui.model.cells import set_cells
from sspi_gui.model.parameters import with_parameters
from sspi_gui.model.repetition import repeated
from sspi_gui.model.validation import validated
from sspi_gui.ui.painted import Painted
from tests.ui.driving import LEFT, PLAIN, at

EVENTS = int(os.environ.get("SSPI_STORM_EVENTS", "250"))
SEED = os.environ.get("SSPI_STORM_SEED", "0")
KEYS = [
    getattr(Qt, f"Key_{name}")
    for name in [
        "Space",
        "Left",
        "Right",
        "Up",
        "Down",
        "PageDown",
        "PageUp",
        "Home",
        "End",
        "Escape",
        "Return",
        "Tab",
        "Delete",
        "R",
        "B",
        "2",
        "5",
        "6",
        "7",
    ]
]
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
FAMILY_COMMANDS = ["repeat", "repeat", "detach", "add-parameter", "undo", "select-all"]
CONTROLS = (Painted, QAbstractButton, QSlider, QLineEdit, QAbstractScrollArea)


def controls(top):
    return [
        each
        for each in top.findChildren(QWidget)
        if isinstance(each, CONTROLS) and each.isVisible() and each.window() is top
    ]


def spot(rng, widget):
    """On the stage, mostly on or near something."""
    if hasattr(widget, "stage") and rng.random() < 0.7:
        geometry = widget.stage.geometry
        box = rng.choice(list(widget.stage.boxes.values()))
        x, y = rng.choice([*geometry.nodes, *geometry.labels, (50, 50)])
        return at((max(-999, min(box.x + x, 9999)) + rng.choice([0, geometry.radius]), max(-999, min(box.y + y, 9999))))
    return QPoint(rng.randint(1, max(1, widget.width())), rng.randint(1, max(1, widget.height())))


def strike(rng, window, favourites):
    if popup := QApplication.activePopupWidget():
        actions = [each for each in popup.actions() if each.isEnabled()]
        action = rng.choice(actions) if actions else None
        leaf = rng.choice(action.menu().actions()) if action and action.menu() else action
        popup.close()
        return leaf and leaf.trigger()
    presenter = window.talks.presenter
    dialogs = [each for each in window.findChildren(QDialog) if each.isVisible()]
    top = presenter.audience if presenter and presenter.is_on else dialogs[-1] if dialogs else window
    roll = rng.random()
    if top is not window and roll < 0.1:
        return top.close()
    if top is window and roll < 0.2:
        names = [name for name in window.commands if name != "quit"]
        return window.commands[rng.choice(names + favourites * 8)].trigger()
    widget = rng.choice(controls(top) + [window.canvas] * 12 * (top is window))
    if isinstance(widget, QLineEdit | QPlainTextEdit):
        widget.selectAll()
        QTest.keyClicks(widget, rng.choice(TEXTS))
        return QTest.keyClick(widget, Qt.Key_Return)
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
            QPoint(),
            QPoint(0, rng.choice([-240, 240])),
            Qt.NoButton,
            PLAIN,
            Qt.NoScrollPhase,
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


def as_family(scenario):
    """An example whose first node is repeated, and whose last value is in ε."""
    if scenario.is_family:
        return scenario
    scenario = with_parameters(scenario, {"n": "2", "eps": "0.01"})
    scenario = set_cells(scenario, {(scenario.elements[-1].ref, "value"): "pair(1 + eps, 0)"})
    return repeated(scenario, [0], "n")


@pytest.mark.parametrize("kind", ["plain", "family"])
@pytest.mark.parametrize("setting", SETTINGS)
def test_a_storm_of_input_raises_nothing(window, setting, kind, monkeypatch):
    monkeypatch.setattr("sspi_gui.ui.document_store.ask", lambda *_: QMessageBox.Discard)
    monkeypatch.setattr("PySide6.QtWidgets.QFileDialog.exec", lambda _: 0)
    monkeypatch.setattr("PySide6.QtWidgets.QFileDialog.getOpenFileName", lambda *_: ("", ""))
    rng = random.Random(setting + kind + SEED)
    document = window.session.document
    crashes = []
    window.session.worker.crashed.connect(crashes.append)
    names = [name for name in example_names() if load_example(name).setting == setting]
    for event in range(EVENTS):
        if event % 80 == 0 and not QApplication.activeModalWidget():
            window.files.open(rng.choice(names))
            if kind == "family":
                document.apply("Repeat", as_family)
        strike(rng, window, FAMILY_COMMANDS if kind == "family" else [])
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
        scenario = validated(document.scenario)
        if scenario.is_family and not document.is_previewing:
            # What is shown must be what the saved rules give.
            saved = scenario_from_json(json.loads(scenario_text(scenario)))
            assert (saved.nodes, saved.edges) == (scenario.nodes, scenario.edges)
    for each in (QApplication.activePopupWidget(), *window.findChildren(QDialog)):
        if each:
            each.close()
    assert crashes == []


def test_every_control_has_an_accessible_name(window):
    window.session.document.apply("Repeat", as_family)
    for name in ("examples", "generate", "table", "properties", "worst-order", "harder", "export", "help", "edit-talk"):
        window.commands[name].trigger()
    for name in ("repeat", "add-parameter", "orders", "safe", "chain", "lie", "present"):
        window.commands[name].trigger()
    presenter = window.talks.presenter
    widgets = [
        each for top in (window, presenter.audience, presenter.presenter_view) for each in top.findChildren(QWidget)
    ]
    ours = [
        each
        for each in widgets
        if isinstance(each, CONTROLS) and not isinstance(each, QHeaderView) and not each.objectName().startswith("qt_")
    ]
    assert len(ours) > 150
    assert [each for each in ours if not each.accessibleName() and each.focusPolicy() != Qt.NoFocus] == []
    presenter.leave()
    for dialog in window.findChildren(QDialog):
        dialog.close()


def test_help_cites_the_paper_and_lists_the_shortcuts(window):
    window.commands["help"].trigger()
    text = window.findChild(QDialog).page.toPlainText()
    assert "Greedy-Ordered Selection" in text
    assert all(key.toString() in text for action in window.commands.values() for key in action.shortcuts())
