"""What a policy may know of its problem, ``self.problem``."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property

import numpy as np

from sspi_gui.algorithms.constraints.constraint import Constraint
from sspi_gui.algorithms.prophets.prophet import Prophet
from sspi_gui.algorithms.prophets.shares import ProphetShares, float_shares
from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.errors import InputError, unknown
from sspi_gui.model.instance import BUDGET_TOLERANCE
from sspi_gui.model.scenario import Ref
from sspi_gui.model.symbolic import is_rounded

# On larger instances the same set is seldom asked about twice.
_MAX_ELEMENTS_TO_REMEMBER = 64
_MAX_REMEMBERED_SETS = 50_000


class EdgeId(str):
    """An edge's id where the elements are buyers. Its type tells it from a buyer that has the same id."""

    __slots__ = ()


class ProblemView:
    """An instance in terms of ids. Nodes, edges and elements come in the order of the file."""

    def __init__(self, constraint: Constraint, prophet: Prophet, order: tuple[int, ...] | None = None) -> None:
        self.constraint = constraint
        self.instance = constraint.instance
        # Whether the policy has looked at ``order``. If not, it can be played in other orders as it is.
        self.has_shown_order = False
        self.has_shown_distributions = False
        self._prophet = prophet
        self.set_order(order)
        self._remembered: dict[frozenset[str], bool] = {}
        self._remembers = constraint.size <= _MAX_ELEMENTS_TO_REMEMBER
        self._grown: set[str] = set()
        self._try_add = constraint.incremental_test()

    @property
    def setting(self) -> str:
        """The setting's name, such as ``matching``."""
        return self.instance.setting.name

    @cached_property
    def nodes(self) -> tuple[str, ...]:
        """The ids of all nodes."""
        return tuple(self.instance.node_ids)

    @cached_property
    def buyers(self) -> tuple[str, ...]:
        """The ids of the buyers, in a setting with two sides."""
        return tuple(self.nodes[node] for node in self.instance.buyers) if self.instance.setting.two_sided else ()

    @cached_property
    def items(self) -> tuple[str, ...]:
        """The ids of the items, in a setting with two sides."""
        return tuple(self.nodes[node] for node in self.instance.items) if self.instance.setting.two_sided else ()

    @cached_property
    def elements(self) -> tuple[str, ...]:
        """The ids of what has a value: the edges, the buyers or the candidates."""
        return tuple(self.instance.element_ids)

    @cached_property
    def arrivals(self) -> dict[str, tuple[str, ...]]:
        """Each arrival's id, with the elements that it reveals."""
        pairs = zip(self.instance.arrival_ids, self.instance.elements_of_arrival, strict=True)
        return {arrival: tuple(self.elements[element] for element in elements) for arrival, elements in pairs}

    @cached_property
    def ends(self) -> dict[str, tuple[str, str]]:
        """Each edge's two nodes, the buyer first."""
        pairs = ((self.nodes[first], self.nodes[second]) for first, second in self.instance.ends)
        return dict(zip(self._edge_ids, pairs, strict=True))

    @cached_property
    def edges_at(self) -> dict[str, tuple[str, ...]]:
        """Each node's edges. A buyer's come in the order of the items."""
        in_order = (
            self.instance.by_item_order if self.instance.setting.two_sided else self.instance.incident.__getitem__
        )
        return {name: tuple(self._edge_ids[edge] for edge in in_order(node)) for node, name in enumerate(self.nodes)}

    @cached_property
    def budgets(self) -> dict[str, float]:
        """Each buyer's budget, which is infinite where there is no limit."""
        return {buyer: self.instance.budgets[self.instance.node_index[buyer]] for buyer in self.buyers}

    @cached_property
    def coefficients(self) -> dict[str, Fraction]:
        """Each edge's matrix entry, for the setting ``linear``."""
        return dict(zip(self._edge_ids, (Fraction(edge.coefficient) for edge in self.instance.edges), strict=True))

    @property
    def order(self) -> tuple[str, ...] | None:
        """The ids in the order in which they will arrive. It is None unless the adversary is ``manual``."""
        self.has_shown_order = True
        return self._order

    def set_order(self, order: tuple[int, ...] | None) -> None:
        """For the engine: the manual order, by the arrivals' numbers."""
        self._order = None if order is None else tuple(self.instance.arrival_ids[arrival] for arrival in order)

    def distribution(self, element: str) -> Distribution:
        """An element's distribution, before any budget's cut. It has ``mean``, ``quantile(p)`` and ``atoms()``."""
        self.has_shown_distributions = True
        return self.instance.elements[self._element(element)].distribution

    def prophet_shares(self) -> ProphetShares:
        """What each element adds to the prophet's mean, and how often it is taken. They may be estimates."""
        self.has_shown_distributions = True
        return float_shares(self.constraint, self._prophet)

    def optimum(self, values: Mapping[str, float]) -> float:
        """What the prophet would collect if the elements had these values. One that is left out is worth 0."""
        column = np.zeros((len(self.elements), 1))
        for element, value in values.items():
            column[self._element(element)] = value
        return float(self._prophet.values(column)[0])

    def is_feasible(self, ids: Iterable[str]) -> bool:
        """Whether these may all be accepted together. In an auction this checks the items, and not the budgets."""
        wanted = frozenset(ids)
        answer = self._remembered.get(wanted)
        if answer is None:
            answer = self._can_grow_to(wanted)
            if self._remembers and len(self._remembered) < _MAX_REMEMBERED_SETS:
                self._remembered[wanted] = answer
        return answer

    def is_free(self, node: str, accepted: frozenset[str]) -> bool:
        """Whether none of the node's edges is among the accepted ones."""
        return accepted.isdisjoint(self.edges_at[node])

    def fits_budget(self, buyer: str, total: float) -> bool:
        """Whether a total is within the buyer's budget. Floats get a tolerance, so that 0.1 + 0.2 fits 0.3."""
        budget = self.budgets[buyer]
        return total <= (budget * (1 + BUDGET_TOLERANCE) if is_rounded(total) else budget)

    def obstacle(self, name: str, accepted: Iterable[str]) -> str:
        """In words, why something does not fit beside what is accepted."""
        return self.constraint.obstacle(self.number_of(name), set(map(self.number_of, accepted)))

    def number_of(self, name: str) -> int:
        """An id as the constraint numbers it. An edge that stands for its buyer comes after the elements."""
        instance = self.instance
        is_edge = isinstance(name, EdgeId) or (name not in instance.element_index and name in instance.edge_index)
        if is_edge and instance.setting.has_item_order:
            return len(instance.elements) + instance.edge_index[name]
        return self._element(name)

    def element_of(self, name: str) -> int:
        """The element whose value an id stands for: itself, or an edge's buyer."""
        number = self.number_of(name)
        return number if number < len(self.elements) else self.instance.element_of_edge(number - len(self.elements))

    def ref_of(self, name: str) -> Ref:
        """The node or edge that an id stands for."""
        number = self.number_of(name)
        return self.instance.elements[number].ref if number < len(self.elements) else Ref("edge", str(name))

    @cached_property
    def _edge_ids(self) -> list[str]:
        ids = self.instance.edge_ids
        return [EdgeId(name) for name in ids] if self.instance.setting.has_item_order else ids

    def _element(self, name: str) -> int:
        if name not in self.instance.element_index:
            raise InputError(unknown(self.instance.setting.element_noun, str(name), self.elements))
        return self.instance.element_index[name]

    def _can_grow_to(self, wanted: frozenset[str]) -> bool:
        """Policies mostly ask about the last set and one more, so the last set is kept."""
        if not self._grown <= wanted:
            self._grown = set()
            self._try_add = self.constraint.incremental_test()
        for name in wanted - self._grown:
            if not self._try_add(self.number_of(name)):
                return False
            self._grown.add(name)
        return True
