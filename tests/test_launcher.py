"""The launcher and the start-up checks, on a machine that is made to look bare."""

import ctypes
import importlib.util
import os
import subprocess
import sys
import venv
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


# What pip prints, shortened.
NO_PIN = "ERROR: ResolutionImpossible: for help visit https://pip.pypa.io/"
NO_WHEEL = "ERROR: No matching distribution found for {}"
OFFLINE = (
    "WARNING: Retrying (Retry(total=0, connect=None, read=None)) after connection broken by 'NewConnectionError'\n"
    "ERROR: No matching distribution found for numpy<3,>=2"
)


def with_pip(launcher, complain=lambda command: "", *, installed="pip==25.0", version=sys.version):
    """Gives the launcher an environment whose pip fails as ``complain`` says. Returns the list of its installs."""
    launcher.PYTHON.parent.mkdir(parents=True, exist_ok=True)
    launcher.PYTHON.touch()
    installs = []

    def run(words):
        if "install" in words:
            installs.append(" ".join(words))
            complaint = complain(installs[-1])
            return subprocess.CompletedProcess(words, int(bool(complaint)), "", complaint)
        printed = {"-m": installed, "-c": version, "-V": "Python 3.15.0"}[words[0]]
        return subprocess.CompletedProcess(words, 0, printed + "\n", "")

    launcher.run_quietly = run
    return installs


def was_rebuilt(launcher):
    return any("-m venv" in call for call in launcher.calls)


def test_a_second_run_installs_nothing(launcher):
    installs = with_pip(launcher)
    launcher.install_project()
    launcher.install_project()
    assert len(installs) == 1
    assert "constraints.txt" in installs[0]


def test_pins_without_wheels_give_way_to_the_ranges(launcher):
    installs = with_pip(launcher, lambda command: NO_PIN if "constraints" in command else "")
    launcher.install_project()
    assert [command.split()[-1] for command in installs] == [".[test,video]"] * 2
    assert all("--only-binary=:all:" in command for command in installs)
    assert launcher.STAMP.exists()


def test_the_window_does_without_the_video_library(launcher, capsys):
    installs = with_pip(launcher, lambda command: NO_WHEEL.format("av<19,>=14") if "video" in command else "")
    launcher.install_project()
    assert installs[-1].endswith(".[test]")
    assert "MP4 export will not work" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("complaint", "cause", "tries"),
    [
        (NO_WHEEL.format("rustworkx<1,>=0.16"), "rustworkx has no wheel for Python 3.15.0", 5),
        (OFFLINE, "needs the network", 1),
        ("ERROR: OSError: [Errno 28] No space left on device", "See pip's message", 1),
    ],
    ids=["no wheel", "offline", "full disk"],
)
def test_a_failed_install_names_its_cause(launcher, capsys, complaint, cause, tries):
    installs = with_pip(launcher, lambda _: complaint)
    with pytest.raises(SystemExit, match=cause) as leaving:
        launcher.install_project()
    assert ("network" in str(leaving.value)) == (complaint == OFFLINE)
    assert complaint in capsys.readouterr().err
    assert (len(installs), launcher.STAMP.exists()) == (tries, False)


@pytest.mark.parametrize(
    ("installed", "version", "is_rebuilt"),
    [("pip==25.0", "3.15.0", True), ("pip==25.0", sys.version, False), ("pip==25.0\npandas==2.2", "3.12.0", False)],
    ids=["another Python failed", "this Python failed", "a user's own"],
)
def test_only_the_remains_of_another_python_are_cleared(launcher, installed, version, is_rebuilt):
    with_pip(launcher, installed=installed, version=version)
    launcher.install_project()
    assert was_rebuilt(launcher) == is_rebuilt


def test_an_environment_from_another_system_is_rebuilt(launcher):
    with_real_python = launcher.run_quietly
    with_pip(launcher)
    launcher.install_project()
    (launcher.ENVIRONMENT / "pyvenv.cfg").write_text("home = /opt/homebrew/gone/bin\n")
    launcher.PYTHON.write_bytes(b"\xcf\xfa\xed\xfe")
    launcher.PYTHON.chmod(0o755)
    launcher.run_quietly = with_real_python
    launcher.install_libraries = lambda _: None
    launcher.install_project()
    assert [call for call in launcher.calls if "-m venv --clear" in call]


def test_the_project_is_found_in_a_folder_that_the_locale_cannot_spell(launcher, tmp_path):
    launcher.ROOT = tmp_path / "Łukasz’s talks"
    launcher.ROOT.mkdir()
    (launcher.ROOT / "marker.py").touch()
    venv.create(launcher.ENVIRONMENT, symlinks=True)
    (site_packages,) = launcher.ENVIRONMENT.glob("lib/python*/site-packages")
    (site_packages / "_editable_impl_sspi_gui.pth").write_text(str(launcher.ROOT), encoding="utf-8")
    launcher.escape_project_path()
    assert subprocess.run([launcher.PYTHON, "-c", "import marker"], env={**os.environ, "LC_ALL": "C"}).returncode == 0
