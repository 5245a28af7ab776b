from dataclasses import replace
from fractions import Fraction
from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sspi_gui.analysis.adversaries import ADVERSARIES, Trials, arrival_ranks
from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.sampling import Sampler
from sspi_gui.files.examples import load_example
from sspi_gui.model.draws import Draws
from sspi_gui.model.edits import change
from sspi_gui.model.errors import InputError
from sspi_gui.model.scenario import Ref
from tests.support import case_id, cases, every_kernel, graph, scenarios


@pytest.mark.parametrize(("scenario", "expected"), cases("means"), ids=case_id)
def test_known_means(scenario, expected):
    exact = exact_ratio(resolve(scenario))
    assert (exact.algorithm, exact.optimum) == pytest.approx((expected["algorithm"], expected["optimum"]), rel=1e-13)
    assert exact.interval == (exact.ratio, exact.ratio)


def test_k4_with_pendant_edges():
    exact = exact_ratio(resolve(replace(load_example("hard-k4-pendants"), adversary="almighty")))
    assert (exact.algorithm, exact.optimum) == pytest.approx((float(Fraction(1231, 1540)), 3.996), rel=1e-13)


def test_the_long_shot_is_tight():
    exact = exact_ratio(resolve(load_example("long-shot")))
    assert (exact.algorithm, exact.optimum) == pytest.approx((1 - 0.05 / 2, 2 - 0.05), rel=1e-13)


def over_all_tie_orders(scenario):
    """Three elements have six draws, so all 720 orders of their tags can be tried."""
    sampler = Sampler(resolve(scenario))
    instance = sampler.instance
    size = len(scenario.elements)
    tags = np.array(list(permutations(range(2 * size))), dtype=float).T
    means = []
    for flips, coins in product(product((1, -1), repeat=size), sampler.kernel.coins.outcomes().T):
        pairs = np.array(
            [each.distribution.parameters[::flip] for each, flip in zip(scenario.elements, flips, strict=True)]
        )
        values = np.minimum(pairs.reshape(-1, 2), instance.caps[:, None]).T[:, :, None].repeat(tags.shape[1], axis=2)
        draws = Draws(*values, tags)
        phase = sampler.kernel.run_batch(draws, coins[:, None].repeat(draws.count, axis=1)).phase
        if scenario.adversary in ("random", "almighty"):
            every = [phase.collect(np.array(order, dtype=int)) for order in permutations(range(len(instance.arrivals)))]
            means.append(np.mean(every) if scenario.adversary == "random" else np.min(every, axis=0).mean())
        else:
            trials = Trials(instance, 0, range(draws.count), phase, arrival_ranks(instance, draws))
            means.append(sampler.problem.adversary.collect(trials).values.mean())
    return np.average(means, weights=np.tile(sampler.kernel.coins.probabilities(), 2**size))


@every_kernel
@settings(max_examples=12)
@given(data=st.data(), adversary=st.sampled_from(list(ADVERSARIES)))
def test_merged_ties_equal_all_tie_orders(spec, data, adversary):
    values = st.sampled_from(["pair(2, 2)", "pair(1, 2)", "pair(0, 2)", "pair(2, 3)", "pair(0, 0)"])
    small = scenarios(spec.setting, spec.policy, values, max_edges=3).filter(lambda each: len(each.elements) <= 3)
    scenario = replace(data.draw(small.filter(lambda each: len(each.nodes) <= 6)), adversary=adversary)
    assert exact_ratio(resolve(scenario)).algorithm == pytest.approx(over_all_tie_orders(scenario), abs=1e-12)


@every_kernel
@given(data=st.data())
def test_almighty_and_average_equal_a_walk_through_all_orders(spec, data):
    sampler = Sampler(resolve(data.draw(scenarios(spec.setting, spec.policy, max_edges=5))))
    phase = sampler.batch(range(8)).phase
    every = np.array(
        [phase.collect(np.array(order, dtype=int)) for order in permutations(range(len(sampler.instance.arrivals)))]
    )
    assert phase.worst().complete
    assert phase.worst().values == pytest.approx(every.min(axis=0))
    assert phase.average() == pytest.approx(every.mean(axis=0))
    for trial in range(8):
        order, _ = phase.worst_order(trial)
        assert phase.collect(np.array(order, dtype=int))[trial] == pytest.approx(every[:, trial].min())


def test_a_search_cut_short_is_called_a_lower_bound():
    letters = "ABCDEFGHIJKLMNOPQRST"
    dense = graph({u + v: "uniform(0, 1)" for u in letters for v in letters if u < v}, policy="first-come")
    assert not Sampler(resolve(dense)).batch(range(1)).phase.worst().complete


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"AB": "uniform(0, 1)"}, "infinitely many values"),
        ({f"AB{n}": f"pair({n}, {n + 40})" for n in range(300)}, "about 10\\^90"),
        ({u + v: 1 for u in "ABCDEFGH" for v in "ABCDEFGH" if u < v}, "about 10\\^75 orders"),
    ],
)
def test_what_cannot_be_exact_says_why_and_how_many(values, words):
    with pytest.raises(InputError, match=words):
        exact_ratio(resolve(graph(values)))


def test_samples_that_no_policy_reads_and_values_above_a_budget_add_no_cases():
    disjoint = {chr(65 + n) + chr(97 + n): "bernoulli(0.5, 2)" for n in range(12)}
    assert exact_ratio(resolve(graph(disjoint, policy="first-come"))).algorithm == pytest.approx(12)
    capped = change(graph({"Ax": "uniform(5, 10)"}, "auction"), [Ref("node", "A")], budget=3.0)
    assert (exact_ratio(resolve(capped)).algorithm, exact_ratio(resolve(capped)).optimum) == (1.5, 3)
