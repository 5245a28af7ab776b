"""Breakdowns: against known shares, against the means, and one method against another."""

import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sspi_gui as sspi
from sspi_gui.analysis.adversaries import ADVERSARIES
from sspi_gui.analysis.breakdown.captions import loss_sentence
from sspi_gui.analysis.breakdown.measuring import measure_breakdown
from sspi_gui.analysis.breakdown.worst_draws import worst_draws
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.jobs import last_result
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.simulation import simulate
from sspi_gui.analysis.trace import record_trace
from sspi_gui.cli.main import main
from sspi_gui.files.examples import load_example
from sspi_gui.files.scenario_file import scenario_to_json
from sspi_gui.model.edits import change
from sspi_gui.model.scenario import Ref
from tests.support import by_definition, case_id, cases, every_spec, graph, scenarios

WITH_SHARES = [case for name in ("fractions", "means") for case in cases(name) if "shares" in case[1]]
adversaries = st.sampled_from(list(ADVERSARIES))


@pytest.mark.parametrize(("scenario", "expected"), WITH_SHARES, ids=case_id)
def test_known_shares(scenario, expected):
    breakdown = sspi.simulate(scenario_to_json(scenario), exact=True, breakdown=True).breakdown
    shares = {name: float(Fraction(expected["shares"].get(name, 0))) for name in breakdown}
    assert {name: each["algorithm"] for name, each in breakdown.items()} == pytest.approx(shares, abs=1e-12)


def assert_same_policy_figures(ours, theirs, keys):
    for key in keys:
        assert (getattr(ours, key) is None) == (getattr(theirs, key) is None)
        if getattr(ours, key) is not None:
            assert getattr(ours, key) == pytest.approx(getattr(theirs, key), abs=1e-9), key
    for ref in ours.prices | theirs.prices:
        assert ours.prices.get(ref, 0) == pytest.approx(theirs.prices.get(ref, 0), abs=1e-9)


def compared_keys(adversary):
    # Among equally bad orders the almighty adversary may pick any.
    return ["greedy", "eligible", "eligible_value", *([] if adversary == "almighty" else ["accepted", "algorithm"])]


@every_spec
@settings(max_examples=8)
@given(data=st.data(), adversary=adversaries)
def test_sampled_breakdowns_sum_to_the_means_and_equal_the_definitions(spec, data, adversary):
    scenario = replace(
        data.draw(scenarios(spec.setting, spec.policy).filter(lambda each: each.elements)),
        adversary=spec.faces(adversary),
    )
    estimate = simulate(resolve(scenario), 30)
    ours, theirs = (measure_breakdown(problem, 30) for problem in (resolve(scenario), by_definition(scenario)))
    for breakdown in (ours, theirs):
        assert breakdown.algorithm.sum() == pytest.approx(estimate.algorithm)
        assert breakdown.optimum.sum() == pytest.approx(estimate.optimum)
    assert_same_policy_figures(ours, theirs, compared_keys(adversary))


@every_spec
@settings(max_examples=8)
@given(data=st.data(), adversary=adversaries)
def test_exact_breakdowns_sum_to_the_means_and_equal_the_definitions(spec, data, adversary):
    values = st.sampled_from(["2", "pair(1, 2)", "pair(0, 2)", "pair(2, 3)", "0"])
    small = scenarios(spec.setting, spec.policy, values, max_edges=3)
    small = small.filter(lambda each: 0 < len(each.elements) <= 3 and len(each.nodes) <= 5)
    scenario = replace(data.draw(small), adversary=spec.faces(adversary))
    estimate = exact_ratio(resolve(scenario))
    ours, theirs = (measure_breakdown(problem, None) for problem in (resolve(scenario), by_definition(scenario)))
    for breakdown in (ours, theirs):
        assert breakdown.algorithm.sum() == pytest.approx(estimate.algorithm)
        assert breakdown.optimum.sum() == pytest.approx(estimate.optimum)
    assert_same_policy_figures(ours, theirs, compared_keys(adversary))


@pytest.mark.parametrize("trials", [None, 5])
def test_an_overfilled_budget_is_shared_in_proportion(trials):
    scenario = change(graph({"Ax": 4, "Ay": 2}, "auction"), [Ref("node", "A")], budget=4.5)
    assert measure_breakdown(resolve(scenario), trials).optimum.tolist() == pytest.approx([3, 1.5])


def test_the_sentence_names_the_copies_that_are_priced_out():
    sentence = loss_sentence(measure_breakdown(resolve(load_example("staircase")), None))
    assert "and its 2 copies" in sentence
    assert sentence.endswith("is priced out.")


@pytest.mark.parametrize(
    ("value", "trials", "is_unsettled"),
    [("pareto(1.5, 1)", 2_000, True), ("uniform(1, 5)", 2_000, False), ("uniform(1, 5)", 5, True), (3, None, False)],
)
def test_the_sentence_says_when_the_ratio_is_unsettled(value, trials, is_unsettled):
    problem = resolve(graph({"AB": value, "BC": value}))
    sentence = loss_sentence(measure_breakdown(problem, trials))
    assert sentence.endswith("These means are unsettled.") == is_unsettled
    assert (simulate(problem, trials) if trials else exact_ratio(problem)).unsettled == is_unsettled


def test_the_command_gives_the_figures(capsys):
    assert main(["simulate", "path-of-constants", "--exact", "--breakdown", "--json"]) == 0
    middle = json.loads(capsys.readouterr().out)["breakdown"]["BC"]
    assert middle == {"accepted": 0.5, "prophet_accepted": 0, "algorithm": 0.5, "optimum": 0}


def test_the_worst_draws_replay_as_listed_and_have_their_weight():
    problem = resolve(graph({"AB": "pair(1, 4)", "CD": "pair(1, 2)"}))
    found = last_result(worst_draws(DrawCache(), problem)).draws
    # An edge is lost, with the reward 1, when its sample is the larger value.
    assert [each.optimum - each.algorithm for each in found] == [2, 1, 1]
    assert np.array([each.weight for each in found]) == pytest.approx(0.25, abs=0.02)
    for each in found:
        trace = record_trace(replace(problem, shown=each.shown))
        assert (trace.result.value, trace.optimum) == (each.algorithm, each.optimum)
