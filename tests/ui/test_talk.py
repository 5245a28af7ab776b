from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.views import VIEWS
from sspi_gui.files.opening import open_scenario
from sspi_gui.files.talk_file import built_in_talk, guided_tour
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.render.slide import Slide
from sspi_gui.ui.qt_surface import QtSurface
from sspi_gui.ui.talk.presenter import assign_screens
from tests.support import RELEASED_TALK, graph
from tests.ui.driving import click, drag, press


def present(qtbot, window):
    qtbot.waitUntil(lambda: QApplication.activeWindow() is window)
    press(Qt.Key_F5)
    presenter = window.talks.presenter
    qtbot.waitUntil(lambda: QApplication.activeWindow() is presenter.audience)
    return presenter


@pytest.fixture
def presenter(qtbot, window):
    window.talks.document.open(RELEASED_TALK)
    return present(qtbot, window)


def test_page_down_alone_walks_the_talk_and_page_up_walks_back(presenter):
    state = presenter.state
    counts = [
        VIEWS[stop.view].step_count(VIEWS[stop.view].mode.record(resolve(stop.scenario))) for stop in state.talk.stops
    ]
    places = [(index, step) for index, stop in enumerate(state.talk.stops) for step in stop.steps(counts[index])]
    for key, route in ((Qt.Key_PageDown, [*places[1:], places[-1]]), (Qt.Key_PageUp, [*places[-2::-1], places[0]])):
        for place in route:
            press(key)
            presenter.audience.repaint()
            assert (state.index, state.step) == place


def test_whatever_has_the_focus_gets_exactly_one_step(presenter):
    state = presenter.state
    audience = presenter.audience
    state.session.selection.select([state.session.document.scenario.elements[0].ref])
    audience.controls.show()
    focusable = [
        each for each in audience.findChildren(QWidget) if each.isVisible() and each.focusPolicy() != Qt.NoFocus
    ]
    assert len(focusable) > 10
    for widget in focusable:
        widget.setFocus()
        press(Qt.Key_PageDown)
        assert state.step == 1, widget
        press(Qt.Key_PageUp)
        assert state.step == 0, widget


@pytest.mark.parametrize("of_talk", [True, False])
def test_escape_only_leaves_and_f5_returns_to_the_same_step(qtbot, window, of_talk):
    if of_talk:
        window.talks.document.open(RELEASED_TALK)
    presenter = present(qtbot, window)
    for _ in range(13):
        press(Qt.Key_PageDown)
    place = presenter.state.index, presenter.state.step
    press(Qt.Key_Escape)
    assert (presenter.audience.isVisible(), window.isVisible()) == (False, True)
    window.activateWindow()
    present(qtbot, window)
    assert (presenter.state.index, presenter.state.step) == place != (0, 0)


@pytest.mark.parametrize("key", [Qt.Key_Period, Qt.Key_B])
def test_the_screen_blanks(presenter, key):
    press(key)
    assert presenter.audience.grab().toImage().pixelColor(300, 300).name() == "#000000"
    press(key)
    assert presenter.audience.grab().toImage().pixelColor(300, 300).name() != "#000000"


def test_a_question_from_the_hall_is_undone_by_one_key(presenter, window):
    state = presenter.state
    strip = presenter.audience.strip
    press(Qt.Key_PageDown)
    before = state.session.document.scenario
    drag(strip, strip.card_box(4).centre, (5, 20))
    assert state.session.document.scenario.order[0] == "E"
    press(Qt.Key_5)
    assert presenter.audience.chart.isVisible()
    press(Qt.Key_R)
    assert (state.session.document.scenario, state.view.name, state.step) == (before, "stage", 1)
    assert not window.talks.document.is_modified


def test_lettering_is_large_enough_for_a_hall_at_1080p(qtbot, presenter, monkeypatch):
    audience = presenter.audience
    sizes = {}
    audience.showNormal()
    audience.resize(1920, 1080)
    monkeypatch.setattr(QtSurface, "text", lambda _, at, text, kind, *align: sizes.update({text: round(kind.size)}))
    for index in range(len(presenter.state.talk.stops)):
        presenter.state.go_to(index, 10**6)
        qtbot.waitUntil(lambda: bool(audience.caption), timeout=30_000)
        audience.grab()
        assert min(size for text, size in sizes.items() if audience.caption.startswith(text) and len(text) > 20) >= 28
    assert {text: size for text, size in sizes.items() if text and size < 22} == {}


def test_no_dialog_appears_over_a_talk(qtbot, presenter, window, capsys):
    window.crashes.hook(ValueError, ValueError("in mid-talk"), None)
    QApplication.processEvents()
    assert not window.findChildren(QDialog)
    press(Qt.Key_Escape)
    qtbot.waitUntil(lambda: bool(window.findChildren(QDialog)))


