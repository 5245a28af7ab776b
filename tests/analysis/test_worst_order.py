import json
import time
from dataclasses import replace
from itertools import combinations, count, permutations

import networkx as nx
import pytest

import sspi_gui as sspi
from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.order_candidates import distinct_orders, moves_of
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.simulation import simulate
from sspi_gui.analysis.worst_order import find_worst_order
from sspi_gui.files.examples import load_example
from sspi_gui.model.edits import moved, set_order
from tests.analysis.test_orders import PAIRS, last
from tests.cli.test_commands import run
from tests.support import graph, policy_file


def single_choice(values, **keys):
    nodes = [{"id": name, "value": value} for name, value in values.items()]
    return {"format": 1, "setting": "single-choice", "nodes": nodes, **keys}


def orientation(conflicts, order):
    return frozenset((first, second) for first, second in combinations(order, 2) if conflicts.has_edge(first, second))


@pytest.mark.parametrize("seed", range(8))
def test_distinct_orders_and_moves_reach_each_orientation_of_the_conflicts_once(seed):
    conflicts = nx.gnp_random_graph(6, 0.15 * seed, seed)
    start = (3, 0, 5, 1, 4, 2)
    orders = distinct_orders(start, conflicts.has_edge, 720)
    expected = {orientation(conflicts, order) for order in permutations(start)}
    assert (orders[0], len(orders)) == (start, len(expected))
    assert {orientation(conflicts, order) for order in orders} == expected
    assert distinct_orders(start, conflicts.has_edge, len(expected) - 1) is None
    moves = [orientation(conflicts, order) for order in (start, *moves_of(start, 5, conflicts.has_edge))]
    assert len(set(moves)) == len(moves)
    assert set(moves) == {orientation(conflicts, moved(start, 5, slot)) for slot in range(6)}


@pytest.mark.parametrize(
    "scenario",
    [
        PAIRS,
        replace(PAIRS, policy="first-come"),
        graph({"Ax": "pair(1, 4)", "Bx": 2, "By": "bernoulli(0.001, 900)", "Cy": 1}, "bipartite", policy="truthful"),
        graph({"AB": 1, "BC": "1.00000000000000000001", "CD": 1, "AD": "bernoulli(0.5, 1)"}, policy="first-come"),
    ],
)
def test_few_orders_are_ranked_exactly(scenario):
    answer = last(find_worst_order, resolve(scenario))
    ratios = {
        order: exact_ratio(resolve(set_order(scenario, order))).fractions.ratio
        for order in permutations(scenario.arrival_order)
    }
    assert (answer.found.exhaustive, answer.found.rivals) == (True, ())
    assert answer.after.estimate.fractions.ratio == ratios[answer.found.order] == max(ratios.values())
    assert answer.before.estimate.fractions.ratio == ratios[scenario.arrival_order]


def test_the_command_finds_that_a_rare_jackpot_should_come_last(tmp_path, capsys):
    path = tmp_path / "rare.sspi.json"
    path.write_text(json.dumps(single_choice({"A": 1, "B": "bernoulli(0.0001, 10000)"}, order=["B", "A"])))
    found = json.loads(run(capsys, "worst-order", str(path), "--json")[1])
    assert (found["order"], found["exhaustive"], found["exact"], found["ratio"]) == (["A", "B"], True, True, 2)
    assert found.keys() > json.loads(run(capsys, "simulate", str(path), "--exact", "--json")[1]).keys()
    assert "order      A, B" in run(capsys, "worst-order", str(path))[1]


@pytest.mark.parametrize("seed", range(5))
def test_sampled_ranking_weighs_rare_outcomes(seed):
    def found(jackpot):
        values = {"B": f"bernoulli(1e-6, {jackpot})", "A": "uniform(1, 1.01)"}
        return sspi.worst_order(single_choice(values, policy="first-come"), seed=seed)

    # The first arrival is taken, so the one with the smaller mean should be it.
    assert (found("2e6").order, found("5e5").order) == (["A", "B"], ["B", "A"])
    assert found("2e6").ratio == pytest.approx(3.005 / 1.005, rel=0.05)


