"""From a candidate to a scenario, and back."""

import math
from decimal import Decimal
from fractions import Fraction
from random import Random
from string import ascii_lowercase

import numpy as np

from sspi_gui.analysis.adversaries import Almighty
from sspi_gui.analysis.search.candidates import (
    BUYER_BITS,
    FIRST_ITEM,
    MAX_ELEMENTS,
    MAX_ITEMS,
    STEP,
    TOP_LEVEL,
    UNIT,
    Candidate,
    Space,
    bits_of,
    level_of,
    ranked,
    union,
)
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.distributions.pair import Pair
from sspi_gui.model.errors import InputError
from sspi_gui.model.expansion import as_coefficient
from sspi_gui.model.formula_text import EPSILON
from sspi_gui.model.graph_edits import edge_name, node_names
from sspi_gui.model.instance import Instance
from sspi_gui.model.numbers import as_fraction, exact_text
from sspi_gui.model.rule import Side
from sspi_gui.model.scenario import Edge, Node, Scenario, free_id

# A start is scaled so that its largest value is this, which leaves room to grow.
_SCALED_MAXIMUM = 5 * UNIT


def scenario_of(space: Space, candidate: Candidate) -> Scenario:
    """The candidate as a scenario without positions, in which ``UNIT`` is 1. Unused vertices are left out."""
    setting = space.setting
    vertices = list(bits_of(union(candidate.links)))
    pairs = (sorted(candidate.pair(each)) for each in range(len(candidate.links)))
    values = [Pair((low / UNIT, high / UNIT)) for low, high in pairs]
    items = _item_names([vertex for vertex in vertices if vertex > BUYER_BITS]) if setting.two_sided else {}
    side: Side | None = "buyer" if items else None
    edges: dict[str, Edge] = {}
    if setting.elements == "edges":
        non_items = [vertex for vertex in vertices if vertex not in items]
        names = dict(zip(non_items, node_names(), strict=False))
        nodes = []
        for vertex, name in names.items():
            budget = candidate.budget(vertex) / UNIT if setting.has_budgets else None
            nodes.append(Node(name, side=side, budget=budget))
        for link, value in zip(candidate.links, values, strict=True):
            first, second = ((names | items)[end] for end in bits_of(link))
            name = free_id(edge_name(first, second), edges)
            edges[name] = Edge(name, (first, second), distribution=value)
    else:
        named = zip(node_names(), values, strict=False)
        nodes = [Node(name, side=side, distribution=value) for name, value in named]
        coefficients = dict(space.coefficients)
        for column, (node, link) in enumerate(zip(nodes, candidate.links, strict=True)):
            for item in bits_of(link):
                name = edge_name(node.id, items[item])
                edges[name] = Edge(name, (node.id, items[item]), coefficients.get((column, item), Decimal(1)))
    nodes += [Node(name, side="item") for name in items.values()]
    options = tuple((name, exact_text(number)) for name, number in space.policy.options)
    return Scenario(
        space.setting, space.policy.name, tuple(nodes), tuple(edges.values()), adversary=Almighty.name, options=options
    )


def candidate_of(scenario: Scenario, random: Random) -> Candidate:
    """The scenario as a candidate with the same graph and order of values. ``random`` breaks their ties."""
    instance = Instance.of(scenario)
    bits = _bits(instance)
    amounts = []
    for element, cap in zip(instance.elements, instance.caps.tolist(), strict=True):
        amounts += [min(amount, cap) for amount in _pair(element.distribution)]
    largest = max(amounts) or 1.0
    scale = _scale(scenario, largest)
    values = _levelled([amount * scale for amount in amounts], random)
    if instance.setting.elements == "edges":
        links = [bits[first] | bits[second] for first, second in instance.ends]
    else:
        links = []
        for node in instance.element_nodes:
            items = [instance.ends[edge][1] for edge in instance.incident[node]]
            links.append(union([bits[item] for item in items]))
    budgets: list[int] = []
    if instance.setting.has_budgets:
        budgets = [0] * MAX_ELEMENTS
        for buyer in instance.buyers:
            if buyer in bits:
                budget = min(instance.budgets[buyer], largest * (len(instance.incident[buyer]) + 1))
                own = [_high_value(edge, amounts, values) for edge in instance.incident[buyer]]
                budgets[bits[buyer].bit_length() - 1] = _budget(budget, scale, own)
    return Candidate(tuple(links), values, tuple(budgets))


