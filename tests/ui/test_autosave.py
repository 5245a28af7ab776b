"""Whose autosaved copy may be recovered, and under which name a document is saved."""

from pathlib import Path

import pytest
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog

from sspi_gui.ui.autosave import Autosave, Unsaved
from sspi_gui.ui.messages import choose_target


@pytest.fixture
def two_windows(qtbot, tmp_path):
    """The autosaves of two living windows. The first has written its copy."""
    parent = QObject()
    windows = [Autosave(tmp_path, ".txt", lambda: Unsaved("work", None), parent) for _ in range(2)]
    windows[0].schedule()
    qtbot.waitUntil(lambda: bool(list(tmp_path.glob("[0-9]*.txt"))))
    yield windows
    for window in windows:
        window.close()


def test_a_living_window_keeps_its_copy(two_windows, tmp_path):
    assert two_windows[1].abandoned() == []
    assert len(list(tmp_path.glob("*.lock"))) == 1


@pytest.mark.parametrize("host", [None, b"another-network.local"], ids=["id in use again", "host renamed"])
def test_a_dead_window_is_recovered_whatever_its_lock_names(two_windows, tmp_path, host):
    # The lock names this very process, but nothing holds it.
    (living_lock,) = tmp_path.glob("*.lock")
    process_id, program, own_host, *rest = living_lock.read_bytes().split(b"\n")
    lines = [process_id, program, host] if host else [process_id, program, own_host, *rest]
    (tmp_path / "1.txt.lock").write_bytes(b"\n".join(lines))
    (tmp_path / "1.txt").write_text("lost work")
    restored = []
    assert two_windows[1].recover(lambda copy, _: restored.append(copy.read_text()))
    assert restored == ["lost work"]


@pytest.mark.parametrize(
    ("suffix", "existing", "answers", "expected"),
    [
        (".sspi.json", None, ["mine.json"], "mine.sspi.json"),
        (".sspi.json", None, ["mine"], "mine.sspi.json"),
        (".sspi-talk.json", None, ["v1.2.json"], "v1.2.sspi-talk.json"),
        (".sspi.json", None, ["mine.sspi.json"], "mine.sspi.json"),
        (".sspi.json", None, ["mine.txt"], "mine.txt"),
        (".sspi.json", "mine.json", ["mine.json"], "mine.json"),
        (".sspi.json", "mine.sspi.json", ["mine.json", "other.json"], "other.sspi.json"),
        (".svg", None, ["picture.SVG"], "picture.SVG"),
    ],
)
def test_a_name_gets_its_whole_suffix_and_replaces_nothing_unasked(
    qapp, monkeypatch, tmp_path, suffix, existing, answers, expected
):
    if existing:
        (tmp_path / existing).touch()
    remaining = iter(answers)
    monkeypatch.setattr(QFileDialog, "exec", lambda _: 1)
    monkeypatch.setattr(QFileDialog, "selectedFiles", lambda _: [str(tmp_path / next(remaining))])
    assert choose_target(None, "Save", Path(tmp_path, "scenario" + suffix), "*", suffix) == tmp_path / expected
