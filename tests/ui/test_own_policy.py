"""A policy of one's own in the window."""

import json
import os

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

import sspi_gui as sspi
from sspi_gui.algorithms.settings import SETTINGS
from sspi_gui.files.policy_file import policy_template
from sspi_gui.files.scenario_file import scenario_to_json
from sspi_gui.ui.dialogs.search import SearchDialog
from sspi_gui.ui.dialogs.worst_order import WorstOrderDialog
from tests.support import policy_file
from tests.ui.driving import click, drag, hold, press, ratio, release, settled

LONG = 60_000


@pytest.fixture
def rule(window, qtbot, tmp_path, monkeypatch):
    path = tmp_path / "mine.py"
    monkeypatch.setattr("sspi_gui.ui.policy_controller.choose_target", lambda *_: path)
    window.files.open("path-of-constants")
    window.commands["new-policy"].trigger()
    qtbot.waitUntil(lambda: "margin" in window.policy_bar.sliders and window.session.player.is_recorded, timeout=LONG)
    return path


def exact(qtbot, window):
    return settled(qtbot, window.session.statistics.exact.quick).estimate.algorithm


def test_the_template_runs_and_its_option_has_a_slider(window, qtbot, rule):
    assert exact(qtbot, window) == sspi.simulate("path-of-constants", policy=rule, exact=True).algorithm
    slider = window.policy_bar.sliders["margin"].slider
    drag(slider, (slider.width() / 2, 10), (0, 10))
    assert window.session.document.scenario.options == (("margin", "0"),)
    assert exact(qtbot, window) == sspi.simulate("path-of-constants", policy="first-come", exact=True).algorithm
    click(window.policy_bar.reset)
    assert window.session.document.scenario.options == ()


def test_a_saved_file_is_reloaded_even_if_the_editor_replaces_it(window, qtbot, rule):
    for name in ("first", "second"):
        rule.with_suffix(".tmp").write_text(policy_template().replace("margin", name))
        os.replace(rule.with_suffix(".tmp"), rule)
        qtbot.waitUntil(lambda name=name: list(window.policy_bar.sliders) == [name], timeout=LONG)
    assert window.session.document.history.count() == 1


def test_it_joins_compare_and_stays_there(window, qtbot, rule):
    click(window.charts.tabs["Compare"])
    page = window.charts.pages["Compare"]
    entries = settled(qtbot, page.query).entries
    assert [entry.title for entry in entries] == [*(spec.title for spec in SETTINGS["matching"].policies), "OwnSample"]
    page.choose(page.query.current, [entry.title for entry in page.query.current.ranked].index("Algorithm 1"))
    assert settled(qtbot, page.query).entries == entries
    assert not window.policy_bar.isVisible()


def test_gaps_the_worst_order_the_search_and_a_talk_work_on_it(window, qtbot, rule):
    ratio(qtbot, window)
    strip = window.order.strip
    hold(strip, strip.card_box(2).centre, (5, 30))
    assert len(settled(qtbot, strip.exact_gaps).ratios) == 3
    release(strip, (5, 30))
    window.commands["worst-order"].trigger()
    assert settled(qtbot, window.findChild(WorstOrderDialog).query).found.order[0] == "BC"
    window.findChild(WorstOrderDialog).reject()
    window.commands["harder"].trigger()
    dialog = window.findChild(SearchDialog)
    click(dialog.toggle)
    qtbot.waitUntil(lambda: dialog.found is not None, timeout=LONG)
    assert dialog.found.scenario.policy == str(rule.resolve())
    dialog.reject()
    window.talks.present()
    player = window.talks.presenter.state.session.player
    qtbot.waitUntil(lambda: player.is_recorded, timeout=LONG)
    assert (player.failure, player.trace.pseudocode.title) == ("", "OwnSample")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("1 / 0", "mine.py, line 8, in choose: ZeroDivisionError"),
        ("return list(rewards)", "but B is taken"),
        ("while True: pass", "mine.py, line 8, in choose: it has not returned"),
        ("sum(__import__('itertools').repeat(0))", "mine.py, line 8, in choose: it never returned"),
    ],
)
def test_a_failure_is_one_message_and_mending_the_file_ends_it(window, qtbot, rule, line, words):
    crashes = []
    window.session.worker.crashed.connect(crashes.append)
    before = window.session.document.scenario
    policy_file(
        rule.parent, f"time_limit = 0.3\n\ndef choose(self, rewards, accepted, arrived):\n    {line}", rule.name
    )
    qtbot.waitUntil(lambda: words in window.caption.text, timeout=LONG)
    qtbot.waitUntil(lambda: window.ratio_chart.figure.text() == "no ratio", timeout=LONG)
    assert (window.ratio_chart.note.text(), window.findChildren(QMessageBox), crashes) == ("", [], [])
    rule.write_text(policy_template())
    qtbot.waitUntil(
        lambda: "exact" in window.ratio_chart.figure.text() and window.session.player.last > 0, timeout=LONG
    )
    assert window.session.document.scenario == before


