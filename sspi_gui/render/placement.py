"""Finds room for the numbers on edges and beside nodes. Large graphs get the plain places, which cost nothing."""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import Protocol

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import is_copy
from sspi_gui.model.steps import Mark, Part, Timeline
from sspi_gui.render.styles import pill_box, pills_overlap
from sspi_gui.render.surface import Box, Point, along

MAX_PLACED = 45
_METER_WIDTH = 70
_LABEL_FRACTIONS = (0.5, 0.44, 0.56, 0.38, 0.62, 0.32, 0.68, 0.26, 0.74, 0.2, 0.8)
# The last four spots lie beside the edge, for one that is too short for its label. Two of them clear its ends too.
_SPOT_COSTS = (*(4 * abs(fraction - 0.5) for fraction in _LABEL_FRACTIONS), 28, 28, 34, 34)
_NAME_COST = 60
_MAX_PASSES = 6
_FEW_LABELS = 30
# With more nodes and edges than this, badges stay at their open angles.
_MAX_SIZE_FOR_BADGE_SEARCH = 70
# A family's copies stand in tight rows, where the open angle often points at the next copy.
_MAX_FAMILY_SIZE_FOR_BADGE_SEARCH = 160
# A badge seems to belong to another node too, if that lies within this multiple of its distance from its own.
_AMBIGUOUS_DISTANCE = 1.6
_AMBIGUITY_COST = 60
# The turns that a badge tries, in sixteenths of a circle, the smallest first.
_BADGE_TURNS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8)


class Drawing(Protocol):
    """What placement needs to know of a pane's geometry."""

    instance: Instance
    timeline: Timeline
    area: Box
    scale: float

    @property
    def nodes(self) -> list[Point]:
        """The centre of each node."""

    @property
    def paths(self) -> list[list[Point]]:
        """Each edge as a polyline."""

    @property
    def labels(self) -> list[Point]:
        """The centre of each edge's label."""

    @property
    def label_lengths(self) -> list[int]:
        """For each edge, the number of characters in its longest label."""

    @property
    def radius(self) -> float:
        """The radius of all nodes."""

    def node_width(self, node: int) -> float:
        """A node's width, which a long name increases."""

    def distances(self, points: Floats) -> Floats:
        """The matrix of distances from each point (row) to each edge (column)."""


def place_labels(geometry: Drawing) -> list[Point]:
    """The centre of each edge's label, moved along the edge away from nodes, other labels and other edges."""
    count = len(geometry.paths)
    scale = geometry.scale
    if not 0 < count <= MAX_PLACED:
        return [along(path, 0.5) for path in geometry.paths]
    extents = [((16 + 8.6 * each) * scale, 24 * scale) for each in geometry.label_lengths]
    paths = zip(geometry.paths, extents, strict=True)
    spots = np.array([spot for path, extent in paths for spot in _spots(path, extent, geometry.radius)])
    sizes = np.repeat(extents, len(_SPOT_COSTS), axis=0)
    nodes = np.array(_node_boxes(geometry))
    # A label is wide, so other edges are looked for under both its ends as well as its middle.
    distances = [geometry.distances(spots + np.array([shift * scale, 0])) for shift in (-17, 0, 17)]
    # One that lies beside its own edge and on another would be taken for the other's.
    is_beside = np.tile(np.arange(len(_SPOT_COSTS)) >= len(_LABEL_FRACTIONS), count)
    clearances = np.where(is_beside, 9, 14)[:, None] * scale
    crossings = (np.min(distances, axis=0) < clearances).sum(axis=1)
    costs = np.where(is_beside, 40.0, 2.0) * crossings
    costs += np.tile(_SPOT_COSTS, count)
    costs += 1.5 * _clashes(spots, sizes, nodes[:, :2] + nodes[:, 2:] / 2, nodes[:, 2:]).sum(axis=1)
    # A label on a node's name is worse than one that touches the outlines of both its ends.
    names = np.full((len(nodes), 2), geometry.radius)
    costs += _NAME_COST * (_apart(spots, 0.8 * sizes, nodes[:, :2] + nodes[:, 2:] / 2, names) < 1).sum(axis=1)
    shortest_first = sorted(range(count), key=lambda edge: math.dist(geometry.paths[edge][0], geometry.paths[edge][-1]))

    def clashes_with(spot: int) -> Floats:
        return _clashes(spots, sizes, spots[[spot]], sizes[[spot]])[:, 0]

    chosen = _least_crowded(shortest_first, costs, clashes_with)
    return [(x, y) for x, y in spots[chosen].tolist()]


