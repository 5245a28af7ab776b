"""Every built-in policy against the known cases, and its kernel against its definition."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sspi_gui.algorithms.constraints.splitting import split_by_density
from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.analysis.adversaries import RandomOrder
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.sampling import Sampler
from sspi_gui.analysis.trace import record_trace
from sspi_gui.model.edits import change, change_each
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Edge, Node, Ref
from sspi_gui.model.steps import ONLINE, Part
from tests import brute
from tests.support import POLICIES, case_id, cases, every_spec, graph, scenarios


@pytest.mark.parametrize(("scenario", "expected"), cases("traces"), ids=case_id)
def test_known_traces(scenario, expected):
    trace = record_trace(resolve(scenario)).as_json()
    assert {key: trace[key] for key in expected} == expected


@every_spec
@given(data=st.data(), adversary=st.sampled_from(["manual", "random", "increasing", "decreasing", "almighty"]))
def test_definition_and_kernel_agree(spec, data, adversary):
    scenario = replace(data.draw(scenarios(spec.setting, spec.policy)), adversary=spec.faces(adversary))
    sampler = Sampler(resolve(scenario))
    batch = sampler.batch(range(6))
    runs = [record_trace(resolve(replace(scenario, draw=trial))) for trial in range(6)]
    assert sampler.problem.adversary.collect(batch).values == pytest.approx([run.result.value for run in runs])
    assert batch.optimum == pytest.approx([run.optimum for run in runs])
    keys = {line.key for line in runs[0].pseudocode.lines} | {"", "prophet"}
    assert {step.line for run in runs for step in run.timeline.steps} <= keys


def test_a_caption_says_when_a_tag_decides():
    captions = [step.caption for step in record_trace(resolve(graph({"AB": 1}))).timeline.steps]
    assert any("arrives with reward 1" in caption and "tags decide" in caption for caption in captions)


@every_spec
@given(data=st.data())
def test_the_selection_is_feasible_and_worth_what_is_claimed(spec, data):
    scenario = data.draw(scenarios(spec.setting, spec.policy))
    run = record_trace(resolve(scenario))
    trace = run.as_json()
    accepted = trace["accepted"]
    if spec.setting == "transversal" and spec.policy not in (
        "density-partition",
        "greedy-thresholds",
        "optimal-online",
    ):
        assert brute.is_feasible(replace(scenario, setting="bipartite"), accepted, {})
        accepted = [brute.buyer_of(scenario, edge) for edge in accepted]
    if spec.setting == "auction" and spec.policy == "optimal-online":
        # Like the prophet, it may overfill a budget.
        assert brute.is_feasible(scenario, accepted, dict.fromkeys(accepted, 0))
        bundles = [[edge for edge in accepted if brute.buyer_of(scenario, edge) == node.id] for node in scenario.nodes]
        worth = [sum(map(trace["rewards"].get, bundle)) for bundle in bundles]
        assert trace["value"] == pytest.approx(sum(map(min, worth, run.instance.budgets)))
        return
    assert brute.is_feasible(scenario, accepted, trace["rewards"])
    assert trace["value"] == pytest.approx(sum(trace["rewards"][name] for name in accepted))
    assert not set(accepted) & set(trace.get("watched", ()))


@pytest.mark.parametrize(
    "spec", [spec for spec in POLICIES if "partition" in spec.policy], ids=lambda spec: "-".join(spec[:2])
)
@given(data=st.data())
def test_any_choice_of_one_element_a_block_is_independent(spec, data):
    scenario = data.draw(scenarios(spec.setting, spec.policy))
    blocks = [block["elements"] for block in record_trace(resolve(scenario)).as_json()["blocks"]]
    assert all(brute.is_feasible(scenario, choice, {}) for choice in product(*blocks))


@pytest.mark.parametrize("setting", ["graphic", "cographic", "linear", "transversal"])
@given(data=st.data())
def test_density_is_the_largest_ratio_of_size_to_rank(setting, data):
    scenario = data.draw(scenarios(setting, "density-partition", max_edges=8))
    instance = Instance.of(scenario)
    groups, sets, density = split_by_density(scenario.setting.constraint(instance))
    subsets = list(brute.subsets([instance.element_ids[kept] for kept in groups]))
    independent = [set(subset) for subset in subsets if brute.is_feasible(scenario, subset, {})]
    ratios = [Fraction(len(x), max(len(each) for each in independent if each <= set(x))) for x in subsets[1:]]
    assert density == max(ratios, default=1)
    assert all(sum(kept in members for members in sets) == len(sets) / density for kept in groups)


@given(scenario=scenarios("bipartite", "truthful"), data=st.data())
def test_no_misreport_helps_a_buyer_under_algorithm_5(scenario, data):
    truth = record_trace(resolve(scenario)).as_json()

    def utility(trace, buyer):
        won = [edge for edge in trace["accepted"] if brute.buyer_of(scenario, edge) == buyer]
        return sum(truth["rewards"][edge] for edge in won) - trace["payments"].get(buyer, 0)

    for buyer in truth["order"]:
        lies = {edge.ref: {"reward": data.draw(st.floats(0, 6))} for edge in scenario.edges if buyer in edge.ends}
        assert (
            utility(record_trace(resolve(change_each(scenario, lies))).as_json(), buyer) <= utility(truth, buyer) + 1e-9
        )


def pinned(scenario, **values):
    return change_each(scenario, {Ref("edge", name): {"sample": s, "reward": r} for name, (s, r) in values.items()})


def test_equal_utilities_go_to_the_larger_reward_despite_rounding():
    scenario = graph({"Ax": 1, "Ay": 1, "Bx": 1, "Cy": 1}, "bipartite", policy="truthful")
    scenario = pinned(scenario, Ax=(0, 0.4), Ay=(0, 0.7), Bx=(0.2, 0), Cy=(0.5, 0))
    assert record_trace(resolve(scenario)).as_json()["accepted"] == ["Ay"]


def test_decimals_fit_a_budget_and_a_blocked_buyer_takes_not_even_a_zero():
    scenario = change(graph({"Ax": 1, "Ay": 1, "Az": 1}, "auction"), [Ref("node", "A")], budget=0.3)
    assert record_trace(resolve(pinned(scenario, Ax=(0.2, 0), Ay=(0.1, 0), Az=(0.05, 0)))).as_json()["greedy"] == [
        "Ax",
        "Ay",
    ]
    assert record_trace(resolve(pinned(scenario, Ax=(0.2, 0), Ay=(0.15, 0), Az=(0, 0)))).as_json()["greedy"] == ["Ax"]


def test_a_buyers_caption_names_the_edge_whose_tie_mattered():
    scenario = pinned(graph({"Ax": 1, "Ay": 1, "Bx": 1}, "bipartite"), Ax=(0, 3), Ay=(0, 5), Bx=(3, 0))
    runs = [record_trace(resolve(replace(scenario, draw=trial))) for trial in range(8)]
    verdicts = {next(step.caption for step in run.timeline.steps if step.line == "accept") for run in runs}
    assert {caption.partition("accepted.")[2] for caption in verdicts} == {
        "",
        " For x it ties with the price, and the random tags decide.",
    }


def test_definition_and_kernel_agree_beyond_the_bits_of_one_integer():
    edges = tuple(Edge(f"{u}-{v}", (str(u), str(v))) for u, v in nx.gnm_random_graph(90, 200, seed=1).edges)
    scenario = replace(
        empty_scenario(), nodes=tuple(Node(str(node)) for node in range(90)), edges=edges, adversary="random"
    )
    sampler = Sampler(resolve(scenario))
    played = [record_trace(resolve(replace(scenario, draw=trial))).result.value for trial in range(3)]
    assert RandomOrder().collect(sampler.batch(range(3))).values == pytest.approx(played)


def test_an_auctions_card_tells_of_the_edge_that_beat_its_price():
    scenario = graph({"Ax": 1, "Bx": 1, "By": 1}, "auction", order=["A", "B"])
    pins = {"Ax": (1, 5), "Bx": (0.5, 4), "By": (3, 2)}
    scenario = change_each(scenario, {Ref("edge", name): {"sample": s, "reward": r} for name, (s, r) in pins.items()})
    timeline = record_trace(resolve(scenario)).timeline
    assert timeline.mark((ONLINE, Part.CARD, 1), len(timeline) - 1).text == "✗ sold out"