def test_a_hanging_policy_does_not_hold_up_the_next(window, qtbot, rule):
    mark = rule.with_name("mark")
    body = f"time_limit = None\n\ndef choose(self, *_):\n    open({str(mark)!r}, 'w').close()\n    while True: pass"
    policy_file(rule.parent, body, rule.name)
    qtbot.waitUntil(mark.exists, timeout=LONG)
    window.commands["undo"].trigger()
    assert exact(qtbot, window) == 0.5


@pytest.mark.parametrize("is_talk", [False, True])
def test_opening_asks_first_and_then_only_the_worker_runs_the_code(window, qtbot, tmp_path, is_talk):
    marks = tmp_path / "marks"
    marks.mkdir()
    policy_file(
        tmp_path, f"import os\nopen(os.path.join({str(marks)!r}, str(os.getpid())), 'w').close()\ndef choose(*_): pass"
    )
    data = sspi.load("long-shot").as_json() | {"format": 2, "policy": "rule.py:Rule"}
    path = tmp_path / "named.json"
    path.write_text(json.dumps({"format": 1, "stops": [{"scenario": data}]} if is_talk else data))
    window.files.open(path)
    qtbot.waitUntil(lambda: window.findChild(QMessageBox) is not None)
    worker = window.talks.editor.worker if is_talk else window.session.worker
    qtbot.waitUntil(lambda: worker.is_idle, timeout=LONG)
    box = window.findChild(QMessageBox)
    assert (str(tmp_path.resolve() / "rule.py") in box.text(), box.defaultButton().text()) == (True, "Cancel")
    assert list(marks.iterdir()) == []
    click(next(each for each in box.buttons() if each.text() == "Run it"))
    qtbot.waitUntil(lambda: any(marks.iterdir()), timeout=LONG)
    qtbot.waitUntil(lambda: worker.is_idle, timeout=LONG)
    assert [each.name for each in marks.iterdir()] == [str(worker.process.pid)]


def test_a_scenario_is_saved_with_its_policy_beside_it(window, rule):
    window.files.save_to(rule.with_name("a.sspi.json"))
    assert json.loads(rule.with_name("a.sspi.json").read_text())["policy"] == "mine.py"


def test_copy_picture_in_the_game_draws_the_draw_on_the_screen(window, monkeypatch):
    window.commands["game"].trigger()
    press(Qt.Key_End)
    written = []
    monkeypatch.setattr("sspi_gui.ui.qt_surface.QtSurface.text", lambda _, at, text, *rest: written.append(text))
    window.commands["copy-picture"].trigger()
    QApplication.clipboard().clear()
    player = window.session.player
    labels = {mark.text for mark in player.trace.timeline.steps[0].marks.values()} - {"?"}
    assert labels <= set(written)
    assert player.step.caption in " ".join(written)
    stop = window.session.current_stop()
    assert sspi.trace(scenario_to_json(stop.scenario)).rewards == player.trace.as_json()["rewards"]


def test_a_quick_formula_does_not_wait_for_the_sampling(window, qtbot, rule):
    statistics = window.session.statistics
    # It rarely takes anything, so its interval needs the most draws that the window ever takes.
    body = """
        def prepare(self, samples):
            self.is_on = self.random.coin(0.01)

        def choose(self, rewards, accepted, arrived):
            return list(rewards) if self.is_on and not accepted else []
    """
    policy_file(rule.parent, body, rule.name)
    answers = statistics.exact
    qtbot.waitUntil(lambda: answers.estimate is not None and answers.estimate.ratio > 50, timeout=LONG)
    assert not statistics.ratio.current.finished


def test_a_broken_policy_is_not_offered_more_time(window, qtbot, rule):
    answers = window.session.statistics.exact
    policy_file(rule.parent, "def choose(self, *_):\n    return 1 / 0", rule.name)
    qtbot.waitUntil(lambda: "ZeroDivisionError" in answers.refusal, timeout=LONG)
    assert not answers.is_offered