def _spots(path: list[Point], extent: Point, radius: float) -> list[Point]:
    """The candidate centres for a label of this size, in the order of ``_SPOT_COSTS``."""
    x, y = along(path, 0.5)
    length = math.dist(path[0], path[-1]) or 1
    dx = (path[0][1] - path[-1][1]) / length
    dy = (path[-1][0] - path[0][0]) / length
    reach = (abs(dx) * (extent[0] - extent[1]) + 1.8 * extent[1]) / 2
    clear_of_ends = reach + max(0.0, radius - 0.35 * extent[1])
    on_edge = [along(path, fraction) for fraction in _LABEL_FRACTIONS]
    beside_edge = [(x + side * dx, y + side * dy) for side in (-reach, reach, -clear_of_ends, clear_of_ends)]
    return on_edge + beside_edge


def _apart(centres: Floats, sizes: Floats, other_centres: Floats, other_sizes: Floats) -> Floats:
    """For each pair of boxes, the factor by which they could grow until they touch."""
    return np.asarray((abs(centres[:, None] - other_centres) / (sizes[:, None] + other_sizes) * 2).max(axis=2))


def _clashes(centres: Floats, sizes: Floats, other_centres: Floats, other_sizes: Floats) -> Floats:
    """For each pair of boxes, a cost that grows with how far they would have to shrink to part."""
    apart = _apart(centres, sizes, other_centres, other_sizes)
    return np.where(apart < 1, 8 + 30 * (apart < 0.75) + 20 * (1 - apart), 0.0)


def _least_crowded(edges: list[int], costs: Floats, clashes_with: Callable[[int], Floats]) -> list[int]:
    """A spot for each edge, by local search: each in turn takes its cheapest one, until none would move."""
    width = len(_SPOT_COSTS)
    chosen = [-1] * len(edges)
    caused = np.zeros((len(edges), len(costs)))
    for _ in range(_MAX_PASSES):
        before = chosen.copy()
        for edge in edges:
            own = slice(edge * width, (edge + 1) * width)
            spot = own.start + int((costs[own] + caused[:, own].sum(axis=0)).argmin())
            if spot != chosen[edge]:
                chosen[edge] = spot
                caused[edge] = clashes_with(spot)
                caused[edge, own] = 0
        if chosen == before:
            break
    return chosen


@lru_cache(maxsize=8)
def fit_labels(
    labels: tuple[tuple[Point, Mark, bool], ...], nodes: tuple[Box, ...], full_scale: float, min_scale: float
) -> list[float]:
    """A scale for each label, or 0 to leave it out.

    ``labels`` holds (centre, mark, whether it must show), the most important first.
    First as many as possible get room at ``min_scale``. Then each grows as far as the others allow.
    """
    boxes: dict[int, Box] = {}
    scales = [0.0] * len(labels)

    def try_at(index: int, scale: float) -> None:
        centre, mark, must_show = labels[index]
        box = pill_box(centre, mark.text, scale)
        previous = boxes.pop(index, None)
        # Of a few labels, one had better touch another, or overlap a node's outline, than be left out.
        is_lenient = not previous and len(labels) <= _FEW_LABELS
        body = box.inset(4 * scale) if is_lenient else box
        # Round corners may overlap as boxes without touching.
        core = Box.around(centre, 0, 0) if is_lenient else box.inset(2 * scale)
        near = filter(body.intersects, boxes.values())
        if must_show or not (any(pills_overlap(body, other) for other in near) or any(map(core.intersects, nodes))):
            boxes[index] = box
            scales[index] = scale
        elif previous:
            boxes[index] = previous

    for index, (_, _, must_show) in enumerate(labels):
        try_at(index, full_scale if must_show else min_scale)
    for scale in (full_scale, (min_scale + full_scale) / 2):
        for index in [each for each in boxes if scales[each] < scale]:
            try_at(index, scale)
    return scales


def beside(geometry: Drawing, node: int, angle: float, width: float) -> Point:
    """The centre of a badge of this width that lies next to the node, in the direction of ``angle``."""
    dx = math.cos(angle)
    dy = math.sin(angle)
    half_width = (width + geometry.node_width(node)) / 2 + 3
    half_height = 12.5 * geometry.scale + geometry.radius + 3
    reach = 1 / (abs(dx / half_width) ** 3 + abs(dy / half_height) ** 3) ** (1 / 3)
    return geometry.nodes[node][0] + dx * reach, geometry.nodes[node][1] + dy * reach


