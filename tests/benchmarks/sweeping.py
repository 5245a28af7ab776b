"""The time of whole commands, with the start of their processes."""

import json
import os
import subprocess
import sys
import time

ARGUMENTS = "sweep staircase --over n=2,4,8,16,32 --jobs 2 --json"
# Each takes five to ten seconds on one core.
LONG_COMMANDS = (
    "simulate petersen --trials 10000000",
    "sweep petersen --over scale=1/2,2/3,3/4,4/5,5/4,4/3,3/2,2 --trials 1000000",
)


def children_cpu_seconds():
    times = os.times()
    return times.children_user + times.children_system


def timed(arguments):
    """A command's output, its seconds, and the CPU seconds of all its processes."""
    cpu_before = children_cpu_seconds()
    started = time.perf_counter()
    output = subprocess.run([sys.executable, "-m", "sspi_gui", *arguments.split()], check=True, capture_output=True)
    return output.stdout, time.perf_counter() - started, children_cpu_seconds() - cpu_before


def two_jobs():
    for command in LONG_COMMANDS:
        # The two sides take turns, since a shared machine's speed drifts.
        outputs, seconds, _ = zip(*(timed(f"{command} --json --jobs {jobs}") for jobs in (1, 2, 1, 2)), strict=True)
        one = min(seconds[::2])
        two = min(seconds[1::2])
        is_equal = len(set(outputs)) == 1
        figure = f"{one / two:.2f}× ({two:.1f} s against {one:.1f} s), {'the same' if is_equal else 'other'} numbers"
        what = f"`{command.split()[0]}` with two jobs against one"
        yield what, figure, "1.7×, the same numbers", is_equal and one >= 1.7 * two


def staircase():
    output, seconds, cpu_seconds = timed(ARGUMENTS)
    margin = max(point["interval"][1] / point["ratio"] - 1 for point in json.loads(output)["points"])
    what = "Sweeping the staircase over n = 2, 4, 8, 16, 32"
    figure = f"{seconds:.1f} s ({cpu_seconds:.1f} s of CPU), to ±{margin:.2%}"
    yield what, figure, "5 s, to ±1%", seconds < 5 and margin <= 0.01
