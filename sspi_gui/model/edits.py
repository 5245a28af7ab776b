"""Edits of values, draws and orders. Each is a function from scenario to scenario."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from sspi_gui.model.distributions.base import Distribution
from sspi_gui.model.scenario import Ref, Scenario, free_id, is_pinned

Edit = Callable[[Scenario], Scenario]

_NO_PINS = {"sample": None, "reward": None, "swapped": False}


def change_each(scenario: Scenario, changes: Mapping[Ref, Mapping[str, Any]]) -> Scenario:
    """Sets the given fields of the given nodes and edges."""
    nodes = tuple(replace(node, **changes[node.ref]) if node.ref in changes else node for node in scenario.nodes)
    edges = tuple(replace(edge, **changes[edge.ref]) if edge.ref in changes else edge for edge in scenario.edges)
    return replace(scenario, nodes=nodes, edges=edges)


def change(scenario: Scenario, refs: Iterable[Ref], **fields: Any) -> Scenario:
    return change_each(scenario, dict.fromkeys(refs, fields))


def set_value(scenario: Scenario, refs: Collection[Ref], value: Distribution) -> Scenario:
    return change(scenario, refs, distribution=value)


def set_policy(scenario: Scenario, policy: str) -> Scenario:
    """Another policy. The options belong to the old one, and go with it."""
    return scenario if policy == scenario.policy else replace(scenario, policy=policy, options=())


def set_options(scenario: Scenario, options: Mapping[str, str | None]) -> Scenario:
    """Sets options of the policy. None takes one back to its default."""
    merged = {**dict(scenario.options), **options}
    return replace(scenario, options=tuple((name, text) for name, text in merged.items() if text is not None))


def move_nodes(scenario: Scenario, places: Mapping[str, tuple[float, float]]) -> Scenario:
    return change_each(scenario, {Ref("node", name): {"x": x, "y": y} for name, (x, y) in places.items()})


def unpin(scenario: Scenario, refs: Iterable[Ref] | None = None) -> Scenario:
    if refs is None:
        refs = [each.ref for each in scenario.nodes + scenario.edges if is_pinned(each)]
    return change(scenario, refs, **_NO_PINS)


def show_draw(scenario: Scenario, number: int) -> Scenario:
    """Shows that trial as the statistics saw it: pins belong to the draw that they were set in."""
    return replace(unpin(scenario), draw=number)


def next_draw(scenario: Scenario) -> Scenario:
    return show_draw(scenario, (scenario.draw + 1) % 2**53)


def set_order(scenario: Scenario, order: Sequence[str]) -> Scenario:
    """An order set by hand is followed, so the adversary becomes ``manual``."""
    return replace(scenario, order=tuple(order), adversary="manual")


def moved(order: Sequence[str], name: str, position: int) -> tuple[str, ...]:
    rest = [other for other in order if other != name]
    return (*rest[:position], name, *rest[position:])


def set_item_order(scenario: Scenario, order: Sequence[str]) -> Scenario:
    """Algorithm 6 orders the items as the file lists them."""
    nodes = {node.id: node for node in scenario.nodes}
    items = (nodes[name] for name in order)
    return replace(scenario, nodes=tuple(next(items) if node.side == "item" else node for node in scenario.nodes))


def keep_order(scenario: Scenario, name: str, order: Sequence[str]) -> Scenario:
    """A name that is in use gets a number, so that no kept order is lost."""
    name = free_id(" ".join(name.split()) or f"order {len(scenario.orders) + 1}", dict(scenario.orders))
    return replace(scenario, orders=(*scenario.orders, (name, tuple(order))))


def forget_order(scenario: Scenario, name: str) -> Scenario:
    return replace(scenario, orders=tuple(each for each in scenario.orders if each[0] != name))


def is_only_tried_out(scenario: Scenario, original: Scenario) -> bool:
    """Whether nothing was written: all that differs was picked from a list, put in order or moved."""

    def written(each: Scenario) -> object:
        nodes = {replace(node, x=None, y=None) for node in each.nodes}
        return nodes, each.edges, each.seed, each.title, each.notes, each.orders, each.options

    return written(scenario) == written(original)
