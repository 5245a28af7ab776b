"""The rules that every scenario keeps."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from sspi_gui.model.distributions.base import LARGEST_VALUE, SMALLEST_VALUE
from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.scenario import DRAW_LIMIT, MAX_EDGES, MAX_NODES, Element, Node, Scenario
from sspi_gui.model.setting_shape import SettingShape

SELF_LOOP = "An edge cannot join a vertex to itself (a self-loop)."
_MAX_COEFFICIENT_EXPONENT = 100


def validated(scenario: Scenario) -> Scenario:
    """Returns the scenario, or raises InputError with the place and the cause of its first fault."""
    if not 0 <= scenario.draw < DRAW_LIMIT:
        raise InputError("“draw” numbers a trial: it must be between 0 and 2^53.")
    check_size(len(scenario.nodes), len(scenario.edges))
    _check_ids("node", [node.id for node in scenario.nodes])
    _check_ids("edge", [edge.id for edge in scenario.edges])
    nodes = {node.id: node for node in scenario.nodes}
    for node in scenario.nodes:
        _check_node(node, scenario.setting)
    for edge in scenario.edges:
        for end in edge.ends:
            if end not in nodes:
                raise InputError(f"Edge {quoted(edge.id)}: {unknown('node', end, nodes)}")
        if reason := edge_error(scenario.setting, nodes[edge.ends[0]], nodes[edge.ends[1]]):
            raise InputError(f"Edge {quoted(edge.id)}: {reason}", (edge.id,))
        if not _is_valid_coefficient(edge.coefficient):
            raise InputError(f"Edge {quoted(edge.id)}: the coefficient must be 0 or between 1e-100 and 1e100 in size.")
        _check_amounts(edge, sample=edge.sample, reward=edge.reward)
    arrivals = {arrival.id for arrival in scenario.arrivals}
    for name, order in (("order", scenario.order), *scenario.orders):
        for arrival in order:
            if arrival not in arrivals and not scenario.is_possible_copy(arrival):
                noun = scenario.setting.arrivals.removesuffix("s")
                raise InputError(f"In {quoted(name)}: {unknown(noun, arrival, arrivals)}")
        if (duplicate := _first_duplicate(order)) is not None:
            raise InputError(f"In {quoted(name)}: {quoted(duplicate)} is listed twice.")
    return scenario


def check_size(nodes: int, edges: int) -> None:
    """Raises InputError if a graph with this many nodes and edges is over the limits."""
    if nodes > MAX_NODES:
        raise InputError(f"{nodes:,} vertices are over the limit of {MAX_NODES:,}.")
    if edges > MAX_EDGES:
        raise InputError(f"{edges:,} edges are over the limit of {MAX_EDGES:,}.")


def edge_error(setting: SettingShape, first: Node, second: Node) -> str | None:
    """Why no edge may join these nodes, or None if one may."""
    if first.id == second.id:
        return SELF_LOOP
    if setting.two_sided and first.side == second.side:
        return f"{first.id} and {second.id} are both {first.side}s. An edge joins a buyer and an item."
    return None


def _check_node(node: Node, setting: SettingShape) -> None:
    if setting.two_sided and node.side is None:
        raise InputError(f"Node {quoted(node.id)} needs a “side”, buyer or item, in the setting {setting.name}.")
    if any(place is not None and not abs(place) <= LARGEST_VALUE for place in (node.x, node.y)):
        raise InputError(f"Node {quoted(node.id)}: x and y must be finite.")
    if node.budget and 0 < node.budget < SMALLEST_VALUE:
        raise InputError(f"Node {quoted(node.id)}: the budget must be 0 or at least 1e-100.")
    _check_amounts(node, budget=node.budget, sample=node.sample, reward=node.reward)


def _is_valid_coefficient(coefficient: Decimal | Fraction) -> bool:
    if isinstance(coefficient, Fraction):
        return not coefficient or SMALLEST_VALUE <= abs(coefficient) <= LARGEST_VALUE
    return coefficient.is_finite() and abs(coefficient.adjusted()) <= _MAX_COEFFICIENT_EXPONENT


def _check_amounts(owner: Element, **amounts: float | None) -> None:
    for name, amount in amounts.items():
        if amount is not None and not 0 <= amount <= LARGEST_VALUE:
            place = f"{owner.ref.kind.capitalize()} {quoted(owner.id)}"
            raise InputError(f"{place}: the {name} must be between 0 and 1e100, not {amount:g}.")


def _check_ids(kind: str, ids: list[str]) -> None:
    if any(not name.strip() for name in ids):
        raise InputError(f"Every {kind} needs an id that is not empty.")
    if (duplicate := _first_duplicate(ids)) is not None:
        raise InputError(f"The {kind} id {quoted(duplicate)} is used twice.")


def _first_duplicate(names: Iterable[str]) -> str | None:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            return name
        seen.add(name)
    return None
