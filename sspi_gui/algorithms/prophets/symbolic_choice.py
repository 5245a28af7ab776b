"""The prophet's choice in a shown draw whose numbers are symbolic."""

import math
from collections.abc import Sequence

from sspi_gui.algorithms.prophets.exact import heaviest_matching
from sspi_gui.algorithms.prophets.matching import MatchingProphet
from sspi_gui.algorithms.prophets.prophet import Choice, Prophet
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.errors import InputError
from sspi_gui.model.formula import Rational
from sspi_gui.model.instance import Instance
from sspi_gui.model.symbolic import Symbolic
from sspi_gui.model.symbolic_draw import shown_budgets

# With more nodes times edges, an exact matching would take more than a few seconds.
_MAX_MATCHING_SIZE = 1_000_000


def symbolic_worth(instance: Instance, choice: Choice, rewards: Sequence[Drawn]) -> Choice:
    """The same choice, with its value added up from these rewards."""
    if instance.element_nodes:
        elements = [instance.element_index[instance.node_ids[node]] for node in choice.nodes]
    else:
        elements = choice.edges
    if not instance.setting.has_budgets:
        return choice._replace(value=sum((rewards[element] for element in elements), 0.0))
    budgets = shown_budgets(instance)
    totals = dict.fromkeys(instance.buyers, 0.0)
    for edge in elements:
        totals[instance.ends[edge][0]] += rewards[edge]
    return choice._replace(value=sum((min(total, budgets[buyer]) for buyer, total in totals.items()), 0.0))


def exact_choice(prophet: Prophet, rewards: Sequence[Drawn]) -> Choice | None:
    """An optimal choice that rests on no rounding, or None if that is out of reach."""
    instance = prophet.instance
    values = _positive([reward.value for reward in rewards])
    budgets = [budget.exact if isinstance(budget, Symbolic) else None for budget in shown_budgets(instance)]
    scale = math.lcm(*(number.denominator for number in [*values.values(), *filter(None, budgets)]))
    weights = {element: int(value * scale) for element, value in values.items()}
    if isinstance(prophet, MatchingProphet):
        if len(instance.nodes) * len(instance.edges) > _MAX_MATCHING_SIZE:
            return None
        # Where the elements are buyers, the picture needs their edges too.
        elements = map(instance.element_of_edge, range(len(instance.edges)))
        edges = heaviest_matching(instance, {at: weights[each] for at, each in enumerate(elements) if each in weights})
        nodes = [instance.ends[edge][0] for edge in edges] if instance.element_nodes else []
        return symbolic_worth(instance, Choice(0.0, edges, nodes), rewards)
    try:
        best = prophet.best_set(weights, [None if budget is None else int(budget * scale) for budget in budgets])
    except InputError:
        return None
    nodes = instance.element_nodes
    choice = Choice(0.0, [], [nodes[element] for element in best]) if nodes else Choice(0.0, best, [])
    return symbolic_worth(instance, choice, rewards)


def _positive(values: Sequence[float]) -> dict[int, Rational]:
    return {at: value.exact for at, value in enumerate(values) if isinstance(value, Symbolic) and value.exact}
