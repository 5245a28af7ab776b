"""Edits of values, draws and orders. Each is a function from scenario to scenario."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.scenario import DRAW_LIMIT, Ref, Scenario, free_id, is_pinned

Edit = Callable[[Scenario], Scenario]

_NO_PINS = {"sample": None, "reward": None, "swapped": False}


def change_each(scenario: Scenario, changes: Mapping[Ref, Mapping[str, Any]]) -> Scenario:
    """Sets the given fields of the given nodes and edges."""
    nodes = tuple(replace(node, **changes[node.ref]) if node.ref in changes else node for node in scenario.nodes)
    edges = tuple(replace(edge, **changes[edge.ref]) if edge.ref in changes else edge for edge in scenario.edges)
    return replace(scenario, nodes=nodes, edges=edges)


def change(scenario: Scenario, refs: Iterable[Ref], **fields: Any) -> Scenario:
    """Sets the same fields to the same values on each of the given nodes and edges."""
    return change_each(scenario, dict.fromkeys(refs, fields))


def set_value(scenario: Scenario, refs: Collection[Ref], value: Distribution) -> Scenario:
    """Gives the nodes and edges this distribution."""
    return change(scenario, refs, distribution=value)


def set_policy(scenario: Scenario, policy: str) -> Scenario:
    """Switches to another policy, and drops the options, which belong to the old one."""
    return scenario if policy == scenario.policy else replace(scenario, policy=policy, options=())


def set_options(scenario: Scenario, options: Mapping[str, str | None]) -> Scenario:
    """Sets options of the policy. None takes one back to its default."""
    merged = {**dict(scenario.options), **options}
    return replace(scenario, options=tuple((name, text) for name, text in merged.items() if text is not None))


def move_nodes(scenario: Scenario, places: Mapping[str, tuple[float, float]]) -> Scenario:
    """Moves nodes to new positions, given as (x, y) by id."""
    return change_each(scenario, {Ref("node", name): {"x": x, "y": y} for name, (x, y) in places.items()})


def unpin(scenario: Scenario, refs: Iterable[Ref] | None = None) -> Scenario:
    """Removes the pins and swaps of the given nodes and edges, or of all."""
    if refs is None:
        refs = [each.ref for each in scenario.nodes + scenario.edges if is_pinned(each)]
    return change(scenario, refs, **_NO_PINS)


def show_draw(scenario: Scenario, number: int) -> Scenario:
    """Shows that trial as the statistics saw it. Pins are dropped: they belong to the draw that they were set in."""
    return replace(unpin(scenario), draw=number)


def next_draw(scenario: Scenario) -> Scenario:
    """Shows the trial after the present one, without pins."""
    return show_draw(scenario, (scenario.draw + 1) % DRAW_LIMIT)


def set_order(scenario: Scenario, order: Sequence[str]) -> Scenario:
    """Sets the arrival order by hand. The adversary becomes ``manual``, so that the order is followed.

    Copies that the old order names, and that are absent at present, stay at its end.
    """
    absent = set(scenario.order).difference(order, scenario.arrival_order)
    kept = (name for name in scenario.order if name in absent)
    return replace(scenario, order=(*order, *kept), adversary="manual")


def moved(order: Sequence[str], name: str, position: int) -> tuple[str, ...]:
    """The order with ``name`` moved to ``position``."""
    rest = [other for other in order if other != name]
    return (*rest[:position], name, *rest[position:])


def set_item_order(scenario: Scenario, order: Sequence[str]) -> Scenario:
    """Lists the items in this order, which is the fixed order of the items that Algorithm 6 uses."""
    nodes = {node.id: node for node in scenario.nodes}
    items = (nodes[name] for name in order)
    return replace(scenario, nodes=tuple(next(items) if node.side == "item" else node for node in scenario.nodes))


def keep_order(scenario: Scenario, name: str, order: Sequence[str]) -> Scenario:
    """Keeps an arrival order under a name. A name that is in use gets a number, so that no kept order is lost."""
    wanted = " ".join(name.split()) or f"order {len(scenario.orders) + 1}"
    name = free_id(wanted, dict(scenario.orders))
    return replace(scenario, orders=(*scenario.orders, (name, tuple(order))))


def forget_order(scenario: Scenario, name: str) -> Scenario:
    """Removes the arrival order that is kept under this name."""
    return replace(scenario, orders=tuple(each for each in scenario.orders if each[0] != name))


def has_no_authored_changes(scenario: Scenario, original: Scenario) -> bool:
    """Whether the scenario differs from the original only in what was picked, put in order, moved or slid."""

    def authored_content(each: Scenario) -> object:
        words = each.seed, each.title, each.notes, each.orders, each.options
        if not each.is_family:
            return {replace(node, x=None, y=None) for node in each.nodes}, each.edges, words
        rules = [replace(rule, x=None, y=None, row=None, ring=None) for rule in each.rules]
        pinned = [element.ref for element in each.elements if is_pinned(element)]
        return rules, [name for name, _ in each.parameters], pinned, words

    return authored_content(scenario) == authored_content(original)
