"""A policy file on the command line: loading it, its options, its failures, and that nothing runs it unasked."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import sspi_gui as sspi
from sspi_gui.files.policy_file import policy_template
from tests.cli.test_commands import run
from tests.support import policy_file

REFUSE = "def choose(self, rewards, accepted, arrived):\n    return []"


@pytest.fixture
def template(tmp_path):
    path = tmp_path / "rule.py"
    path.write_text(policy_template())
    return path


def mean(capsys, *words):
    status, out, err = run(capsys, "simulate", *map(str, words), "--exact", "--json")
    assert status == 0, err
    return json.loads(out)["algorithm"]


def test_a_file_is_named_with_or_without_its_class_and_takes_options(capsys, template):
    # Each constant beats its own sample half the time, and always half of it.
    scenario = template.with_name("path.txt")
    scenario.write_text("A B 1\nB C 1\n")
    assert (
        mean(capsys, scenario, "--policy", template)
        == mean(capsys, scenario, "--policy", f"{template}:OwnSample")
        == 0.75
    )
    assert mean(capsys, scenario, "--policy", template, "--option", "margin=1/2") == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_runs_however_an_editor_saved_it(capsys, template, encoding):
    expected = mean(capsys, "long-shot", "--policy", template)
    template.write_bytes(("# Dütting\n" + policy_template()).replace("\n", "\r\n").encode(encoding))
    assert mean(capsys, "long-shot", "--policy", template) == expected


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (
            "def choose(self, rewards, accepted, arrived):\n    return 1 / 0",
            "rule.py, line 6, in choose: ZeroDivisionError",
        ),
        (f"def prepare(self, samples):\n    samples['Q']\n{REFUSE}", "rule.py, line 6, in prepare: KeyError: 'Q'"),
        (f"def setup(self):\n    raise SystemExit(1)\n{REFUSE}", "rule.py, line 6, in setup: SystemExit"),
        (
            "def choose(self, *_):\n    yield from self.problem.is_feasible(['Q'])",
            "line 6, in choose: Unknown edge “Q”",
        ),
        ("def choose(self, *_):\n    return self.choose()", "line 6, in choose: RecursionError"),
        ("def choose(self, rewards)\n    return []", "rule.py, line 5: SyntaxError"),
        ("def choose(self, rewards, *_):\n    return list(1 / 0 for _ in rewards)", "line 6: ZeroDivisionError"),
        ("import no_such_module", "rule.py, line 5, in Rule: ModuleNotFoundError"),
        ("def choose(self, rewards):\n    return []", "line 5: it must be choose(self, rewards, accepted, arrived)"),
        ("def chose(self, rewards, accepted, arrived):\n    return []", "Rule needs a method choose"),
        (f"guarantee = 0.5\n{REFUSE}", "at least 1"),
    ],
)
@pytest.mark.parametrize("command", [["trace"], ["simulate"], ["simulate", "--exact"]], ids=" ".join)
def test_a_broken_policy_gets_one_line_with_its_place(capsys, tmp_path, body, words, command):
    status, out, err = run(capsys, *command, "path-of-constants", "--policy", str(policy_file(tmp_path, body)))
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert words in err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--option", "margn=2"], "Did you mean “margin”"),
        (["--option", "margin=big"], "The option “margin”: Unknown name “big”"),
        (["--option", "guarantee=2"], "Unknown option"),
        (["--option", "margin"], "not a name and a value"),
        (["--policy", "first-come", "--option", "margin=2"], "First come has no options"),
        (["--policy", "missing.py"], "missing.py cannot be read"),
    ],
)
def test_a_bad_option_or_file_is_named(capsys, template, words, message):
    status, _, err = run(capsys, "simulate", "petersen", "--policy", str(template), *words)
    assert (status, message in err) == (2, True)


def test_a_file_with_several_policies_asks_for_one(capsys, template):
    template.write_text(policy_template() + "\n\nclass A(OwnSample): pass\n\n\nclass B(OwnSample): pass\n")
    assert "has the policies OwnSample, A, B" in run(capsys, "trace", "petersen", "--policy", str(template))[2]
    assert "Unknown policy “C”" in run(capsys, "trace", "petersen", "--policy", f"{template}:C")[2]
    assert run(capsys, "trace", "petersen", "--policy", f"{template}:B")[0] == 0


ENDLESS = """
    time_limit = 0.3

    def choose(self, rewards, accepted, arrived):
        while True: pass
