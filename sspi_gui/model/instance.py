"""A scenario with ids turned into indices, as the algorithms want it."""

import math
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.scenario import Scenario

BUDGET_TOLERANCE = 1e-9


class Instance:
    """Nodes, edges, elements and arrivals are each numbered in file order. A buyer is its edge's first end."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.setting = scenario.shape
        self.elements = scenario.elements
        self.node_ids = [node.id for node in scenario.nodes]
        self.edge_ids = [edge.id for edge in scenario.edges]
        self.element_ids = [element.id for element in self.elements]
        self.arrival_ids = [arrival.id for arrival in scenario.arrivals]
        self.node_index = {name: index for index, name in enumerate(self.node_ids)}
        self.edge_index = {name: index for index, name in enumerate(self.edge_ids)}
        self.buyers = [index for index, node in enumerate(scenario.nodes) if node.side == "buyer"]
        self.items = [index for index, node in enumerate(scenario.nodes) if node.side == "item"]
        self.ends: list[tuple[int, int]] = []
        self.incident: list[list[int]] = [[] for _ in scenario.nodes]
        for index, edge in enumerate(scenario.edges):
            first = self.node_index[edge.ends[0]]
            second = self.node_index[edge.ends[1]]
            if self.setting.two_sided and scenario.nodes[first].side == "item":
                first, second = second, first
            self.ends.append((first, second))
            self.incident[first].append(index)
            self.incident[second].append(index)

    @cached_property
    def end_arrays(self) -> tuple[Ints, Ints]:
        ends = np.array(self.ends, dtype=np.intp).reshape(-1, 2)
        return ends[:, 0].copy(), ends[:, 1].copy()

    @cached_property
    def element_nodes(self) -> list[int]:
        """The node that each element is, or nothing where the elements are edges."""
        return [] if self.setting.elements == "edges" else [self.node_index[name] for name in self.element_ids]

    @cached_property
    def elements_of_arrival(self) -> list[list[int]]:
        """The elements that each arrival reveals."""
        if self.setting.elements == self.setting.arrivals:
            return [[element] for element in range(len(self.elements))]
        return [self.incident[buyer] for buyer in self.buyers]

    @cached_property
    def budgets(self) -> list[float]:
        """By node; infinite where there is no limit."""
        limited = self.setting.has_budgets
        return [node.budget if limited and node.budget is not None else math.inf for node in self.scenario.nodes]

    @cached_property
    def allowances(self) -> list[float]:
        """The budgets with their tolerance, so that 0.1 + 0.2 fits 0.3."""
        return [budget * (1 + BUDGET_TOLERANCE) for budget in self.budgets]

    @cached_property
    def caps(self) -> Floats:
        """What each element's values are cut down to."""
        if not self.setting.has_budgets:
            return np.full(len(self.elements), math.inf)
        return np.array([self.budgets[buyer] for buyer, _ in self.ends])

    @cached_property
    def can_tie(self) -> bool:
        distributions = {element.distribution for element in self.elements}
        return bool(np.isfinite(self.caps).any()) or any(each.can_tie for each in distributions)

    @cached_property
    def order(self) -> Ints:
        return self.order_of(self.scenario.order)

    def order_of(self, ids: Iterable[str]) -> Ints:
        index = {name: position for position, name in enumerate(self.arrival_ids)}
        return np.array([index[name] for name in self.scenario.completed(ids)], dtype=np.intp)

    def other_end(self, edge: int, node: int) -> int:
        return sum(self.ends[edge]) - node

    def by_item_order(self, buyer: int) -> list[int]:
        """A buyer's edges, in the fixed order of the items."""
        return sorted(self.incident[buyer], key=lambda edge: self.ends[edge][1])
