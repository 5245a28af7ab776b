"""The draws behind the ratio, one in a row. The table holds only numbers, so nothing in it can be a formula."""

from collections.abc import Generator
from typing import BinaryIO

from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Sampler


def write_draws(problem: Problem, trials: int, file: BinaryIO) -> Generator[float, None, None]:
    """Yields the share that is written. The draws are those of ``simulate``, so the last row has its ratio."""
    file.write(b"draw,algorithm,prophet,running_ratio\n")
    collected = best = 0.0
    for batch, outcome in Sampler(problem).played(trials):
        for trial, value, optimum in zip(batch.trials, outcome.values.tolist(), batch.optimum.tolist(), strict=True):
            collected = collected + value
            best = best + optimum
            ratio = best / collected if collected > 0 else ""
            file.write(f"{trial + 1},{value},{optimum},{ratio}\n".encode())
        yield batch.trials.stop / trials