def test_screens_are_shared_out_swapped_and_given_up(qtbot, presenter):
    assert assign_screens(["laptop", "projector"], swapped=False) == ("projector", "laptop")
    assert assign_screens(["laptop", "projector"], swapped=True) == ("laptop", "projector")
    presenter.presenter_view.show()
    assert presenter.presenter_view.coming == presenter.state.session.player.trace.timeline.steps[1].caption
    assert not presenter.presenter_view.grab().isNull()
    QGuiApplication.instance().screenRemoved.emit(QGuiApplication.primaryScreen())
    qtbot.waitUntil(lambda: not presenter.presenter_view.isVisible())
    assert presenter.audience.isFullScreen()


def test_stops_are_added_edited_moved_undone_and_autosaved(qtbot, window, tmp_path):
    talks = window.talks
    for _ in range(2):
        press(Qt.Key_PageDown)
        press(Qt.Key_M, Qt.ControlModifier)
    talks.edit()
    editor = talks.editor
    editor.words.headline.selectAll()
    QTest.keyClicks(editor.words.headline, "First")
    click(editor.down)
    assert [(stop.first, stop.headline) for stop in talks.document.talk.stops][1] == (1, "First")
    qtbot.waitUntil(
        lambda: [open_scenario(each).talk for each in tmp_path.rglob("[0-9]*.sspi-talk.json")] == [talks.document.talk]
    )
    click(editor.undo)
    click(editor.undo)
    assert [(stop.first, stop.headline) for stop in talks.document.talk.stops] == [
        (n, window.session.document.scenario.title) for n in (1, 2)
    ]


def test_the_first_launch_offers_the_tour_by_a_button(window):
    click(window.tour_button)
    audience = window.talks.presenter.audience
    click(audience.controls.next)
    assert (audience.slide_layout.notes.height > 0, window.talks.presenter.state.step) == (
        True,
        guided_tour().stops[0].first + 1,
    )
    assert not window.tour_button.isVisible()


def test_a_value_changed_for_the_hall_shows_in_the_draw_and_frees_the_keys(presenter):
    session = presenter.state.session
    field = presenter.audience.inspector.text
    session.selection.select([session.document.scenario.elements[0].ref])
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, "100")
    press(Qt.Key_Return)
    assert session.player.trace.as_json()["samples"]["A"] == 100
    press(Qt.Key_B)
    assert presenter.audience.blank.isVisible()


@pytest.mark.parametrize(("chart", "view"), [("Per draw", "stage"), ("Compare", "compare"), ("Proof", "chain")])
def test_a_moment_shows_the_chart_that_is_open(window, chart, view):
    window.charts.open(chart)
    press(Qt.Key_M, Qt.ControlModifier)
    assert [stop.view for stop in window.talks.document.talk.stops] == [view]


def test_the_headline_makes_room_for_the_buttons(presenter, monkeypatch):
    audience = presenter.audience
    ends = []
    audience.showNormal()
    audience.resize(1024, 768)
    audience.controls.show()

    def note(_, at, text, kind, *align):
        if text in presenter.state.stop.headline and kind.bold and align == ("left",):
            ends.append(at[0] + kind.width(text))

    monkeypatch.setattr(QtSurface, "text", note)
    for index in range(len(presenter.state.talk.stops)):
        presenter.state.go_to(index)
        audience.grab(QRect(0, 0, 1024, 40))
    assert max(ends) < audience.controls.x()


def test_play_ends_with_the_stop(qtbot, presenter):
    state = presenter.state
    player = presenter.state.session.player
    state.go_to(2)
    player.set_speed(16)
    press(Qt.Key_P)
    qtbot.waitUntil(lambda: not player.is_playing, timeout=20_000)
    assert state.step == state.stop.last < player.last


def test_the_talks_place_outlasts_another_show_until_it_is_restarted(qtbot, presenter, window):
    presenter.state.go_to(2, 5)
    presenter.leave()
    window.talks.present_scenario()
    presenter.leave()
    window.talks.present()
    assert (presenter.state.index, presenter.state.step) == (2, 5)
    presenter.leave()
    window.commands["restart"].trigger()
    assert (presenter.state.index, presenter.state.step) == (0, 0)


def test_escape_in_the_halls_field_only_gives_up_the_typing(presenter):
    session = presenter.state.session
    field = presenter.audience.inspector.text
    session.selection.select([session.document.scenario.elements[0].ref])
    before = field.text()
    field.setFocus()
    QTest.keyClicks(field, "oops")
    press(Qt.Key_Escape)
    assert (presenter.audience.isVisible(), field.text()) == (True, before)
    press(Qt.Key_Escape)
    assert not presenter.audience.isVisible()


def test_an_updated_stop_keeps_its_words(window):
    window.talks.document.open(RELEASED_TALK)
    before = window.talks.document.talk.stops[0]
    window.talks.update_stop(0)
    after = window.talks.document.talk.stops[0]
    assert resolve(after.scenario).for_statistics() == window.session.document.problem.for_statistics()
    assert replace(after, scenario=before.scenario) == before


