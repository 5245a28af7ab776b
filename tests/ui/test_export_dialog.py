import multiprocessing
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from sspi_gui.model.talk import Stop, Talk
from sspi_gui.ui.export import dialog as dialog_module
from sspi_gui.ui.export.clipboard import copy_picture
from sspi_gui.ui.export.dialog import ExportDialog
from tests.ui.driving import choose, click


@pytest.fixture
def target(tmp_path, monkeypatch):
    path = tmp_path / "exports" / "out"
    path.parent.mkdir()
    monkeypatch.setattr(dialog_module, "choose_target", lambda *_: path)
    return path


@pytest.fixture
def dialog(window):
    stop = Stop(window.session.document.scenario)
    opened = ExportDialog(
        window.session.document,
        window.session.status,
        window,
        stop,
        3,
        Talk("", (Stop(stop.scenario, "prices", 1, 2),) * 2),
    )
    opened.open()
    yield opened
    QApplication.clipboard().clear()


def finish(qtbot, dialog, button):
    with qtbot.waitSignal(dialog.accepted, timeout=60_000):
        click(button)


def test_the_whole_talk_exports_as_a_deck(qtbot, dialog, target):
    choose(dialog.form.format, "PDF")
    choose(dialog.form.steps, "The whole talk")
    assert not dialog.copy.isEnabled()
    finish(qtbot, dialog, dialog.confirm)
    assert len(PdfReader(target).pages) == 4


def test_the_whole_talk_exports_as_a_web_page_and_only_a_pdf_asks_about_notes(qtbot, dialog, target):
    choose(dialog.form.format, "PDF")
    choose(dialog.form.steps, "The talk with its notes")
    assert dialog.form.request().notes
    choose(dialog.form.format, "Web page")
    choose(dialog.form.steps, "The whole talk")
    request = dialog.form.request()
    assert (request.notes, len(request.stops), request.talk.stop_count) == (False, 2, 2)
    finish(qtbot, dialog, dialog.confirm)
    assert target.read_text("utf-8").startswith("<!DOCTYPE html>")


def test_the_shown_step_is_offered_only_where_it_means_the_same(dialog):
    choose(dialog.form.steps, "Step 3")
    choose(dialog.form.view, "The prices")
    assert dialog.form.request().stops[0].last == 3
    choose(dialog.form.view, "The offline twin")
    assert dialog.form.request().stops[0].last is None


def test_cancelling_ends_the_process_and_keeps_the_older_file(qtbot, dialog, target):
    target.write_text("older")
    choose(dialog.form.format, "GIF")
    click(dialog.confirm)
    qtbot.waitUntil(lambda: dialog.bar.value() > 0, timeout=60_000)
    working = len(multiprocessing.active_children())
    qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    assert len(multiprocessing.active_children()) == working - 1
    assert [path.read_text() for path in target.parent.iterdir()] == ["older"]


def test_a_bad_size_is_explained_in_the_dialog(dialog, target):
    dialog.form.pixels.setText("huge")
    click(dialog.confirm)
    assert "not a size" in dialog.status.text()
    assert dialog.isVisible()
    assert not target.exists()


def test_svg_and_png_go_to_the_clipboard(qtbot, window, dialog):
    copy_picture(Stop(window.session.document.scenario), window.session.player.trace, 2)
    assert QApplication.clipboard().image().size().toTuple() == (1920, 1080)
    choose(dialog.form.format, "SVG")
    finish(qtbot, dialog, dialog.copy)
    svg = QApplication.clipboard().mimeData().data("image/svg+xml").data()
    assert ElementTree.fromstring(svg).get("width") == "1920"


def test_a_figure_shows_the_instance_or_the_shown_step(qtbot, dialog, target):
    form = dialog.form
    choose(form.format, "TikZ")
    choose(form.look, "A figure")
    assert (form.request().figure, form.steps.isVisible()) == ("instance", False)
    choose(form.view, "The prices")
    choose(form.steps, "Step 3")
    assert (form.request().figure, form.request().stops[0].last) == ("view", 3)
    choose(form.view, "The instance")
    choose(form.format, "GIF")
    assert (form.request().figure, form.view.current, form.look.isVisible()) == (None, "stage", False)
    choose(form.format, "TikZ")
    finish(qtbot, dialog, dialog.confirm)
    assert "uniform$(1, 5)$" in target.read_text()
