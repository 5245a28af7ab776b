"""The time of a whole sweep, with the start of its processes."""

import json
import os
import subprocess
import sys
import time

ARGUMENTS = "sweep staircase --over n=2,4,8,16,32 --jobs 2 --json"


def children_cpu_seconds():
    times = os.times()
    return times.children_user + times.children_system


def staircase():
    command = [sys.executable, "-m", "sspi_gui", *ARGUMENTS.split()]
    cpu_before = children_cpu_seconds()
    started = time.perf_counter()
    output = subprocess.run(command, check=True, capture_output=True).stdout
    seconds = time.perf_counter() - started
    cpu_seconds = children_cpu_seconds() - cpu_before
    margin = max(point["interval"][1] / point["ratio"] - 1 for point in json.loads(output)["points"])
    what = "Sweeping the staircase over n = 2, 4, 8, 16, 32"
    figure = f"{seconds:.1f} s ({cpu_seconds:.1f} s of CPU), to ±{margin:.2%}"
    yield what, figure, "5 s, to ±1%", seconds < 5 and margin <= 0.01
