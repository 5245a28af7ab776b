from pathlib import Path

import pytest
from PySide6.QtCore import Qt

from sspi_gui.files.opening import open_scenario
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.ui.qt_surface import QtSurface
from tests.ui.driving import press
from tests.ui.test_talk import present

FROZEN = Path(__file__).parent.parent / "frozen" / "format-2.sspi-talk.json"


@pytest.fixture
def presenter(qtbot, window):
    window.talks.document.open(open_scenario(FROZEN).talk)
    return present(qtbot, window)


def test_the_clicker_walks_through_text_and_views_and_back(presenter):
    state = presenter.state
    places = [(0, 0), (1, 1), (1, 2), (1, 3), (2, 2), (2, 3), (2, 4), (2, 5), (3, 0)]
    for key, route in ((Qt.Key_PageDown, places[1:]), (Qt.Key_PageUp, places[-2::-1])):
        for place in route:
            press(key)
            presenter.audience.repaint()
            presenter.presenter_view.grab()
            assert (state.index, state.step) == place
            assert presenter.audience.stage.isVisible() == (state.index == 2)
            assert (
                presenter.audience.chart.isVisible()
                == presenter.audience.parameter_bar.isVisible()
                == (state.index == 3)
            )


def test_the_view_waits_while_the_list_goes_on(presenter, monkeypatch):
    written = []
    monkeypatch.setattr(QtSurface, "text", lambda _, at, text, *style: written.append(text))
    presenter.state.go_to(2, 4)
    presenter.audience.grab()
    assert presenter.state.session.player.position == 3
    assert ("gamma" in written, "delta" in written) == (True, False)
    assert presenter.state.session.player.trace.pseudocode.title in " ".join(written)


def test_the_keys_for_a_run_do_nothing_at_a_stop_that_is_only_text(qtbot, window):
    window.talks.document.open(Talk(stops=(Stop(text="- a\n- b"),)))
    presenter = present(qtbot, window)
    for key in (Qt.Key_2, Qt.Key_6, Qt.Key_N, Qt.Key_P, Qt.Key_R):
        press(key)
        assert (presenter.state.view.name, presenter.state.step, presenter.state.is_altered) == ("text", 0, False)
    press(Qt.Key_End)
    assert presenter.state.is_at_end


def test_a_tour_keeps_the_text_between_its_notes_and_its_buttons(presenter):
    audience = presenter.audience
    presenter.begin(as_tour=True)
    presenter.state.go_to(1)
    audience.repaint()
    layout = audience.slide_layout
    assert layout.notes.y < layout.notes.bottom <= layout.text.y < layout.text.bottom <= audience.controls.y()
    assert layout.words.height <= layout.text.height