def test_orders_with_equal_means_cannot_be_told_apart_and_others_can():
    values = {"A": "uniform(0, 1)", "B": "uniform(0, 1)", "C": "uniform(1, 2)"}
    found = sspi.worst_order(single_choice(values, policy="first-come"))
    assert sorted(map("".join, [found.order, *found.rivals])) == ["ABC", "ACB", "BAC", "BCA"]
    assert (found.exhaustive, found.exact) == (True, False)
    assert "apart from 3 others" in found.notes[-1]
    assert str(found).count("rival ") == 3


def test_a_sampled_search_reports_on_the_charts_draws():
    scenario = load_example("order-matters")
    answer = last(find_worst_order, resolve(set_order(scenario, scenario.order[::-1])))
    assert answer.after.difference > 1
    expected = simulate(resolve(set_order(scenario, answer.found.order)), 20_000)
    assert answer.after.estimate.ratio == pytest.approx(expected.ratio)


def test_many_orders_get_a_local_search_that_improves_on_sorting_by_the_mean():
    # Taking the smallest edge, CD, would leave AB and EF free.
    values = {"AB": 9, "BC": 2, "CD": 1, "DE": 1.5, "EF": 9, "FG": 2, "GH": 9, "HI": 9, "IJ": 2}
    values |= {"JK": 9, "KL": 9, "LM": 2, "MN": 9}
    scenario = graph({edge: f"uniform({low}, {low + 0.01})" for edge, low in values.items()}, policy="first-come")
    answer = last(find_worst_order, resolve(scenario))
    path = nx.Graph(list(map(tuple, values)))
    matchings = (each for size in range(5, 8) for each in combinations(values, size))
    maximal = (each for each in matchings if nx.is_maximal_matching(path, set(map(tuple, each))))
    lightest = min(sum(values[edge] + 0.005 for edge in each) for each in maximal)
    assert not answer.found.exhaustive
    assert answer.after.estimate.algorithm == pytest.approx(lightest, abs=0.01)


def test_a_local_search_ends_with_exact_moves():
    values = {f"v{number}": f"1 - {number}/10^20" for number in range(9)}
    found = sspi.worst_order(single_choice(values, policy="first-come", format=2))
    assert (found.order[0], found.exact, found.exhaustive, found.rivals) == ("v8", True, False, [])


def test_the_clock_changes_nothing(monkeypatch):
    scenario = sspi.from_networkx(nx.complete_graph(5), setting="matching", value="exponential(1)")
    expected = sspi.worst_order(scenario)
    with monkeypatch.context() as patch:
        patch.setattr(time, "perf_counter", count(step=100.0).__next__)
        found = sspi.worst_order(scenario, trials=5)
    assert (found.order, found.rivals, found.method) == (expected.order, expected.rivals, expected.method)


def test_the_command_takes_a_policy_its_options_and_parameters(tmp_path, capsys):
    body = "bar = 0\ndef choose(self, rewards, accepted, arrived):\n"
    body += "    return [] if accepted else [each for each in rewards if rewards[each] > self.bar]"
    path = tmp_path / "family.sspi.json"
    path.write_text(json.dumps(single_choice({"A": 9, "B": "x", "C": 3, "D": 1}, format=2, parameters={"x": 5})))
    words = ("--policy", str(policy_file(tmp_path, body)), "--option", "bar=1", "--set", "x=2", "--json")
    found = json.loads(run(capsys, "worst-order", str(path), *words)[1])
    assert (found["ratio"], found["exact"]) == (4.5, True)


def test_an_empty_instance_has_the_empty_order():
    found = sspi.worst_order(single_choice({}))
    assert (found.order, found.ratio) == ([], None)