"""


def test_a_policy_that_never_returns_is_stopped_at_its_line(capsys, tmp_path):
    status, _, err = run(capsys, "simulate", "petersen", "--policy", str(policy_file(tmp_path, ENDLESS)))
    assert (status, err) == (2, "sspi-gui: rule.py, line 8, in choose: it has not returned after 0.3 seconds.\n")


def test_it_is_stopped_without_signals_too(tmp_path):
    with ThreadPoolExecutor(1) as pool, pytest.raises(sspi.PolicyError, match=r"rule.py, line 8, .* not returned"):
        pool.submit(sspi.trace, "petersen", policy=policy_file(tmp_path, ENDLESS)).result(timeout=60)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot interrupt a sleep")
def test_a_policy_that_waits_for_ever_is_stopped(tmp_path):
    path = policy_file(tmp_path, ENDLESS.replace("while True: pass", "__import__('time').sleep(600)"))
    with pytest.raises(sspi.PolicyError, match="line 8"):
        sspi.trace("petersen", policy=path)


def test_many_slow_calls_are_no_hang(tmp_path):
    path = policy_file(
        tmp_path, ENDLESS.replace("while True: pass", "__import__('time').sleep(0.01)").replace("0.3", "0.5")
    )
    assert sspi.trace("petersen", policy=path).accepted == []


def test_what_a_policy_prints_stays_out_of_the_json(capsys, tmp_path):
    path = policy_file(tmp_path, "def choose(self, rewards, accepted, arrived):\n    print('hello')")
    _, out, err = run(capsys, "trace", "long-shot", "--policy", str(path), "--json")
    assert (json.loads(out)["accepted"], "hello" in err) == ([], True)


@pytest.fixture
def naming(tmp_path):
    """A scenario and a talk that name a file which leaves a mark when it is run."""
    mark = tmp_path / "mark"
    rule = policy_file(tmp_path, f"open({str(mark)!r}, 'w').close()\nmargin = 1\n{REFUSE}")
    data = sspi.load("long-shot").as_json() | {"format": 2, "policy": "rule.py:Rule", "options": {"margin": 2}}
    (tmp_path / "a.sspi.json").write_text(json.dumps(data))
    stops = [{"scenario": sspi.load("long-shot").as_json(), "last": 0}, {"scenario": data, "last": 0}]
    (tmp_path / "a.sspi-talk.json").write_text(json.dumps({"format": 1, "stops": stops}))
    return rule, mark


def test_no_command_runs_a_file_that_only_a_scenario_names(capsys, tmp_path, naming):
    rule, mark = naming
    scenario = str(tmp_path / "a.sspi.json")
    deck = ["export", str(tmp_path / "a.sspi-talk.json"), "-o", str(tmp_path / "a.pdf")]
    for words in (
        ["trace", scenario],
        ["simulate", scenario],
        ["export", scenario, "-o", str(tmp_path / "a.svg")],
        deck,
        ["trace", str(rule)],
    ):
        status, _, err = run(capsys, *words)
        assert (status, "--policy" in err) == (2, True)
    assert "<svg" in sspi.load(scenario)._repr_svg_()
    assert run(capsys, "trace", scenario, "--policy", "first-come")[0] == 0
    assert not mark.exists()
    assert run(capsys, *deck, "--policy", str(rule))[0] == 0
    assert mark.exists()


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_the_search_attacks_a_users_policy_and_saves_its_name(capsys, template, jobs):
    output = template.parent / "found" / "hard.sspi.json"
    output.parent.mkdir()
    policy = ["--policy", str(template)]
    words = [
        "--setting",
        "matching",
        "--elements",
        "3",
        "--seconds",
        "0.3",
        "--jobs",
        jobs,
        "-o",
        str(output),
        "--json",
    ]
    found = json.loads(run(capsys, "search", *words, *policy, "--option", "margin=0.75")[1])
    saved = json.loads(output.read_text())
    assert (saved["format"], saved["policy"], saved["options"]) == (2, "../rule.py", {"margin": "0.75"})
    assert json.loads(run(capsys, "simulate", str(output), *policy, "--exact", "--json")[1])["ratio"] == found["ratio"]


def test_the_search_reports_a_policy_that_fails(tmp_path):
    with pytest.raises(sspi.PolicyError, match="line 6"):
        sspi.search("matching", 3, policy=policy_file(tmp_path, "def choose(self, *_):\n    1 / 0"), seconds=30)


def test_a_scripts_own_class_reaches_other_processes_without_running_the_script_again(tmp_path):
    script = tmp_path / "script.py"
    lines = [
        "import sspi_gui as sspi",
        "print('once')",
        "print(sspi.search('matching', 2, policy=OwnSample, seconds=0.2, jobs=2).ratio >= 1)",
    ]
    script.write_text(policy_template() + "\n".join(lines))
    result = subprocess.run([sys.executable, script], capture_output=True, text=True)
    assert (result.stdout, result.stderr) == ("once\nTrue\n", "")