def _open_angle(geometry: Drawing, node: int) -> float:
    """The middle of the widest angle between the node's edges."""
    x, y = geometry.nodes[node]
    others = (geometry.nodes[geometry.instance.other_end(edge, node)] for edge in geometry.instance.incident[node])
    angles = sorted(math.atan2(other[1] - y, other[0] - x) for other in others) or [math.pi / 2]
    gap, start = max((end - start, start) for start, end in pairwise([*angles, angles[0] + 2 * math.pi]))
    middle = start + gap / 2
    if gap > 1.1 * math.pi and geometry.instance.setting.two_sided:
        # Outside a column of nodes, the badge lies straight to the left or the right.
        return round(middle / math.pi) * math.pi
    return middle


def place_badges(geometry: Drawing) -> list[float]:
    """The angle of each node's badge, turned to lie inside the pane and clear of nodes, badges and edges."""
    angles = [_open_angle(geometry, node) for node in range(len(geometry.nodes))]
    has_copies = any(map(is_copy, geometry.instance.nodes))
    limit = _MAX_FAMILY_SIZE_FOR_BADGE_SEARCH if has_copies else _MAX_SIZE_FOR_BADGE_SEARCH
    if len(geometry.nodes) + len(geometry.paths) > limit:
        return angles
    taken = _node_boxes(geometry)
    # Where an arriving edge shows its threshold.
    threshold_boxes = [Box.around(label, 80 * geometry.scale, 22 * geometry.scale) for label in geometry.labels]
    for node, open_angle in enumerate(angles):
        width = badge_width(geometry, node)
        turns = [open_angle + step * math.pi / 8 for step in _BADGE_TURNS]
        spots = [beside(geometry, node, angle, width) for angle in turns]
        crossings = (geometry.distances(np.array(spots)) < 14 * geometry.scale).sum(axis=1).tolist()
        room = geometry.area.inset(width / 2 + 3, 10 * geometry.scale, None, 12.5 * geometry.scale + 3)
        boxes = [Box.around(spot, width, 24 * geometry.scale) for spot in spots]
        around = _bounds(spots).inset(-width / 2, -12 * geometry.scale)
        others = [other for index, other in enumerate(taken) if index != node and around.intersects(other)]
        labels = [] if geometry.instance.setting.two_sided else list(filter(around.intersects, threshold_boxes))
        # A badge halfway between two copies could belong to either.
        neighbours = taken[:node] + taken[node + 1 : len(angles)] if has_copies else []
        close = list(filter(around.inset(-width / 2).intersects, neighbours))
        costs = []
        for rank, box in enumerate(boxes):
            cost: float = 0 if room.contains(box.centre) else 30
            cost += 10 * box.count_overlaps(others)
            cost += 2 * crossings[rank]
            cost += 1.5 * box.count_overlaps(labels)
            cost += 4 * box.inset(-6 * geometry.scale).count_overlaps(neighbours)
            cost += _AMBIGUITY_COST * _ambiguity(spots[rank], geometry.nodes[node], close)
            cost += rank / 8
            costs.append(cost)
        cheapest = costs.index(min(costs))
        angles[node] = turns[cheapest]
        taken.append(boxes[cheapest])
    return angles


def _ambiguity(spot: Point, own: Point, others: list[Box]) -> float:
    """0 for a badge that clearly belongs to its own node, and more as another node comes as near."""
    nearest = min((math.dist(spot, other.centre) for other in others), default=math.inf)
    return max(0.0, _AMBIGUOUS_DISTANCE - nearest / math.dist(spot, own))


def badge_width(geometry: Drawing, node: int) -> float:
    """The width that the node's meter, or its longest badge in any step, needs."""
    if geometry.timeline.longest_text(Part.METER, node):
        return meter_width(geometry)
    return max(25, 15 + 8.2 * geometry.timeline.longest_text(Part.BADGE, node)) * geometry.scale


def meter_width(geometry: Drawing) -> float:
    """The width of a budget's bar. In a narrow pane it shrinks, so that it still fits beside its buyer."""
    return min(_METER_WIDTH * geometry.scale, geometry.area.width / 4.7)


def _node_boxes(geometry: Drawing) -> list[Box]:
    return [
        Box.around(centre, geometry.node_width(node), 2 * geometry.radius) for node, centre in enumerate(geometry.nodes)
    ]


def _bounds(points: list[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))
