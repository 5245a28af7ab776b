"""The speaker's laptop: macOS's ways, as far as another platform can try them, and the screen saver."""

import sys
import threading
from pathlib import Path

import pytest
import wakepy
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QFileOpenEvent, QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtWidgets import QApplication, QDialog, QPushButton

from sspi_gui.cli.main import main
from sspi_gui.files.examples import load_example
from sspi_gui.files.scenario_file import scenario_text
from sspi_gui.files.talk_file import talk_text
from sspi_gui.model.edits import next_draw
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.ui import desktop
from sspi_gui.ui.export.dialog import ExportDialog
from sspi_gui.ui.talk.keys import TALK_KEYS
from tests.ui.driving import PLAIN, node_point, press
from tests.ui.test_talk import present

FLAWED = Talk(stops=(Stop(text="Fine"), Stop(text=r"$\frac{1$")))
# From Apple's list of keyboard shortcuts, with Qt's "Ctrl" for Command.
TAKEN_BY_MACOS = {
    "Ctrl+F5",
    "Ctrl+M",
    "Ctrl+H",
    "Ctrl+Alt+H",
    "Ctrl+Space",
    "Ctrl+Tab",
    "Ctrl+`",
    "Ctrl+?",
    "Ctrl+Alt+D",
}


@pytest.fixture
def mac(monkeypatch):
    monkeypatch.setattr(desktop, "PLATFORM", "darwin")


def test_a_mac_has_keys_of_its_own_that_need_no_fn(mac, window):
    for groups in (
        [action.shortcuts() for action in window.commands.values()],
        [desktop.sequences(*key.keys) for key in TALK_KEYS],
    ):
        names = [key.toString() for keys in groups for key in keys]
        assert len(names) == len(set(names))
        assert not TAKEN_BY_MACOS & set(names)
        first_keys = {keys[0][0].key() for keys in groups if keys}
        assert not first_keys & {Qt.Key_F1, Qt.Key_F2, Qt.Key_F5, Qt.Key_F9, Qt.Key_Insert}


def test_hints_name_the_macs_keys(mac, window):
    key = desktop.key_names("Ctrl+Return")
    assert f"Present  {key}" in [each.text() for each in window.toolbar.findChildren(QPushButton)]
    assert key in window.commands["present"].toolTip()
    window.talks.close_talk()
    assert key in window.caption.text
    window.commands["help"].trigger()
    text = window.findChild(QDialog).page.toPlainText()
    assert all(each in text for each in (key, "Pinch", desktop.key_names("Ctrl+Right")))


def test_on_a_mac_a_talk_leaves_full_screen_before_it_hides(mac, window, qtbot):
    press(Qt.Key_Return, Qt.ControlModifier)
    presenter = window.talks.presenter
    audience = presenter.audience
    qtbot.waitUntil(audience.isActiveWindow)
    presenter.leave()
    assert (audience.isVisible(), audience.isFullScreen()) == (True, False)
    qtbot.waitUntil(audience.isHidden)
    assert not audience.isFullScreen()


def test_on_a_mac_a_talk_that_is_resumed_while_it_leaves_comes_back(mac, window, qtbot):
    presenter = present(qtbot, window)
    presenter.leave()
    window.talks.present()
    assert not presenter.audience.isFullScreen()
    qtbot.waitUntil(lambda: presenter.audience.isFullScreen() and presenter.audience.isActiveWindow())
    assert presenter.audience.isVisible()


def test_the_main_actions_are_off_during_a_talk(window, qtbot):
    document = window.session.document
    keys = {name: action.shortcuts() for name, action in window.commands.items()}
    presenter = present(qtbot, window)
    document.edit("New draw", next_draw)
    edited = document.scenario
    window.commands["undo"].trigger()
    assert document.scenario == edited
    assert not any(action.isEnabled() or action.shortcuts() for action in window.commands.values())
    presenter.leave()
    assert [name for name, action in window.commands.items() if not action.isEnabled()] == ["redo"]
    assert {name: action.shortcuts() for name, action in window.commands.items()} == keys


