"""Seeded answers and step counts stay as they were released: talks store step numbers, and papers quote figures."""

import json
from pathlib import Path

import pytest

from tests.cli.test_commands import run

ANSWERS = [json.loads(line) for line in (Path(__file__).parent / "frozen" / "answers.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("row", ANSWERS, ids=lambda row: f"{row['example']}-{row['policy']}")
def test_traces_step_counts_and_means_are_the_released_ones(capsys, row):
    for adversary, expected in row["adversaries"].items():
        words = (row["example"], "--policy", row["policy"], "--adversary", adversary)
        captions = [line for line in run(capsys, "trace", *words)[1].splitlines() if line.startswith(" ")]
        trace = json.loads(run(capsys, "trace", *words, "--json")[1])
        assert (len(captions), trace["accepted"]) == (expected["steps"], expected["accepted"])
        assert trace["value"] == pytest.approx(expected["value"], rel=1e-12)
        # The almighty adversary takes seconds on the largest examples.
        if not (adversary == "almighty" and row["example"].startswith("hard-")):
            result = json.loads(run(capsys, "simulate", *words, "--trials", "300", "--json")[1])
            assert [result["algorithm"], result["optimum"]] == pytest.approx(expected["means"], rel=1e-12)
