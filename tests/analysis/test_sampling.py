from dataclasses import replace

import pytest

from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.jobs import running_ratio
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.simulation import simulate
from sspi_gui.files.examples import FIRST_EXAMPLE, load_example
from tests.support import case_id, cases, graph

PATH = graph({"AB": 0.999, "BC": 1, "CD": 0.999})


def test_the_path_of_constants_gives_its_known_ratio():
    low, high = simulate(resolve(PATH), 40_000).interval
    assert low < 3.996 < high < low + 0.1


def test_the_interval_covers_the_truth_95_times_in_100():
    intervals = [simulate(resolve(replace(PATH, seed=seed)), 1_000).interval for seed in range(400)]
    assert 0.92 <= sum(low <= 3.996 <= high for low, high in intervals) / 400 <= 0.98


@pytest.mark.parametrize(("scenario", "expected"), cases("means"), ids=case_id)
def test_known_means_fall_within_the_interval(scenario, expected):
    estimate = simulate(resolve(scenario), 10_000)
    # Over 57 cases a 95% interval must miss a few, so each is held to the 99.9% one.
    assert abs(estimate.ratio - expected["optimum"] / expected["algorithm"]) <= estimate.margin * 3.29 / 1.96 + 1e-12


def test_the_order_moves_the_first_examples_ratio_by_30_percent():
    scenario = load_example(FIRST_EXAMPLE)
    assert (
        simulate(resolve(scenario)).interval[0]
        > 1.3 * simulate(resolve(replace(scenario, order=scenario.order[::-1]))).interval[1]
    )


def test_statistics_ignore_pins():
    pinned = replace(PATH, edges=tuple(replace(edge, sample=0.0, reward=9.0) for edge in PATH.edges))
    assert simulate(resolve(pinned), 500).algorithm == simulate(resolve(PATH), 500).algorithm


def test_the_live_chart_ends_on_the_commands_figure():
    scenario = load_example("petersen")
    *_, last = running_ratio(DrawCache(), resolve(scenario))
    assert last.finished
    assert last.estimate.ratio == pytest.approx(simulate(resolve(scenario), last.estimate.trials).ratio, rel=1e-12)
    assert last.curve[1, -1] == pytest.approx(last.estimate.ratio)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({}, "no edge"),
        ({"AB": 0}, "collected nothing"),
        ({"AB": "pareto(1.5, 1)"}, "infinite variance"),
    ],
)
def test_an_untrustworthy_figure_comes_with_words(values, words):
    estimate = simulate(resolve(graph(values)), 2_000)
    assert words in " ".join(estimate.notes)
    assert "nan" not in str(estimate)


@pytest.mark.parametrize(
    ("values", "ratio"),
    [
        ({"AB": 1, "BC": "bernoulli(1e-6, 1e6)"}, 2),
        ({"AB": 1} | {f"BC{n}": "bernoulli(1e-7, 9e4)" for n in range(100)}, 1.9),
        # This outcome matters only to the algorithm.
        ({"AB": "discrete(0.0001: 0.999999, 5000: 0.000001)", "BC": 1}, 1.005 / 0.0051),
    ],
)
def test_rare_outcomes_are_in_the_figure(values, ratio):
    estimate = simulate(resolve(graph(values, policy="first-come")), 10_000)
    assert not estimate.notes
    assert abs(estimate.ratio - ratio) < 1.5 * estimate.margin < 0.15 * ratio


def test_the_widest_range_of_values_keeps_a_finite_interval():
    estimate = simulate(resolve(graph({"AB": "uniform(0, 1e-100)", "BC": "uniform(0, 1e100)"}, policy="first-come")))
    assert 0.9e200 < estimate.interval[0] < estimate.interval[1] < 1.1e200
    assert "e+" in str(estimate)
