"""Figures that rest on rare large values, against exact answers and closed forms."""

import csv
import io
import json
import math
from dataclasses import replace

import pytest
from scipy.stats import norm

from sspi_gui import Policy
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.comparison import compare_policies
from sspi_gui.analysis.estimate import RatioAccumulator
from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.jobs import last_result, running_ratio
from sspi_gui.analysis.ledger import measure_ledger, running_ledger
from sspi_gui.analysis.orders import compare_orders, score_gaps
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.sampling import Sampler
from sspi_gui.analysis.simulation import simulate
from sspi_gui.analysis.sweep.points import measure_point
from sspi_gui.analysis.trace import record_trace
from sspi_gui.files.draws_csv import write_draws
from sspi_gui.model.edits import show_draw
from tests.rare_cases import SETTINGS, coverage, single_choice, with_jackpots
from tests.support import by_definition, graph

# Its two means are 1.0005 and 1.0005 + 100, less 10⁻⁶. Being continuous, it has no exact answer to fall back on.
RARE_FIRST = single_choice({"A": "uniform(1, 1.001)", "B": "bernoulli(1e-6, 1e8)"}, policy="first-come")
RARE_FIRST_RATIO = 101.0005 / 1.0005


def assert_close(estimate, truth):
    assert not estimate.unsettled
    assert abs(estimate.ratio - truth) <= 1.7 * estimate.margin < 0.1 * truth


def rows_of(scenario, trials):
    file = io.BytesIO()
    for _ in write_draws(resolve(scenario), trials, file):
        pass
    return list(csv.DictReader(file.getvalue().decode().splitlines()))


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize(("probability", "count"), [(1e-4, 1), (1e-6, 5)])
def test_intervals_cover_the_exact_ratio(setting, probability, count):
    found = coverage(with_jackpots(setting, probability, count), seeds=12)
    assert found.covered >= 10
    assert found.unsettled == 0
    assert found.width < 0.1


def test_a_jackpot_after_a_sure_value_is_in_the_command_the_chart_and_the_sweep():
    problem = resolve(RARE_FIRST)
    assert_close(simulate(problem), RARE_FIRST_RATIO)
    assert_close(last_result(running_ratio(DrawCache(), problem)).estimate, RARE_FIRST_RATIO)
    assert_close(last_result(measure_point(problem)).estimate, RARE_FIRST_RATIO)


def test_gaps_and_kept_orders_count_the_jackpot():
    problem = resolve(RARE_FIRST)
    # Coming first, B is accepted even at 0, so the policy gets 100.
    truths = [101.0005 / 100, RARE_FIRST_RATIO]
    gaps = last_result(score_gaps(DrawCache(), problem, "B", 20_000))
    assert gaps.ratios == pytest.approx(truths, rel=0.04)
    mine, other = last_result(compare_orders(DrawCache(), problem, [("other", ("B", "A"))]))
    assert_close(mine.estimate, truths[1])
    assert abs(other.difference - (truths[0] - truths[1])) < 1.7 * other.margin < 10


def test_compare_counts_the_jackpot_for_each_policy():
    finite = single_choice({"A": "1", "B": "bernoulli(1e-6, 1e8)"})
    for entry in last_result(compare_policies(DrawCache(), resolve(RARE_FIRST))).entries:
        truth = exact_ratio(resolve(replace(finite, policy=entry.policy))).ratio
        assert entry.estimate.ratio == pytest.approx(truth, rel=0.06)


def test_the_proofs_chain_counts_the_jackpots():
    problem = resolve(with_jackpots("matching", 1e-6, 2))
    exact = measure_ledger(problem, None)
    live = next(each for each in running_ledger(DrawCache(), problem) if each and each.estimate.trials == 20_000)
    for sampled in (measure_ledger(problem, 20_000), live):
        assert sampled.means == pytest.approx(exact.means, rel=0.06)
        for name, (probability, margin) in sampled.safe.items():
            assert abs(probability - exact.safe[name].probability) <= 2 * margin


def test_a_far_tail_of_a_normal_is_in_the_figure():
    scenario = single_choice({"A": "1", "B": "normal(-4500000, 1000000)"}, policy="first-come")
    assert_close(simulate(resolve(scenario)), 1 + 1e6 * (norm.pdf(4.5) - 4.5 * norm.sf(4.5)))


