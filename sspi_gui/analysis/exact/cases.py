"""The outcomes of an instance's values, and the limits on going through them."""

import math
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.errors import InputError
from sspi_gui.model.instance import Instance


class Limits(NamedTuple):
    """Limits on the cases, and on the steps spent on ties or in a definition: in all, and in any one case."""

    cases: int
    steps: int
    steps_a_case: int
    cases_at_once: int


PATIENT = Limits(2**22, 60_000_000, 1_500_000, 4_096)
QUICK = Limits(2**16, 400_000, 250_000, 256)
# How many random cases are tried, to estimate the work of all.
PROBES = 12


class PartialMeans(NamedTuple):
    """What some cases add to the policy's mean under each adversary, and to the prophet's.

    ``finished`` is the fraction of all cases that is done with these.
    """

    algorithm: list[float]
    optimum: float
    finished: float


class ValueCases:
    """Numbers every outcome of the values. A policy that reads no sample has a ``sample_count`` of 0."""

    def __init__(self, instance: Instance, sample_count: int) -> None:
        self._instance = instance
        self._sample_count = sample_count
        self._atoms = [_cut_atoms(instance, element) for element in range(len(instance.elements))]
        self.count = 1
        for element, atoms in zip(instance.elements, self._atoms, strict=True):
            self.count *= len(atoms) ** (1 if element.distribution.is_coupled else 1 + sample_count)

    def values(self, numbers: Ints) -> tuple[Floats, Floats]:
        """The numbered cases as columns, with each set of samples above the rewards. Then their probabilities."""
        size = len(self._atoms)
        values = np.empty((1 + max(self._sample_count, 1), size, len(numbers)))
        probabilities = np.ones(len(numbers))
        rest = numbers
        for element, outcomes in enumerate(self._outcomes):
            rest, picks = np.divmod(rest, len(outcomes))
            values[:, element] = outcomes[picks, :-1].T
            probabilities *= outcomes[picks, -1]
        return values.reshape(-1, len(numbers)), probabilities

    @cached_property
    def _outcomes(self) -> list[Floats]:
        """For each element, rows of its samples, its reward and their probability."""
        tables = []
        for element, atoms in zip(self._instance.elements, self._atoms, strict=True):
            if self._sample_count == 0:
                rows = [[0.0, reward, probability] for reward, probability in atoms.items()]
            elif element.distribution.is_coupled:
                pairs = zip(atoms, reversed(atoms), strict=True)
                rows = [[*[sample] * self._sample_count, reward, atoms[sample]] for sample, reward in pairs]
            else:
                outcomes = product(atoms, repeat=self._sample_count + 1)
                rows = [[*values, math.prod(map(atoms.__getitem__, values))] for values in outcomes]
            tables.append(np.array(rows))
        return tables


def too_many_cases(detail: str) -> InputError:
    """The refusal of an exact answer that would take too long."""
    return InputError(f"Too many cases for an exact answer: {detail}.")


def _cut_atoms(instance: Instance, element: int) -> dict[float, float]:
    value = instance.elements[element].distribution
    cap = float(instance.caps[element])
    atoms = dict[float, float]()
    for outcome, probability in value.atoms().items():
        atoms[min(outcome, cap)] = atoms.get(min(outcome, cap), 0.0) + probability
    if not atoms and cap > value.minimum:
        raise InputError(
            f"No exact answer: {instance.element_ids[element]} is {value}, which has infinitely many values."
        )
    return atoms or {cap: 1.0}
