"""Weighted draws against the distributions' own probabilities."""

from itertools import combinations

import numpy as np
import pytest

from sspi_gui.model.draws import shown_draws
from sspi_gui.model.instance import Instance
from sspi_gui.model.weighted_draws import weighted_draws
from tests.rare_cases import single_choice

INSTANCE = Instance.of(
    single_choice(
        {
            "A": "discrete(50: 0.02, 0: 0.001, 1: 0.979)",
            "B": "bernoulli(1e-6, 1e8)",
            "C": "normal(-4500000, 1000000)",
            "D": "uniform(0, 1)",
        }
    )
)
# P[N > 4.5] for a standard normal N.
TAIL = 3.3976731e-6


def assert_mean(terms, expected):
    error = terms.std() / np.sqrt(len(terms))
    assert abs(terms.mean() - expected) < 4 * error < 0.5 * expected


@pytest.mark.parametrize("sample_count", [1, 3])
def test_weights_give_back_the_probabilities_of_single_outcomes_and_of_pairs(sample_count):
    draws = weighted_draws(INSTANCE, sample_count).draws(1, range(200_000))
    rewards = draws.rewards
    samples = draws.samples
    events = [(rewards[0] == 50, 0.02), (samples[0] == 50, 0.02), (rewards[1] > 0, 1e-6), (samples[1] > 0, 1e-6)]
    pairs = [(first & second, p * q) for (first, p), (second, q) in combinations(events, 2)]
    others = [(rewards[0] == 0, 0.001), (rewards[2] > 0, TAIL), (rewards[3] < 0.25, 0.25), (True, 1)]
    for happens, probability in events + pairs + others:
        assert_mean(draws.weights * happens, probability)
    assert draws.weights.max() <= 1 / 0.3


def test_a_trial_is_the_same_in_any_batch():
    source = weighted_draws(INSTANCE)
    whole = source.draws(3, range(300))
    parts = [source.draws(3, range(start, stop)) for start, stop in ((0, 1), (1, 8), (8, 300))]
    for name in ("rewards", "samples", "weights"):
        assert np.array_equal(getattr(whole, name), np.hstack([getattr(part, name) for part in parts]))


def test_the_pins_of_a_trial_put_its_values_on_stage():
    source = weighted_draws(INSTANCE)
    draws = source.draws(3, range(60))
    for trial, shown in enumerate(source.shown_draws(3, range(60))):
        on_stage = shown_draws(INSTANCE, 3, shown)
        assert np.array_equal(on_stage.rewards[:, 0], draws.rewards[:, trial])
        assert np.array_equal(on_stage.samples[:, 0], draws.samples[:, trial])
