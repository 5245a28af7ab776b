import networkx as nx
import numpy as np
import pytest

from sspi_gui.algorithms.table import prophet_for
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Edge, Node, Scenario

GRAPHS = {
    "petersen": nx.petersen_graph(),
    "karate": nx.karate_club_graph(),
    "grid": nx.grid_2d_graph(4, 9),
    "too wide for the table": nx.complete_graph(18),
    "many components": nx.gnm_random_graph(70, 45, seed=1),
    "two sides, too wide for the table": nx.complete_bipartite_graph(15, 16),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_the_matching_prophet_equals_networkx(name):
    graph = GRAPHS[name]
    sides = {node: ["buyer", "item"][side] for node, side in nx.get_node_attributes(graph, "bipartite").items()}
    nodes = tuple(Node(str(node), side=sides.get(node)) for node in graph)
    edges = tuple(Edge(f"{u}-{v}", (str(u), str(v))) for u, v in graph.edges)
    prophet = prophet_for(Instance(Scenario("matching", nodes=nodes, edges=edges)))
    rewards = np.random.default_rng(0).exponential(size=(len(edges), 5))
    for column, value in zip(rewards.T, prophet.values(rewards), strict=True):
        weighted = nx.Graph((u, v, {"weight": weight}) for (u, v), weight in zip(graph.edges, column, strict=True))
        expected = sum(weighted.edges[pair]["weight"] for pair in nx.max_weight_matching(weighted))
        assert value == pytest.approx(expected, rel=1e-12)
        assert prophet.choice(column).value == pytest.approx(expected, rel=1e-12)
