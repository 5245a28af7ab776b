import subprocess
import sys

import pytest

SCRIPT = """
import os, sys
from PySide6.QtWidgets import QApplication
from sspi_gui.cli.main import main

def list_modules(app):
    print(*sys.modules, flush=True)
    os._exit(0)

QApplication.exec = list_modules
main([])
"""
LIBRARIES = {
    "networkx",
    "scipy",
    "pyqtgraph",
    "numpy.ma",
    "markdown_it",
    "ziamath",
    "fontTools",
    "pypdf",
    "cloudpickle",
}
OWN = ("ui.talk.editor", "ui.talk.presenter", "ui.export", "render.slide", "render.figure", "analysis.search")


def test_the_window_opens_without_what_its_first_frame_does_not_need(tmp_path, monkeypatch):
    for name in ("XDG_CONFIG_HOME", "XDG_DATA_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    modules = set(
        subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, check=True, text=True).stdout.split()
    )
    assert "sspi_gui.ui.window" in modules
    assert not modules & (LIBRARIES | {f"sspi_gui.{name}" for name in OWN})


@pytest.mark.parametrize(("first", "is_off"), [("", True), ("import PySide6.QtCore", False)])
def test_pysides_import_hook_is_off_only_for_a_while_and_never_for_a_program_with_its_own_qt(first, is_off):
    code = f"""
import builtins
plain = builtins.__import__
{first}
from sspi_gui.ui.import_hook import qt_without_import_hook
with qt_without_import_hook():
    print(builtins.__import__ is plain)
from __feature__ import snake_case
from PySide6.QtCore import QObject
print(hasattr(QObject(), "object_name"))
"""
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert printed.split() == [str(is_off), "True"]
