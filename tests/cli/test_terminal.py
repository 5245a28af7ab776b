"""What reaches standard output, and what happens when nobody reads it."""

import errno
import io
import json
import os
import subprocess
import sys

import psutil
import pytest

from sspi_gui.analysis import processes
from sspi_gui.cli import terminal
from sspi_gui.cli.main import main
from tests.desktop import wait_for
from tests.support import policy_file

COMMAND = [sys.executable, "-m", "sspi_gui"]
# It prints as the auction's solver does: from C, into a buffer that Python knows nothing of.
NOISY = """
def choose(self, rewards, accepted, arrived):
    import ctypes, sys
    ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).puts(b"noise")
    return []
"""


def test_what_c_code_prints_stays_out_of_the_json(tmp_path):
    words = ["trace", "order-matters", "--json", "--policy", str(policy_file(tmp_path, NOISY))]
    result = subprocess.run([*COMMAND, *words], capture_output=True)
    assert b"noise" in result.stderr
    assert json.loads(result.stdout)["value"] == 0


@pytest.mark.parametrize(
    "words", [["--help"], ["examples"], ["trace", "petersen", "--json"]], ids=lambda words: words[0]
)
def test_a_closed_pipe_ends_quietly(words):
    reader, writer = os.pipe()
    os.close(reader)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    result = subprocess.run([*COMMAND, *words], stdout=writer, stderr=subprocess.PIPE, env=environment)
    os.close(writer)
    assert (result.returncode, result.stderr) == (0, b"")


@pytest.mark.parametrize("is_windows", [True, False])
def test_only_windows_calls_a_closed_pipe_an_invalid_argument(monkeypatch, capsys, is_windows):
    monkeypatch.setattr(terminal, "_IS_WINDOWS", is_windows)
    assert terminal.is_closed_pipe(OSError(errno.EINVAL, "Invalid argument")) == is_windows
    assert not terminal.is_closed_pipe(OSError(errno.EINVAL, "Invalid argument", "what?.json"))


@pytest.mark.parametrize(("chosen", "expected"), [("", "± α".encode()), ("cp1252", b"\xb1 ?")])
def test_a_pipe_gets_utf8_unless_the_user_chose_otherwise(monkeypatch, chosen, expected):
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.setattr(sys, "stdout", pipe)
    main(["examples"])
    print("± α", end="", flush=True)
    assert pipe.buffer.getvalue().endswith(expected)


def test_jobs_are_capped_at_what_windows_can_wait_for(monkeypatch):
    monkeypatch.setattr(processes, "core_count", lambda: 64)
    monkeypatch.setattr(sys, "platform", "win32")
    assert [processes.usable_jobs(jobs) for jobs in (2, 61, 62, 10**6)] == [2, 61, 61, 61]


@pytest.mark.skipif(sys.platform != "linux", reason="it finds the jobs by their command lines")
@pytest.mark.parametrize("victim", ["parent", "job"])
def test_a_killed_search_leaves_no_process_and_no_traceback(tmp_path, victim):
    words = ["search", "--setting", "matching", "--elements", "3", "--jobs", "2", "-o", str(tmp_path / "a.sspi.json")]

    def jobs():
        # A job has a second thread once it has started.
        return [each for each in search.children() if "spawn_main" in str(each.cmdline()) and each.num_threads() > 1]

    with psutil.Popen([*COMMAND, *words], stderr=subprocess.PIPE, text=True) as search:
        wait_for(lambda: len(jobs()) == 2)
        (search if victim == "parent" else jobs()[0]).kill()
        # The pipe closes only when the jobs have ended too.
        complaint = search.communicate(timeout=20)[1]
    assert "Traceback" not in complaint
    assert ("A process of the search died" in complaint) == (victim == "job")
