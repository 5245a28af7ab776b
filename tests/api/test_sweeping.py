import csv
import json
import multiprocessing
import os
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import sspi_gui as sspi
from sspi_gui.analysis import pool
from tests.cli.test_commands import run

ROOT = Path(__file__).parents[2]
LONG_SHOT = {
    "format": 2,
    "setting": "single-choice",
    "parameters": {"eps": "1/10"},
    "nodes": [{"id": "sure", "value": 1}, {"id": "long", "value": "bernoulli(eps, 1/eps)"}],
}
ONE_UNIFORM = {"format": 1, "setting": "single-choice", "nodes": [{"id": "a", "value": "uniform(0, 1)"}]}
SCRIPT = f"""
import json, os
import sspi_gui as sspi

class Threshold(sspi.Policy):
    price = 0.5

    def setup(self):
        print("process", os.getpid(), flush=True)

    def choose(self, rewards, accepted, arrived):
        return [name for name, reward in rewards.items() if reward > self.price]

print("started", flush=True)
sspi.sweep({ONE_UNIFORM}, {{"price": [0, 0.1, 0.2]}}, policy=Threshold, trials=10**9, jobs=2)
"""


class Threshold(sspi.Policy):
    price = 0.5

    def choose(self, rewards, accepted, arrived):
        if self.price == 7:
            raise ValueError("seven")
        return [name for name, reward in rewards.items() if reward > self.price]


