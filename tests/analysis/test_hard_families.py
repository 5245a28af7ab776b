"""The gallery's hard families, against models of them that are worked out here for ε → 0."""

from itertools import combinations, permutations, product

import pytest

from sspi_gui.analysis.exact.means import exact_ratio
from sspi_gui.analysis.problem import resolve
from sspi_gui.files.examples import example_groups, example_names, gallery_names, load_example
from sspi_gui.model.family_edits import set_parameters
from sspi_gui.model.validation import validated
from tests.test_released_answers import ANSWERS

# The released program gives these too, with the copies written out.
RATIOS = {
    "staircase": 5.2829,
    "ranked-clique": 5.2245,
    "staircase-truthful": 5.1804,
    "shared-items": 6.0000,
    "staircase-budgets": 6.8571,
    "clique": 4.9991,
    "independent-edges": 5.0000,
    "independent-truthful": 4.8000,
    "independent-budgets": 7.2000,
    "long-shot": 2,
}


def ratio(name, **parameters):
    scenario = set_parameters(load_example(name), {key: str(value) for key, value in parameters.items()})
    return exact_ratio(resolve(validated(scenario))).ratio


def eligible_sets(inner, outer):
    """The eligible edges for each outcome of the coins. The inner edges come best first, and above the outer ones."""
    edges = [*inner, *outer]
    for coins in product((True, False), repeat=len(edges)):
        priced = set()
        eligible = []
        for edge, is_reward in zip(edges, coins, strict=True):
            if priced.isdisjoint(edge):
                if is_reward:
                    eligible.append(edge)
                else:
                    priced.update(edge)
        yield tuple(eligible)


def mean(values):
    values = list(values)
    return sum(values) / len(values)


def smallest_maximal_matching(edges):
    rests = ([other for other in edges if set(edge).isdisjoint(other)] for edge in edges)
    return min((1 + smallest_maximal_matching(rest) for rest in rests), default=0)


def fewest_sold(edges):
    """How many items sell in the worst order, if each buyer takes its first unsold one."""

    def sold(order):
        items = set()
        for buyer in order:
            items.update([item for owner, item in edges if owner == buyer and item not in items][:1])
        return len(items)

    return min(map(sold, permutations({buyer for buyer, _ in edges})))


def test_every_hard_family_has_its_ratio_here():
    assert [name for group in example_groups()[-2:] for name in group.examples] == list(RATIOS)


@pytest.mark.parametrize("name", RATIOS)
def test_the_families_open_with_their_ratios(name):
    assert ratio(name) == pytest.approx(RATIOS[name], abs=1e-4)


@pytest.mark.parametrize("n", [2, 3, 4])
def test_the_ranked_clique_collects_a_smallest_maximal_matching(n):
    inner = sorted(combinations(range(n), 2), key=lambda edge: (edge[0], -edge[1]))
    outer = [(i, n + i) for i in range(n)]
    collected = mean(map(smallest_maximal_matching, eligible_sets(inner, outer)))
    assert ratio("ranked-clique", n=n) == pytest.approx(n / collected, rel=1e-5)


@pytest.mark.parametrize("n", [1, 2])
def test_a_tight_budget_buys_one_item_and_the_prophet_collects_three_a_buyer(n):
    inner = [(f"b{i}", f"x{j}") for i in range(n) for j in range(n)]
    # One edge stands for y and z: the buyer can take either if the largest of their four draws is a reward.
    outer = [(f"{buyer}{i}", f"{item}{i}") for i in range(n) for buyer, item in ("by", "cx")]
    collected = mean(map(fewest_sold, eligible_sets(inner, outer)))
    assert ratio("staircase-budgets", n=n) == pytest.approx(3 * n / collected, rel=1e-5)


@pytest.mark.parametrize("n", range(1, 6))
def test_shared_items_approach_the_guarantee(n):
    assert ratio("shared-items", n=n) == pytest.approx(8 * n / (n + 1), rel=1e-5)


def test_released_examples_keep_their_names_outside_the_gallery():
    released = {row["example"] for row in ANSWERS}
    assert released <= set(example_names())
    assert "hard-auction" in released - set(gallery_names())
