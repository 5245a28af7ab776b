"""The prophet's choice in a shown draw whose numbers are symbolic."""

import math
from collections.abc import Sequence
from itertools import chain, combinations

from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.algorithms.constraints.matroid import Matroid
from sspi_gui.algorithms.prophets.auction import AuctionProphet
from sspi_gui.algorithms.prophets.basis import BasisProphet
from sspi_gui.algorithms.prophets.matching import MatchingProphet
from sspi_gui.algorithms.prophets.prophet import Choice, Prophet
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.instance import Instance
from sspi_gui.model.symbolic import Symbolic
from sspi_gui.model.symbolic_draw import shown_budgets

# Beyond these, an exact choice would take more than a few seconds.
_MAX_MATCHING_SIZE = 1_000_000
_MAX_AUCTION_STEPS = 300_000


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


def exact_choice(prophet: Prophet, constraint: Constraint, rewards: Sequence[Drawn]) -> Choice | None:
    """An optimal choice that rests on no rounding, or None if that is out of reach."""
    instance = prophet.instance
    weights, budgets = _whole_numbers([reward.value for reward in rewards], shown_budgets(instance))
    edges: list[int] | None = None
    nodes: list[int] = []
    if isinstance(prophet, BasisProphet) and isinstance(constraint, Matroid):
        descending = sorted(range(len(weights)), key=weights.__getitem__, reverse=True)
        basis = list(filter(constraint.incremental_test(), descending))
        nodes = [instance.element_nodes[element] for element in basis] if instance.element_nodes else []
        edges = [] if nodes else basis
    elif isinstance(prophet, MatchingProphet):
        edges = _matching(instance, weights)
        nodes = [instance.ends[edge][0] for edge in edges or ()] if instance.element_nodes else []
    elif isinstance(prophet, AuctionProphet):
        edges = _assignment(instance, weights, budgets)
    return None if edges is None else symbolic_worth(instance, Choice(0.0, edges, nodes), rewards)


def _whole_numbers(*groups: Sequence[float]) -> list[list[float]]:
    """The symbolic numbers times their common denominator. An infinite budget stays as it is."""
    scale = math.lcm(*(each.exact.denominator for each in chain(*groups) if isinstance(each, Symbolic)))
    return [[int(each.exact * scale) if isinstance(each, Symbolic) else each for each in group] for group in groups]


def _matching(instance: Instance, weights: list[float]) -> list[int] | None:
    """networkx is slower than the usual solver, but takes whole numbers of any size."""
    import networkx

    if len(instance.nodes) * len(instance.edges) > _MAX_MATCHING_SIZE:
        return None
    graph = networkx.Graph()
    weight_of = [weights[instance.element_of_edge(edge)] for edge in range(len(instance.edges))]
    # Of parallel edges, the heaviest comes last and stays.
    for edge in sorted(range(len(weight_of)), key=weight_of.__getitem__):
        if weight_of[edge]:
            graph.add_edge(*instance.ends[edge], weight=weight_of[edge], number=edge)
    return sorted(graph.edges[pair]["number"] for pair in networkx.max_weight_matching(graph))


def _assignment(instance: Instance, weights: list[float], budgets: list[float]) -> list[int] | None:
    """Goes through the buyers, and keeps the best assignment for each set of sold items that a later buyer wants."""
    best: dict[frozenset[int], tuple[float, tuple[int, ...]]] = {frozenset(): (0, ())}
    last_buyer = {item: buyer for buyer, item in sorted(instance.ends)}
    steps = 0
    for buyer in instance.buyers:
        ascending = sorted(instance.incident[buyer], key=weights.__getitem__)
        edge_to = {instance.ends[edge][1]: edge for edge in ascending if weights[edge]}
        steps += len(best) << len(edge_to)
        if steps > _MAX_AUCTION_STEPS:
            return None
        after: dict[frozenset[int], tuple[float, tuple[int, ...]]] = {}
        for sold, (total, edges) in best.items():
            free = edge_to.keys() - sold
            for items in chain.from_iterable(combinations(free, size) for size in range(len(free) + 1)):
                bundle = tuple(edge_to[item] for item in items)
                worth = total + min(budgets[buyer], sum(weights[edge] for edge in bundle))
                wanted = frozenset(item for item in sold.union(items) if last_buyer[item] > buyer)
                if wanted not in after or worth > after[wanted][0]:
                    after[wanted] = worth, edges + bundle
        best = after
    return sorted(best[frozenset()][1])
