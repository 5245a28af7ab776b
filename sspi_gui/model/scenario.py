"""The scenario: one immutable value that holds all that a user has set."""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from operator import attrgetter
from typing import NamedTuple

from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.distributions.uniform import DEFAULT
from sspi_gui.model.expression import Quantity
from sspi_gui.model.formula import Rational
from sspi_gui.model.formula_text import with_subscripts
from sspi_gui.model.rule import Kind, Origin, Rule, Side
from sspi_gui.model.setting_shape import Population, SettingShape

MAX_NODES = 2_000
MAX_EDGES = 10_000
# Trials are numbered below this, so that any reader of JSON holds the number exactly.
DRAW_LIMIT = 2**53


class Ref(NamedTuple):
    """Names a node or an edge. The two kinds have separate ids."""

    kind: Kind
    id: str


# Nodes and edges have no slots: with them, sending a graph to the worker takes several times as long.
@dataclass(frozen=True)
class Node:
    """A vertex of the graph.

    ``x`` and ``y`` are its position in the drawing, or None until it is laid out.
    ``side`` says whether it is a buyer or an item, in a setting with two sides.
    ``budget`` is a buyer's budget, or None for no limit.
    ``budget_quantity`` has the budget in full, if it is an expression.
    The other fields are as in ``Edge``.
    """

    id: str
    x: float | None = None
    y: float | None = None
    side: Side | None = None
    budget: float | None = None
    distribution: Distribution = DEFAULT
    sample: float | None = None
    reward: float | None = None
    swapped: bool = False
    arrives: Rational = 0
    origin: Origin | None = None
    budget_quantity: Quantity | None = None

    @property
    def ref(self) -> Ref:
        """The key by which edits and selections name this node."""
        return Ref("node", self.id)


@dataclass(frozen=True)
class Edge:
    """An edge of the graph, between the two nodes whose ids are its ``ends``.

    ``coefficient`` is its entry in the matrix, in a setting that is drawn as one.
    ``distribution`` is that of its sample and its reward, where edges carry the values.
    ``sample`` and ``reward`` are pins: values that replace the drawn ones in the shown draw.
    ``swapped`` exchanges the two drawn values, tags included, before pins apply.
    ``arrives`` sorts the arrivals that an order leaves out.
    ``origin`` is set in a family.
    """

    id: str
    ends: tuple[str, str]
    coefficient: Decimal | Fraction = Decimal(1)
    distribution: Distribution = DEFAULT
    sample: float | None = None
    reward: float | None = None
    swapped: bool = False
    arrives: Rational = 0
    origin: Origin | None = None

    @property
    def ref(self) -> Ref:
        """The key by which edits and selections name this edge."""
        return Ref("edge", self.id)


Element = Node | Edge


@dataclass(frozen=True, slots=True)
class Scenario:
    """An instance with its drawing, its policy and its adversary, as a scenario file holds it.

    ``policy`` is a built-in policy's name, or a Python file as ``/folder/rule.py:Class``.
    ``options`` holds the policy's options as name and number, the number as it was typed.
    ``draw`` numbers the trial that is shown.
    ``orders`` holds arrival orders kept under a name.

    A *family* also has ``parameters``, as name and typed number, and ``rules``, with those of the nodes first.
    Its ``nodes`` and ``edges`` are the rules' copies: see ``expansion.py`` and ``rule_updates.py``.
    """

    setting: SettingShape
    policy: str
    nodes: tuple[Node, ...] = ()
    edges: tuple[Edge, ...] = ()
    order: tuple[str, ...] = ()
    adversary: str = "manual"
    seed: int = 0
    draw: int = 0
    title: str = ""
    notes: str = ""
    orders: tuple[tuple[str, tuple[str, ...]], ...] = ()
    options: tuple[tuple[str, str], ...] = ()
    parameters: tuple[tuple[str, str], ...] = ()
    rules: tuple[Rule, ...] = ()

    @property
    def is_family(self) -> bool:
        """Whether it has parameters, copies or expressions."""
        return bool(self.parameters or self.rules)

    @property
    def elements(self) -> tuple[Element, ...]:
        """What has a value: the edges, the buyers or the nodes, in file order."""
        return population(self.setting.elements, self.nodes, self.edges)

    @property
    def arrivals(self) -> tuple[Element, ...]:
        """What arrives, in file order."""
        return population(self.setting.arrivals, self.nodes, self.edges)

    @property
    def arrival_order(self) -> tuple[str, ...]:
        """The ids of all arrivals: those in ``order`` first, and then the rest."""
        return self.completed(self.order)

    def completed(self, order: Iterable[str]) -> tuple[str, ...]:
        """``order`` without the copies that are absent, and with the ids that it leaves out added at the end."""
        return completed_order(order, self.arrivals)

    def is_possible_copy(self, name: str) -> bool:
        """Whether an arrival could have this id at other values of the parameters."""
        kind = "edge" if self.setting.arrivals == "edges" else "node"
        return any(rule.kind == kind and rule.may_name(name) for rule in self.rules)


def completed_order(order: Iterable[str], arrivals: Iterable[Element]) -> tuple[str, ...]:
    """The ids of all arrivals: those in ``order`` first, and the rest by ``arrives`` and then in file order."""
    rest = dict.fromkeys(arrival.id for arrival in sorted(arrivals, key=attrgetter("arrives")))
    return tuple(dict.fromkeys([*filter(rest.__contains__, order), *rest]))


def is_copy(element: Element) -> bool:
    """Whether a node or an edge comes from a rule with ``for``."""
    return bool(element.origin and element.origin.indices)


def display_name(element: Element) -> str:
    """Its id as it is drawn. A copy's indices are subscripts."""
    return with_subscripts(element.id) if is_copy(element) else element.id


def population(which: Population, nodes: tuple[Node, ...], edges: tuple[Edge, ...]) -> tuple[Element, ...]:
    """The edges, the nodes or the buyers, in file order."""
    if which == "edges":
        return edges
    return tuple(node for node in nodes if which == "nodes" or node.side == "buyer")


def is_pinned(element: Element) -> bool:
    """Whether the user has set or swapped the element's values in the shown draw."""
    return element.sample is not None or element.reward is not None or element.swapped


def free_id(wanted: str, used: Container[str]) -> str:
    """``wanted``, or else the first of ``wanted#2``, ``wanted#3``, … that is not in use."""
    candidate = wanted
    number = 1
    while candidate in used:
        number += 1
        candidate = f"{wanted}#{number}"
    return candidate
