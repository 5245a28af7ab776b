"""The draws behind the ratio, one in a row. The table holds only numbers, so nothing in it can be a formula."""

from collections.abc import Generator
from typing import BinaryIO

from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Sampler


def write_draws(problem: Problem, trials: int, file: BinaryIO) -> Generator[float, None, None]:
    """Writes a CSV row for each trial, and yields the fraction that is written so far.

    The draws are those of ``simulate``, so the last row has its ratio.
    """
    file.write(b"draw,algorithm,prophet,running_ratio\n")
    policy_total = 0.0
    prophet_total = 0.0
    for batch, outcome in Sampler(problem).played(trials):
        for trial, value, optimum in zip(batch.trials, outcome.values.tolist(), batch.optimum.tolist(), strict=True):
            policy_total += value
            prophet_total += optimum
            ratio = prophet_total / policy_total if policy_total > 0 else ""
            file.write(f"{trial + 1},{value},{optimum},{ratio}\n".encode())
        yield batch.trials.stop / trials
