"""The points of the chart of single draws."""

from collections import Counter

import numpy as np

from sspi_gui.render.draw_stacks import draw_stacks


def test_draws_on_one_point_are_counted():
    draws = np.random.default_rng(0).integers(0, 3, (2, 300)).astype(float)
    stacks = draw_stacks(draws + 1e-9 * np.arange(300))
    assert {(round(x), round(y)): count for x, y, count in stacks} == Counter(zip(*draws, strict=True))


def test_a_stack_counts_the_draws_that_its_dot_hides():
    values = np.random.default_rng(0).uniform(1, 1.003, 300)
    assert [stack.draws for stack in draw_stacks(np.array([values, values]))] == [300]
