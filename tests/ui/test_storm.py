"""Seeded storms of clicks, drags and keys. Any exception or Qt warning fails the test, through pytest-qt."""

import json
import os
import random
from functools import partial
from pathlib import Path

import pytest
from PIL import Image
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QHeaderView,
    QMessageBox,
    QWidget,
)

from sspi_gui.algorithms.settings import SETTINGS, find_setting
from sspi_gui.analysis.modes import AVERAGE_MODE
from sspi_gui.files.examples import example_names, load_example
from sspi_gui.files.opening import open_scenario
from sspi_gui.files.scenario_file import scenario_from_json, scenario_text
from sspi_gui.files.talk_file import built_in_talk, talk_text
from sspi_gui.model.cells import set_cells
from sspi_gui.model.edits import set_policy
from sspi_gui.model.parameters import with_parameters
from sspi_gui.model.repetition import repeated
from sspi_gui.model.talk import Talk
from sspi_gui.model.validation import validated
from sspi_gui.ui.dialogs.import_report import ImportReport
from tests.ui.storm import CONTROLS, strike, top_window

EVENTS = int(os.environ.get("SSPI_STORM_EVENTS", "250"))
SEED = os.environ.get("SSPI_STORM_SEED", "0")
FAMILY_COMMANDS = ["repeat", "repeat", "detach", "add-parameter", "undo", "select-all"]
TESTS = Path(__file__).parent.parent


def as_family(scenario):
    """An example whose first node is repeated, and whose last value is in ε."""
    if scenario.is_family:
        return scenario
    scenario = with_parameters(scenario, {"n": "2", "eps": "0.01"})
    scenario = set_cells(scenario, {(scenario.elements[-1].ref, "value"): "pair(1 + eps, 0)"})
    return repeated(scenario, [0], "n")


def close_all(window):
    if window.talks.presenter:
        window.talks.presenter.leave()
    for each in (QApplication.activePopupWidget(), *reversed(window.findChildren(QDialog))):
        if each:
            each.close()


def check_saved_family(document):
    """What is shown must be what the saved rules give."""
    scenario = validated(document.scenario)
    if scenario.is_family and not document.is_previewing:
        saved = scenario_from_json(json.loads(scenario_text(scenario)))
        assert (saved.nodes, saved.edges) == (scenario.nodes, scenario.edges)


@pytest.fixture
def storm(window, request, monkeypatch, tmp_path):
    """Runs a storm. ``begin`` sets the scene: every 80 events, and whenever ``is_over`` says that it was left."""
    rng = random.Random(request.node.name + SEED)
    Image.new("RGBA", (3, 200), "red").save(tmp_path / "dot.png")
    (tmp_path / "broken.png").write_bytes(b"\x89PNG")

    def choose_file(_, title, *rest):
        names = ["dot.png", "dot.png", "broken.png", "gone.png"]
        return str(tmp_path / rng.choice(names)) if "picture" in title else "", ""

    monkeypatch.setattr("sspi_gui.ui.document_store.ask", lambda *_: QMessageBox.Discard)
    monkeypatch.setattr("PySide6.QtWidgets.QFileDialog.exec", lambda _: 0)
    monkeypatch.setattr("PySide6.QtWidgets.QFileDialog.getOpenFileName", choose_file)
    crashes = []
    window.session.worker.crashed.connect(crashes.append)

    def run(begin, act=strike, is_over=lambda: False):
        for event in range(EVENTS):
            if event % 80 == 0 or is_over():
                close_all(window)
                begin(rng)
            act(rng, window)
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
            check_saved_family(window.session.document)
        close_all(window)
        assert crashes == []

    return run


@pytest.mark.parametrize("kind", ["plain", "family"])
@pytest.mark.parametrize("setting", SETTINGS)
def test_a_storm_of_input_raises_nothing(window, storm, setting, kind):
    names = [name for name in example_names() if load_example(name).setting == setting]

    def begin(rng):
        window.files.open(rng.choice(names))
        if kind == "family":
            window.session.document.apply("Repeat", as_family)

    storm(begin, partial(strike, favourites=FAMILY_COMMANDS if kind == "family" else []))


