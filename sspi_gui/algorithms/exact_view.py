"""``self.problem`` in exact arithmetic."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.algorithms.problem_view import ProblemView
from sspi_gui.algorithms.prophets.prophet import Prophet
from sspi_gui.algorithms.prophets.shares import ProphetShares, exact_shares
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.errors import InputError
from sspi_gui.model.exact_drawn import ExactDrawn, exact_value
from sspi_gui.model.exact_instance import Atoms, ExactInstance, as_integers
from sspi_gui.model.formula import Exact, Formula


class ExactView(ProblemView):
    """A problem whose budgets, finite distributions and optima are exact numbers."""

    def __init__(
        self, constraint: Constraint, prophet: Prophet, order: tuple[int, ...] | None, numbers: ExactInstance
    ) -> None:
        super().__init__(constraint, prophet, order)
        self._numbers = numbers

    @cached_property
    def budgets(self) -> dict[str, Any]:
        exact = {buyer: self._numbers.budgets[self.instance.node_index[buyer]] for buyer in self.buyers}
        return {buyer: math.inf if budget is None else ExactDrawn(budget) for buyer, budget in exact.items()}

    def distribution(self, element: str) -> Any:
        distribution = super().distribution(element)
        atoms = self._numbers.uncut_atoms(self._element(element))
        return _ExactDistribution(distribution, atoms) if atoms else distribution

    def prophet_shares(self) -> ProphetShares:
        self.has_shown_distributions = True
        exact = exact_shares(self.constraint, self._prophet, self._numbers)
        if exact is None:
            raise InputError("No exact answer: the prophet has too many cases, so the prices are estimates.")
        return exact.converted(ExactDrawn)

    def optimum(self, values: Mapping[str, float]) -> Any:
        exact = {self._element(element): exact_value(value) for element, value in values.items()}
        return ExactDrawn(self._numbers.total_of({element: exact[element] for element in self.best_set(exact)}))

    def best_set(self, values: Mapping[int, Exact]) -> list[int]:
        """The elements that the prophet takes if they have these values. It takes no zeros."""
        budgets = self._numbers.budgets
        numbers = {*values.values(), *(budget for budget in budgets if budget is not None)}
        integers = as_integers(numbers, max_terms=2 * (len(values) + len(budgets)))
        positive = {element: integers[value] for element, value in values.items() if value > 0}
        return self._prophet.best_set(positive, [None if each is None else integers[each] for each in budgets])


class _ExactDistribution:
    """A finite distribution whose ``mean``, ``atoms()`` and ``quantile(p)`` are exact."""

    def __init__(self, distribution: Distribution, atoms: Atoms) -> None:
        self._distribution = distribution
        self._atoms = atoms

    @property
    def mean(self) -> ExactDrawn:
        return ExactDrawn(sum(value * mass for value, mass in self._atoms.items()))

    def atoms(self) -> dict[ExactDrawn, ExactDrawn]:
        return {ExactDrawn(value): ExactDrawn(mass) for value, mass in self._atoms.items()}

    def quantile(self, probability: Any) -> ExactDrawn:
        rest = exact_value(probability)
        for value, mass in reversed(self._atoms.items()):
            rest -= mass
            if rest <= 0:
                return ExactDrawn(value)
        return ExactDrawn(max(self._atoms))

    def __getattr__(self, name: str) -> Any:
        if any(isinstance(number, Formula) for atom in self._atoms.items() for number in atom):
            raise InputError(f"There is no formula for a policy that reads a distribution’s “{name}”.")
        return getattr(self._distribution, name)