def test_a_pinch_zooms_about_the_fingers_and_two_fingers_pan(window):
    canvas = window.canvas
    name = window.session.document.scenario.nodes[0].id
    x, y = node_point(window, name)
    spot = QPointF(x, y)
    device = QPointingDevice.primaryPointingDevice()
    QApplication.sendEvent(
        canvas, QNativeGestureEvent(Qt.ZoomNativeGesture, device, 2, spot, spot, spot, 0.5, QPointF())
    )
    assert canvas.camera.zoom == 1.5
    assert node_point(window, name) == pytest.approx((x, y))
    for phase in (Qt.ScrollUpdate, Qt.ScrollMomentum):
        event = QWheelEvent(spot, spot, QPoint(5, -8), QPoint(10, -16), Qt.NoButton, PLAIN, phase, False)
        QApplication.sendEvent(canvas, event)
    assert canvas.camera.zoom == 1.5
    assert node_point(window, name) == pytest.approx((x + 10, y - 16))


def test_a_file_from_finder_opens_and_ends_a_talk(window, qtbot, qapp, tmp_path):
    path = tmp_path / "mine.sspi.json"
    path.write_text(scenario_text(load_example("long-shot")), "utf-8")
    presenter = present(qtbot, window)
    qapp.sendEvent(qapp, QFileOpenEvent(str(path)))
    qtbot.waitUntil(lambda: window.session.document.path == path)
    assert not presenter.is_on


def test_dialogs_start_at_home_unless_the_user_chose_the_folder(window, monkeypatch, tmp_path):
    home = Path.home()
    for current, expected in ((tmp_path.anchor, home), (Path(sys.executable).parent, home), (tmp_path, tmp_path)):
        monkeypatch.chdir(current)
        assert window.files.recent.folder == expected


def test_the_screen_stays_awake_just_while_a_talk_is_on(window, qtbot):
    presenter = present(qtbot, window)
    window.talks.present()
    qtbot.waitUntil(lambda: [(mode.name, mode.active) for mode in wakepy.global_modes()] == [("keep.presenting", True)])
    presenter.leave()
    qtbot.waitUntil(lambda: not wakepy.global_modes())


def test_a_desktop_that_hangs_and_then_refuses_does_not_stop_a_talk(window, qtbot, monkeypatch):
    asked = threading.Event()
    answered = threading.Event()

    def refuse(**_):
        asked.set()
        answered.wait()
        raise OSError

    monkeypatch.setattr(wakepy.keep, "presenting", refuse)
    presenter = present(qtbot, window)
    qtbot.waitUntil(asked.is_set)
    press(Qt.Key_PageDown)
    answered.set()
    qtbot.waitUntil(lambda: "wake lock" not in [thread.name for thread in threading.enumerate()])
    assert (presenter.is_on, presenter.state.step) == (True, 1)


def test_the_speaker_hears_of_a_flaw_and_the_audience_does_not(window, qtbot):
    window.talks.document.open(FLAWED)
    presenter = present(qtbot, window)
    qtbot.waitUntil(lambda: presenter.presenter_view.warning.startswith("Stop 2: A formula"))
    assert (presenter.is_on, presenter.audience.caption) == (True, "")
    window.session.status.show_status("")
    presenter.leave()
    assert window.caption.text.startswith("Stop 2: A formula")


def test_an_export_of_a_whole_talk_names_its_flaws(window, qtbot, tmp_path, capsys):
    source = tmp_path / "flawed.sspi-talk.json"
    source.write_text(talk_text(FLAWED), "utf-8")
    main(["export", str(source), "-o", str(tmp_path / "talk.html")])
    assert "note: Stop 2: A formula" in capsys.readouterr().err
    dialog = ExportDialog(window.session.document, window.session.status, window, FLAWED.stops[0], 0, FLAWED)
    dialog.form.choose_whole_talk()
    dialog.export_to(tmp_path / "talk.pdf")
    qtbot.waitUntil(lambda: window.caption.text.startswith("Exported talk.pdf. Stop 2: A formula"), timeout=60_000)
