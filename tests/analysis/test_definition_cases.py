"""Exact answers and adversaries for a policy without a kernel, against kernels, brute force and known values."""

from dataclasses import replace
from itertools import permutations, product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sspi_gui as sspi
from sspi_gui.analysis.adversaries import ADVERSARIES
from sspi_gui.analysis.exact.forks import Forks
from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.sampling import Sampler
from sspi_gui.analysis.simulation import simulate
from sspi_gui.files.scenario_file import scenario_to_json
from sspi_gui.model.errors import InputError
from tests.support import ALGORITHM_1_FILE, by_definition, case_id, cases, every_kernel, graph, scenarios

FINITE = st.sampled_from(["2", "pair(1, 2)", "pair(0, 2)", "pair(2, 3)", "0"])


@every_kernel
@settings(max_examples=10)
@given(data=st.data(), adversary=st.sampled_from(list(ADVERSARIES)))
def test_the_definition_has_the_exact_means_of_the_kernel(spec, data, adversary):
    small = scenarios(spec.setting, spec.policy, FINITE, max_edges=3).filter(lambda each: len(each.elements) <= 3)
    scenario = replace(data.draw(small.filter(lambda each: len(each.nodes) <= 5)), adversary=adversary)
    ours = exact_ratio(by_definition(scenario))
    kernels = exact_ratio(resolve(scenario))
    assert (ours.algorithm, ours.optimum) == pytest.approx((kernels.algorithm, kernels.optimum), abs=1e-12)


@every_kernel
@settings(max_examples=10)
@given(data=st.data(), adversary=st.sampled_from(list(ADVERSARIES)))
def test_the_definition_has_the_sampled_means_of_the_kernel(spec, data, adversary):
    scenario = replace(data.draw(scenarios(spec.setting, spec.policy)), adversary=adversary)
    assert simulate(by_definition(scenario), 40).algorithm == pytest.approx(simulate(resolve(scenario), 40).algorithm)


ALGORITHM_1_CASES = [each for each, _ in cases("means") if (each.setting, each.policy) == ("matching", "greedy-prices")]


@pytest.mark.parametrize("scenario", ALGORITHM_1_CASES, ids=case_id)
@pytest.mark.parametrize("adversary", ADVERSARIES)
def test_algorithm_1_as_a_users_file_has_the_built_in_exact_means(scenario, adversary):
    source = scenario_to_json(scenario)
    built_in = sspi.simulate(source, adversary=adversary, exact=True)
    own = sspi.simulate(source, policy=ALGORITHM_1_FILE, adversary=adversary, exact=True)
    assert (own.algorithm, own.optimum) == pytest.approx((built_in.algorithm, built_in.optimum), rel=1e-12)


class LargestSample(sspi.Policy):
    def prepare(self, samples):
        self.best = max(samples, key=samples.get)

    def choose(self, rewards, accepted, arrived):
        return [edge for edge in rewards if edge == self.best]


@pytest.mark.parametrize("values", list(permutations(["bernoulli(0.5, 1)", "bernoulli(0.5, 10)"])))
def test_ties_among_zero_samples_count(values):
    scenario = graph(dict(zip(["AB", "CD"], values, strict=True)))
    assert exact_ratio(by_definition(scenario, LargestSample)).algorithm == pytest.approx(53 / 16, rel=1e-14)


class Twice(sspi.Policy):
    def prepare(self, samples):
        self.samples = samples

    def choose(self, rewards, accepted, arrived):
        return [edge for edge, reward in rewards.items() if reward > 2 * self.samples[edge]]


def test_a_scaled_sample_ties_with_a_reward_of_another_value():
    # The reward is 2 half the time, and then ties with twice the sample 1.
    problem = by_definition(graph({"AB": "pair(1, 2)"}), Twice)
    assert exact_ratio(problem).algorithm == 0.5
    assert simulate(problem, 4_000).algorithm == pytest.approx(0.5, abs=0.06)


class Coins(sspi.Policy):
    def prepare(self, samples):
        first, *_ = self.random.permutation(samples)
        self.wanted = {first} if self.random.coin(0.25) else {self.random.choice(["AB", "AB", "CD"])}

    def choose(self, rewards, accepted, arrived):
        return self.wanted & rewards.keys()


