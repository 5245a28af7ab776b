from dataclasses import replace
from math import prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.twins.walk import cells_and_coins, walk
from sspi_gui.analysis.adversaries import ADVERSARIES
from sspi_gui.analysis.ledger import measure_ledger
from sspi_gui.analysis.misreports import utility_curve
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import record_trace
from sspi_gui.analysis.twin_trace import online_sets, record_twin
from sspi_gui.files.examples import LIE_EXAMPLE, load_example
from sspi_gui.model.pins import flip_coin, freeze_as_pairs
from tests.support import POLICIES, case_id, cases, every_spec, scenarios

PAIRS = st.tuples(st.integers(0, 9), st.integers(0, 9)).map(lambda values: f"pair{values}")


@pytest.mark.parametrize(("scenario", "expected"), cases("means"), ids=case_id)
def test_every_known_term(scenario, expected):
    terms = {each["term"]: each["mean"] for each in measure_ledger(resolve(scenario), None).as_json()}
    assert terms == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize("spec", [spec for spec in POLICIES if spec.twin], ids=lambda spec: spec.setting)
@settings(max_examples=150)
@given(data=st.data())
def test_each_twin_builds_the_sets_of_its_online_algorithm(spec, data):
    scenario = data.draw(scenarios(spec.setting, spec.policy, max_edges=9))
    online = record_trace(resolve(scenario))
    twin = spec.twin(online.instance)
    list(walk(twin, Narrator(online.instance, online.draw), *cells_and_coins(online.draw), online.order))
    assert [list(each.items()) for each in (twin.greedy, twin.accepted)] == [
        list(each.items()) for each in online_sets(online)[::2]
    ]
    assert twin.eligible == online_sets(online)[1]
    assert "exactly the sets" in record_twin(resolve(scenario)).timeline.steps[-1].caption


@pytest.mark.parametrize(
    "spec", [spec for spec in POLICIES if spec.bound and not spec.authors], ids=lambda spec: "-".join(spec[:2])
)
@given(data=st.data(), adversary=st.sampled_from(list(ADVERSARIES)))
def test_every_link_holds_on_exactly_solved_instances(spec, data, adversary):
    size = 3 if spec.policy == "secretary" else 5
    scenario = data.draw(scenarios(spec.setting, spec.policy, PAIRS, max_edges=size))
    ledger = measure_ledger(resolve(replace(scenario, adversary=adversary)), None)
    for before, mean, link in zip(ledger.means, ledger.means[1:], ledger.links[1:], strict=False):
        assert mean * link.factor >= before - 1e-9, link.term
    assert prod(link.factor for link in ledger.links[1:]) == pytest.approx(resolve(scenario).bind().guarantee)
    assert all(each.probability >= ledger.safe_bound[0] - 1e-9 for each in ledger.safe.values())


@every_spec
@given(data=st.data())
def test_the_edges_that_are_lit_add_up_to_the_kernels_terms(spec, data):
    scenario = data.draw(scenarios(spec.setting, spec.policy))
    run = record_trace(resolve(scenario))
    ledger = measure_ledger(resolve(scenario), 1)
    instance = run.instance
    means = {each["term"]: each["mean"] for each in ledger.as_json()}
    counted = run.proof.counted(run.result, run.draw)
    assert set(means) == {"optimum", "algorithm", *counted}
    for term, refs in counted.items():
        elements = [
            instance.element_of_edge(instance.edge_index[ref.id])
            if ref.kind == "edge"
            else instance.element_index[ref.id]
            for ref in refs
        ]
        values = run.draw.samples if term == "greedy" else run.draw.rewards
        assert sum(values[element].value for element in elements) == pytest.approx(means[term])


@given(scenario=scenarios("auction", "greedy-prices").filter(lambda each: each.edges))
def test_a_flip_exchanges_two_values_and_fixing_them_keeps_the_draw(scenario):
    before = record_trace(resolve(scenario)).draw
    flipped = flip_coin(scenario, scenario.edges[0])
    after = record_trace(resolve(flipped)).draw
    assert (after.samples, after.rewards) == (
        [before.rewards[0], *before.samples[1:]],
        [before.samples[0], *before.rewards[1:]],
    )
    fixed = freeze_as_pairs(flipped)
    assert record_trace(resolve(fixed)).draw == after
    assert {(edge.distribution.kind, edge.sample) for edge in fixed.edges} == {("pair", None)}


@given(scenario=scenarios("bipartite", "truthful").filter(lambda each: each.edges), other=st.floats(0, 5))
def test_no_report_beats_the_truth_under_algorithm_5(scenario, other):
    *_, found = utility_curve(None, resolve(scenario), scenario.edges[0].id, {scenario.edges[-1].id: other})
    assert all(
        purchase.utility <= found.honest.utility + 1e-9
        for purchase in (found.present, *(piece.purchase for piece in found.pieces))
    )


def test_a_lie_pays_under_algorithm_3_on_the_example():
    *_, found = utility_curve(
        None, resolve(replace(load_example(LIE_EXAMPLE), policy="greedy-prices")), "Ax", {"Ax": 0}
    )
    assert (found.honest.item, found.present.item) == ("x", "y")
    assert found.present.utility > found.honest.utility
