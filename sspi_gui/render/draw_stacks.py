"""Draws that fall on one point of the chart of single draws."""

from typing import NamedTuple

import numpy as np

from sspi_gui.model.arrays import Floats

# Values closer than this fraction of the largest cannot be told apart on a screen.
_RESOLUTION = 1 / 2000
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
    cells = np.round(single_draws / (single_draws.max() or 1) / _RESOLUTION)
    _, firsts, counts = np.unique(cells, axis=1, return_index=True, return_counts=True)
    prophet, algorithm = single_draws[:, firsts].tolist()
    return sorted(map(DrawStack, prophet, algorithm, counts.tolist()), key=lambda stack: -stack.draws)
