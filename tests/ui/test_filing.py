from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from sspi_gui.files.examples import load_example
from sspi_gui.model import edits
from sspi_gui.model.distributions.constant import Constant
from sspi_gui.ui.dialogs.import_report import ImportReport
from sspi_gui.ui.dialogs.reading import ReadingDialog
from sspi_gui.ui.panels.caption import Heading
from tests.ui.driving import press


@pytest.fixture
def questions(monkeypatch):
    """What was asked about unsaved work. The answer is always Cancel."""
    asked = []
    monkeypatch.setattr("sspi_gui.ui.document_store.ask", lambda _, text: asked.append(text) or QMessageBox.Cancel)
    return asked


def reverse(scenario):
    return edits.set_order(scenario, scenario.arrival_order[::-1])


def test_an_example_that_was_tried_out_gives_way_and_undo_brings_it_back(window, questions):
    window.session.document.edit("Reverse", reverse)
    tried = window.session.document.scenario
    for name in ("petersen", "one-threshold", "budgets"):
        window.files.open(name)
        assert (window.session.document.scenario, window.isWindowModified()) == (load_example(name), False)
    for _ in range(3):
        press(Qt.Key_Z, Qt.ControlModifier)
    assert (window.session.document.scenario, window.isWindowModified(), questions) == (tried, True, [])


@pytest.mark.parametrize("work", ["value", "pin", "kept order", "own file", "found instance"])
def test_real_work_is_asked_about_before_an_example_replaces_it(window, questions, tmp_path, work):
    session = window.session
    if work == "value":
        session.document.edit(
            "Set", partial(edits.set_value, refs=[session.document.scenario.edges[0].ref], value=Constant((3,)))
        )
    elif work == "pin":
        session.document.edit("Pin", partial(edits.change, refs=[session.document.scenario.edges[0].ref], sample=2.0))
    elif work == "kept order":
        session.document.edit("Keep", partial(edits.keep_order, name="mine", order=session.document.scenario.order))
    elif work == "own file":
        window.files.save_to(tmp_path / "mine.sspi.json")
    else:
        session.document.open(edits.next_draw(session.document.scenario))
    session.document.edit("Reverse", reverse)
    before = session.document.scenario
    window.files.open("petersen")
    assert (len(questions), session.document.scenario) == (1, before)


def test_a_long_file_is_read_behind_a_dialog(window, qtbot, tmp_path):
    (path := tmp_path / "long.csv").write_text("source,target\n" + "a,b\nb,c\n" * 20_000)
    window.files.open(path)
    assert window.findChild(ReadingDialog).isVisible()
    qtbot.waitUntil(lambda: window.findChild(ImportReport) is not None, timeout=60_000)
    assert "40,000 records: 2 kept" in window.findChild(ImportReport).report.toPlainText()


def test_a_long_file_can_be_called_off_or_refused(window, qtbot, tmp_path):
    before = window.session.document.scenario
    (path := tmp_path / "long.csv").write_text("source,target\n" + "".join(f"a,b{n}\n" for n in range(20_000)))
    window.files.open(path)
    window.findChild(ReadingDialog).reject()
    window.files.open(path)
    qtbot.waitUntil(lambda: window.findChild(ImportReport) is not None, timeout=60_000)
    dialog = window.findChild(ImportReport)
    assert "2,000 vertices" in dialog.refusal.text()
    assert not dialog.confirm.isEnabled()
    dialog.reject()
    assert window.session.document.scenario == before


def test_a_save_outlasts_undo_and_redo_across_examples(window, tmp_path):
    window.session.document.edit("Reverse", reverse)
    window.files.open("petersen")
    window.session.document.edit("Reverse", reverse)
    window.files.save_to(tmp_path / "mine.sspi.json")
    for command in ("undo", "undo", "redo", "redo"):
        window.commands[command].trigger()
    assert (window.session.document.path, window.isWindowModified()) == (tmp_path / "mine.sspi.json", False)


def test_a_scenario_without_a_title_goes_by_the_name_of_its_file(window, tmp_path):
    document = window.session.document
    heading = window.findChild(Heading)
    document.open(replace(document.scenario, title=""))
    assert heading.title == "Untitled"
    document.mark_saved(tmp_path / "mine.sspi.json")
    assert heading.title == "mine.sspi.json"
