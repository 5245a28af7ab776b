"""The rival policies and the options of the prices, against known values and against each other."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sspi_gui as sspi
from sspi_gui.algorithms.averaged_kernel import AveragedKernel
from sspi_gui.algorithms.settings import SETTINGS
from sspi_gui.algorithms.vertex_prices import edge_surpluses
from sspi_gui.analysis.adversaries import ADVERSARIES
from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.sampling import Sampler
from sspi_gui.analysis.simulation import simulate
from sspi_gui.analysis.trace import record_trace
from sspi_gui.files.scenario_file import scenario_to_json
from sspi_gui.model.edits import set_options
from sspi_gui.model.exact_drawn import ExactDrawn
from tests.support import by_definition, case_id, cases, graph, scenarios

INDEPENDENT = st.sampled_from(["1", "2", "bernoulli(0.5, 3)", "bernoulli(0.25, 8)", "empirical(1, 4)"])
adversaries = st.sampled_from(list(ADVERSARIES))
WITH_OPTIONS = [
    pytest.param(name, spec.name, id=f"{name}-{spec.name}")
    for name, setting in SETTINGS.items()
    for spec in setting.policies
    if hasattr(spec.definition, "scale")
]


def candidates(*values, policy, **keys):
    nodes = [{"id": f"v{at}", "value": value} for at, value in enumerate(values)]
    return {"format": 2, "setting": "single-choice", "policy": policy, "nodes": nodes, **keys}


def small(setting, policy, values=INDEPENDENT, size=3):
    return scenarios(setting, policy, values, max_edges=size).filter(lambda each: 0 < len(each.elements) <= size)


@pytest.mark.parametrize(("scenario", "expected"), cases("rivals"), ids=case_id)
def test_known_means(scenario, expected):
    result = sspi.simulate(scenario_to_json(scenario), exact=True, breakdown="shares" in expected)
    assert Fraction(result.fractions["algorithm"]) == Fraction(expected["algorithm"])
    assert Fraction(result.fractions["optimum"]) == Fraction(expected["optimum"])
    if "shares" in expected:
        shares = {name: float(Fraction(expected["shares"].get(name, 0))) for name in result.breakdown}
        assert {name: each["algorithm"] for name, each in result.breakdown.items()} == pytest.approx(shares)


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_each_hat_costs_a_third_more_but_the_partition_stays_within_4(n):
    assert Fraction(sspi.simulate("hats", parameters={"n": n}, limit="eps").limit) == Fraction(4, 3) ** n
    assert sspi.simulate("hats", policy="partition", parameters={"n": n}, exact=True).ratio <= 4


def test_many_hats_sampled():
    low, high = sspi.simulate("hats", parameters={"n": 8, "eps": "1e-9"}, trials=20_000).interval
    assert low < (4 / 3) ** 8 < high


def test_optimal_online_on_the_long_shot():
    result = sspi.simulate("long-shot", policy="optimal-online", parameters={"eps": "1/50"}, exact=True)
    assert result.fractions == {"algorithm": "1", "optimum": "99/50", "ratio": "99/50"}


def test_optimal_online_on_a_hard_matching():
    rows = zip(
        ["14", "03", "02", "05", "15", "13", "01"],
        [35, 44, 33, 60, 80, 80, 8 * 10**7],
        ["1", "1", "1", "3/4", "9/20", "1/4", "1e-6"],
        strict=True,
    )
    scenario = graph({edge: f"bernoulli({p}, {value})" for edge, value, p in rows}, policy="optimal-online")
    fractions = sspi.simulate(scenario_to_json(scenario), exact=True).fractions
    assert (fractions["algorithm"], fractions["optimum"]) == ("80", "61762963837/320000000")


def test_a_star_tends_to_4_under_the_graphic_partition():
    def ratio(k):
        star = {"format": 2, "setting": "graphic", "parameters": {"k": k}}
        star["nodes"] = [{"id": "hub"}, {"for": "i = 1..k", "id": "v{i}"}]
        star["edges"] = [{"for": "i = 1..k", "ends": ["hub", "v{i}"], "value": "uniform(1 - 1/k, 1)"}]
        return sspi.simulate(star, trials=4_000).ratio

    assert ratio(4) < ratio(20) < ratio(200) == pytest.approx(4, rel=0.05)


def best_online_mean(problem, position=0, accepted=()):
    """By brute force over every outcome and every bundle."""
    instance = problem.instance
    order = problem.adversary.fixed_order
    if position == len(order):
        return 0.0
    elements = instance.elements_of_arrival[order[position]]
    constraint = problem.setting.constraint(instance)
    bundles = [each for size in range(len(elements) + 1) for each in combinations(elements, size)]
    later = {
        bundle: best_online_mean(problem, position + 1, accepted + bundle)
        for bundle in bundles
        if constraint.is_independent(accepted + bundle)
    }
    cap = min([instance.caps[element] for element in elements], default=math.inf)
    mean = 0.0
    for outcome in product(*(instance.elements[element].distribution.atoms().items() for element in elements)):
        rewards = dict(zip(elements, (value for value, _ in outcome), strict=True))
        best = max(min(cap, sum(map(rewards.get, bundle))) + value for bundle, value in later.items())
        mean += best * math.prod(mass for _, mass in outcome)
    return mean


@pytest.mark.parametrize("setting", SETTINGS)
@settings(max_examples=12)
@given(data=st.data())
def test_optimal_online_equals_brute_force_and_plays_what_it_has_worked_out(setting, data):
    scenario = data.draw(small(setting, "optimal-online", size=5))
    mean = exact_ratio(resolve(scenario)).algorithm
    assert mean == pytest.approx(best_online_mean(resolve(scenario)))
    assert mean == pytest.approx(exact_ratio(by_definition(scenario)).algorithm)


@pytest.mark.parametrize("setting", SETTINGS)
@settings(max_examples=10)
@given(data=st.data())
def test_no_policy_beats_optimal_online_on_independent_draws(setting, data):
    scenario = data.draw(small(setting, "optimal-online"))
    best = exact_ratio(resolve(scenario)).algorithm
    for spec in scenario.setting.policies:
        assert exact_ratio(resolve(replace(scenario, policy=spec.name))).algorithm <= best + 1e-9, spec.name


@pytest.mark.parametrize(
    ("setting", "policy", "options"),
    [
        ("single-choice", "greedy-thresholds", {}),
        ("matching", "sample-and-price", {}),
        ("bipartite", "sample-and-price", {}),
        ("bipartite", "sample-and-price", {"watch": "2/3"}),
        ("single-choice", "balanced-prices", {}),
        ("matching", "balanced-prices", {}),
        ("bipartite", "balanced-prices", {}),
    ],
)
@settings(max_examples=15)
@given(data=st.data(), adversary=adversaries)
def test_no_rival_breaks_a_guarantee_that_is_shown(setting, policy, options, data, adversary):
    values = st.sampled_from(["1", "2", "bernoulli(0.01, 100)", "bernoulli(0.1, 30)", "empirical(1, 4)"])
    scenario = set_options(replace(data.draw(small(setting, policy, values, 4)), adversary=adversary), options)
    problem = resolve(scenario)
    guarantee = problem.bind().guarantee
    if policy == "balanced-prices":
        assert (guarantee is not None) == (adversary in ("manual", "random"))
    elif policy == "sample-and-price":
        assert (guarantee is not None) == (adversary != "almighty" or bool(options))
    estimate = exact_ratio(problem)
    assert guarantee is None or estimate.optimum <= guarantee * estimate.algorithm + 1e-9


def test_the_published_guarantees_of_sample_and_price():
    def guarantee(name, **options):
        return sspi.simulate(name, policy="sample-and-price", options=options, trials=2).guarantee

    assert guarantee("no-second-choice") == pytest.approx(5.83, abs=0.005)
    assert guarantee("no-second-choice", watch="2/3") == 13.5
    assert guarantee("order-matters") == pytest.approx(11.66, abs=0.005)
    assert guarantee("order-matters", watch="2/3") is None


def test_the_default_watch_gives_an_exact_answer_but_no_fraction():
    result = sspi.simulate(scenario_to_json(graph({"AB": 1})), policy="sample-and-price", exact=True)
    assert (result.algorithm, result.fractions) == (pytest.approx(1 - 1 / math.sqrt(2)), None)


def test_optimal_online_on_uniform_values_has_mosers_means():
    mean = 0.0
    for count in range(1, 6):
        mean = (1 + mean**2) / 2
        scenario = sspi.load(candidates(*["uniform(0, 1)"] * count, policy="optimal-online"))
        assert f"about {mean:.3g}" in sspi.trace(scenario).captions[1]
    result = sspi.simulate(scenario, trials=20_000)
    assert result.algorithm == pytest.approx(mean, abs=0.005)
    assert not result.exact
    assert "numerical integration" in result.notes[0]


@pytest.mark.parametrize(
    ("source", "keys", "cause"),
    [
        ("worth-waiting", {"adversary": "random"}, "needs the adversary “manual”"),
        ("no-second-choice", {}, "only where one element arrives at a time"),
        ("hats", {"parameters": {"n": 30}}, "over 20,000 states"),
        ("one-threshold", {"exact": True}, "infinitely many values"),
    ],
)
def test_optimal_online_says_why_it_cannot(source, keys, cause):
    with pytest.raises(sspi.InputError, match=cause):
        sspi.simulate(source, policy="optimal-online", **keys)


@settings(max_examples=25)
@given(scenario=scenarios("matching", "balanced-prices"), numbers=st.lists(st.integers(1, 9), min_size=14, max_size=14))
def test_vertex_prices_solve_their_equations_in_fractions_and_in_floats(scenario, numbers):
    ends = {edge.id: edge.ends for edge in scenario.edges}
    m = {edge: Fraction(numbers[at] ** 2) for at, edge in enumerate(ends)}
    q = {edge: Fraction(numbers[7 + at], 10) for at, edge in enumerate(ends)}
    z = edge_surpluses(ends, *({edge: ExactDrawn(each[edge]) for edge in ends} for each in (m, q)))
    rounded = edge_surpluses(ends, *({edge: float(each[edge]) for edge in ends} for each in (m, q)))
    for edge, pair in ends.items():
        price = sum(z[other] for node in pair for other in ends if node in ends[other])
        assert z[edge] == max(0, m[edge] - q[edge] * price.value)
        assert rounded[edge] == pytest.approx(float(z[edge]), abs=1e-11)


def test_estimated_prices_are_called_so_and_do_not_depend_on_the_seed():
    runs = [sspi.trace("one-threshold", policy="balanced-prices", seed=seed) for seed in (0, 1)]
    result = sspi.simulate("one-threshold", policy="balanced-prices", trials=50_000)
    assert runs[0].prices == runs[1].prices
    assert runs[0].prices["A"] == pytest.approx(result.optimum / 2, rel=0.02)
    assert "estimates" in runs[0].captions[1]
    assert "estimates" in result.notes[0]
    assert sspi.simulate("balanced", trials=2_000).notes == []


def test_an_estimated_price_counts_a_rare_value():
    scenario = candidates("uniform(0, 1)", "bernoulli(1e-6, 1e8)", policy="balanced-prices")
    assert sspi.trace(scenario).prices["v0"] == pytest.approx(100.5 / 2, rel=0.05)


@pytest.mark.parametrize(("setting", "policy"), WITH_OPTIONS)
@settings(max_examples=6)
@given(data=st.data(), adversary=adversaries, scale=st.sampled_from(["1/2", "2", "2/3"]))
def test_a_scaled_kernel_equals_the_definition(setting, policy, data, adversary, scale):
    sampled = set_options(replace(data.draw(scenarios(setting, policy)), adversary=adversary), {"scale": scale})
    assert simulate(resolve(sampled), 40).algorithm == pytest.approx(simulate(by_definition(sampled), 40).algorithm)
    values = st.sampled_from(["2", "3", "bernoulli(0.5, 1)", "pair(1, 2)"])
    tied = set_options(replace(data.draw(small(setting, policy, values)), adversary=adversary), {"scale": scale})
    assert exact_ratio(resolve(tied)).fractions == exact_ratio(by_definition(tied)).fractions
    assert resolve(tied).bind().guarantee is None


@pytest.mark.parametrize(("setting", "policy"), WITH_OPTIONS)
@settings(max_examples=12)
@given(data=st.data(), adversary=adversaries, scale=st.sampled_from(["1", "1", "3/2", "0"]), count=st.integers(2, 4))
def test_an_averaged_kernel_equals_the_definition(setting, policy, data, adversary, scale, count):
    tied = st.sampled_from(["0", "1", "bernoulli(0.5, 2)", "empirical(0.1, 0.2, 0.3)", "bernoulli(1e-6, 1e7)"])
    values = data.draw(st.sampled_from([tied, tied, st.sampled_from(["uniform(0, 3)", "exponential(1)"])]))
    scenario = replace(data.draw(small(setting, policy, values, 6)), adversary=adversary)
    scenario = set_options(scenario, {"scale": scale, "sample_count": str(count)})
    quick, slow = Sampler(resolve(scenario)), Sampler(by_definition(scenario))
    assert isinstance(quick.kernel, AveragedKernel)
    found, expected = (each.problem.adversary.collect(each.batch(range(7, 67))).values for each in (quick, slow))
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(("setting", "policy"), WITH_OPTIONS)
@settings(max_examples=6)
@given(data=st.data())
def test_changed_prices_have_a_step_of_their_own(setting, policy, data):
    values = st.sampled_from(["2", "bernoulli(0.5, 1)", "uniform(0, 3)"])
    scenario = data.draw(small(setting, policy, values, 6))
    plain = record_trace(resolve(scenario))
    changed = record_trace(resolve(set_options(scenario, {"scale": "1/2", "sample_count": "3"})))
    (position,) = [at for at, step in enumerate(changed.timeline.steps) if step.line == "options"]
    assert changed.timeline.steps[:position] == plain.timeline.steps[:position]


def test_several_samples_give_the_mean_price_with_the_first_tag():
    # The price is 0, 1 or 2 with probabilities 1/4, 1/2 and 1/4. The reward 2 loses half of its ties.
    scenario = candidates("bernoulli(0.5, 2)", policy="partition", options={"sample_count": 2})
    assert sspi.simulate(scenario, exact=True).fractions["algorithm"] == "7/8"
    assert sspi.simulate(scenario, trials=10_000).algorithm == pytest.approx(7 / 8, abs=0.04)


@pytest.mark.parametrize("sample_count", [1, 2])
def test_rounding_does_not_hide_a_tie_with_a_scaled_price(sample_count):
    assert 0.1 * 3 != 0.3
    scenario = candidates("empirical(0.1, 0.3)", policy="partition", options={"scale": 3, "sample_count": sample_count})
    exact = sspi.simulate(scenario, exact=True).algorithm
    assert sspi.simulate(scenario, trials=10_000).algorithm == pytest.approx(exact, rel=0.1)


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ("order-matters", {"scale": -1}, "must be at least 0"),
        ("watch-and-price", {"watch": 1.5}, "must be from 0 to 1"),
        ("staircase", {"sample_count": 2}, "no second sample"),
        ("budgets", {"scale": 2}, "has no options"),
        ("secretary", {"scale": 2}, "has no options"),
    ],
)
def test_an_option_that_cannot_hold_is_refused(source, options, cause):
    with pytest.raises(sspi.InputError, match=cause):
        sspi.simulate(source, options=options)


def test_the_search_refuses_a_policy_that_needs_the_order():
    with pytest.raises(sspi.InputError, match="must know the order"):
        sspi.search("matching", 3, policy="optimal-online", seconds=1)
