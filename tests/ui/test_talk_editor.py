import json

import pytest
from PIL import Image
from pypdf import PdfReader
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from sspi_gui.files.examples import load_example
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.render.slide_check import stop_flaws
from sspi_gui.ui.export.dialog import ExportDialog
from sspi_gui.ui.talk.talk_document import _saved_text
from tests.ui.driving import click


@pytest.fixture
def editor(window):
    window.talks.edit()
    return window.talks.editor


@pytest.fixture
def document(window):
    return window.talks.document


def test_a_title_and_a_text_stop_are_typed_previewed_and_undone(editor, document):
    QTest.keyClicks(editor.title, "A <b> & $5")
    click(editor.add_text)
    empty = editor.preview.grab().toImage()
    editor.words.text.insertPlainText("Two:\n\n- one\n")
    QTest.keyClicks(editor.words.text, "- $r_e$")
    assert document.talk == Talk("A <b> & $5", (Stop(text="Two:\n\n- one\n- $r_e$"),))
    assert (editor.preview.step, editor.stops.item(0).text()) == (2, "1. Two:")
    assert editor.preview.grab().toImage() != empty
    click(editor.undo)
    assert (editor.words.text.toPlainText(), editor.preview.grab().toImage()) == ("", empty)
    click(editor.undo)
    click(editor.undo)
    assert (document.talk, editor.title.text(), editor.export.isEnabled()) == (Talk(), "", False)


def test_a_bad_formula_is_underlined_until_it_is_mended(qtbot, editor, document):
    document.open(Talk(stops=(Stop(text="𝔼 $x$ and $\\alpa$"), Stop(text="fine"), Stop(text="word " * 900))))
    field = editor.words.text
    assert [each.cursor.selectedText() for each in field.extraSelections()] == ["$\\alpa$"]
    assert "“\\alpa” is not known" in editor.words.problem.toolTip()
    qtbot.waitUntil(lambda: editor.summary.text() == "Check stops 1, 3.")
    field.setPlainText("$\\alpha$")
    assert (field.extraSelections(), editor.words.problem.text()) == ([], "")
    qtbot.waitUntil(lambda: editor.summary.text() == "Check stop 3.")


def test_a_picture_is_stored_and_is_not_saved_once_the_text_drops_it(editor, document, tmp_path):
    click(editor.add_text)
    path = tmp_path / "my (plot).png"
    for colour in ("red", "blue"):
        Image.new("RGB", (8, 4), colour).save(path)
        editor.words.add_picture(path)
    path.write_text("not a picture")
    editor.words.add_picture(path)
    assert "was not added" in editor.words.problem.toolTip()
    (stop,) = document.talk.stops
    assert (stop.text, stop_flaws(stop)) == ("![](my-plot-)\n\n![](my-plot--2)", [])
    editor.words.text.setPlainText("![](my-plot--2)")
    assert list(json.loads(_saved_text(document.talk))["stops"][0]["pictures"]) == ["my-plot--2"]


def test_a_text_stop_gets_a_view_and_its_pseudocode_and_loses_them(editor, document):
    words = Stop(headline="Mine", text="Look")
    document.open(Talk(stops=(words,)))
    click(editor.view_form.add)
    click(editor.view_form.pseudocode)
    (stop,) = document.talk.stops
    assert (stop.headline, stop.text, stop.pseudocode, stop.scenario is None) == ("Mine", "Look", True, False)
    click(editor.view_form.remove)
    assert document.talk.stops == (words,)


def test_the_preview_gets_its_chart_from_the_worker(qtbot, editor, document):
    document.open(Talk(stops=(Stop(load_example("order-matters"), "chart"),)))
    assert editor.preview.slide._chart is None
    qtbot.waitUntil(lambda: editor.preview.slide._chart is not None, timeout=60_000)
    assert not document.is_modified


def test_the_talk_is_exported_from_the_editor(qtbot, editor, document, tmp_path):
    document.open(Talk(r"Mine $\le 2$", (Stop(text=r"# Hello $\alpha^2$"), Stop(text="- a\n- b"))))
    click(editor.export)
    editor.findChild(ExportDialog).export_to(tmp_path / "talk.pdf")
    qtbot.waitUntil((tmp_path / "talk.pdf").exists, timeout=60_000)
    pdf = PdfReader(tmp_path / "talk.pdf")
    assert (pdf.metadata.title, len(pdf.pages)) == ("Mine ≤ 2", 3)
    assert pdf.outline[0].title == "1. Hello α²"


def test_an_export_is_offered_beside_the_talk_and_confirmed(qtbot, monkeypatch, editor, document, tmp_path):
    document.open(Talk(stops=(Stop(text="a"), Stop(text="b"))), tmp_path / "seminar.sspi-talk.json")
    monkeypatch.setattr("sspi_gui.ui.export.dialog.choose_target", lambda _parent, _title, suggestion, *_: suggestion)
    click(editor.export)
    editor.findChild(ExportDialog).accept()
    qtbot.waitUntil(lambda: editor.summary.text() == "Exported seminar.pdf.", timeout=60_000)
    assert (tmp_path / "seminar.pdf").exists()


def test_the_editor_keeps_the_keyboard_after_the_first_save(qtbot, monkeypatch, window, editor, tmp_path):
    def choose_target(parent, *_):
        parent.activateWindow()
        qtbot.waitUntil(lambda: QApplication.activeWindow() is window)
        return tmp_path / "a.sspi-talk.json"

    monkeypatch.setattr("sspi_gui.ui.document_store.choose_target", choose_target)
    qtbot.waitUntil(lambda: QApplication.activeWindow() is editor)
    click(editor.add_text)
    QTest.keySequence(editor, QKeySequence.StandardKey.Save)
    assert (tmp_path / "a.sspi-talk.json").exists()
    qtbot.waitUntil(lambda: QApplication.activeWindow() is editor)
