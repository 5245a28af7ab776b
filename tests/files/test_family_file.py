"""Format 2's families: their graphs against networkx, what is saved, and what is refused."""

import json
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sspi_gui as sspi
from sspi_gui.files.scenario_file import scenario_from_json, scenario_text
from sspi_gui.files.strict_json import parse_json
from sspi_gui.model import expansion
from sspi_gui.model.errors import InputError

ROW = {"for": "i = 1..n", "id": "v{i}"}
PAIRS = {"for": "i = 1..n, j = i+1..n", "ends": ["v{i}", "v{j}"]}


def read(nodes=(ROW,), edges=(), n=3, **keys):
    data = {"format": 2, "setting": "matching" if edges else "single-choice", "parameters": {"n": n, "eps": "1/10"}}
    return scenario_from_json(parse_json(json.dumps(data | {"nodes": nodes, "edges": edges} | keys)))


def saved(scenario):
    text = scenario_text(scenario)
    assert scenario_from_json(parse_json(text)) == scenario
    return json.loads(text)


def graph_of(scenario):
    graph = nx.MultiGraph(edge.ends for edge in scenario.edges)
    graph.add_nodes_from(node.id for node in scenario.nodes)
    return graph


@pytest.mark.parametrize("n", [0, 1, 2, 5])
def test_rules_give_the_graphs_of_networkx(n):
    chain = {"for": "i = 1..n-1", "ends": ["v{i}", "v{i + 1}"]}
    each_to_each = {"for": "i = 1..n, j = 1..2n", "ends": ["v{i}", "w{j}"]}
    cells = {"for": "i = 1..n, j = 1..3", "id": "{i}_{j}"}
    down = {"for": "i = 2..n, j = 1..3", "ends": ["{i-1}_{j}", "{i}_{j}"]}
    across = {"for": "i = 1..n, j = 2..3", "ends": ["{i}_{j-1}", "{i}_{j}"]}
    for nodes, edges, expected in (
        ([ROW], [PAIRS], nx.complete_graph(n)),
        ([ROW], [chain], nx.path_graph(n)),
        ([ROW, {"for": "j = 1..2n", "id": "w{j}"}], [each_to_each], nx.complete_bipartite_graph(n, 2 * n)),
        ([cells], [down, across], nx.grid_2d_graph(n, 3)),
    ):
        assert nx.is_isomorphic(graph_of(read(nodes, edges, n)), nx.MultiGraph(expected))


def test_the_first_index_is_the_slowest_and_parallel_copies_get_their_own_ids():
    assert [edge.ends for edge in read(edges=[PAIRS], n=4).edges] == list(combinations(["v1", "v2", "v3", "v4"], 2))
    parallel = read(edges=[{"for": "k = 1..n", "ends": ["v1", "v2"]}])
    assert [edge.id for edge in parallel.edges] == ["v1-v2", "v1-v2#2", "v1-v2#3"]


def test_arrivals_follow_the_order_then_arrives_then_the_file():
    nodes = [ROW | {"arrives": "-i"}, {"id": "late", "arrives": "eps"}, {"id": "a"}, {"id": "b"}]
    assert read(nodes, order=["b"]).arrival_order == ("b", "v3", "v2", "v1", "a", "late")


@pytest.mark.parametrize(("name", "absent", "present"), [("v{i}", "v9", "v2"), ("v{i}1", "v91", "v21")])
def test_an_order_skips_and_keeps_an_absent_copy(name, absent, present):
    scenario = read([ROW | {"id": name}], order=[absent, present], orders={"kept": [absent]})
    assert scenario.arrival_order[0] == present
    assert absent not in scenario.arrival_order
    assert (saved(scenario)["order"], saved(scenario)["orders"]) == ([absent, present], {"kept": [absent]})


def test_text_is_saved_as_it_was_typed():
    node = {"for": "i=1 .. n", "id": "v{ i }", "value": "Pair( 1+2ε ,0.10 )", "x": "0.50*i", "y": 1, "arrives": "n-i"}
    data = saved(read([node], parameters={"ε": "1e-3", "n": 2}))
    assert data["nodes"] == [node]
    assert data["parameters"] == {"eps": "1e-3", "n": 2}


def test_numbers_are_exact():
    scenario = read([{"id": "a", "value": "p + 0.2", "budget": "p*3"}], parameters={"p": 0.1})
    assert scenario.nodes[0].distribution.exact_parameters() == [Fraction(3, 10)]
    assert scenario.nodes[0].budget == 0.3


def test_what_format_1_can_hold_is_saved_in_it():
    assert saved(read([{"id": "v{i}", "value": "1/3", "x": "1", "y": 2}], parameters={}))["format"] == 1
    assert saved(read([{"id": "a", "value": "1 + 1"}], parameters={}))["format"] == 2


