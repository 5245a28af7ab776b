"""A family's shown draw in symbolic numbers."""

from collections.abc import Container, Sequence
from itertools import chain, pairwise, zip_longest

from sspi_gui.model.distribution_text import is_plain_number
from sspi_gui.model.distributions.base import FiniteDistribution
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.formula import Rational
from sspi_gui.model.formula_text import EPSILON
from sspi_gui.model.instance import BUDGET_TOLERANCE, Instance
from sspi_gui.model.symbolic import Symbolic, SymbolicDrawn


def has_expressions(instance: Instance) -> bool:
    """Whether some value or budget is an expression. Only then is the shown draw symbolic."""
    budgets = (node.budget_quantity for node in instance.nodes if instance.setting.has_budgets)
    if any(budget and not is_plain_number(budget.text) for budget in budgets):
        return True
    return any(element.distribution.written for element in instance.elements)


def epsilon_of(instance: Instance) -> Rational:
    """The value of ε in the instance's values and budgets, or 0 if they do not use it."""
    quantities = chain(
        (quantity for element in instance.elements for quantity in element.distribution.quantities),
        filter(None, (node.budget_quantity for node in instance.nodes)),
    )
    return next((value for quantity in quantities for name, value in quantity.bindings if name == EPSILON), 0)


def shown_budgets(instance: Instance) -> list[float]:
    """Each node's budget: symbolic if the instance has expressions, and infinite where there is no limit."""
    if not instance.setting.has_budgets or not has_expressions(instance):
        return instance.budgets
    return [
        budget if node.budget is None else Symbolic.of(budget, node.budget_quantity)
        for node, budget in zip(instance.nodes, instance.budgets, strict=True)
    ]


def symbolic_numbers(instance: Instance, numbers: Sequence[Drawn], pinned: Container[int] = ()) -> list[Drawn]:
    """One drawn number for each element, with the expression of the outcome or of the budget that gave it.

    A pin, and a draw from a continuous distribution, is a constant.
    """
    budgets = shown_budgets(instance)
    result: list[Drawn] = []
    for element, number in enumerate(numbers):
        candidates = [] if element in pinned else _outcomes(instance, element)
        if instance.setting.has_budgets:
            buyer, _ = instance.ends[element]
            candidates.append(budgets[buyer])
        # Different exact numbers have different floats: see ``rounding.py``.
        value = next((each for each in candidates if float(each) == number.value), number.value)
        result.append(SymbolicDrawn(value if isinstance(value, Symbolic) else Symbolic.of(value), number.tag))
    return result


def floats_suffice(instance: Instance, numbers: Sequence[Drawn]) -> bool:
    """Whether these numbers and the budgets lie far enough apart for sums of floats to tell them apart."""
    values = [*(number.value for number in numbers), *shown_budgets(instance)]
    ascending = sorted({0, *(value.exact for value in values if isinstance(value, Symbolic))})
    resolution = BUDGET_TOLERANCE * sum(map(float, numbers))
    return all(larger - smaller > resolution for smaller, larger in pairwise(ascending))


def _outcomes(instance: Instance, element: int) -> list[float]:
    distribution = instance.elements[element].distribution
    if not isinstance(distribution, FiniteDistribution):
        return []
    parameters = [Symbolic.of(*each) for each in zip_longest(distribution.parameters, distribution.quantities)]
    return [value for value, _ in distribution.outcomes(parameters)]
