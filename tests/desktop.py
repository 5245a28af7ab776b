"""A private X server, for what the offscreen platform cannot show."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil

HAS_X = bool(shutil.which("Xvfb") and shutil.which("xdotool"))
PROGRAM = (sys.executable, "-m", "sspi_gui")


@contextmanager
def x_server(home, size="1920x1080"):
    """Yields the environment of a desktop whose preferences and autosaves go under ``home``."""
    command = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", f"{size}x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            display = f":{server.stdout.readline().strip()}"
            yield os.environ | {"DISPLAY": display, "QT_QPA_PLATFORM": "xcb", "XDG_CONFIG_HOME": str(home)}
        finally:
            server.terminate()


def xdotool(desktop, *words):
    return subprocess.run(["xdotool", *words], env=desktop, capture_output=True, text=True, timeout=60).stdout.strip()


@contextmanager
def opened_window(desktop, command=PROGRAM, folder=None):
    """Yields the process and its window, which has the keyboard."""
    with subprocess.Popen(command, env=desktop, cwd=folder, stderr=subprocess.PIPE, text=True) as process:
        try:
            window = wait_for(lambda: xdotool(desktop, "search", "--onlyvisible", "--name", "SSPI"))
            xdotool(desktop, "windowfocus", "--sync", window)
            yield process, window
        finally:
            process.kill()


def wait_for(condition, seconds=40):
    """Another process has no signal to wait on, so poll."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.03)
    return result


def are_gone(processes):
    def is_gone(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return all(map(is_gone, processes))
