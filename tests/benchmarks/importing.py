"""The time and the memory that it takes to reduce a table of a million rows."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

from tests.benchmarks.sweeping import children_cpu_seconds

ROWS = 1_000_000


def write_ratings(path):
    """Ratings by 50,000 users of 10,000 movies, of which a few are popular."""
    random = np.random.default_rng(0)
    users = (50_000 * random.random(ROWS) ** 3).astype(int)
    movies = (10_000 * random.random(ROWS) ** 3).astype(int)
    ratings = random.integers(1, 11, ROWS) / 2
    with path.open("w") as file:
        file.write("userId,movieId,rating,timestamp\n")
        for index, (user, movie, rating) in enumerate(zip(users, movies, ratings, strict=True)):
            file.write(f"{user},{movie},{rating},{1_000_000_000 + index}\n")


def million_rows():
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "ratings.csv"
        write_ratings(table)
        flags = ["--top", "100", "--repeats", "empirical", "--json", "-o", str(Path(folder) / "top.sspi.json")]
        cpu_before = children_cpu_seconds()
        started = time.perf_counter()
        process = psutil.Popen([sys.executable, "-m", "sspi_gui", "import", str(table), *flags], stdout=subprocess.PIPE)
        peak = 0
        while process.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.01)
        seconds = time.perf_counter() - started
        cpu_seconds = children_cpu_seconds() - cpu_before
        assert json.loads(process.stdout.read())["nodes"] == 200
        what = f"Reducing a million ratings ({table.stat().st_size / 1e6:.0f} MB) with `--top 100`"
    yield (
        what,
        f"{seconds:.1f} s ({cpu_seconds:.1f} s of CPU), {peak / 1e6:.0f} MB",
        "15 s, 500 MB",
        seconds < 15 and peak < 500e6,
    )
