"""An instance's values, probabilities and budgets as exact numbers."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from sspi_gui.model.distributions.base import Distribution, FiniteDistribution
from sspi_gui.model.errors import InputError
from sspi_gui.model.formula import Exact, Formula, Rational, divided, polynomials, quotient
from sspi_gui.model.formula_text import parameter_label
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import as_fraction
from sspi_gui.model.scenario import Node

# Value to probability, the largest value first.
Atoms = dict[Exact, Exact]


@dataclass(frozen=True)
class ExactInstance:
    """An instance's numbers as fractions or, with a ``parameter``, as formulas for small values of it.

    ``integers`` also has each value times ``sample_scale``.
    """

    instance: Instance
    parameter: str | None = None
    sample_scale: Rational = 1

    @cached_property
    def budgets(self) -> list[Exact | None]:
        """Each node's budget, or None where there is no limit."""
        pairs = zip(self.instance.nodes, self.instance.budgets, strict=True)
        return [None if math.isinf(budget) else self._budget(node, budget) for node, budget in pairs]

    @cached_property
    def atoms(self) -> list[Atoms]:
        """Each element's outcomes, cut down to its buyer's budget. Raises InputError if one has infinitely many."""
        return [self._cut_atoms(element) for element in range(len(self.instance.elements))]

    @cached_property
    def is_rational(self) -> bool:
        """False if a value is only known as a float, as that of ``lognormal(1, 0)`` is."""
        distributions = {each.distribution for each in self.instance.elements}
        others = (each for each in distributions if not isinstance(each, FiniteDistribution))
        return all(value in (0, 1, *each.parameters) for each in others for value in each.atoms())

    @cached_property
    def integers(self) -> dict[Exact, int]:
        """For each value and budget, an integer. Sums and differences of these compare as the numbers' own do."""
        numbers = {value for atoms in self.atoms for value in atoms}
        numbers.update([value * self.sample_scale for value in numbers])
        numbers.update(budget for budget in self.budgets if budget is not None)
        return as_integers(numbers, max_terms=2 * (len(self.atoms) + len(self.budgets)))

    @cached_property
    def integer_budgets(self) -> list[int | None]:
        """``budgets`` on the scale of ``integers``."""
        return [None if budget is None else self.integers[budget] for budget in self.budgets]

    def total_of(self, values: Mapping[int, Exact]) -> Exact:
        """What these elements are worth together. A buyer's count up to its budget."""
        if not self.instance.setting.has_budgets:
            return sum(values.values())
        bundles: dict[int, Exact] = {}
        for edge, value in values.items():
            buyer, _ = self.instance.ends[edge]
            bundles[buyer] = bundles.get(buyer, 0) + value
        capped: Iterable[Exact] = (
            worth if (budget := self.budgets[buyer]) is None else min(worth, budget) for buyer, worth in bundles.items()
        )
        return sum(capped)

    def uncut_atoms(self, element: int) -> Atoms:
        """An element's outcomes before any budget's cut. It is empty if there are infinitely many."""
        owner = self.instance.elements[element]
        try:
            return _atoms(owner.distribution, self.parameter)
        except InputError as error:
            raise InputError(f"No formula: as {self._name} goes to 0, {owner.id} has no valid value. {error}") from None

    @property
    def _name(self) -> str:
        return parameter_label(self.parameter or "")

    def _budget(self, node: Node, nearest: float) -> Exact:
        budget = node.budget_quantity.in_terms_of(self.parameter) if node.budget_quantity else as_fraction(nearest)
        if budget < 0:
            raise InputError(f"No formula: as {self._name} goes to 0, the budget of {node.id} becomes negative.")
        return budget

    def _cut_atoms(self, element: int) -> Atoms:
        instance = self.instance
        distribution = instance.elements[element].distribution
        cap = self.budgets[instance.ends[element][0]] if instance.setting.has_budgets else None
        atoms = self.uncut_atoms(element)
        if atoms:
            return atoms if cap is None else _merged((min(value, cap), mass) for value, mass in atoms.items())
        if cap is not None and cap <= _exact_counterpart(distribution, distribution.minimum, self.parameter):
            return {cap: 1}
        name = instance.element_ids[element]
        raise InputError(f"No exact answer: {name} is {distribution}, which has infinitely many values.")


def hazards(atoms: Atoms) -> Atoms:
    """For each value, the probability of drawing it, given that the draw is no larger."""
    result = {}
    rest: Exact = 1
    for value, probability in atoms.items():
        result[value] = divided(probability, rest)
        rest = rest - probability
    return result


def as_integers(numbers: Iterable[Exact], max_terms: int) -> dict[Exact, int]:
    """Multiplies all numbers by one positive factor, and puts in a value of the parameter that is small enough.

    Any sum or difference of at most ``max_terms`` of them keeps its sign.

    >>> from sspi_gui.model.formula import VARIABLE
    >>> list(as_integers([Fraction(1, 2), Fraction(1, 3)], 2).values())
    [3, 2]
    >>> list(as_integers([1, 1 - VARIABLE, 1 / VARIABLE], 9).values())
    [10, 9, 100]
    """
    numbers = list(numbers)
    factor: Exact = 1
    for number in numbers:
        if isinstance(number, Formula):
            factor = factor * quotient(polynomials(number * factor)[1])
    rows = [polynomials(number * factor)[0] for number in numbers]
    denominator = math.lcm(*(Fraction(each).denominator for row in rows for each in row))
    whole = [[int(each * denominator) for each in row] for row in rows]
    # This is Cauchy's bound on the roots of any such sum.
    base = 1 + max_terms * max((abs(each) for row in whole for each in row), default=0)
    degree = max(map(len, whole), default=0) - 1
    scaled = (sum(each * base ** (degree - power) for power, each in enumerate(row)) for row in whole)
    return dict(zip(numbers, scaled, strict=True))


@lru_cache(maxsize=1024)
def _atoms(distribution: Distribution, parameter: str | None) -> Atoms:
    if not isinstance(distribution, FiniteDistribution):
        if any(isinstance(each, Formula) for each in distribution.exact_parameters(parameter)):
            return {}
        return {_exact_counterpart(distribution, value, parameter): 1 for value in distribution.atoms()}
    outcomes = distribution.outcomes(distribution.exact_parameters(parameter))
    if any(value < 0 or mass < 0 for value, mass in outcomes):
        raise InputError("A value or a probability becomes negative.")
    total: Exact = sum(mass for _, mass in outcomes)
    # At a number, the distribution has checked this itself.
    if parameter and not Fraction(99_999, 100_000) < total < Fraction(100_001, 100_000):
        raise InputError("Its probabilities no longer sum to 1.")
    return _merged((value, divided(mass, total)) for value, mass in outcomes if mass)


def _exact_counterpart(distribution: Distribution, number: float, parameter: str | None) -> Exact:
    """A float that a distribution has worked out. If it is one of its parameters, that parameter in full."""
    if number in distribution.parameters:
        return distribution.exact_parameters(parameter)[distribution.parameters.index(number)]
    return as_fraction(number)


def _merged(outcomes: Iterable[tuple[Exact, Exact]]) -> Atoms:
    atoms: Atoms = {}
    for value, mass in outcomes:
        atoms[value] = atoms.get(value, 0) + mass
    return {value: atoms[value] for value in sorted(atoms, reverse=True)}
