"""Every row of the table against the known cases, and its two forms against each other."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sspi_gui.algorithms.table import ROWS
from sspi_gui.analysis.run import record_run
from sspi_gui.analysis.sampling import Sampler
from tests.support import case_id, cases, graph, scenarios

every_row = pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row.setting}-{row.policy}")


@pytest.mark.parametrize(("scenario", "expected"), cases("traces"), ids=case_id)
def test_known_traces(scenario, expected):
    trace = record_run(scenario).as_json()
    assert {key: trace[key] for key in expected} == expected


@every_row
@given(data=st.data(), adversary=st.sampled_from(["manual", "random", "increasing", "decreasing", "almighty"]))
def test_generator_and_kernel_agree(row, data, adversary):
    scenario = replace(data.draw(scenarios(row.setting, row.policy)), adversary=adversary)
    sampler = Sampler(scenario)
    batch = sampler.batch(range(6))
    runs = [record_run(replace(scenario, draw=trial)) for trial in range(6)]
    assert batch.play(adversary, sampler.instance).values == pytest.approx([run.record.value for run in runs])
    assert batch.optimum == pytest.approx([run.optimum for run in runs])
    keys = {line.key for line in runs[0].script.lines} | {"", "prophet"}
    assert {step.line for run in runs for step in run.timeline.steps} <= keys


def test_a_caption_says_when_a_tag_decides():
    captions = [step.caption for step in record_run(graph({"AB": 1})).timeline.steps]
    assert any("arrives with reward 1" in caption and "tags decide" in caption for caption in captions)
