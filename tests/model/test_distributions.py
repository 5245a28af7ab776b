import math
from dataclasses import replace

import numpy as np
import pytest

from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.simulation import simulate
from sspi_gui.analysis.trace import record_trace
from sspi_gui.model import distribution_edits
from sspi_gui.model.distribution_text import parse_distribution
from sspi_gui.model.distributions import DISTRIBUTIONS
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.draws import draw_trials
from sspi_gui.model.edits import set_value
from sspi_gui.model.errors import InputError
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import distinct_labels
from tests.support import graph

MEANS = {
    "3.5": 3.5,
    "uniform(1, 4)": 2.5,
    "exponential(2)": 2,
    "normal(0, 1)": 1 / math.sqrt(2 * math.pi),
    "lognormal(0, 0.5)": math.exp(0.125),
    "pareto(4, 3)": 4,
    "bernoulli(1/4, 8)": 2,
    "discrete(0: 0.9, 10: 0.1)": 1,
    "empirical(1, 4, 4, 7)": 4,
    "pair(1, 5)": 3,
}


def draws_of(values, trials, seed=0):
    return draw_trials(Instance.of(graph(values)), seed, trials)


@pytest.mark.parametrize(("text", "mean"), MEANS.items())
def test_samples_and_rewards_have_the_known_mean(text, mean):
    assert parse_distribution(text).mean == pytest.approx(mean)
    draws = draws_of({"AB": text}, range(100_000))
    for values in (draws.samples, draws.rewards):
        assert abs(values.mean() - mean) <= 4 * values.std() / math.sqrt(values.size)


@pytest.mark.parametrize("text", MEANS)
def test_text_round_trips_whatever_the_case_and_spacing(text):
    value = parse_distribution(text)
    assert parse_distribution(str(value)) == value == parse_distribution(f" {text.upper().replace('(', ' ( ')} ")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("unifrom(0, 1)", "Did you mean “uniform”"),
        ("uniform(1)", "takes 2 numbers"),
        ("uniform(2, 1)", "low ≤ high"),
        ("uniform(0, 1", "closing bracket"),
        ("pareto(1, 1)", "no mean"),
        ("discrete(1: 0.5, 2: 0.4)", "sum to 0.9"),
        ("bernoulli(2, 1)", "probability"),
        ("-1", "negative"),
        ("1/0", "divides by zero"),
        ("1e999", "finite"),
        ("lognormal(1000, 1)", "logarithm"),
        ("exponential(2+2)", "not a number"),
        ("", "Write a number"),
    ],
)
def test_a_bad_distribution_names_the_cause(text, words):
    with pytest.raises(InputError, match=words):
        parse_distribution(text)


def test_a_pair_gives_one_value_to_each_role():
    draws = draws_of({"AB": "pair(1, 5)"}, range(500))
    assert set((draws.samples + draws.rewards).ravel()) == {6}


def test_streams_are_uncorrelated():
    draws = draws_of({"AB": "uniform(0, 1)", "BC": "uniform(0, 1)"}, range(50_000))
    rows = np.vstack([draws.samples, draws.rewards, np.roll(draws.samples[:1], 1)])
    assert np.abs(np.corrcoef(rows) - np.eye(5)).max() < 0.02


def test_an_edge_keeps_its_draws_when_others_change_or_batches_do():
    alone = draws_of({"BC": "exponential(1)"}, range(30, 50))
    among = draws_of({"AB": "2", "BC": "exponential(1)", "CD": "exponential(9)"}, range(100))
    assert np.array_equal(alone.rewards[0], among.rewards[1, 30:50])
    assert not np.array_equal(alone.rewards, draws_of({"BC": "exponential(1)"}, range(30, 50), seed=1).rewards)


def test_labels_tell_near_ties_apart():
    labels = distinct_labels([2.5491234, 2.5492345, 7.123456, 0.999])
    assert labels == {2.5491234: "2.5491", 2.5492345: "2.5492", 7.123456: "7.12", 0.999: "0.999"}


@pytest.mark.parametrize("kind", DISTRIBUTIONS)
def test_another_kind_keeps_about_the_mean(kind):
    changed = distribution_edits.as_kind(parse_distribution("uniform(0, 10)"), kind)
    assert changed.kind == kind
    assert distribution_edits.typical(changed) == pytest.approx(5, rel=0.15)


def test_a_dragged_bar_takes_its_probability_from_the_others():
    dragged = distribution_edits.with_bar(parse_distribution("discrete(0: 0.25, 1: 0.5, 2: 0.25)"), 1, 1.5, 0.8)
    assert str(dragged) == "discrete(0: 0.1, 1.5: 0.8, 2: 0.1)"


def test_a_new_discrete_kind_has_its_ties_broken_alike_by_kernel_and_definition():
    class Geometric(Distribution):
        kind = "geometric"
        parameter_names = ("p",)
        mean = property(lambda self: 1 / self.parameters[0])
        near = None
        inverse_cdf = staticmethod(lambda u, p: np.ceil(np.log1p(-u) / np.log1p(-p)))

    scenario = graph({"AB": 1, "BC": 1, "CD": 1})
    scenario = set_value(scenario, [edge.ref for edge in scenario.edges], Geometric((0.5,)))
    played = [record_trace(resolve(replace(scenario, draw=trial))).result.value for trial in range(50)]
    assert simulate(resolve(scenario), 50).algorithm == pytest.approx(np.mean(played))
