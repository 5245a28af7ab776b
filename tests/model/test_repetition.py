from dataclasses import replace

import networkx as nx
import pytest

from sspi_gui.algorithms.settings import find_setting
from sspi_gui.files.scenario_file import scenario_from_json, scenario_text
from sspi_gui.files.strict_json import parse_json
from sspi_gui.model import graph_edits
from sspi_gui.model.cells import cell_text, set_cells
from sspi_gui.model.conversion import converted
from sspi_gui.model.edits import set_order
from sspi_gui.model.errors import InputError
from sspi_gui.model.family_edits import add_parameter, detach, set_parameters
from sspi_gui.model.generators import GENERATORS, generate, generate_family
from sspi_gui.model.layout import LAYOUTS, arranged
from sspi_gui.model.parameters import missing_parameters, slider_stops
from sspi_gui.model.repetition import Join, joined, part_to_repeat, repeated, with_pendants
from sspi_gui.model.rule_updates import with_updated_rules
from sspi_gui.model.scenario import Edge, Node, Ref, Scenario
from sspi_gui.model.validation import validated

MATCHING = find_setting("matching")


def drawing(nodes, edges=""):
    """Nodes in a row, named by single letters, with the parameter n."""
    placed = tuple(Node(name, float(x), 0.0) for x, name in enumerate(nodes))
    lines = tuple(Edge(name, tuple(name)) for name in edges.split())
    return add_parameter(Scenario(MATCHING, MATCHING.policies[0].name, placed, lines), "n", "3")


def repeat(scenario, names, joins=None, times="n"):
    places = {rule.name: number for number, rule in enumerate(scenario.rules)}
    part = part_to_repeat(scenario, [Ref("node", name) for name in names])
    return repeated(scenario, part, times, {places[name]: way for name, way in (joins or {}).items()})


def at(scenario, n):
    return validated(set_parameters(scenario, {"n": str(n)}))


def graph(scenario):
    result = nx.MultiGraph(edge.ends for edge in scenario.edges)
    result.add_nodes_from(node.id for node in scenario.nodes)
    return result


def corona(n):
    return nx.corona_product(nx.complete_graph(n), nx.empty_graph(1))


def matching(n):
    return nx.disjoint_union_all([nx.path_graph(2)] * n)


def clique():
    return repeat(drawing("AB", "AB"), "AB", {"A": Join.EACH})


FAMILIES = {
    "matching": (lambda: repeat(drawing("AB", "AB"), "AB"), matching),
    "star": (lambda: repeat(drawing("AB", "AB"), "B"), nx.star_graph),
    "two hubs": (lambda: repeat(drawing("ABC", "AB BC"), "B"), lambda n: nx.complete_bipartite_graph(2, n)),
    "path": (lambda: repeat(drawing("A"), "A", {"A": Join.CHAIN}, "2n"), lambda n: nx.path_graph(2 * n)),
    "ladder": (lambda: repeat(drawing("AB", "AB"), "AB", dict.fromkeys("AB", Join.CHAIN)), nx.ladder_graph),
    "biclique": (
        lambda: repeat(drawing("AB", "AB"), "AB", {"AB": Join.EACH}),
        lambda n: nx.complete_bipartite_graph(n, n),
    ),
    "clique with pendants": (clique, corona),
    "pendants drawn later": (lambda: with_pendants(repeat(drawing("A"), "A", {"A": Join.EACH}), "A2", 3, 3), corona),
    "clique drawn later": (lambda: joined(repeat(drawing("AB", "AB"), "AB"), "A3", "A1", Join.EACH), corona),
    "zigzag": (
        lambda: joined(repeat(drawing("AB", "AB"), "AB"), "B1", "A2", Join.CHAIN),
        lambda n: nx.path_graph(2 * n),
    ),
    "wheel without a rim": (lambda: joined(repeat(drawing("AB"), "B"), "A", "B2", Join.EACH), nx.star_graph),
    "pairs of unequal rows": (
        lambda: joined(repeat(repeat(drawing("AB"), "A"), "B", times="n + 1"), "B1", "A1", Join.PAIRS),
        lambda n: nx.disjoint_union(matching(n), nx.empty_graph(1)),
    ),
    "copies of copies": (
        lambda: repeat(clique(), ["A1", "B1"], times="2"),
        lambda n: nx.disjoint_union(corona(n), corona(n)),
    ),
}


