"""How reliably the search reaches a known hard instance from scratch, on one core."""

import statistics
import time
from contextlib import closing

from sspi_gui.analysis.search.hunt import Quest, hunt

SEEDS = 10
SECONDS = 30
RATIO = 5.3


def seconds_to_reach(seed):
    """None if the time runs out first."""
    started = time.perf_counter()
    with closing(hunt(Quest("matching", "greedy-prices", 6, SECONDS, seed))) as reports:
        return next((time.perf_counter() - started for found in reports if found.ratio >= RATIO), None)


def from_scratch():
    times = [seconds for seconds in map(seconds_to_reach, range(SEEDS)) if seconds is not None]
    figure = f"{len(times)} of {SEEDS}"
    if times:
        figure += f" (median {statistics.median(times):.1f} s, slowest {max(times):.1f} s)"
    what = f"Seeds on which the search reaches {RATIO} with six edges in {SECONDS} s"
    yield what, figure, f"{SEEDS - 1} of {SEEDS}", len(times) >= SEEDS - 1