def test_exact_answers_go_through_the_policys_coins():
    problem = by_definition(graph({"AB": 3, "CD": 9, "EF": 24}), Coins)
    assert exact_ratio(problem).algorithm == pytest.approx(12 / 4 + 5 * 3 / 4)
    assert simulate(problem, 20_000).algorithm == pytest.approx(6.75, rel=0.03)


class AboveAllSamples(sspi.Policy):
    sample_count = 1

    def choose(self, rewards, accepted, arrived):
        return [each for each, reward in rewards.items() if all(reward > other[each] for other in self.sample_sets)]


@pytest.mark.parametrize("count", [1, 2, 3])
def test_a_reward_is_the_largest_of_k_plus_1_draws_as_often_as_any(count):
    arguments = {"policy": AboveAllSamples, "options": {"sample_count": count}}
    assert sspi.simulate(scenario_to_json(graph({"AB": 1})), exact=True, **arguments).algorithm == pytest.approx(
        1 / (count + 1)
    )
    # The largest of k + 1 uniform values has the mean (k + 1) / (k + 2).
    sampled = sspi.simulate(scenario_to_json(graph({"AB": "uniform(0, 1)"})), trials=20_000, **arguments)
    assert sampled.algorithm == pytest.approx(1 / (count + 2), rel=0.05)


class SecondToArrive(sspi.Policy):
    def choose(self, rewards, accepted, arrived):
        fitting = [edge for edge in rewards if self.problem.is_feasible([*accepted, edge])]
        return fitting if len(arrived) % 2 else []


class OnlyAfterAnother(sspi.Policy):
    """What it refuses now it may take later, so the adversary cannot just send refusals first."""

    def choose(self, rewards, accepted, arrived):
        wanted = [edge for edge, reward in rewards.items() if (reward > 2) == (len(accepted) % 2 == 0)]
        return [edge for edge in wanted if self.problem.is_feasible([*accepted, edge])]


@pytest.mark.parametrize("definition", [SecondToArrive, OnlyAfterAnother])
@given(scenario=scenarios("matching", "first-come", max_edges=5))
def test_almighty_and_average_equal_a_walk_through_all_orders(definition, scenario):
    phase = Sampler(by_definition(scenario, definition)).batch(range(4)).phase
    every = np.array([phase.collect(np.array(order, dtype=int)) for order in permutations(range(len(scenario.edges)))])
    assert phase.worst().complete
    assert phase.worst().values == pytest.approx(every.min(axis=0))
    assert phase.average() == pytest.approx(every.mean(axis=0))
    for trial in range(4):
        assert phase.collect(np.array(phase.worst_order(trial)[0], dtype=int))[trial] == pytest.approx(
            every[:, trial].min()
        )


def test_an_order_search_that_is_cut_short_is_a_lower_bound_and_never_exact():
    scenario = graph({f"AB{n}": n + 1 for n in range(20)}, adversary="almighty")
    assert simulate(by_definition(scenario, SecondToArrive), 3).lower_bound
    with pytest.raises(InputError, match="orders to search"):
        exact_ratio(by_definition(scenario, SecondToArrive))


def test_too_many_ties_are_refused_before_any_work():
    with pytest.raises(InputError, match="steps with the ties"):
        sspi.simulate(scenario_to_json(graph({f"AB{n}": 1 for n in range(14)})), policy=ALGORITHM_1_FILE, exact=True)


@pytest.mark.parametrize("seed", range(10))
def test_each_path_of_comparisons_has_the_share_of_all_tag_orders_that_lead_to_it(seed):
    questions = Random(seed).choices([pair for pair in product(range(5), repeat=2) if pair[0] != pair[1]], k=6)
    answers = [tuple(tags[a] < tags[b] for a, b in questions) for tags in permutations(range(5))]
    forks = Forks()
    found = {}
    while not found or forks.advance():
        path = tuple(forks.is_lower(a, b) for a, b in questions)
        found[path] = forks.probability
    assert found == pytest.approx({each: answers.count(each) / len(answers) for each in answers})