def test_the_talk_goes_on_at_a_stop_that_was_edited(presenter, window):
    presenter.state.go_to(3)
    presenter.leave()
    window.talks.update_stop(3)
    window.talks.present()
    assert (presenter.state.index, presenter.state.stop) == (3, window.talks.document.talk.stops[3])


def test_the_editor_leaves_a_slow_stop_to_a_worker(window, qtbot, monkeypatch):
    scenario = graph({buyer + item: "uniform(0, 1)" for buyer in "ABCDEFGH" for item in "stuvwxyz"}, "auction")
    steps = len(VIEWS["stage"].mode.record(resolve(scenario)).timeline)
    monkeypatch.setattr("sspi_gui.analysis.modes.record_trace", lambda _: pytest.fail("recorded in the window"))
    window.talks.document.open(Talk(stops=(Stop(scenario, first=5),)))
    window.talks.edit()
    editor = window.talks.editor
    qtbot.waitUntil(editor.view_form.last.isEnabled, timeout=60_000)
    assert (editor.view_form.first.value, editor.view_form.last.value) == (5, steps - 1)
    assert not window.talks.document.is_modified


@pytest.mark.parametrize(("forward", "back"), [(Qt.Key_Down, Qt.Key_Up), (Qt.Key_Return, Qt.Key_Backspace)])
def test_the_keys_of_other_clickers_step(presenter, forward, back):
    for key, step in ((forward, 1), (forward, 2), (back, 1)):
        press(key)
        assert presenter.state.step == step


def test_a_key_on_a_blank_screen_only_brings_the_picture_back(presenter):
    press(Qt.Key_B)
    press(Qt.Key_PageDown)
    assert (presenter.audience.blank.isVisible(), presenter.state.step) == (False, 0)


def test_the_overview_jumps_by_keys_and_by_a_click(qtbot, presenter):
    overview = presenter.overview
    for key in (Qt.Key_O, Qt.Key_Right, Qt.Key_Right):
        press(key)
    assert (overview.isVisible(), presenter.state.index, presenter.state.step) == (True, 0, 0)
    press(Qt.Key_Return)
    assert (overview.isVisible(), presenter.state.index) == (False, 2)
    press(Qt.Key_O)
    assert overview.cell(15).bottom <= overview.height()
    QTest.mouseClick(overview, Qt.LeftButton, pos=QPoint(*map(int, overview.cell(15).centre)))
    assert presenter.state.index == 15
    press(Qt.Key_O)
    press(Qt.Key_Escape)
    assert (overview.isVisible(), presenter.audience.isVisible()) == (False, True)


def test_the_speaker_sees_the_next_slide_and_drags_a_card_on_the_present_one(qtbot, presenter):
    view = presenter.presenter_view
    strip = presenter.audience.strip
    view.resize(1366, 768)
    view.show()
    qtbot.waitUntil(lambda: view.next_slide.place == (0, 1))

    def mirrored(x, y):
        return (strip.x() + x) * view.mirror.scale, (strip.y() + y) * view.mirror.scale

    drag(view.mirror, mirrored(*strip.card_box(4).centre), mirrored(5, 20))
    assert presenter.state.session.document.scenario.order[0] == "E"
    presenter.state.to_end()
    qtbot.waitUntil(lambda: view.next_slide.place == (1, RELEASED_TALK.stops[1].first))


def test_the_hall_sees_a_stop_number_and_a_large_distribution_panel(presenter, monkeypatch):
    audience = presenter.audience
    audience.showNormal()
    audience.resize(1920, 1080)
    presenter.state.go_to(2)
    session = presenter.state.session
    session.selection.select([session.document.scenario.elements[0].ref])
    QApplication.processEvents()
    texts = []
    monkeypatch.setattr(QtSurface, "text", lambda _, at, text, *rest: texts.append(text))
    audience.grab()
    assert "3 / 16" in texts
    assert audience.inspector.text.font().pixelSize() >= 22
    assert 12 * audience.inspector.plot.magnification >= 20


def test_the_clicker_walks_the_built_in_talk_as_its_slides_are_numbered(qtbot, window):
    talk = built_in_talk()
    window.talks.document.open(talk)
    state = present(qtbot, window).state
    for index, stop in enumerate(talk.stops):
        has_steps = stop.scenario and stop.view != "average"
        trace = VIEWS[stop.view].mode.record(resolve(stop.scenario)) if has_steps else None
        for step in Slide(stop, (960, 540), trace).steps:
            qtbot.waitUntil(lambda: state.session.player.is_recorded or not state.stop.scenario, timeout=30_000)
            assert (state.index, state.step) == (index, step)
            press(Qt.Key_PageDown)
    assert state.is_at_end
