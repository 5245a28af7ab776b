"""Keeps a tie that rounding would hide: 0.7 × 10 must equal a reward of 7."""

from functools import lru_cache

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.instance import Instance

_LAST_BITS = 4 * np.finfo(float).eps


def snapped(instance: Instance, numbers: Floats) -> Floats:
    """Replaces each number that differs from a value of a finite distribution in its last bits alone."""
    values = _atom_values(instance)
    nearest = values[np.searchsorted((values[1:] + values[:-1]) / 2, numbers)]
    return np.where(abs(numbers - nearest) <= _LAST_BITS * nearest, nearest, numbers)


@lru_cache(maxsize=4)
def _atom_values(instance: Instance) -> Floats:
    distributions = {element.distribution for element in instance.elements}
    return np.unique([0.0, *(value for each in distributions for value in each.atoms())])
