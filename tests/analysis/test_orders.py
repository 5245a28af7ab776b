from dataclasses import replace

import numpy as np
import pytest

from sspi_gui.analysis.adversary_game import Round
from sspi_gui.analysis.cache import MAX_BYTES, DrawCache
from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.orders import compare_orders, exact_gaps, score_gaps
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.simulation import simulate
from sspi_gui.files.examples import load_example
from sspi_gui.model.edits import moved, set_order
from tests.support import graph

PAIRS = graph({"AB": "pair(1, 9)", "BC": "pair(2, 3)", "CD": "pair(0, 8)", "DE": "pair(2.5, 4)"})


def last(job, *arguments):
    return [each for each in job(DrawCache(), *arguments) if each is not None][-1]


@pytest.mark.parametrize("name", ["order-matters", "posted-prices", "budgets", "spanning-tree"])
def test_each_gap_shows_the_ratio_of_a_drop_there(name):
    scenario = replace(load_example(name), adversary="manual")
    order = scenario.arrival_order
    expected = [
        simulate(resolve(set_order(scenario, moved(order, order[1], slot))), 3_000).ratio for slot in range(len(order))
    ]
    assert last(score_gaps, resolve(scenario), order[1], 3_000).ratios == pytest.approx(expected, rel=1e-12)


def test_a_paired_difference_is_tighter_than_either_ratio_and_covers_the_truth():
    other = ("BC", "AB", "CD", "DE")
    truth = exact_ratio(resolve(set_order(PAIRS, other))).ratio - exact_ratio(resolve(PAIRS)).ratio
    jobs = (compare_orders(DrawCache(), resolve(replace(PAIRS, seed=seed)), [("other", other)]) for seed in range(60))
    # The sampled answer comes first, and the exact one after it.
    found = [next(filter(None, job))[1] for job in jobs]
    assert all(each.margin < each.estimate.margin for each in found)
    assert np.std([each.difference for each in found]) * 1.96 == pytest.approx(found[0].margin, rel=0.25)
    assert np.mean([each.difference for each in found]) == pytest.approx(truth, abs=found[0].margin / 4)


def test_a_round_stops_after_the_chosen_arrivals():
    run = Round(3, ("CD", "AB")).record(resolve(PAIRS))
    assert [run.instance.arrival_ids[step.arrival] for step in run.timeline.steps if step.arrival >= 0] == ["CD", "AB"]


def test_the_cache_stays_within_its_room():
    store = DrawCache().store(resolve(graph({f"AB{n}": "uniform(0, 1)" for n in range(100)})))
    assert sum(len(batch.trials) for batch in store.stream()) == 200_000
    assert 0.9 * MAX_BYTES < sum(batch.phase.gains.nbytes * 9 / 8 for batch in store.batches) <= MAX_BYTES


@pytest.mark.parametrize("name", ["path-of-constants", "hard-auction", "long-shot"])
def test_exact_gaps_and_kept_orders_equal_the_exact_ratio_of_each_order(name):
    scenario = replace(load_example(name), adversary="manual")
    order = scenario.arrival_order
    orders = [moved(order, order[0], slot) for slot in range(len(order))]
    expected = [exact_ratio(resolve(set_order(scenario, each))).ratio for each in orders]
    *_, gaps = exact_gaps(DrawCache(), resolve(scenario), order[0])
    *_, kept = compare_orders(DrawCache(), resolve(scenario), [("last", orders[-1])])
    assert gaps.exact and gaps.ratios == pytest.approx(expected, rel=1e-12)
    assert kept[1].estimate.exact and kept[1].difference == pytest.approx(expected[-1] - expected[0], abs=1e-12)


def test_gaps_of_continuous_values_are_never_exact():
    assert not any(exact_gaps(DrawCache(), resolve(load_example("petersen")), "AB"))