def coefficients_of(scenario: Scenario) -> tuple[tuple[tuple[int, int], Decimal | Fraction], ...]:
    """A scenario's matrix entries, by column number and row bit. Empty unless its setting is a matrix."""
    if scenario.setting.drawing != "matrix":
        return ()
    instance = Instance.of(scenario)
    entries: dict[tuple[int, int], Fraction] = {}
    bits = _bits(instance)
    for edge, (column, row) in zip(scenario.edges, instance.ends, strict=True):
        cell = instance.buyers.index(column), bits[row]
        entries[cell] = entries.get(cell, 0) + Fraction(edge.coefficient)
    return tuple((cell, as_coefficient(entry)) for cell, entry in entries.items())


def _scale(scenario: Scenario, largest: float) -> float:
    """The factor from a start's numbers to a candidate's. Those that an earlier search chose keep their levels."""
    scale = UNIT if EPSILON in dict(scenario.parameters) else 1
    return scale if UNIT <= largest * scale < TOP_LEVEL + STEP else _SCALED_MAXIMUM / largest


def _high_value(edge: int, amounts: list[float], values: tuple[int, ...]) -> tuple[float, int]:
    """An edge's larger amount in a start, and the least value that this amount became."""
    places = (2 * edge, 2 * edge + 1)
    amount = max(amounts[place] for place in places)
    return amount, min(values[place] for place in places if amounts[place] == amount)


def _budget(budget: float, scale: float, own: list[tuple[float, int]]) -> int:
    """A start's budget, scaled. If it was too small for some number of the buyer's cheapest items, it still is.

    Scaling alone would lose a budget such as 2 − ε. ``own`` has the ``_high_value`` of each of the buyer's edges.
    """
    spent = Fraction(0)
    scaled_spent = 0
    for amount, value in sorted(own):
        spent += as_fraction(amount)
        scaled_spent += value
        if spent > as_fraction(budget):
            return min(round(budget * scale), scaled_spent - 1)
    return round(budget * scale)


def _item_names(items: list[int]) -> dict[int, str]:
    """The last letters of the alphabet, which do not look like the buyers' first ones."""
    names = ascii_lowercase[-len(items) :] if len(items) <= len(ascii_lowercase) else node_names("item")
    return dict(zip(items, names, strict=False))


def _bits(instance: Instance) -> dict[int, int]:
    """The bit of each node that has an edge."""
    joined = [node for node, edges in enumerate(instance.incident) if edges]
    buyers = [node for node in joined if instance.setting.two_sided and node in instance.buyers]
    others = [node for node in joined if node not in buyers]
    if len(others) > MAX_ITEMS:
        raise InputError(f"The search takes at most {MAX_ITEMS} items, and this instance has {len(others):,}.")
    bits = {node: 1 << place for place, node in enumerate(buyers)}
    return bits | {node: FIRST_ITEM << place for place, node in enumerate(others)}


def _pair(value: Distribution) -> list[float]:
    """The quartiles, or else the extremes of a long shot whose quartiles agree."""
    low, high = value.quantile(np.array([0.25, 0.75])).tolist()
    atoms = value.atoms()
    return [min(atoms), max(atoms)] if low == high and atoms else [low, high]


def _levelled(amounts: list[float], random: Random) -> tuple[int, ...]:
    """The amounts as a candidate's values. Amounts within one step of each other share a level."""
    values = [0.0] * len(amounts)
    lowest = -math.inf
    order = sorted(range(len(amounts)), key=lambda each: (amounts[each], random.random()))
    for rank, index in enumerate(order):
        if amounts[index] - lowest >= STEP:
            lowest = amounts[index]
        values[index] = level_of(lowest) + rank
    return ranked(values)
