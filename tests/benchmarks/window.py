"""The window's speed, memory and manners, under Xvfb at 1920×1080."""

import json
import random
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager

import psutil

from tests.desktop import are_gone, opened_window, wait_for, x_server, xdotool

# Each prints a line once its first frame is on the screen. It imports Qt when it would for a user: PySide slows all
# later imports, so loading it first would change both times.
_FIRST_FRAME = """
import os, sys
from importlib.machinery import ExtensionFileLoader
def exec_until_painted(app):
    while not any(window.isExposed() for window in app.topLevelWindows()):
        app.processEvents()
    app.processEvents()
    print(flush=True)
    os._exit(0)
load = ExtensionFileLoader.exec_module
def load_and_watch(loader, module):
    load(loader, module)
    if module.__name__ == "PySide6.QtWidgets":
        module.QApplication.exec = exec_until_painted
ExtensionFileLoader.exec_module = load_and_watch
"""
_EMPTY_PLOT = """
import pyqtgraph as pg
app = pg.QtWidgets.QApplication([])
plot = pg.PlotWidget()
plot.resize(1920, 1080)
plot.show()
app.exec()
"""
_OURS = "from sspi_gui.cli.main import main; main([])"


@contextmanager
def _desktop():
    with tempfile.TemporaryDirectory() as home, x_server(home) as desktop:
        # As for any user, the first launch leaves bytecode for the later ones.
        yield {key: value for key, value in desktop.items() if key != "PYTHONDONTWRITEBYTECODE"}


def _measure(*words):
    with _desktop() as desktop:
        command = [sys.executable, "-m", "tests.benchmarks.in_window", *map(str, words)]
        return json.loads(subprocess.run(command, env=desktop, stdout=subprocess.PIPE, check=True).stdout)


def _milliseconds(what, measured, most):
    return what, f"{measured:.0f} ms", f"{most} ms", measured <= most


def frames():
    for edges, most in ((30, 16), (100, 16), (1_000, 33)):
        yield _milliseconds(f"Frame time, 95th percentile, {edges:,} edges", _measure("frames", edges), most)


def responsiveness():
    yield _milliseconds(
        "Longest stall after an edit, up to 1,000 edges", max(_measure("stall", n) for n in (36, 100, 1_000)), 100
    )
    yield _milliseconds("From an edit to a first ratio, slowest example", _measure("first_ratio"), 200)
    trials, pick, drop = _measure("gaps")
    yield _milliseconds(f"All gaps scored, 30 arrivals and {trials:,} draws", pick, 100)
    yield _milliseconds("From a drop to its ratio", drop, 50)


def launch():
    def seconds(code, desktop):
        started = time.perf_counter()
        with subprocess.Popen(
            [sys.executable, "-c", _FIRST_FRAME + code], env=desktop, stdout=subprocess.PIPE
        ) as process:
            assert process.stdout.readline()
            return time.perf_counter() - started

    with _desktop() as desktop:
        empty, ours = map(
            min, zip(*((seconds(_EMPTY_PLOT, desktop), seconds(_OURS, desktop)) for _ in range(6)), strict=True)
        )
    yield (
        "Launch to first frame, against an empty plot",
        f"{ours / empty:.2f}× ({ours:.2f} s against {empty:.2f} s)",
        "1.3×",
        ours <= 1.3 * empty,
    )


def footprint():
    trials, early, late, peak = _measure("memory")
    figure = f"{peak:.0f} MB at most; {early:.0f} MB early and {late:.0f} MB late in {trials:,} trials"
    yield (
        "Memory of window and worker, 500 changes of example",
        figure,
        "500 MB, flat (5%)",
        peak <= 500 and late <= 1.05 * early,
    )
    idle = _measure("idle")
    yield "CPU when idle", f"{idle:.1f}%", "under 1%", idle < 1


def quits():
    """At once, in mid-animation, in mid-talk and in mid-search."""
    rng = random.Random(0)
    clean = 0
    scripts = (["Home"], ["space"], ["F5", "Next"], ["alt+a", "h", "Return"])
    with _desktop() as desktop:
        for launch_number in range(50):
            with opened_window(desktop) as (process, _):
                for key in scripts[launch_number % 4]:
                    xdotool(desktop, "key", key, "sleep", "0.5" if key in ("h", "F5") else "0.05")
                time.sleep(rng.uniform(0, 1.2))
                children = psutil.Process(process.pid).children(recursive=True)
                xdotool(desktop, "key", "ctrl+q")
                clean += (
                    process.wait(30) == 0
                    and wait_for(lambda gone=children: are_gone(gone))
                    and not process.stderr.read()
                )
    yield "Launches and quits that exit 0, silently, and leave no process", f"{clean} of 50", "50", clean == 50
