import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

import sspi_gui as sspi
from tests.cli.test_commands import run


@pytest.mark.parametrize("name", ["posted-prices", "secretary", "spanning-tree"])
def test_attributes_are_the_keys_of_the_commands_json(capsys, name):
    results = {"trace": sspi.trace(name, seed=3), "simulate": sspi.simulate(name, seed=3, ledger=True)}
    for command, result in results.items():
        printed = json.loads(
            run(capsys, command, name, "--seed", "3", "--json", *(["--ledger"] if command == "simulate" else []))[1]
        )
        assert json.loads(json.dumps({key: getattr(result, key) for key in printed})) == printed


def test_a_scenario_is_loaded_from_a_name_a_path_or_a_dict(tmp_path):
    scenario = sspi.load("budgets")
    scenario.save(tmp_path / "mine.sspi.json")
    assert sspi.load(tmp_path / "mine.sspi.json") == sspi.load(scenario.as_json()) == scenario
    assert scenario.as_json()["format"] == 1


def test_a_dict_may_hold_numpy_numbers_and_fractions():
    nodes = [{"id": np.int64(1), "value": np.float64(2)}, {"id": 2, "value": Fraction(1, 4)}]
    assert sspi.trace({"format": 1, "setting": "single-choice", "nodes": nodes}).rewards == {"1": 2, "2": 0.25}


def test_a_networkx_graph_keeps_its_weights_and_its_parallel_edges():
    graph = nx.MultiGraph([(0, 1, {"weight": np.int64(3)}), (0, 1, {"weight": 3}), (1, 2, {"value": "5"}), (2, 3, {})])
    assert sspi.trace(sspi.from_networkx(graph)).rewards == {"0-1": 3, "0-1#2": 3, "1-2": 5, "2-3": 1}
    assert set(sspi.trace(sspi.from_networkx(graph, value=2)).rewards.values()) == {2}


def test_the_prophet_of_a_networkx_graph_is_networkxs_matching():
    graph = nx.les_miserables_graph()
    best = sum(graph.edges[pair]["weight"] for pair in nx.max_weight_matching(graph))
    assert sspi.trace(sspi.from_networkx(graph)).optimum == best


def test_sides_and_budgets_are_read_and_else_found():
    graph = nx.complete_bipartite_graph(2, 3)
    nx.set_node_attributes(graph, {0: 1.5, 1: 1}, "budget")
    played = sspi.trace(sspi.from_networkx(graph, "auction", 1))
    assert (played.order, played.optimum) == (["0", "1"], 2.5)
    assert sspi.trace(sspi.from_networkx(nx.path_graph(3), "transversal", 1)).order == ["0", "2"]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sspi.simulate("petersen", adversary="almigthy"), "Did you mean “almighty”"),
        (lambda: sspi.simulate("petersen", policy="greedy"), "Did you mean “greedy-prices”"),
        (lambda: sspi.simulate("petersen", trials=0), "at least 1"),
        (lambda: sspi.simulate("petersen", seed="x"), "whole number"),
        (lambda: sspi.simulate("petersen", policy=sspi.Policy()), "the class itself"),
        (lambda: sspi.simulate("petersen", policy=len), "derives from"),
        (lambda: sspi.simulate("petersen", options=[1]), "must map"),
        (lambda: sspi.load(3), "not “int”"),
        (lambda: sspi.load({"format": 1, "nodes": {1, 2}}), "a file cannot: set"),
        (lambda: sspi.from_networkx([(1, 2)]), "networkx graph"),
        (lambda: sspi.from_networkx(nx.Graph([(1, 1)])), "self-loop"),
        (lambda: sspi.from_networkx(nx.cycle_graph(3), "bipartite"), "odd cycle"),
        (lambda: sspi.from_networkx(nx.path_graph(2), value="expo(1)"), "Unknown distribution"),
        (lambda: sspi.search("matchings", 3), "Did you mean “matching”"),
        (lambda: sspi.export("petersen", "a.doc"), "must end in"),
        (lambda: sspi.export("petersen", "a.svg", view="chian"), "Did you mean “chain”"),
    ],
)
def test_bad_input_is_an_input_error_that_names_the_cause(call, words):
    with pytest.raises(sspi.InputError, match=words):
        call()
    assert issubclass(sspi.InputError, ValueError)


@pytest.mark.parametrize("name", ["order-matters", "long-shot", "sparse-columns"])
def test_a_notebook_shows_a_scenario_and_a_run_as_svg(name):
    def texts(shown):
        return [each.text for each in ElementTree.fromstring(shown._repr_svg_()).iter() if each.tag.endswith("text")]

    assert sspi.load(name).title in texts(sspi.load(name))
    assert "prophet" in " ".join(texts(sspi.trace(name)))


def test_only_what_qt_paints_imports_qt(tmp_path):
    code = """
import sys, sspi_gui as sspi
sspi.simulate("petersen"); sspi.trace("petersen")._repr_svg_(); sspi.load("petersen")._repr_svg_()
for name in ("a.svg", "a.tex", "a.csv"):
    sspi.export("budgets", name)
assert "PySide6" not in sys.modules
sspi.export("budgets", "a.png")
assert "PySide6" in sys.modules
"""
    result = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_every_public_name_is_there_with_a_docstring_and_types():
    assert [name for name in sspi.__all__ if not getattr(sspi, name).__doc__] == []
    assert (Path(sspi.__file__).parent / "py.typed").exists()
