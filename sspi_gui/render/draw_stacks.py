"""Draws that fall on one point of the chart of single draws."""

from typing import NamedTuple

import numpy as np

from sspi_gui.model.arrays import Floats

# Values closer than this fraction of the largest cannot be told apart on a screen.
_RESOLUTION = 1 / 2000
# A stack of this many draws is labelled, so it must also count what its dot hides: all within the second fraction.
MIN_LABELLED_DRAWS = 4
_HIDDEN_DISTANCE = 1 / 150
_DOT_DIAMETER = 7


class DrawStack(NamedTuple):
    """A point of the chart, with the number of draws that fall on it."""

    prophet: float
    algorithm: float
    draws: int

    @property
    def diameter(self) -> float:
        """The dot's size in pixels. It grows slowly, so that hundreds of draws still fit."""
        return float(_DOT_DIAMETER * self.draws**0.25)


def draw_stacks(single_draws: Floats) -> list[DrawStack]:
    """The distinct points, the fullest first. ``single_draws`` has the prophet's row above the algorithm's."""
    if not single_draws.size:
        return []
    scaled = single_draws / (single_draws.max() or 1)
    _, firsts, counts = np.unique(np.round(scaled / _RESOLUTION), axis=1, return_index=True, return_counts=True)
    for cell in np.argsort(-counts, kind="stable"):
        if counts[cell] >= MIN_LABELLED_DRAWS:
            is_hidden = np.abs(scaled[:, firsts] - scaled[:, [firsts[cell]]]).max(axis=0) < _HIDDEN_DISTANCE
            total = counts[is_hidden].sum()
            counts[is_hidden] = 0
            counts[cell] = total
    prophet, algorithm = single_draws[:, firsts[counts > 0]].tolist()
    return sorted(map(DrawStack, prophet, algorithm, counts[counts > 0].tolist()), key=lambda stack: -stack.draws)
