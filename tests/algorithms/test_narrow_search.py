import random
from itertools import permutations

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from sspi_gui.algorithms.kernels.narrow_search import cheapest_sale, lightest_maximal_matching
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.sampling import Sampler
from tests.support import staircase


def matched(edges, order):
    used = set()
    total = 0
    for u, v, gain in map(edges.get, order):
        if used.isdisjoint((u, v)):
            used |= {u, v}
            total += gain
    return total


def sold(menus, order):
    gone = set()
    total = 0
    for options, allowance in map(menus.get, order):
        spent = 0
        for item, gain in options:
            if item not in gone and (allowance is None or spent + gain <= allowance):
                gone.add(item)
                spent += gain
                if allowance is None:
                    break
        total += spent
    return total


def by_integer_program(ends, gains):
    """At most one chosen edge at each vertex, and at least one that touches each edge."""
    incidence = np.array([[vertex in pair for pair in ends] for vertex in set().union(*ends)], dtype=float)
    touches = (incidence.T @ incidence > 0).astype(float)
    constraints = [LinearConstraint(incidence, ub=1), LinearConstraint(touches, lb=1)]
    return milp(gains, constraints=constraints, integrality=1, bounds=Bounds(0, 1), options={"mip_rel_gap": 0}).fun


def test_the_lightest_maximal_matching_is_the_least_over_all_orders():
    rng = random.Random(0)
    for _ in range(200):
        edges = {edge: (*rng.sample(range(6), 2), rng.randint(0, 6)) for edge in range(rng.randint(1, 6))}
        total, chosen = lightest_maximal_matching(edges)
        assert total == min(matched(edges, order) for order in permutations(edges))
        assert total == matched(edges, [*chosen, *edges])


@pytest.mark.parametrize("has_budgets", [False, True])
def test_the_cheapest_sale_is_the_least_over_all_orders(has_budgets):
    rng = random.Random(1)
    for _ in range(400):
        menus = {}
        for buyer in range(rng.randint(1, 5)):
            options = [(1 << rng.randrange(5), rng.randint(1, 6)) for _ in range(rng.randint(1, 4))]
            menus[buyer] = (options, rng.randint(3, 12) if has_budgets else None)
        total, order = cheapest_sale(menus)
        assert total == min(sold(menus, each) for each in permutations(menus))
        assert total == sold(menus, order)


def test_buyers_cannot_each_take_what_the_other_prefers():
    assert cheapest_sale({0: ([(1, 9), (2, 1)], None), 1: ([(2, 9), (1, 1)], None)})[0] == 18


@pytest.mark.parametrize(
    ("setting", "policy"), [("matching", "greedy-prices"), ("bipartite", "truthful"), ("auction", "greedy-prices")]
)
def test_the_staircase_of_a_thousand_edges_is_solved_in_full_and_its_order_gives_its_value(setting, policy):
    phase = Sampler(resolve(staircase(32, setting, policy))).batch(range(400), np.zeros(400)).phase
    values, is_complete = phase.worst()
    assert is_complete
    for trial in range(12):
        order, is_worst = phase.worst_order(trial)
        assert is_worst
        assert phase.part(slice(trial, trial + 1)).collect(np.array(order)) == pytest.approx(values[trial], abs=1e-11)


def test_the_largest_eligible_graphs_of_the_staircase_agree_with_an_integer_program():
    phase = Sampler(resolve(staircase(32, "matching"))).batch(range(500), np.zeros(500)).phase
    for trial in np.argsort(phase.eligible.sum(axis=0))[-6:].tolist():
        edges = np.flatnonzero(phase.eligible[:, trial])
        # The weights differ by multiples of 1e-7, which is below the solver's tolerance unless they are scaled.
        weights = np.rint(1e7 * phase.gains[edges, trial])
        expected = by_integer_program([phase.instance.ends[edge] for edge in edges], weights) / 1e7
        one = phase.part(slice(trial, trial + 1))
        order, is_worst = one.worst_order(0)
        assert is_worst
        assert [*one.worst().values, *one.collect(np.array(order))] == pytest.approx([expected] * 2, abs=1e-9)