@pytest.mark.parametrize("name", FAMILIES)
def test_a_repeated_part_is_the_graph_that_networkx_builds(name):
    build, expected = FAMILIES[name]
    family = build()
    assert scenario_from_json(parse_json(scenario_text(family))) == family
    for n in (1, 2, 5):
        scenario = at(family, n)
        assert nx.is_isomorphic(graph(scenario), nx.MultiGraph(expected(n)))
        assert len({(node.x, node.y) for node in scenario.nodes}) == len(scenario.nodes)


@pytest.mark.parametrize("name", [name for name, generator in GENERATORS.items() if generator.rules])
def test_a_generated_family_is_the_generated_graph(name):
    sizes = [5, 3][: len(GENERATORS[name].sizes)]
    like = drawing("")
    assert nx.is_isomorphic(graph(generate_family(name, sizes, 0, like)), graph(generate(name, sizes, 0, like)))


def test_copies_arrive_where_their_original_did():
    family = repeat(set_order(drawing("ABC", "AB BC"), ["BC", "AB"]), "B")
    assert at(family, 2).arrival_order == ("B1-C", "B2-C", "A-B1", "A-B2")


def test_a_cell_of_one_copy_sets_the_rule():
    cell = (Ref("edge", "A2-B2"), "value")
    edit = lambda scenario: set_cells(scenario, {cell: "1 + i*eps"})  # noqa: E731
    assert missing_parameters(clique(), edit) == {"eps": "0.01"}
    family = edit(add_parameter(clique(), "eps", "0.01"))
    assert [str(edge.distribution) for edge in family.edges[:3]] == ["1.01", "1.02", "1.03"]
    assert cell_text(family, family.edges[0], "value") == "1 + i*eps"
    with pytest.raises(InputError, match=r"A\{i\}-B\{i\}.*copy i = 3.*n = 3.*divides by zero"):
        set_cells(family, {cell: "1/(n - i)"})
    with pytest.raises(InputError, match="share their value"):
        set_cells(family, {cell: "1", (Ref("edge", "A1-B1"), "value"): "2"})


def test_renaming_a_copy_renames_all_and_keeps_order_and_pins():
    family = set_cells(set_order(clique(), ["A2-B2", "A1-A3"]), {(Ref("edge", "A2-B2"), "reward"): "2*3"})
    renamed = with_updated_rules(set_cells(family, {(Ref("node", "A2"), "name"): "v2"}))
    assert renamed.order == ("v2-B2", "v1-v3")
    assert [edge.id for edge in renamed.edges if edge.reward == 6] == ["v2-B2"]
    assert nx.is_isomorphic(graph(at(renamed, 4)), nx.MultiGraph(corona(4)))


def test_a_rule_without_copies_goes_with_its_vertices():
    deleted = with_updated_rules(graph_edits.delete(at(clique(), 1), [Ref("node", "A1")]))
    assert nx.is_isomorphic(graph(at(deleted, 4)), nx.MultiGraph(nx.empty_graph(4)))
    detached = detach(at(clique(), 1), [Ref("node", "A1")])
    assert [edge.id for edge in at(detached, 4).edges] == ["A1-B1"]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_arranging_keeps_the_rules(layout):
    scenario = at(arranged(at(clique(), 1), layout), 6)
    assert len({(node.x, node.y) for node in scenario.nodes}) == 12


def test_a_change_of_setting_keeps_the_copies_or_says_why_not():
    family = set_cells(repeat(drawing("AB", "AB"), "AB"), {(Ref("edge", "A1-B1"), "value"): "n + i"})
    for name in ("bipartite", "transversal", "single-choice"):
        setting = find_setting(name)
        moved = with_updated_rules(converted(family, setting, setting.policies[0].name))
        assert nx.is_isomorphic(graph(at(moved, 5)), nx.MultiGraph(matching(5)))
    path = repeat(drawing("A"), "A", {"A": Join.CHAIN})
    with pytest.raises(InputError, match="Detach"):
        converted(path, find_setting("bipartite"), path.policy)


def test_sliders_go_in_whole_steps_or_by_decades():
    family = replace(clique(), parameters=(("n", "3"), ("eps", "3/1000")))
    assert slider_stops(family, "n") == list(range(1, 17))
    assert [float(stop) for stop in slider_stops(family, "eps")[-11:-5]] == [0.001, 0.002, 0.003, 0.005, 0.01, 0.02]
