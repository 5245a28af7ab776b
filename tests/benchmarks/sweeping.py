"""The time of a whole sweep, with the start of its processes."""

import json
import subprocess
import sys
import time


def staircase():
    command = [
        sys.executable,
        "-m",
        "sspi_gui",
        "sweep",
        "staircase",
        "--over",
        "n=2,4,8,16,32",
        "--jobs",
        "2",
        "--json",
    ]
    started = time.perf_counter()
    output = subprocess.run(command, check=True, capture_output=True).stdout
    seconds = time.perf_counter() - started
    margin = max(point["interval"][1] / point["ratio"] - 1 for point in json.loads(output)["points"])
    what = "Sweeping the staircase over n = 2, 4, 8, 16, 32 in two processes"
    yield what, f"{seconds:.1f} s, to ±{margin:.2%}", "5 s, to ±1%", seconds < 5 and margin <= 0.01