def test_a_storm_on_average(window, storm, qtbot):
    player = window.session.player

    def begin(rng):
        window.files.open(rng.choice(example_names()))
        player.set_mode(AVERAGE_MODE)
        qtbot.waitUntil(lambda: player.is_recorded, timeout=60_000)

    def act(rng, window):
        if player.mode != AVERAGE_MODE and top_window(rng, window) is window:
            window.commands["average"].trigger()
        strike(rng, window, ["worst-draws", "undo"], closing=0.3)

    storm(begin, act)


def test_a_storm_on_every_policy_and_its_options(window, storm):
    document = window.session.document

    def act(rng, window):
        roll = rng.random()
        if top_window(rng, window) is not window or QApplication.activePopupWidget() or roll > 0.5:
            strike(rng, window, ["what-if", "average", "end"], closing=0.3)
        elif roll < 0.15:
            policy = rng.choice(find_setting(document.scenario.setting).policies).name
            document.edit("Policy", lambda scenario: set_policy(scenario, policy))
        elif roll < 0.2:
            window.files.open(rng.choice(example_names()))
        elif window.policy_bar.isVisible():
            strike(rng, window, within=window.policy_bar)
        else:
            window.commands["what-if"].trigger()

    storm(lambda rng: window.files.open(rng.choice(example_names())), act)


def short_talk(rng):
    """Some stops of the built-in talk, and those of a file that has text, a picture and a sweep."""
    frozen = open_scenario(TESTS / "frozen" / "format-2.sspi-talk.json").talk
    return Talk(stops=(*rng.sample(built_in_talk().stops, 3), *frozen.stops))


def test_a_storm_in_the_talk_editor(window, storm, tmp_path):
    talks = window.talks
    talks.edit()

    def act(rng, window):
        if top_window(rng, window) is window:
            talks.edit()
        strike(rng, window, closing=0.02 if top_window(rng, window) is talks.editor else 0.3)

    def begin(rng):
        # Whatever has been typed must save, and open again.
        path = tmp_path / "typed.sspi-talk.json"
        path.write_text(talk_text(talks.document.talk), "utf-8")
        texts = [(stop.headline, stop.text, stop.notes) for stop in talks.document.talk.stops]
        if texts:
            assert [(stop.headline, stop.text, stop.notes) for stop in open_scenario(path).talk.stops] == texts
        talks.document.open(short_talk(rng))

    storm(begin, act)


@pytest.mark.parametrize("screens", [1, 2])
def test_a_storm_during_a_talk_changes_neither_the_talk_nor_the_scenario(window, storm, screens):
    talks = window.talks
    scenario = window.session.document.scenario

    def begin(rng):
        assert (talks.document.is_modified, window.session.document.scenario) == (False, scenario)
        talks.document.open(short_talk(rng))
        talks.present_from(rng.randrange(len(talks.document.talk.stops)))

    def act(rng, window):
        if screens == 2:
            talks.presenter.presenter_view.resize(1366, 768)
            talks.presenter.presenter_view.show()
        if rng.random() < 0.05:
            talks.presenter.show_overview()
        strike(rng, window, closing=0.005)

    storm(begin, act, lambda: not talks.presenter.is_on)


def test_a_storm_in_the_import_dialog(window, storm, qtbot):
    tables = sorted(path for path in (TESTS / "files" / "tables").iterdir() if path.suffix in (".csv", ".xlsx"))

    def dialog():
        return next((each for each in window.findChildren(ImportReport) if each.isVisible()), None)

    def begin(rng):
        window.files.open(rng.choice(tables))
        qtbot.waitUntil(lambda: dialog() is not None, timeout=30_000)

    def act(rng, window):
        strike(rng, window, closing=0.002)
        # Some answers of the worker come in time, and some are overtaken.
        qtbot.wait(rng.choice([0, 0, 20]))

    storm(begin, act, lambda: dialog() is None)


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
