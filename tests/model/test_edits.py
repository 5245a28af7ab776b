import json
import os
from dataclasses import fields, replace
from decimal import Decimal
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sspi_gui as sspi
from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.files.examples import load_example
from sspi_gui.files.opening import open_scenario
from sspi_gui.files.scenario_file import save_scenario, scenario_text
from sspi_gui.model import graph_edits
from sspi_gui.model.cells import set_cells
from sspi_gui.model.draws import ShownDraw, shown_draws
from sspi_gui.model.edits import change
from sspi_gui.model.errors import InputError
from sspi_gui.model.generators import GENERATORS, generate
from sspi_gui.model.instance import Instance
from sspi_gui.model.layout import LAYOUTS, arranged
from sspi_gui.model.rule_updates import with_updated_rules
from sspi_gui.model.scenario import Edge, Node, Ref, Scenario
from sspi_gui.model.validation import validated
from tests.support import POLICIES, graph, scenarios

FROZEN = Path(__file__).parent.parent / "frozen"
AMOUNTS = st.none() | st.floats(0, 1e100)


@given(data=st.data(), row=st.sampled_from(POLICIES), title=st.text(), name=st.text(min_size=1).filter(str.strip))
def test_a_scenario_survives_save_and_open(tmp_path_factory, data, row, title, name):
    scenario = data.draw(scenarios(row.setting, row.policy))
    scenario = replace(scenario, title=title, notes=name, draw=7, orders=((name, scenario.order),))
    scenario = graph_edits.rename(scenario, {scenario.nodes[0].ref: f"<{name}>"})
    for each in scenario.nodes + scenario.edges:
        scenario = change(scenario, [each.ref], sample=data.draw(AMOUNTS), reward=data.draw(AMOUNTS), swapped=True)
    scenario = change(scenario, [scenario.nodes[1].ref], x=data.draw(st.floats(-1e9, 1e9)), y=0.1)
    path = tmp_path_factory.mktemp("files") / "round.sspi.json"
    save_scenario(scenario, path)
    assert open_scenario(path).scenario == scenario


def test_the_frozen_format_1_file_opens_whole():
    scenario = open_scenario(FROZEN / "format-1.sspi.json").scenario
    assert (scenario.title, scenario.notes, scenario.setting, scenario.policy) == (
        "R&D_1 <b> α",
        "Every key.",
        "auction",
        "secretary",
    )
    assert (scenario.adversary, scenario.seed, scenario.draw) == ("increasing", 7, 3)
    assert (scenario.order, scenario.orders) == (("B", "A"), (("A first", ("A", "B")),))
    first = scenario.nodes[0]
    edge = scenario.edges[0]
    assert first == Node("A", -1.5, 2, "buyer", 12.5, first.distribution, 1, 2, True)
    assert edge == Edge("Ax", ("A", "x"), Decimal("-0.1"), edge.distribution, 0.25, 4, True)
    assert [each.distribution.kind for each in scenario.edges] == [
        *("constant", "uniform", "exponential", "normal", "lognormal"),
        *("pareto", "bernoulli", "discrete", "empirical", "pair"),
    ]
    assert [len(fields(kind)) for kind in (Scenario, Node, Edge)] == [14, 12, 9], "freeze a file with the new key"


def test_the_frozen_family_opens_whole_and_saves_as_it_was():
    path = FROZEN / "format-2-family.sspi.json"
    scenario = open_scenario(path).scenario
    assert [(node.id, node.x, node.y) for node in scenario.nodes[:3]] == [
        ("b1", -1, -1),
        ("b2", -1, 1),
        ("x1", 1, -0.5),
    ]
    assert (scenario.nodes[0].budget, scenario.nodes[-1].x, scenario.nodes[-1].y) == (1.999, -2, 1)
    assert [(edge.id, str(edge.coefficient), edge.distribution.label) for edge in scenario.edges] == [
        ("b1-x1", "1/3", "pair(1 + 2ε, 0)"),
        ("b1-x2", "1/3", "pair(1 + 2ε, 0)"),
        ("b2-x2", "0.25", "pair(1 + 4ε, 0)"),
        ("rare", "1", "bernoulli(ε, 1/ε)"),
    ]
    assert (scenario.edges[1].sample, scenario.edges[1].swapped, scenario.edges[3].reward) == (0.5, True, 3)
    assert scenario.arrival_order == ("last", "b2", "b1")
    assert scenario_text(scenario) == path.read_text("utf-8")


