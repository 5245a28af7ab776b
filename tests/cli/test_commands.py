import json
import os
import subprocess
import sys

import pytest

from sspi_gui.cli.main import main
from sspi_gui.files.examples import example_names


def run(capsys, *words):
    try:
        status = main(words)
    except SystemExit as leaving:
        status = leaving.code
    return status, *capsys.readouterr()


def test_examples_are_listed_name_first(capsys):
    _, out, _ = run(capsys, "examples")
    assert [line.split()[0] for line in out.splitlines()] == example_names()


@pytest.mark.parametrize("name", example_names())
def test_every_example_traces_and_keeps_its_guarantee(capsys, name):
    trace = json.loads(run(capsys, "trace", name, "--json")[1])
    assert trace["value"] <= trace["optimum"] * (1 + 1e-12)
    result = json.loads(run(capsys, "simulate", name, "--trials", "2000", "--json")[1])
    assert set(result) >= {
        "algorithm",
        "optimum",
        "ratio",
        "interval",
        "guarantee",
        "trials",
        "exact",
        "lower_bound",
        "notes",
    }
    assert result["guarantee"] is None or result["interval"][0] <= result["guarantee"]


def test_flags_override_the_file(capsys):
    trace = json.loads(run(capsys, "trace", "petersen", "--adversary", "increasing", "--seed", "5", "--json")[1])
    assert trace["order"] == sorted(trace["rewards"], key=trace["rewards"].get)
    assert trace["rewards"] != json.loads(run(capsys, "trace", "petersen", "--json")[1])["rewards"]


@pytest.mark.parametrize(
    "words",
    [
        ["trace", "petersn"],
        ["trace", "missing.sspi.json"],
        ["trace", "."],
        ["trace", "petersen", "--policy", "best"],
        ["simulate", "petersen", "--trials", "0"],
        ["simulate"],
        ["simulate", "petersen", "--exact"],
        ["search", "--setting", "matching", "--elements", "99", "-o", "never.sspi.json"],
        ["search", "--setting", "matching", "--elements", "4", "--seconds", "nan", "-o", "never.sspi.json"],
        ["search", "--setting", "matching", "--elements", "4", "-o", "no/such/folder.sspi.json"],
    ],
)
def test_bad_input_is_one_line_and_status_2(capsys, words):
    status, out, err = run(capsys, *words)
    assert (status, out, len(err.splitlines())) == (2, "", 1)


def test_the_text_commands_never_import_qt():
    code = (
        "import sys; from sspi_gui.cli.main import main; main(['trace', 'petersen']); main(['simulate', 'petersen']);"
        "sys.exit('PySide6' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_window_says_so():
    bare = {key: value for key, value in os.environ.items() if "DISPLAY" not in key and key != "QT_QPA_PLATFORM"}
    result = subprocess.run([sys.executable, "-m", "sspi_gui"], env=bare, capture_output=True, text=True)
    assert result.returncode == 2
    assert "no display" in result.stderr


def test_an_exact_ledger(capsys):
    result = json.loads(run(capsys, "simulate", "path-of-constants", "--exact", "--ledger", "--json")[1])
    assert (result["exact"], result["trials"], result["interval"]) == (True, None, [3.996, 3.996])
    expected = [("optimum", 1.998, None), ("greedy", 1, 2), ("eligible", 1, 1), ("safe", 1, 4), ("algorithm", 0.5, 2)]
    assert [(each["term"], each["mean"], each["factor"]) for each in result["ledger"]] == expected
    assert "Lemma 2.2" in run(capsys, "simulate", "path-of-constants", "--ledger")[1]


def test_a_search_on_two_processes_writes_a_scenario_with_its_ratio(capsys, tmp_path):
    output = str(tmp_path / "hard.sspi.json")
    words = ["--setting", "bipartite", "--elements", "4", "--seconds", "0.5", "--jobs", "2", "-o", output, "--json"]
    found = json.loads(run(capsys, "search", *words)[1])
    assert json.loads(run(capsys, "simulate", output, "--exact", "--json")[1])["ratio"] == pytest.approx(found["ratio"])