@pytest.mark.parametrize(
    ("value", "parameters"),
    [
        ("0.1/0.3", (1 / 3,)),
        ("+.5E1", (5.0,)),
        ("-1/-2", (0.5,)),
        ("1e-400", (0.0,)),
        ("١٢", (12.0,)),
        ("1" + "0" * 1200 + "e-1200", (1.0,)),
        ("discrete(2: 1.0000001)", (2.0, 1.0000001)),
        ("bernoulli(1.00000000000000000001, 2)", (1.0, 2.0)),
        ("uniform(1.00000000000000000001, 1)", (1.0, 1.0)),
    ],
    ids=lambda value: str(value)[:20],
)
def test_format_1s_odd_numbers_and_its_braces_still_open(value, parameters):
    scenario = read([{"id": "v{1+1}", "value": value}], format=1, parameters={})
    assert (scenario.nodes[0].id, scenario.nodes[0].distribution.parameters) == ("v{1+1}", parameters)


@given(st.lists(st.tuples(st.integers(1, 2), st.integers(-3, 3), st.integers(1, 2)), min_size=2, max_size=8))
def test_floats_keep_the_order_of_numbers_that_they_cannot_show(terms):
    nodes = [{"id": at, "value": f"{a} + {b}*eps^{k}"} for at, (a, b, k) in enumerate(terms)]
    floats = [node.distribution.mean for node in read(nodes, parameters={"eps": "1e-30"}).nodes]
    exact = [a + b * Fraction(1, 10**30) ** k for a, b, k in terms]
    assert floats == pytest.approx(exact, rel=1e-14)
    for i, j in combinations(range(len(terms)), 2):
        assert (floats[i] < floats[j], floats[i] == floats[j]) == (exact[i] < exact[j], exact[i] == exact[j])


@pytest.mark.parametrize(
    ("keys", "copy", "cause"),
    [
        ({"value": "1 + m"}, 1, "Unknown name “m”"),
        ({"value": "1/(i - 2)^2"}, 2, "divides by zero"),
        ({"value": "bernoulli(i/2, 1)"}, 3, "at most 1"),
        ({"value": "bernoulli(1 - i/2, 1)"}, 3, "cannot be negative"),
        ({"value": "bernoulli(1 + eps^30, 1)"}, 1, "at most 1"),
        ({"value": "discrete(1: 1 + eps^9, 0: 0)"}, 1, "at most 1"),
        ({"value": "discrete(1: i*eps, 0: 0.9)"}, 2, "sum to 1.1"),
        ({"value": "uniform(1 + eps^30, 1)"}, 1, "low ≤ high"),
        ({"budget": "2 - i"}, 3, "The budget"),
        ({"budget": "10^(60i)"}, 2, "The budget"),
        ({"arrives": "1/(n - i)"}, 3, "divides by zero"),
        ({"id": "v{2/i}"}, 3, "whole number"),
        ({"id": "v"}, 2, "used twice"),
        ({"row": [1, 0], "ring": 1}, 1, "not in both"),
    ],
)
def test_a_fault_names_the_rule_the_copy_and_the_parameters(keys, copy, cause):
    node = ROW | keys
    with pytest.raises(InputError, match=cause) as caught:
        read([node])
    assert str(caught.value).startswith(f"Node “{node['id']}”, copy i = {copy}, with n = 3, ε = 1/10: ")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"order": ["w1"]}, "Unknown node “w1”"),
        ({"pins": [{"node": "w1", "sample": 1}]}, "In “pins”: Unknown node “w1”"),
        ({"edges": [{"for": "i = 1..n", "ends": ["v{i}", "v{i+1}"]}]}, "copy i = 3.*Unknown node “v4”"),
        ({"parameters": {"eps": 1, "ε": 2}}, "in use already"),
        ({"parameters": {"n": "m"}}, "must be a number"),
        ({"n": "1/2"}, "with n = 1/2.*whole number"),
        ({"nodes": [ROW | {"for": "i in 1..n"}]}, "not a range"),
        ({"nodes": [ROW | {"for": "n = 1..2"}]}, "in use already"),
    ],
)
def test_other_faults_name_their_cause(keys, cause):
    with pytest.raises(InputError, match=cause):
        read(**keys)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"n": "10^9"}, "more than 2,000 vertices"),
        ({"n": "10^999"}, "more than 2,000 vertices"),
        ({"n": "9^9^9"}, "too large"),
        ({"n": 1500, "nodes": [ROW, ROW | {"id": "w{i}"}]}, "more than 2,000 vertices"),
        ({"n": 2000, "edges": [PAIRS]}, "more than 10,000 edges"),
        ({"n": "10^9", "nodes": [ROW | {"for": "i = 1..n, j = 1..0"}]}, "index i takes more than"),
        ({"n": 9000, "nodes": [ROW | {"for": "i = 1..n, j = 1..0"}] * 100}, "ranges would take too long"),
        ({"n": 9000, "nodes": [ROW | {"for": "i = 1..n, j = 1..0" + "*i" * 400}]}, "ranges would take too long"),
        ({"n": 99, "edges": [PAIRS | {"value": f"empirical({'i + j, ' * 999}0)"}]}, "copies would take too long"),
    ],
)
def test_what_is_too_large_is_refused_before_any_copy_is_made(monkeypatch, keys, cause):
    monkeypatch.setattr(expansion, "_copies", None)
    with pytest.raises(InputError, match=cause):
        read(**keys)


def test_the_largest_staircase_is_within_the_limits():
    assert len(sspi.trace("staircase", parameters={"n": 99}, adversary="manual").samples) == 99 * 101
