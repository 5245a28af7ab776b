"""Automatic positions for nodes."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from sspi_gui.model.edits import move_nodes
from sspi_gui.model.family_layout import arranged_family, has_position, has_repeated_nodes
from sspi_gui.model.rule_updates import with_updated_rules
from sspi_gui.model.scenario import Scenario

Positions = dict[str, tuple[float, float]]

# Kamada-Kawai is tidier, but its cost grows with the square of the nodes.
_MAX_NODES_FOR_KAMADA_KAWAI = 60
_PIVOTS = 30
# From this many nodes on, refining the pivot layout with springs takes too long.
_SPRING_NODE_LIMIT = 300


def placed(scenario: Scenario) -> Scenario:
    """Gives a position to each node that has none, and leaves the others where they are."""
    if has_repeated_nodes(scenario):
        is_placed = all(has_position(rule) for rule in scenario.rules if rule.kind == "node")
        return scenario if is_placed else arranged_family(scenario, keep=True)
    return with_updated_rules(_placed_nodes(scenario)) if scenario.is_family else _placed_nodes(scenario)


def _placed_nodes(scenario: Scenario) -> Scenario:
    known = {node.id: (node.x, node.y) for node in scenario.nodes if node.x is not None and node.y is not None}
    if len(known) == len(scenario.nodes):
        return scenario
    if not known:
        return arranged(scenario, "Two sides" if scenario.setting.two_sided else "Springs")
    points = np.array(list(known.values()))
    centre = (points.min(0) + points.max(0)) / 2
    radius = 0.7 * float(np.ptp(points, axis=0).max()) or 1.0
    ring = _ring([node.id for node in scenario.nodes if node.id not in known])
    return move_nodes(
        scenario,
        {name: (float(centre[0] + radius * x), float(centre[1] + radius * y)) for name, (x, y) in ring.items()},
    )


def arranged(scenario: Scenario, layout: str) -> Scenario:
    """Gives every node a new position, by the layout of this name in ``LAYOUTS``."""
    if has_repeated_nodes(scenario):
        return arranged_family(scenario, in_rings=None if layout == "Springs" else layout == "Circle")
    places = LAYOUTS[layout](scenario) if scenario.nodes else {}
    return move_nodes(scenario, {name: (round(float(x), 4), round(float(y), 4)) for name, (x, y) in places.items()})


def _ring(names: list[str]) -> Positions:
    angle = 2 * math.pi / len(names)
    return {name: (math.sin(angle * index), -math.cos(angle * index)) for index, name in enumerate(names)}


def _grid(scenario: Scenario) -> Positions:
    width = math.ceil(math.sqrt(len(scenario.nodes)))
    return {node.id: (index % width, index // width) for index, node in enumerate(scenario.nodes)}


def _two_sides(scenario: Scenario) -> Positions:
    places: Positions = {}
    for x, is_item in ((-0.8, False), (0.8, True)):
        column = [node.id for node in scenario.nodes if (node.side == "item") == is_item]
        for row, name in enumerate(column):
            y = 2 * row / (len(column) - 1) - 1 if len(column) > 1 else 0.0
            places[name] = (x, y)
    return places


def _springs(scenario: Scenario) -> Positions:
    """Lays out each component alone, and packs them in rows, largest first."""
    import networkx as nx

    graph = nx.Graph()
    graph.add_nodes_from(node.id for node in scenario.nodes)
    graph.add_edges_from(edge.ends for edge in scenario.edges)
    rank = {name: index for index, name in enumerate(graph)}
    components = [sorted(component, key=rank.__getitem__) for component in nx.connected_components(graph)]
    components.sort(key=len)
    row_width = 1.5 * math.sqrt(len(graph))
    places: Positions = {}
    left = 0.0
    top = 0.0
    row_height = 0.0
    for names in reversed(components):
        size = 1.4 * math.sqrt(len(names))
        if left and left + size > row_width:
            left = 0.0
            top += row_height
            row_height = 0.0
        part = nx.Graph()
        part.add_nodes_from(names)
        part.add_edges_from(graph.edges(names))
        for name, (x, y) in _connected_layout(part).items():
            places[name] = (left + size / 2 + x * (size - 1) / 2, top + size / 2 + y * (size - 1) / 2)
        left += size
        row_height = max(row_height, size)
    return places


def _connected_layout(graph: Any) -> Any:
    import networkx as nx

    if len(graph) <= 2:
        return dict(zip(graph, [(-1.0, 0.0), (1.0, 0.0)], strict=False))
    if len(graph) <= _MAX_NODES_FOR_KAMADA_KAWAI:
        return nx.kamada_kawai_layout(graph)
    # Pivot MDS: the two main axes of the distances to a few nodes, in time linear in the graph.
    names = list(graph)
    pivots = names[:: len(names) // _PIVOTS]
    lengths = [nx.single_source_shortest_path_length(graph, pivot) for pivot in pivots]
    squares = np.array([[length[name] for length in lengths] for name in names], dtype=float) ** 2
    centred = squares - squares.mean(0) - squares.mean(1)[:, None] + squares.mean()
    axes, _, _ = np.linalg.svd(centred, full_matrices=False)
    points = nx.rescale_layout(axes[:, :2].copy())
    jitter = np.random.default_rng(0).normal(0, 0.02, points.shape)
    start = dict(zip(names, points + jitter, strict=True))
    if len(graph) >= _SPRING_NODE_LIMIT:
        return start
    return nx.spring_layout(graph, pos=start, iterations=40, seed=0)


LAYOUTS: dict[str, Callable[[Scenario], Positions]] = {
    "Springs": _springs,
    "Circle": lambda scenario: _ring([node.id for node in scenario.nodes]),
    "Grid": _grid,
    "Two sides": _two_sides,
}
