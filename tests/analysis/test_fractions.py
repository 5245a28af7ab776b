"""Exact answers as fractions and formulas, against known values and against other methods."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sspi_gui as sspi
from sspi_gui.analysis.adversaries import ADVERSARIES
from sspi_gui.analysis.exact.cases import PATIENT
from sspi_gui.analysis.exact.kernel_cases import KernelCases
from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.problem import resolve
from sspi_gui.cli.main import main
from sspi_gui.files.scenario_file import scenario_to_json
from sspi_gui.model.expression import rational
from tests.support import ALGORITHM_1_FILE, by_definition, case_id, cases, every_kernel, graph, scenarios

TINY = Fraction(1, 10**9)


def source(values, setting="matching", **keys):
    return scenario_to_json(graph(values, setting, **keys))


@pytest.mark.parametrize(("scenario", "expected"), cases("fractions"), ids=case_id)
def test_known_fractions_and_formulas(scenario, expected):
    result = sspi.simulate(scenario_to_json(scenario), limit="ε")
    for key in ("algorithm", "optimum"):
        assert result.fractions[key] == expected[key]
        assert rational(result.formula[key], {"eps": TINY}) == Fraction(expected["eps = 1e-9"][key])
    assert Fraction(result.fractions["ratio"]) == Fraction(expected["optimum"]) / Fraction(expected["algorithm"])


@pytest.mark.parametrize(("scenario", "expected"), cases("fractions"), ids=case_id)
def test_the_definition_has_the_known_fractions(scenario, expected):
    assert exact_ratio(by_definition(scenario)).fractions.algorithm == Fraction(expected["algorithm"])


@pytest.mark.parametrize(
    ("family", "n", "limit"),
    [
        ("clique", 2, "4"),
        ("clique", 3, "15/4"),
        ("clique", 4, "6160/1231"),
        ("clique", 5, "15116400/3299611"),
        ("staircase", 1, "4"),
        ("staircase", 2, "128/27"),
        ("staircase", 3, "6144/1163"),
        ("staircase", 4, "1048576/184251"),
    ],
)
def test_known_limits(family, n, limit):
    assert sspi.simulate(family, parameters={"n": n}, limit="eps").limit == limit


def test_the_long_shots_formulas():
    nodes = [{"id": "sure", "value": "1"}, {"id": "shot", "value": "bernoulli(eps, 1/eps)"}]
    scenario = {"format": 2, "setting": "single-choice", "parameters": {"eps": "1/20"}, "nodes": nodes}
    result = sspi.simulate(scenario, limit="eps")
    assert (result.formula["algorithm"], result.formula["optimum"], result.limit) == ("1 - eps/2", "2 - eps", "2")
    assert r"1 - \frac{\varepsilon}{2}" in result.as_tex()
    nodes[1]["value"] = "bernoulli(eps, 1/eps^2)"
    assert sspi.simulate(scenario, policy="first-come", limit="eps").limit == "inf"


def test_a_users_policy_gets_formulas_too():
    own = sspi.simulate("clique", parameters={"n": 2}, policy=ALGORITHM_1_FILE, limit="eps")
    assert own.formula == sspi.simulate("clique", parameters={"n": 2}, limit="eps").formula


def test_a_path_of_ten_equal_constants():
    letters = "ABCDEFGHIJK"
    fractions = sspi.simulate(source({letters[n : n + 2]: 1 for n in range(10)}), exact=True).fractions
    assert (fractions["algorithm"], fractions["optimum"]) == ("475229153999987/211189410432000", "5")


def test_components_are_solved_apart():
    edges = {chr(0x100 + 2 * n) + chr(0x101 + 2 * n): "bernoulli(0.25, 4)" for n in range(30)}
    # A reward of 4 beats a sample of 0, and half the time one of 4.
    assert sspi.simulate(source(edges), exact=True).fractions["algorithm"] == str(30 * Fraction(7, 8))


def test_a_unit_k33_under_algorithm_5_agrees_with_sampling():
    scenario = source({u + v: 1 for u in "ABC" for v in "xyz"}, "bipartite", policy="truthful")
    low, high = sspi.simulate(scenario, trials=200_000).interval
    assert low < Fraction(sspi.simulate(scenario, exact=True).fractions["ratio"]) < high


def test_a_difference_too_small_for_a_float_is_no_tie():
    def ratio(middle):
        return Fraction(sspi.simulate(source({"AB": 1, "BC": middle, "CD": 1}), exact=True).fractions["ratio"])

    assert ratio("1.00000000000000001") == 4 / Fraction("1.00000000000000001")


@every_kernel
@settings(max_examples=8)
@given(data=st.data(), adversary=st.sampled_from(list(ADVERSARIES)))
def test_fractions_equal_the_kernels_floats_over_all_cases(spec, data, adversary):
    values = st.sampled_from(["2", "pair(1, 2)", "bernoulli(0.3, 2)", "empirical(1, 3)", "0"])
    small = scenarios(spec.setting, spec.policy, values, max_edges=4).filter(lambda each: len(each.nodes) <= 5)
    problem = resolve(replace(data.draw(small), adversary=adversary))
    parts = list(KernelCases(problem.bind(), [problem.adversary], PATIENT, None))
    exact = exact_ratio(problem)
    assert exact.algorithm == pytest.approx(sum(part.algorithm[0] for part in parts), abs=1e-12)
    assert exact.optimum == pytest.approx(sum(part.optimum for part in parts), abs=1e-12)


def test_an_irrational_value_has_no_fractions():
    result = sspi.simulate(source({"AB": "lognormal(1, 0)"}), exact=True)
    assert result.exact
    assert result.as_json()["fractions"] is None


@pytest.mark.parametrize(
    ("example", "name", "words"),
    [("clique", "n", "the graph"), ("clique", "esp", "eps"), ("petersen", "eps", "no parameters")],
)
def test_a_limit_that_cannot_be_had_says_why(example, name, words):
    with pytest.raises(sspi.InputError, match=words):
        sspi.simulate(example, limit=name)


def test_the_command_adds_only_the_keys_that_are_asked_for(capsys):
    def keys(*flags):
        assert main(["simulate", "clique", "--set", "n=2", "--trials", "10", "--json", *flags]) == 0
        return set(json.loads(capsys.readouterr().out))

    sampled = keys()
    assert keys("--exact") - sampled == {"fractions"}
    assert keys("--limit", "eps") - sampled == {"fractions", "formula", "limit"}
