"""The outcomes of an instance's values, and the limits on going through them."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.errors import InputError
from sspi_gui.model.instance import Instance


class Limits(NamedTuple):
    """Limits on the cases, and on the steps spent on them: in all, and in any one case. A step is some microseconds.

    ``small_steps`` limits a walk, whose steps take a third of a microsecond.
    Without ``wants_fractions``, a policy that has no walk is run in floats, which is quicker.
    """

    cases: int
    steps: int
    steps_a_case: int
    cases_at_once: int
    small_steps: int
    wants_fractions: bool = True


PATIENT = Limits(2**22, 60_000_000, 1_500_000, 4_096, 100_000_000)
QUICK = Limits(2**16, 400_000, 250_000, 256, 1_600_000)
# How many random cases are tried, to estimate the work of all.
PROBES = 12
_SMALL_STEPS_AT_ONCE = 40_000


class PartialMeans(NamedTuple):
    """What some cases add to the policy's mean under each adversary, and to the prophet's.

    ``finished`` is the fraction of all cases that is done with these.
    """

    algorithm: list[Any]
    optimum: Any
    finished: float


class StepCounter:
    """Counts the small steps of a walk. Raises InputError when there are too many."""

    def __init__(self, limits: Limits, cost: int = 1) -> None:
        self._cost = cost
        self.left = limits.small_steps // cost
        self._next_pause = self.left - _SMALL_STEPS_AT_ONCE // cost

    def count(self, steps: int) -> None:
        """Takes steps that are done, or about to be."""
        self.left -= steps
        self.check(0)

    def check(self, steps: int) -> None:
        """Raises InputError unless so many more are left."""
        if steps > self.left:
            raise too_many_cases("too few of them end alike")

    def is_due_to_pause(self) -> bool:
        """Whether enough has been done since the last pause to report progress, and let other jobs run."""
        if self.left > self._next_pause:
            return False
        self._next_pause = self.left - _SMALL_STEPS_AT_ONCE // self._cost
        return True


class ValueCases:
    """Numbers every outcome of the values. A policy that reads no sample has a ``sample_count`` of 0.

    ``atoms`` maps each element's values to their probabilities, as floats or as exact numbers.
    """

    def __init__(self, instance: Instance, atoms: Sequence[dict[Any, Any]], sample_count: int) -> None:
        self._instance = instance
        self._sample_count = sample_count
        self._atoms = atoms
        self.count = 1
        for element, outcomes in zip(instance.elements, atoms, strict=True):
            self.count *= len(outcomes) ** (1 if element.distribution.is_coupled else 1 + sample_count)

    def case(self, number: int) -> tuple[list[Any], Any]:
        """One case as a list, with each set of samples before the rewards. Then its probability."""
        rows = []
        for outcomes in self._rows:
            number, pick = divmod(number, len(outcomes))
            rows.append(outcomes[pick])
        *columns, probabilities = zip(*rows, strict=True) if rows else [()]
        return [value for column in columns for value in column], math.prod(probabilities)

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
        return [np.array(rows) for rows in self._rows]

    @cached_property
    def _rows(self) -> list[list[list[Any]]]:
        """For each element, rows of its samples, its reward and their probability."""
        tables = []
        for element, atoms in zip(self._instance.elements, self._atoms, strict=True):
            if self._sample_count == 0:
                rows = [[0, reward, probability] for reward, probability in atoms.items()]
            elif element.distribution.is_coupled:
                pairs = zip(atoms, reversed(atoms), strict=True)
                rows = [[*[sample] * self._sample_count, reward, atoms[sample]] for sample, reward in pairs]
            else:
                outcomes = product(atoms, repeat=self._sample_count + 1)
                rows = [[*values, math.prod(map(atoms.__getitem__, values))] for values in outcomes]
            tables.append(rows)
        return tables


def too_many_cases(detail: str) -> InputError:
    """The refusal of an exact answer that would take too long."""
    return InputError(f"Too many cases for an exact answer: {detail}.")


def float_atoms(instance: Instance) -> list[dict[float, float]]:
    """Each element's outcomes as floats, cut down to its buyer's budget."""
    return [_cut_atoms(instance, element) for element in range(len(instance.elements))]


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