@pytest.mark.parametrize("value", ["pareto(1.1, 1)", "lognormal(0, 6)"])
def test_a_figure_without_a_sound_interval_is_unsettled(value):
    problem = resolve(single_choice({"A": "1", "B": value}, policy="first-come"))
    running = last_result(running_ratio(DrawCache(), problem))
    assert not running.curve[2].any()
    for estimate in (simulate(problem), running.estimate):
        assert estimate.as_json()["unsettled"]
        assert str(estimate).endswith(" unsettled")
        assert "do not trust" in estimate.notes[0]


@pytest.mark.parametrize(("edges", "is_unsettled"), [(1, True), (300, False)])
def test_many_small_rare_outcomes_average_out_in_plain_draws(edges, is_unsettled):
    disjoint = {chr(0x100 + 2 * n) + chr(0x101 + 2 * n): "bernoulli(0.01, 2)" for n in range(edges)}
    problem = resolve(graph(disjoint | {"AB": 1}))
    batch = Sampler(problem, is_weighted=False).batch(range(1_000))
    accumulator = RatioAccumulator()
    accumulator.add(problem.adversary.collect(batch).values, batch.optimum)
    assert accumulator.estimate(problem.instance).unsettled == is_unsettled


class SecondSample(Policy):
    """Accepts A only if B's second sample is a jackpot."""

    sample_count = 2

    def choose(self, rewards, accepted, arrived):
        return ["A"] if "A" in rewards and self.sample_sets[1]["B"] > 0 else []


def test_a_rare_outcome_in_a_further_sample_is_drawn_and_can_be_shown():
    problem = by_definition(single_choice({"A": "1", "B": "bernoulli(1e-6, 1e6)"}), SecondSample)
    assert simulate(problem, 4_000).algorithm == pytest.approx(1e-6, rel=0.15)
    sampler = Sampler(problem)
    collected = problem.adversary.collect(sampler.batch(range(60))).values
    assert collected.any()
    for shown, value in zip(sampler.shown_draws(range(60)), collected, strict=True):
        assert record_trace(replace(problem, shown=shown)).result.value == value


def test_a_seeded_answer_without_a_warning_is_that_of_the_first_release():
    # B is expected 40 times, and C adds too little to matter.
    problem = resolve(single_choice({"A": "1", "B": "bernoulli(0.004, 250)", "C": "bernoulli(1e-6, 1000)"}))
    estimate = simulate(problem)
    assert (estimate.algorithm, estimate.optimum, estimate.notes) == (0.8441, 1.6972, ())
    assert Sampler(problem, 1_000).is_weighted


def test_the_figure_does_not_depend_on_the_batches():
    problem = resolve(with_jackpots("matching", 1e-6, 4))
    sampler = Sampler(problem, 1_000)
    accumulator = RatioAccumulator()
    for start in range(0, 1_000, 125):
        batch = sampler.batch(range(start, start + 125))
        accumulator.add(problem.adversary.collect(batch).values, batch.optimum, weights=batch.weights)
    assert accumulator.estimate().interval == pytest.approx(simulate(problem, 1_000).interval, rel=1e-12)


def test_the_chart_of_single_draws_keeps_plain_ones():
    prophet, algorithm = last_result(running_ratio(DrawCache(), resolve(RARE_FIRST))).single_draws
    assert len(prophet) == 300
    assert prophet.max() <= 1.001
    assert algorithm[7] == record_trace(resolve(show_draw(RARE_FIRST, 7))).result.value


def test_the_csv_gives_the_scenarios_own_number_of_each_draw():
    scenario = single_choice({"A": "uniform(0, 1)", "B": "uniform(0, 2)"})
    rows = rows_of(scenario, 5)
    assert list(rows[0]) == ["draw", "algorithm", "prophet", "running_ratio", "scenario_draw"]
    for row in rows:
        assert float(row["prophet"]) == record_trace(resolve(show_draw(scenario, int(row["scenario_draw"])))).optimum


def test_the_csv_of_weighted_draws_has_their_weights_and_pins():
    rows = rows_of(RARE_FIRST, 1_000)
    prophet, algorithm = (
        math.fsum(float(row["weight"]) * float(row[key]) for row in rows) for key in ("prophet", "algorithm")
    )
    assert prophet / algorithm == pytest.approx(simulate(resolve(RARE_FIRST), 1_000).ratio)
    assert prophet / algorithm == pytest.approx(float(rows[-1]["running_ratio"]))
    for row in rows:
        pinned = json.loads(row["pins"] or "{}").get("B", {}).get("reward")
        assert (pinned == 1e8) == (float(row["prophet"]) == 1e8)
