"""Positions for a found graph. Hard graphs are dense cores with pendant edges, which springs would squeeze."""

import math
from itertools import combinations

from sspi_gui.model.edits import move_nodes
from sspi_gui.model.instance import Instance
from sspi_gui.model.layout import Positions, arranged
from sspi_gui.model.scenario import Scenario

_CORE_RADIUS = 0.56
_CORE_ROW = 0.52
_ROW_WIDTH = 2.8
_MAX_EDGES_IN_COLUMNS = 6
_SWAP_PASSES = 2
_CROSSING_TOLERANCE = 1e-12

_Point = tuple[float, float]


def drawn(scenario: Scenario) -> Scenario:
    """The scenario with positions for its nodes.

    The core lies in a ring or in two rows, in an order with few crossings, and each leaf lies outside its hub.
    """
    # The order of the items and the gauges of the budgets need two plain columns.
    is_tiny = scenario.setting.two_sided and len(scenario.edges) <= _MAX_EDGES_IN_COLUMNS
    if scenario.setting.elements != "edges" or scenario.setting.has_budgets or is_tiny:
        return arranged(scenario, "Two sides" if scenario.setting.two_sided else "Grid")
    instance = Instance.of(scenario)
    leaves = _leaves_by_hub(instance)
    place = _in_rows if scenario.setting.two_sided else _in_a_ring
    hubs = list(leaves)
    min_crossings = _crossings(instance, place(instance, leaves))
    for first, second in _SWAP_PASSES * list(combinations(range(len(hubs)), 2)):
        if min_crossings == 0:
            break
        tried = hubs.copy()
        tried[first], tried[second] = tried[second], tried[first]
        count = _crossings(instance, place(instance, {hub: leaves[hub] for hub in tried}))
        if count < min_crossings:
            hubs = tried
            min_crossings = count
    points = place(instance, {hub: leaves[hub] for hub in hubs})
    # Adding 0.0 turns -0.0 into 0.0.
    places: Positions = {
        instance.node_ids[node]: (round(x, 3) + 0.0, round(y, 3) + 0.0) for node, (x, y) in points.items()
    }
    return move_nodes(scenario, places)


def _leaves_by_hub(instance: Instance) -> dict[int, list[int]]:
    """The nodes of the core, each with the leaves that hang on it."""
    around = [{end for edge in edges for end in instance.ends[edge]} for edges in instance.incident]
    leaves: dict[int, list[int]] = {node: [] for node in range(len(around))}
    for node, near in enumerate(around):
        # A node counts among its own neighbours here, so a leaf has two.
        if len(near) != 2:
            continue
        hub = min(near - {node})
        if len(around[hub]) > 2:
            leaves[hub].append(node)
            del leaves[node]
    return leaves


def _spread(leaves: dict[int, list[int]]) -> tuple[dict[int, float], dict[int, float]]:
    """Spreads the hubs and their leaves between 0 and 1, with room for each leaf."""
    total = sum(max(1, len(own)) for own in leaves.values())
    start = 0
    inner = {}
    outer: dict[int, float] = {}
    for hub, own in leaves.items():
        inner[hub] = (start + max(1, len(own)) / 2) / total
        outer |= {leaf: (start + place + 0.5) / total for place, leaf in enumerate(own)}
        start += max(1, len(own))
    return inner, outer


def _in_a_ring(instance: Instance, leaves: dict[int, list[int]]) -> dict[int, _Point]:
    """Positions with the hubs on a circle and the leaves on a square around it.

    The ring is turned so that the pendant edges are long enough for a label.
    """
    inner, outer = _spread(leaves)
    turn = min(inner.values()) if len(inner) % 4 else 0.0
    points = {}
    for node, fraction in (inner | outer).items():
        x = math.sin(math.tau * (fraction - turn))
        y = -math.cos(math.tau * (fraction - turn))
        radius = _CORE_RADIUS if node in inner else 1 / max(abs(x), abs(y))
        points[node] = radius * x, radius * y
    return points


def _in_rows(instance: Instance, leaves: dict[int, list[int]]) -> dict[int, _Point]:
    """Positions with each side's hubs in a row and their leaves in a row beyond it.

    Rows rather than columns, since a label fits a short edge only if that is upright.
    """
    points: dict[int, _Point] = {}
    for sign, side in ((-1, instance.buyers), (1, instance.items)):
        own = {hub: outer for hub, outer in leaves.items() if hub in side}
        for y, fractions in zip((_CORE_ROW, 1.0), _spread(own), strict=True):
            for node, fraction in fractions.items():
                points[node] = (_ROW_WIDTH * fraction - _ROW_WIDTH / 2, sign * y)
    return points


def _crossings(instance: Instance, points: dict[int, _Point]) -> int:
    def separates(line: tuple[int, int], others: tuple[int, int]) -> bool:
        ax, ay = points[line[0]]
        bx, by = points[line[1]]
        first, second = ((bx - ax) * (points[end][1] - ay) - (by - ay) * (points[end][0] - ax) for end in others)
        return first * second < -_CROSSING_TOLERANCE

    return sum(1 for one, other in combinations(instance.ends, 2) if separates(one, other) and separates(other, one))
