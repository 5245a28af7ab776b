"""An instance: a setting, a graph and its distributions, with ids turned into indices."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sspi_gui.model.arrays import Floats, Ints
from sspi_gui.model.scenario import Edge, Element, Node, Ref, Scenario, completed_order, display_name, population
from sspi_gui.model.setting_shape import SettingShape

BUDGET_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Instance:
    """A setting with its nodes and edges. Nodes, edges, elements and arrivals are each numbered in file order."""

    setting: SettingShape
    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...]

    @classmethod
    def of(cls, scenario: Scenario) -> "Instance":
        """The scenario's graph as it is drawn, positions included."""
        return cls(scenario.setting, scenario.nodes, scenario.edges)

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        # What is cached stays behind: it is large, and a hash holds in one process only.
        return Instance, (self.setting, self.nodes, self.edges)

    @cached_property
    def _hash(self) -> int:
        return hash((self.setting, self.nodes, self.edges))

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        """What has a value: the edges, the buyers or the nodes."""
        return population(self.setting.elements, self.nodes, self.edges)

    @cached_property
    def arrivals(self) -> tuple[Element, ...]:
        """What arrives."""
        return population(self.setting.arrivals, self.nodes, self.edges)

    @cached_property
    def node_ids(self) -> list[str]:
        """The id of each node."""
        return [node.id for node in self.nodes]

    @cached_property
    def node_index(self) -> dict[str, int]:
        """The number of each node, by id."""
        return {name: index for index, name in enumerate(self.node_ids)}

    @cached_property
    def edge_ids(self) -> list[str]:
        """The id of each edge."""
        return [edge.id for edge in self.edges]

    @cached_property
    def edge_index(self) -> dict[str, int]:
        """The number of each edge, by id."""
        return {name: index for index, name in enumerate(self.edge_ids)}

    @cached_property
    def element_ids(self) -> list[str]:
        """The id of each element."""
        return [element.id for element in self.elements]

    @cached_property
    def element_index(self) -> dict[str, int]:
        """The number of each element, by id."""
        return {name: index for index, name in enumerate(self.element_ids)}

    @cached_property
    def arrival_ids(self) -> list[str]:
        """The id of each arrival."""
        return [arrival.id for arrival in self.arrivals]

    @cached_property
    def arrival_index(self) -> dict[str, int]:
        """The number of each arrival, by id."""
        return {name: index for index, name in enumerate(self.arrival_ids)}

    @cached_property
    def node_labels(self) -> list[str]:
        """Each node's id as it is drawn, such as b₁ for a copy."""
        return list(map(display_name, self.nodes))

    @cached_property
    def edge_labels(self) -> list[str]:
        """Each edge's id as it is drawn."""
        return list(map(self._label, self.edges))

    @cached_property
    def element_labels(self) -> list[str]:
        """Each element's id as it is drawn."""
        return list(map(self._label, self.elements))

    @cached_property
    def arrival_labels(self) -> list[str]:
        """Each arrival's id as it is drawn."""
        return list(map(self._label, self.arrivals))

    def label_of(self, ref: Ref) -> str:
        """A node's or an edge's id as it is drawn."""
        if ref.kind == "node":
            return self.node_labels[self.node_index[ref.id]]
        return self.edge_labels[self.edge_index[ref.id]]

    def _label(self, element: Element) -> str:
        """An edge that is named after its ends writes them as they are drawn."""
        if isinstance(element, Edge) and element.origin:
            joined = "-".join(element.ends)
            if element.id == joined or element.id.startswith(joined + "#"):
                ends = (self.node_labels[self.node_index[end]] for end in element.ends)
                return "-".join(ends) + element.id.removeprefix(joined)
        return display_name(element)

    @cached_property
    def buyers(self) -> list[int]:
        """The nodes that are buyers."""
        return [index for index, node in enumerate(self.nodes) if node.side == "buyer"]

    @cached_property
    def items(self) -> list[int]:
        """The nodes that are items."""
        return [index for index, node in enumerate(self.nodes) if node.side == "item"]

    @cached_property
    def ends(self) -> list[tuple[int, int]]:
        """Each edge's two nodes. With two sides, the buyer is the first."""
        index = self.node_index
        ends = [(index[edge.ends[0]], index[edge.ends[1]]) for edge in self.edges]
        if self.setting.two_sided:
            return [(v, u) if self.nodes[u].side == "item" else (u, v) for u, v in ends]
        return ends

    @cached_property
    def incident(self) -> list[list[int]]:
        """Each node's edges."""
        incident: list[list[int]] = [[] for _ in self.nodes]
        for edge, (first, second) in enumerate(self.ends):
            incident[first].append(edge)
            incident[second].append(edge)
        return incident

    @cached_property
    def end_arrays(self) -> tuple[Ints, Ints]:
        """``ends`` as two arrays: the first node of every edge, and the second."""
        ends = np.array(self.ends, dtype=np.intp).reshape(-1, 2)
        return ends[:, 0].copy(), ends[:, 1].copy()

    @cached_property
    def element_nodes(self) -> list[int]:
        """The node that each element is, or nothing where the elements are edges."""
        return [] if self.setting.elements == "edges" else [self.node_index[name] for name in self.element_ids]

    @cached_property
    def elements_of_arrival(self) -> list[list[int]]:
        """The elements that each arrival reveals."""
        if self.setting.elements_arrive_alone:
            return [[element] for element in range(len(self.elements))]
        return [self.incident[buyer] for buyer in self.buyers]

    @cached_property
    def components(self) -> list[list[int]]:
        """The elements of each connected component of the graph."""
        component_of: dict[int, int] = {}
        for root in range(len(self.nodes)):
            waiting = [root]
            while waiting:
                node = waiting.pop()
                if node not in component_of:
                    component_of[node] = root
                    waiting += (self.other_end(edge, node) for edge in self.incident[node])
        members: dict[int, list[int]] = {}
        for element in range(len(self.elements)):
            node = self.element_nodes[element] if self.element_nodes else self.ends[element][0]
            members.setdefault(component_of[node], []).append(element)
        return list(members.values())

    @cached_property
    def arrival_of(self) -> list[int]:
        """The arrival that reveals each element."""
        arrivals = {each: arrival for arrival, elements in enumerate(self.elements_of_arrival) for each in elements}
        return [arrivals[element] for element in range(len(self.elements))]

    @cached_property
    def budgets(self) -> list[float]:
        """Each node's budget, which is infinite where there is no limit."""
        limited = self.setting.has_budgets
        return [node.budget if limited and node.budget is not None else math.inf for node in self.nodes]

    @cached_property
    def budgets_with_tolerance(self) -> list[float]:
        """The budgets with their tolerance, so that 0.1 + 0.2 fits 0.3."""
        return [budget * (1 + BUDGET_TOLERANCE) for budget in self.budgets]

    @cached_property
    def caps(self) -> Floats:
        """The upper limit on each element's values: its buyer's budget, or infinity."""
        if not self.setting.has_budgets:
            return np.full(len(self.elements), math.inf)
        return np.array([self.budgets[buyer] for buyer, _ in self.ends])

    @cached_property
    def is_finite(self) -> bool:
        """Whether each element has finitely many values."""
        return all(each.distribution.atoms() for each in self.elements)

    @cached_property
    def can_tie(self) -> bool:
        """Whether two drawn values may be equal, so that draws need tie tags."""
        distributions = {element.distribution for element in self.elements}
        return bool(np.isfinite(self.caps).any()) or any(each.can_tie for each in distributions)

    def restricted(self, elements: Iterable[int]) -> "Instance":
        """The instance that holds only these elements, with their nodes and edges."""
        if self.element_nodes:
            nodes = {self.element_nodes[element] for element in elements}
            edges = {edge for node in nodes for edge in self.incident[node]}
        else:
            nodes = set()
            edges = set(elements)
        nodes.update(end for edge in edges for end in self.ends[edge])
        kept_nodes = tuple(self.nodes[node] for node in sorted(nodes))
        return Instance(self.setting, kept_nodes, tuple(self.edges[edge] for edge in sorted(edges)))

    def other_end(self, edge: int, node: int) -> int:
        """The node that ``edge`` joins to ``node``."""
        first, second = self.ends[edge]
        return first + second - node

    def by_item_order(self, buyer: int) -> list[int]:
        """A buyer's edges, in the fixed order of the items."""
        return sorted(self.incident[buyer], key=lambda edge: self.ends[edge][1])

    def order_of(self, ids: Iterable[str]) -> tuple[int, ...]:
        """The arrivals with these ids, and then those that are left out."""
        return tuple(map(self.arrival_index.__getitem__, completed_order(ids, self.arrivals)))

    def element_of_edge(self, edge: int) -> int:
        """The element whose value an edge has: itself, or its buyer."""
        if not self.element_nodes:
            return edge
        buyer, _ = self.ends[edge]
        return self.element_index[self.node_ids[buyer]]

    @property
    def is_pointwise(self) -> bool:
        """Whether some sample and reward depend on each other, as Definition 6.1 allows."""
        distributions = (element.distribution for element in self.elements)
        return any(each.is_coupled and len(set(each.parameters)) > 1 for each in distributions)
