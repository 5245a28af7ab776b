"""Positions for a found graph. Hard graphs are dense cores with pendant edges, which springs would squeeze."""

import math
from collections.abc import Callable
from itertools import combinations

from sspi_gui.model.edits import move_nodes
from sspi_gui.model.instance import Instance
from sspi_gui.model.layout import Places, arranged
from sspi_gui.model.scenario import Scenario

_CORE_RADIUS = 0.58
_CORE_COLUMN = 0.45

_Point = tuple[float, float]


def drawn(scenario: Scenario) -> Scenario:
    """The core in a ring or in two columns, in an order with few crossings, and each leaf outside its hub."""
    if scenario.shape.elements != "edges":
        return arranged(scenario, "Two sides" if scenario.shape.two_sided else "Grid")
    instance = Instance(scenario)
    leaves = _leaves_by_hub(instance)
    place: Callable[[Instance, dict[int, list[int]]], dict[int, _Point]]
    place = _in_columns if scenario.shape.two_sided else _in_a_ring
    hubs, fewest = list(leaves), _crossings(instance, place(instance, leaves))
    for first, second in 2 * list(combinations(range(len(hubs)), 2)):
        tried = hubs.copy()
        tried[first], tried[second] = hubs[second], hubs[first]
        if fewest and (count := _crossings(instance, place(instance, {hub: leaves[hub] for hub in tried}))) < fewest:
            hubs, fewest = tried, count
    points = place(instance, {hub: leaves[hub] for hub in hubs})
    places: Places = {instance.node_ids[node]: (round(x, 3), round(y, 3)) for node, (x, y) in points.items()}
    return move_nodes(scenario, places)


def _leaves_by_hub(instance: Instance) -> dict[int, list[int]]:
    around = [{end for edge in edges for end in instance.ends[edge]} for edges in instance.incident]
    leaves: dict[int, list[int]] = {node: [] for node in range(len(around))}
    for node, near in enumerate(around):
        if len(near) == 2 and len(around[hub := min(near - {node})]) > 2:
            leaves[hub].append(node)
            del leaves[node]
    return leaves


def _shares(leaves: dict[int, list[int]]) -> tuple[dict[int, float], dict[int, float]]:
    """Spreads the hubs and their leaves between 0 and 1, with room for each leaf."""
    total, start = sum(max(1, len(own)) for own in leaves.values()), 0
    inner, outer = {}, dict[int, float]()
    for hub, own in leaves.items():
        inner[hub] = (start + max(1, len(own)) / 2) / total
        outer |= {leaf: (start + place + 0.5) / total for place, leaf in enumerate(own)}
        start += max(1, len(own))
    return inner, outer


def _in_a_ring(instance: Instance, leaves: dict[int, list[int]]) -> dict[int, _Point]:
    return {
        node: (radius * math.sin(math.tau * share), -radius * math.cos(math.tau * share))
        for radius, shares in zip((_CORE_RADIUS, 1.0), _shares(leaves), strict=True)
        for node, share in shares.items()
    }


def _in_columns(instance: Instance, leaves: dict[int, list[int]]) -> dict[int, _Point]:
    points: dict[int, _Point] = {}
    for sign, side in ((-1, instance.buyers), (1, instance.items)):
        own = {hub: outer for hub, outer in leaves.items() if hub in side}
        for x, shares in zip((_CORE_COLUMN, 1.0), _shares(own), strict=True):
            points |= {node: (sign * x, 2.2 * share - 1.1) for node, share in shares.items()}
    return points


def _crossings(instance: Instance, points: dict[int, _Point]) -> int:
    def separates(line: tuple[int, int], others: tuple[int, int]) -> bool:
        (ax, ay), (bx, by) = points[line[0]], points[line[1]]
        first, second = ((bx - ax) * (points[end][1] - ay) - (by - ay) * (points[end][0] - ax) for end in others)
        return first * second < -1e-12

    return sum(separates(one, other) and separates(other, one) for one, other in combinations(instance.ends, 2))
