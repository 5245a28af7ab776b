import csv
from dataclasses import replace

import networkx as nx
import pytest

from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.cli.main import main
from sspi_gui.files.examples import example_names, load_example
from sspi_gui.files.graph_export import csv_text, graphml_text
from sspi_gui.files.opening import open_scenario
from sspi_gui.model.distributions.constant import Constant
from sspi_gui.model.scenario import Edge, Node
from tests.files.test_import import opened

NAMES = ["R&D_1", "<b>", "=1+1", "'=x", "-1", "@a", "#1", 'say "a", b;c', "source", "f(1", "2)", "Zoë", "0", "lone"]
AWKWARD = replace(
    empty_scenario(),
    nodes=tuple(Node(name, index, -index) for index, name in enumerate(NAMES)),
    edges=(
        *(Edge(f"={name}", (name, NAMES[index + 1])) for index, name in enumerate(NAMES[:-2])),
        *(Edge(name, ("<b>", "0"), distribution=Constant((1.234,))) for name in ("twin", "other twin")),
    ),
)


def content(scenario):
    # A graph file has no parameters, so it holds a family's numbers worked out.
    has_sides = scenario.setting.two_sided
    nodes = {(node.id, node.side if has_sides else None, str(node.distribution)) for node in scenario.nodes}
    return nodes, [(edge.id, set(edge.ends), str(edge.distribution)) for edge in scenario.edges]


@pytest.mark.parametrize("export", [graphml_text, csv_text])
@pytest.mark.parametrize("name", [None, *example_names()])
def test_an_export_comes_back_as_the_same_graph(tmp_path, export, name):
    scenario = load_example(name) if name else AWKWARD
    assert content(opened(tmp_path, export(scenario)).scenario) == content(scenario)


def test_graphml_keeps_positions_and_suits_other_programs(tmp_path):
    assert opened(tmp_path, graphml_text(AWKWARD)).scenario.nodes == AWKWARD.nodes
    graph = nx.parse_graphml(graphml_text(AWKWARD))
    assert (list(graph), graph.number_of_edges()) == (NAMES, len(AWKWARD.edges))


def test_no_cell_is_a_formula():
    assert not any(cell.startswith(tuple("=+-@")) for row in csv.reader(csv_text(AWKWARD).splitlines()) for cell in row)


def test_graphml_writes_a_third_as_a_double():
    thirds = replace(
        empty_scenario(),
        nodes=(Node("a", 1 / 3, 0), Node("b", 0, 2 / 3)),
        edges=(Edge("ab", ("a", "b"), distribution=Constant((1 / 3,))),),
    )
    graph = nx.parse_graphml(graphml_text(thirds))
    assert (graph.nodes["a"]["x"], graph.nodes["b"]["y"], graph["a"]["b"]["weight"]) == (1 / 3, 2 / 3, 1 / 3)


def test_the_command_writes_graphml_with_budgets_and_set_parameters(tmp_path):
    path = tmp_path / "graph.graphml"
    assert main(["export", "budgets", "-o", str(path)]) == 0
    budgets = {node.id: node.budget for node in load_example("budgets").nodes if node.budget is not None}
    assert nx.get_node_attributes(nx.read_graphml(path), "budget") == budgets != {}
    assert open_scenario(path).scenario.setting == "auction"
    assert main(["export", "staircase", "--set", "n=2", "-o", str(path)]) == 0
    assert 0 < nx.read_graphml(path).number_of_edges() < len(load_example("staircase").edges)
    assert main(["export", "budgets", "--step", "0", "-o", str(path)]) == 2