def texts_of(path):
    return [each.text for each in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


@pytest.mark.parametrize(("n", "known"), [(8, 6.6009), (16, 7.2315), (32, 7.5964), (64, 7.7930)])
def test_the_sampled_staircase_covers_its_known_values(n, known):
    [point] = sspi.sweep("staircase", {"n": [n]}, parameters={"eps": "1e-9"}).points
    low, high = point.interval
    assert not point.exact
    assert low <= known <= high
    assert high - point.ratio <= 0.01 * point.ratio


def test_small_points_are_exact_and_keep_their_order(monkeypatch):
    monkeypatch.setattr(pool, "_SECONDS_ALONE", 60)
    monkeypatch.setattr(pool, "WorkerProcess", None)
    points = sspi.sweep("staircase", {"n": np.array([2, 1])}).points
    assert [(point.value, point.exact) for point in points] == [(2, True), (1, True)]
    assert [point.ratio for point in points] == pytest.approx([128 / 27, 4], rel=1e-5)


def test_the_number_of_jobs_changes_no_number(eager_workers):
    def sweep(jobs):
        return sspi.sweep("staircase", {"n": [2, 9, 12]}, trials=500, jobs=jobs).as_json()

    alone = sweep(1)
    assert sweep(2) == alone
    assert eager_workers[0].estimate.ratio == alone["points"][2]["ratio"]
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("adversary", ["manual", "almighty"])
def test_the_parts_of_a_long_point_add_up_to_what_simulate_gives(eager_workers, monkeypatch, adversary):
    monkeypatch.setattr("sspi_gui.analysis.sweep.points._MIN_VALUES_IN_A_PART", 5_000)
    arguments = {"trials": 2_501, "adversary": adversary}
    alone, shared = (sspi.sweep("petersen", {"scale": [0.5, 1]}, jobs=jobs, **arguments) for jobs in (1, 2))
    assert shared.as_json() == alone.as_json()
    assert 0 < eager_workers[0].count < 2_501
    for point in alone.points:
        result = sspi.simulate("petersen", options={"scale": point.value}, **arguments)
        assert (point.trials, point.guarantee, point.notes) == (2_501, result.guarantee, result.notes)
        assert point.interval == pytest.approx(result.interval, rel=1e-9)


def test_a_point_is_what_simulate_gives():
    [point] = sspi.sweep("staircase", {"n": [9]}, trials=300, seed=5).points
    result = sspi.simulate("staircase", parameters={"n": 9}, trials=300, seed=5)
    assert list(point.as_json()) == ["value", *result.as_json()]
    assert (point.trials, point.guarantee) == (300, 8)
    assert point.interval == pytest.approx(result.interval, rel=1e-9)


def test_an_exact_point_is_what_simulate_gives():
    [point] = sspi.sweep("staircase", {"n": [2]}).points
    result = sspi.simulate("staircase", parameters={"n": 2}, exact=True)
    assert point.as_json() == {"value": 2, **result.as_json()}


def test_an_option_is_swept():
    points = sspi.sweep(ONE_UNIFORM, {"price": [0, Fraction(1, 2), 1]}, policy=Threshold).points
    assert [point.ratio for point in points] == [1, pytest.approx(4 / 3, rel=0.02), None]


@pytest.mark.parametrize(
    ("scenario", "over", "cause"),
    [
        ("staircase", {"m": [1]}, "Unknown parameter or option “m”"),
        ("staircase", {"n": [2, 10**9]}, "At n = 1e\\+09: "),
        ("staircase", {"n": [2.5]}, "At n = 2.5: .*whole"),
        ("staircase", {"n": 4}, "must map one name"),
        ("staircase", {"n": [1], "eps": [1]}, "must map one name"),
        ("staircase", {"n": range(10**12)}, "at most 200"),
        (LONG_SHOT, {"ε": [0.5, 0]}, "At ε = 0: .*zero"),
    ],
)
def test_bad_input_names_its_cause(scenario, over, cause):
    with pytest.raises(sspi.InputError, match=cause):
        sspi.sweep(scenario, over)


def test_a_policy_that_fails_names_the_point_and_the_line():
    with pytest.raises(sspi.PolicyError, match=r"At price = 7: test_sweeping.py, line \d+, in choose: .*seven"):
        sspi.sweep(ONE_UNIFORM, {"price": [0, 7]}, policy=Threshold)


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
def test_a_script_without_a_guard_runs_its_class_in_two_processes_until_ctrl_c(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    with subprocess.Popen(
        [sys.executable, tmp_path / "script.py"],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as script:
        try:
            assert script.stdout.readline() == "started\n"
            other = script.pid
            while other == script.pid:
                other = int(script.stdout.readline().removeprefix("process"))
            os.killpg(script.pid, signal.SIGINT)
            assert script.communicate(timeout=30)[0].count("Traceback") == 1
        finally:
            script.kill()
    with pytest.raises(ProcessLookupError):
        os.kill(other, 0)


def test_the_command_prints_json_and_writes_a_table(capsys, tmp_path):
    table = tmp_path / "points.csv"
    status, output, _ = run(
        capsys, "sweep", "staircase", "--over", "n=1..2,9", "--trials", "50", "--json", "-o", str(table)
    )
    data = json.loads(output)
    assert (status, data["parameter"]) == (0, "n")
    assert [(point["value"], point["trials"]) for point in data["points"]] == [(1, None), (2, None), (9, 50)]
    rows = csv.DictReader(table.read_text().splitlines())
    assert [(int(row["n"]), float(row["ratio"]), float(row["high"])) for row in rows] == [
        (point["value"], point["ratio"], point["interval"][1]) for point in data["points"]
    ]


def test_the_chart_shows_the_commands_numbers(capsys, tmp_path):
    chart = tmp_path / "chart.svg"
    _, output, _ = run(capsys, "sweep", "staircase", "--over", "n=1,9", "--trials", "50", "-o", str(chart))
    [figure] = [text for text in texts_of(chart) if "±" in text]
    assert figure in output
    assert {"exact", "sampled", "guarantee 8"} <= set(texts_of(chart))


def test_a_bad_output_is_refused_before_any_work(capsys):
    status, output, error = run(capsys, "sweep", "staircase", "--over", "n=64", "-o", "chart.doc")
    assert (status, output) == (2, "")
    assert "must end in" in error


def test_a_name_without_values_gets_an_example(capsys):
    status, _, error = run(capsys, "sweep", "staircase", "--over", "n")
    assert status == 2
    assert "n=2,4,8" in error


def test_the_view_has_default_values_and_takes_others(tmp_path):
    sspi.export(LONG_SHOT, tmp_path / "default.svg", view="sweep")
    assert {"10⁻⁷", "0.5", "ε", "2.000 exact"} <= set(texts_of(tmp_path / "default.svg"))
    sspi.export(LONG_SHOT, tmp_path / "chosen.svg", over={"eps": [0.25, 2]})
    assert any(text.startswith("At ε = 2: ") for text in texts_of(tmp_path / "chosen.svg"))


def test_greedy_thresholds_grow_beside_the_partition(tmp_path):
    result = sspi.sweep("hats", {"n": "1..3"}, beside="partition", parameters={"eps": 1e-9}, jobs=1)
    assert [point.ratio for point in result.points] == pytest.approx([(4 / 3) ** n for n in (1, 2, 3)])
    alone = sspi.sweep("hats", {"n": "1..3"}, policy="partition", parameters={"eps": 1e-9}, jobs=1).as_json()
    assert result.as_json()["beside"] == {"partition": alone["points"]}
    assert list(alone) == ["parameter", "points", "notes"]
    result.save(tmp_path / "both.csv")
    policies = [line.split(",")[-1] for line in (tmp_path / "both.csv").read_text("utf-8").splitlines()]
    assert policies == ["policy", *["greedy-thresholds"] * 3, *["partition"] * 3]
    sspi.export("hats", tmp_path / "both.svg", over={"n": "1..2"}, beside=["partition"])
    assert "Greedy thresholds; Partition" in (tmp_path / "both.svg").read_text("utf-8")


def test_a_policy_without_the_swept_option_is_level():
    result = sspi.sweep("long-shot", {"scale": [0.5, 1, 2]}, beside=["first-come"], jobs=1)
    assert [point.guarantee for point in result.points] == [None, 2, None]
    level = sspi.simulate("long-shot", policy="first-come", exact=True).ratio
    assert [point.ratio for point in result.beside["first-come"].points] == pytest.approx([level] * 3)


@pytest.mark.parametrize(("beside", "message"), [("partitoin", "partition"), ("rule.py", "built-in"), (3, "built-in")])
def test_a_bad_policy_beside_is_refused(beside, message):
    with pytest.raises(sspi.InputError, match=message):
        sspi.sweep("hats", {"n": [1]}, beside=beside)


def test_a_far_guarantee_at_one_value_is_named_above_the_chart(tmp_path):
    sspi.sweep("balanced", {"scale": [0.5, 1]}, policy="greedy-prices", trials=1_000, jobs=1).save(
        tmp_path / "scale.svg"
    )
    assert "guarantee 16 at 1 ↑" in (tmp_path / "scale.svg").read_text("utf-8")
