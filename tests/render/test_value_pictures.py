"""The small pictures of distributions."""

import math

import pytest

from sspi_gui.files.examples import example_names, load_example
from sspi_gui.model.distribution_text import parse_distribution
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Node
from sspi_gui.render.value_pictures import picture_of, value_scale


def pictures(*texts):
    setting = load_example("one-threshold").setting
    nodes = tuple(Node(f"c{at}", distribution=parse_distribution(text)) for at, text in enumerate(texts))
    instance = Instance(setting, nodes, ())
    return [picture_of(instance, [element]) for element in range(len(texts))]


def test_jackpots_reach_the_end_of_the_scale_and_small_edges_a_twelfth_of_it():
    instance = Instance.of(load_example("order-matters"))
    jackpot, small = (picture_of(instance, [instance.element_index[name]]) for name in ("CD", "AB"))
    assert (jackpot.words, jackpot.reach, [x for x, _ in jackpot.bars]) == ("0 or 60", 1, [0, 1])
    assert (small.words, small.reach) == ("1 to 5", pytest.approx(5 / 60))
    covered = [x for x, height in small.density if height]
    assert (min(covered), max(covered)) == pytest.approx((1 / 60, 5 / 60), abs=0.01)


def test_a_rare_huge_value_shows_and_leaves_room_for_the_others():
    one, ten, rare = pictures("1", "10", "bernoulli(1e-6, 1e8)")
    assert 0 < one.reach < ten.reach - 0.05 < rare.reach == 1
    assert rare.bars[-1][1] >= 0.25


def test_a_density_too_narrow_to_see_is_a_bar():
    narrow, _ = pictures("uniform(5, 5.01)", "10")
    assert (narrow.bars, narrow.density) == (((0.5, 1),), ())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0", "0"),
        ("pair(1.0000001, 0)", "0 or ≈1"),
        ("empirical(1, 2, 7)", "1 to 7"),
        ("uniform(0, 4)", "0 to 4"),
        ("uniform(1, 1.001)", "≈1"),
        ("exponential(2)", "mean 2"),
        ("pareto(1.1, 1)", "mean 11"),
        ("normal(-4500000, 1000000)", "mean ≈0.694"),
        ("bernoulli(0.5, 1e100)", "0 or 1e+100"),
    ],
)
def test_every_kind_has_a_picture_and_words(text, words):
    (picture,) = pictures(text)
    assert picture.words == words
    assert picture.bars or picture.density


@pytest.mark.parametrize("name", example_names())
def test_pictures_stay_in_their_box_and_some_card_fills_the_scale(name):
    instance = Instance.of(load_example(name))
    cards = [picture_of(instance, elements) for elements in instance.elements_of_arrival]
    assert all(0 <= x <= 1 and 0 <= y <= 1 + 1e-9 for card in cards for x, y in card.bars + card.density)
    assert max(card.reach for card in cards) == pytest.approx(1)
    assert value_scale(instance).top <= max(instance.caps, default=math.inf)
