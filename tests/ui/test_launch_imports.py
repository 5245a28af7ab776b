import subprocess
import sys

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