def test_the_frozen_file_with_a_policy_and_options_opens_whole_and_saves_as_it_was():
    path = FROZEN / "format-2-policy.sspi.json"
    scenario = open_scenario(path).scenario
    assert scenario.policy == f"{FROZEN.resolve() / 'rules' / 'own sample.py'}:OwnSample"
    assert scenario.options == (("margin", "1/2"), ("k", "3"))
    assert scenario_text(scenario, FROZEN) == path.read_text("utf-8")


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "mine.sspi.json"
    save_scenario(graph({"AB": 1}), path)
    before = path.read_bytes()

    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="No space left"):
        save_scenario(graph({"AB": 2}), path)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])


def test_renaming_a_vertex_renames_its_edges_in_the_order_too():
    renamed = graph_edits.rename(graph({"AB": 1, "BC": 2}, order=["BC", "AB"]), {Ref("node", "C"): "Z"})
    assert renamed.order == ("BZ", "AB")
    with pytest.raises(InputError, match="used twice"):
        graph_edits.rename(renamed, {Ref("node", "Z"): "A"})


def test_cells_take_a_decimal_comma_and_refuse_an_ambiguous_one():
    scenario = graph({"AB": 1})
    cell = (Ref("edge", "AB"), "value")
    assert str(set_cells(scenario, {cell: "2,5"}).edges[0].distribution) == "2.5"
    with pytest.raises(InputError, match="“AB”, value: “1,234” could be"):
        set_cells(scenario, {cell: "1,234"})


@pytest.mark.parametrize("name", GENERATORS)
def test_a_generated_graph_is_networkxs_and_every_layout_parts_its_nodes(name):
    sizes = [size.default for size in GENERATORS[name].sizes]
    scenario = validated(generate(name, sizes, 3, empty_scenario()))
    drawn = nx.Graph([edge.ends for edge in scenario.edges])
    drawn.add_nodes_from(node.id for node in scenario.nodes)
    assert nx.is_isomorphic(drawn, GENERATORS[name].build(*sizes, 3))
    for each in (scenario, *(arranged(scenario, layout) for layout in LAYOUTS)):
        assert len({(node.x, node.y) for node in each.nodes}) == len(each.nodes)


@pytest.mark.parametrize("name", ["order-matters", "budgets", "one-threshold", "staircase", "hard-transversal"])
def test_renaming_a_vertex_keeps_the_shown_values(name):
    def values(scenario):
        draws = shown_draws(Instance.of(scenario), scenario.seed, ShownDraw.of(scenario))
        return draws.samples.tolist(), draws.rewards.tolist()

    scenario = load_example(name)
    for node in scenario.nodes:
        renamed = with_updated_rules(set_cells(scenario, {(node.ref, "name"): "Zed"}))
        assert node.id not in [each.id for each in renamed.nodes]
        assert values(renamed) == values(scenario)
        assert values(sspi.load(json.loads(scenario_text(renamed))).opened.scenario) == values(scenario)


def test_renaming_pins_only_what_would_change():
    scenario = graph({"AB": "uniform(0, 1)", "AC": 3, "AD": "pair(1, 2)", "BC": "uniform(0, 1)"})
    for name in "PQRSTU":
        renamed = set_cells(scenario, {(Ref("node", "A"), "name"): name})
        assert [edge.id for edge in renamed.edges if edge.reward is not None] == [name + "B"]
