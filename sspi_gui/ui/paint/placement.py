"""Finds room for the numbers on edges and beside nodes. Large graphs get the plain places, which cost nothing."""

import math
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from sspi_gui.model.steps import Part
from sspi_gui.ui.paint.surface import Box, Point, along

if TYPE_CHECKING:
    from sspi_gui.ui.paint.geometry import Geometry

METER_WIDTH = 70
_LABEL_SHARES = (0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73, 0.2, 0.8)


def place_labels(geometry: "Geometry") -> list[Point]:
    """Each label slides along its edge, away from nodes, other labels and other edges."""
    if len(geometry.paths) > 45:
        return [along(path, 0.5) for path in geometry.paths]
    taken = _node_boxes(geometry)
    labels: dict[int, Point] = {}
    spots = np.array([[along(path, share) for share in _LABEL_SHARES] for path in geometry.paths]).reshape(-1, 2)
    # A label is wide, so other edges are looked for under both its ends as well as its middle.
    reaches = [geometry.distances(spots + np.array([shift * geometry.scale, 0])) for shift in (-17, 0, 17)]
    under = (np.min(reaches, axis=0) < 14 * geometry.scale).sum(axis=1)
    near = under.reshape(-1, len(_LABEL_SHARES)).tolist()
    for edge in sorted(
        range(len(geometry.paths)), key=lambda one: math.dist(geometry.paths[one][0], geometry.paths[one][-1])
    ):
        width = (18 + 8.6 * geometry.timeline.longest_text(Part.EDGE, edge)) * geometry.scale
        tries, around = [], _bounds(geometry.paths[edge]).inset(-width / 2, -13 * geometry.scale)
        nearby = list(filter(around.meets, taken))
        for rank, share in enumerate(_LABEL_SHARES):
            box = Box.around(along(geometry.paths[edge], share), width, 26 * geometry.scale)
            tries.append((10 * sum(map(box.meets, nearby)) + 3 * near[edge][rank] + rank / 8, box))
        taken.append(min(tries)[1])
        labels[edge] = taken[-1].centre
    return [labels[edge] for edge in range(len(geometry.paths))]


def beside(geometry: "Geometry", node: int, angle: float, width: float) -> Point:
    across, down = math.cos(angle), math.sin(angle)
    half_width, half_height = (width + geometry.node_width(node)) / 2 + 3, 12.5 * geometry.scale + geometry.radius + 3
    reach = 1 / (abs(across / half_width) ** 3 + abs(down / half_height) ** 3) ** (1 / 3)
    return geometry.nodes[node][0] + across * reach, geometry.nodes[node][1] + down * reach


def _open_angle(geometry: "Geometry", node: int) -> float:
    """The middle of the widest angle between the node's edges."""
    x, y = geometry.nodes[node]
    others = (geometry.nodes[geometry.instance.other_end(edge, node)] for edge in geometry.instance.incident[node])
    angles = sorted(math.atan2(other[1] - y, other[0] - x) for other in others) or [math.pi / 2]
    gap, start = max((end - start, start) for start, end in pairwise([*angles, angles[0] + 2 * math.pi]))
    is_outer = gap > 1.1 * math.pi and geometry.instance.setting.two_sided
    return round((start + gap / 2) / math.pi) * math.pi if is_outer else start + gap / 2


def place_badges(geometry: "Geometry") -> list[float]:
    """Each badge turns from its open angle until it is inside the pane, and clear of nodes, badges and edges."""
    angles = [_open_angle(geometry, node) for node in range(len(geometry.nodes))]
    if len(geometry.nodes) + len(geometry.paths) > 70:
        return angles
    taken = _node_boxes(geometry)
    # Where an arriving edge says what it needs.
    asking = [Box.around(label, 80 * geometry.scale, 22 * geometry.scale) for label in geometry.labels]
    for node, best in enumerate(angles):
        width = _badge_width(geometry, node)
        turns = [best + step * math.pi / 8 for step in (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8)]
        spots = [beside(geometry, node, angle, width) for angle in turns]
        crossings = (geometry.distances(np.array(spots)) < 14 * geometry.scale).sum(axis=1).tolist()
        room = geometry.area.inset(width / 2 + 3, 10 * geometry.scale, None, 12.5 * geometry.scale + 3)
        boxes = [Box.around(spot, width, 24 * geometry.scale) for spot in spots]
        around = _bounds(spots).inset(-width / 2, -12 * geometry.scale)
        others = [other for index, other in enumerate(taken) if index != node and around.meets(other)]
        labels = [] if geometry.instance.setting.two_sided else list(filter(around.meets, asking))
        costs = [
            30 * (not room.contains(box.centre))
            + 10 * sum(map(box.meets, others))
            + 2 * crossings[rank]
            + 1.5 * sum(map(box.meets, labels))
            + rank / 8
            for rank, box in enumerate(boxes)
        ]
        angles[node] = turns[costs.index(min(costs))]
        taken.append(boxes[costs.index(min(costs))])
    return angles


def _badge_width(geometry: "Geometry", node: int) -> float:
    if geometry.timeline.longest_text(Part.METER, node):
        return METER_WIDTH * geometry.scale
    return max(25, 15 + 8.2 * geometry.timeline.longest_text(Part.BADGE, node)) * geometry.scale


def _node_boxes(geometry: "Geometry") -> list[Box]:
    return [
        Box.around(centre, geometry.node_width(node), 2 * geometry.radius) for node, centre in enumerate(geometry.nodes)
    ]


def _bounds(points: list[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))
