from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sspi_gui.algorithms.settings import SETTINGS, empty_scenario
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.simulation import simulate
from sspi_gui.model.draws import draw_trials
from sspi_gui.model.errors import InputError
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Edge, Node
from tests import brute
from tests.support import scenarios

GRAPHS = {
    "petersen": nx.petersen_graph(),
    "karate": nx.karate_club_graph(),
    "grid": nx.grid_2d_graph(4, 9),
    "too wide for the table": nx.complete_graph(18),
    "many components": nx.gnm_random_graph(70, 45, seed=1),
    "two sides, too wide for the table": nx.complete_bipartite_graph(15, 16),
}


def prophet_for(instance):
    return instance.setting.prophet(instance.setting.constraint(instance))


@pytest.mark.parametrize("name", GRAPHS)
def test_the_matching_prophet_equals_networkx(name):
    graph = GRAPHS[name]
    sides = {node: ["buyer", "item"][side] for node, side in nx.get_node_attributes(graph, "bipartite").items()}
    nodes = tuple(Node(str(node), side=sides.get(node)) for node in graph)
    edges = tuple(Edge(f"{u}-{v}", (str(u), str(v))) for u, v in graph.edges)
    prophet = prophet_for(Instance(SETTINGS["bipartite" if sides else "matching"], nodes, edges))
    rewards = np.random.default_rng(0).exponential(size=(len(edges), 5))
    for column, value in zip(rewards.T, prophet.values(rewards), strict=True):
        weighted = nx.Graph((u, v, {"weight": weight}) for (u, v), weight in zip(graph.edges, column, strict=True))
        expected = sum(weighted.edges[pair]["weight"] for pair in nx.max_weight_matching(weighted))
        assert value == pytest.approx(expected, rel=1e-12)
        assert prophet.choice(column).value == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("setting", SETTINGS)
@given(data=st.data())
def test_the_prophet_equals_brute_force(setting, data):
    scenario = data.draw(scenarios(setting, "first-come"))
    instance = Instance.of(scenario)
    prophet = prophet_for(instance)
    rewards = draw_trials(instance, scenario.seed, range(2)).rewards
    for column, value in zip(rewards.T, prophet.values(rewards), strict=True):
        expected = brute.optimum(scenario, dict(zip(instance.element_ids, column, strict=True)))
        assert value == pytest.approx(expected)
        assert prophet.choice(column).value == pytest.approx(expected)


@given(scenario=scenarios("auction", "first-come"))
def test_the_integer_program_equals_brute_force(scenario):
    instance = Instance.of(scenario)
    prophet = prophet_for(instance)
    rewards = draw_trials(instance, scenario.seed, range(1)).rewards
    prophet._is_small = prophet._is_unlimited = False
    expected = brute.optimum(scenario, dict(zip(instance.element_ids, rewards[:, 0], strict=True)))
    assert prophet.values(rewards)[0] == pytest.approx(expected)


def test_a_solver_out_of_time_is_reported(monkeypatch):
    monkeypatch.setattr("sspi_gui.algorithms.prophets.auction.SOLVER_SECONDS", 0)
    nodes = [Node(f"b{n}", side="buyer", budget=2.5) for n in range(8)] + [
        Node(f"i{n}", side="item") for n in range(24)
    ]
    edges = [Edge(u.id + v.id, (u.id, v.id)) for u in nodes[:8] for v in nodes[8:]]
    with pytest.raises(InputError, match="ran out of"):
        simulate(resolve(replace(empty_scenario("auction"), nodes=tuple(nodes), edges=tuple(edges))), 2)
