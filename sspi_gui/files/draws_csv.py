"""The draws behind the ratio, one in a row. The table holds only numbers, so nothing in it can be a formula."""

import csv
import io
import json
from collections.abc import Generator, Iterable
from typing import BinaryIO

from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Sampler
from sspi_gui.model.draws import ShownDraw

_COLUMNS = ("draw", "algorithm", "prophet", "running_ratio", "scenario_draw")
_WEIGHT_COLUMNS = ("weight", "pins")


def write_draws(problem: Problem, trials: int, file: BinaryIO) -> Generator[float, None, None]:
    """Writes a CSV row for each trial, and yields the fraction that is written so far.

    The draws are those of ``simulate``, so the last row has its ratio.
    Weighted draws also have their weight, and as JSON the values that were put into the scenario's draw.
    """
    sampler = Sampler(problem, trials)
    file.write(_csv([_COLUMNS + _WEIGHT_COLUMNS if sampler.is_weighted else _COLUMNS]))
    policy_total = 0.0
    prophet_total = 0.0
    for start in range(0, trials, sampler.batch_size):
        batch = sampler.batch(range(start, min(start + sampler.batch_size, trials)))
        outcome = problem.adversary.collect(batch)
        weights = [1.0] * len(batch.trials) if batch.weights is None else batch.weights.tolist()
        columns = (sampler.shown_draws(batch.trials), outcome.values.tolist(), batch.optimum.tolist(), weights)
        rows = []
        for shown, value, optimum, weight in zip(*columns, strict=True):
            policy_total += weight * value
            prophet_total += weight * optimum
            ratio = prophet_total / policy_total if policy_total > 0 else ""
            row = [shown.trial + 1, value, optimum, ratio, shown.trial]
            rows.append([*row, weight, _pins_text(problem, shown)] if sampler.is_weighted else row)
        file.write(_csv(rows))
        yield batch.trials.stop / trials


def _pins_text(problem: Problem, shown: ShownDraw) -> str:
    pins = {}
    for row, sample, reward, _ in shown.pins:
        values = {"sample": sample, "reward": reward}
        pins[problem.instance.element_ids[row]] = {name: value for name, value in values.items() if value is not None}
    return json.dumps(pins) if pins else ""


def _csv(rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()
