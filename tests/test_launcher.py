"""The launcher and the start-up checks, on a machine that is made to look bare."""

import ctypes
import importlib.util
import sys
from pathlib import Path

import pytest

from sspi_gui.model.errors import InputError
from sspi_gui.ui.environment import check_environment

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="system libraries matter on Linux only")


@pytest.fixture
def launcher(monkeypatch, tmp_path):
    monkeypatch.setenv("SSPI_GUI_VENV", str(tmp_path / "environment"))
    spec = importlib.util.spec_from_file_location("launch", Path(__file__).parent.parent / "packaging" / "launch.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.calls = []
    monkeypatch.setattr(module.subprocess, "call", lambda words, **_: module.calls.append(" ".join(words)) or 0)
    return module


@pytest.fixture
def without_xcb_cursor(monkeypatch):
    def load(name):
        if "xcb-cursor" in name:
            raise OSError(name)

    monkeypatch.setattr(ctypes, "CDLL", load)


def test_a_missing_library_is_named_before_qt_can_abort(without_xcb_cursor, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", ":0")
    with pytest.raises(InputError, match=r"apt-get install libxcb-cursor0$"):
        check_environment(needs_display=True)


@pytest.mark.parametrize(
    ("user", "has_apt", "agrees", "command"),
    [(0, True, False, "env"), (1000, True, True, "sudo"), (1000, True, False, None), (0, False, True, None)],
    ids=["root", "asked", "declined", "not Debian"],
)
def test_missing_packages_are_installed_or_named(
    launcher, without_xcb_cursor, monkeypatch, capsys, user, has_apt, agrees, command
):
    monkeypatch.setattr(launcher.os, "geteuid", lambda: user)
    monkeypatch.setattr(launcher.shutil, "which", lambda _: has_apt)
    launcher.agrees = lambda _: agrees
    launcher.install_system_packages(launcher.missing_system_packages())
    assert "libxcb-cursor0" in capsys.readouterr().err
    assert [call.split()[0] for call in launcher.calls if "libxcb-cursor0" in call] == ([command] if command else [])


def test_a_second_run_installs_nothing(launcher):
    launcher.PYTHON.parent.mkdir(parents=True)
    launcher.PYTHON.touch()
    launcher.install_project()
    assert any("pip install" in call for call in launcher.calls)
    launcher.calls.clear()
    launcher.install_project()
    assert launcher.calls == []
