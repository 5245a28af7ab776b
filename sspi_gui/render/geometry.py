"""Where things are within a pane. All panes share one geometry."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from sspi_gui.model.instance import Instance
from sspi_gui.model.rule import Side
from sspi_gui.model.scenario import Ref, Scenario, is_copy
from sspi_gui.model.steps import Mark, Part, Timeline
from sspi_gui.render.frame import Frame
from sspi_gui.render.placement import MAX_PLACED, badge_width, beside, place_badges, place_labels
from sspi_gui.render.surface import Box, Point, Surface, TextStyle, between

MAX_LABELLED = 130
_MAX_STRETCH = 2.0
# A bent edge is drawn as this many straight segments.
_CURVE_SEGMENTS = 14


@dataclass(frozen=True)
class Camera:
    """The part of the plane that the panes show.

    ``bounds`` is what fills a pane at zoom 1.
    ``pan`` is in pixels.
    """

    bounds: Box
    zoom: float = 1.0
    pan: Point = (0.0, 0.0)

    @classmethod
    def fitting(cls, scenario: Scenario) -> "Camera":
        """A camera that shows all of the scenario's nodes."""
        xs = [node.x or 0.0 for node in scenario.nodes]
        ys = [node.y or 0.0 for node in scenario.nodes]
        if not xs:
            return cls(Box(-1, -1, 2, 2))
        width = max(xs) - min(xs)
        height = max(ys) - min(ys)
        min_side = max(width, height) / 20 or 2.0
        centre = (min(xs) + width / 2, min(ys) + height / 2)
        return cls(Box.around(centre, max(width, min_side), max(height, min_side)))


class Geometry:
    """The pixel positions of a graph's nodes, edges and labels in a pane.

    Nodes lie where the scenario puts them. Subclasses place the nodes themselves.
    """

    is_movable = True
    draws_edges = True

    def __init__(self, instance: Instance, timeline: Timeline, area: Box, camera: Camera, scale: float) -> None:
        self.instance = instance
        self.timeline = timeline
        self.area = area
        self.camera = camera
        self.scale = scale
        # How far a label may shrink to find room.
        self.min_scale = scale
        room = self._room()
        x_unit = room.width / camera.bounds.width
        y_unit = room.height / camera.bounds.height
        max_x_unit = y_unit * _MAX_STRETCH
        max_y_unit = x_unit * _MAX_STRETCH
        if instance.setting.two_sided:
            # Two columns have no shape to keep, and their labels need all the height.
            max_y_unit *= 2
        if area.height < 240 * scale:
            # In a flat pane, such as the twin's on a small screen, only width can make room for an edge's label.
            max_x_unit *= 2
        # Pixels for each unit of the plane, in x and in y.
        self._units = (min(x_unit, max_x_unit) * camera.zoom, min(y_unit, max_y_unit) * camera.zoom)
        self._origin = (room.centre[0] + camera.pan[0], room.centre[1] + camera.pan[1])

    def _room(self) -> Box:
        """Where the nodes go. Badges lie outside two columns of nodes, and elsewhere turn to where there is room."""
        area = self.area
        scale = self.scale
        setting = self.instance.setting
        # Unless the sides form two columns, the edges need the width, and the badges turn.
        has_two_sides = setting.two_sided and not self._mixes_sides
        if not has_two_sides:
            # An outer column of a family has labels such as 1 + 9ε on its upright edges.
            side = 46 if setting.two_sided else 36
        elif setting.elements == "buyers" or setting.has_budgets:
            side = 100
        else:
            side = 78
        right = min(side, 84) * min(scale, area.width / 330)
        if has_two_sides and len(self.instance.items) <= MAX_LABELLED:
            widest = max((badge_width(self, item) for item in self.instance.items), default=0)
            right = max(right, min(widest + 26 * scale, area.width / 3.2))
        left = min(side * scale, area.width / 3.2)
        top = 26 * scale if area.height < 300 * scale or setting.two_sided else 50 * scale
        return area.inset(left, top, right, top + 4 * scale)

    @property
    def _mixes_sides(self) -> bool:
        """Whether a family's buyers and items mix from left to right. Budget bars always need the margins."""
        nodes = self.instance.nodes
        if self.instance.setting.has_budgets or not any(map(is_copy, nodes)):
            return False
        sides = [node.side for node in sorted(nodes, key=lambda node: node.x or 0.0)]
        return len(list(groupby(sides))) > 2

    def reuse_placement(self, earlier: "Geometry") -> None:
        """Reuses an earlier geometry's label positions if their inputs are unchanged, as after a reordering."""
        # A cached property keeps its value in the instance's dictionary.
        cached = {name: value for name, value in vars(earlier).items() if name in ("labels", "_badge_angles")}
        if not cached or len(self.nodes) + len(self.instance.ends) > MAX_LABELLED:
            return
        if self._placement_inputs == earlier._placement_inputs:
            vars(self).update(cached)

    @cached_property
    def label_lengths(self) -> list[int]:
        """For each edge, the number of characters in its longest label."""
        return [self.timeline.longest_text(Part.EDGE, edge) for edge in range(len(self.instance.ends))]

    @cached_property
    def _placement_inputs(self) -> object:
        instance = self.instance
        letters = self.label_lengths
        badges = [badge_width(self, node) for node in range(len(self.nodes))]
        return instance.setting, instance.node_labels, instance.ends, self.nodes, self.area, self.scale, letters, badges

    def to_pane(self, place: Point) -> Point:
        """Converts the scenario's coordinates to the pane's pixels."""
        x, y = self.camera.bounds.centre
        return self._origin[0] + (place[0] - x) * self._units[0], self._origin[1] + (place[1] - y) * self._units[1]

    def to_plane(self, point: Point) -> Point:
        """Converts the pane's pixels to the scenario's coordinates."""
        x, y = self.camera.bounds.centre
        return x + (point[0] - self._origin[0]) / self._units[0], y + (point[1] - self._origin[1]) / self._units[1]

    @cached_property
    def nodes(self) -> list[Point]:
        """The centre of each node."""
        return [self.to_pane((node.x or 0.0, node.y or 0.0)) for node in self.instance.nodes]

    @cached_property
    def radius(self) -> float:
        """The radius of all nodes. It shrinks until most of them clear their nearest neighbour."""
        largest = 18 * self.scale
        if len(self.nodes) < 2:
            return largest
        points = np.array(self.nodes)
        probes = points[:: max(1, len(points) // 60)]
        offsets = probes[:, None] - points
        distances = np.hypot(offsets[..., 0], offsets[..., 1])
        # The smallest distance is from a probe to itself.
        gaps = np.partition(distances, 1, axis=1)[:, 1]
        typical_gap = float(np.sort(gaps)[len(gaps) // 3])
        return max(2.5, min(largest, 0.42 * typical_gap))

    @property
    def name_style(self) -> TextStyle:
        """The text style of the nodes' names."""
        return TextStyle(min(15 * self.scale, 1.35 * self.radius), bold=True)

    def node_width(self, node: int) -> float:
        """A node's width: its diameter, or more for a long name, up to a limit."""
        text_style = self.name_style
        needed = text_style.width(self.instance.node_labels[node]) if text_style.size >= 9 else 0
        if needed < 2 * self.radius - 4:
            return 2 * self.radius
        return min(needed + 12, 7.5 * text_style.size)

    @cached_property
    def weight(self) -> float:
        """The factor on line widths, which thin out on a crowded graph."""
        return self.scale * max(0.45, min(1.0, self.radius / (13 * self.scale)))

    @cached_property
    def paths(self) -> list[list[Point]]:
        """Each edge as a polyline. Parallel edges bend apart."""
        bundles: dict[tuple[int, int], list[int]] = {}
        for edge, (u, v) in enumerate(self.instance.ends):
            bundles.setdefault((min(u, v), max(u, v)), []).append(edge)
        paths: list[list[Point]] = [[] for _ in self.instance.ends]
        for (u, v), edges in bundles.items():
            spacing = min(36, 150 / len(edges)) * self.weight
            for rank, edge in enumerate(edges):
                bulge = (rank - (len(edges) - 1) / 2) * spacing
                paths[edge] = _bent(self.nodes[u], self.nodes[v], bulge)
        return paths

    @cached_property
    def visible_nodes(self) -> list[int]:
        """The nodes that lie in the pane or just outside it."""
        around = self.area.inset(-30)
        return [node for node, centre in enumerate(self.nodes) if around.contains(centre)]

    @cached_property
    def visible_edges(self) -> list[int]:
        """The edges whose labels lie in the pane."""
        return [edge for edge, label in enumerate(self.labels) if self.area.contains(label)]

    @cached_property
    def labels(self) -> list[Point]:
        """The centre of each edge's label."""
        return place_labels(self)

    @cached_property
    def is_beside(self) -> list[bool]:
        """For each edge, whether its label lies beside it for lack of room on it."""
        if not 0 < len(self.paths) <= MAX_PLACED:
            return [False] * len(self.paths)
        return list((self.distances(np.array(self.labels)).diagonal() > 1).tolist())

    def badge(self, node: int, mark: Mark, width: float) -> Point:
        """Where a number of this width goes beside the node."""
        return beside(self, node, self._badge_angles[node], width)

    def paint_background(self, surface: Surface, frame: Frame, pane: int) -> None:
        """Draws what lies under the nodes. A plain graph has nothing there."""

    def side_at(self, point: Point) -> Side | None:
        """The side of a node made here: that of the nearest column of nodes, with buyers on the left at first."""
        if not self.instance.setting.two_sided:
            return None
        buyers_x = self._column_x(self.instance.buyers, 0.2)
        items_x = self._column_x(self.instance.items, 0.8)
        return "buyer" if abs(point[0] - buyers_x) <= abs(point[0] - items_x) else "item"

    def _column_x(self, nodes: Sequence[int], default_fraction: float) -> float:
        """The mean x of the nodes, or a fraction of the pane's width if there are none."""
        if not nodes:
            return self.area.width * default_fraction
        return statistics.fmean(self.nodes[node][0] for node in nodes)

    def cell_at(self, point: Point) -> tuple[int, int] | None:
        """The two nodes that an edge made here would join, in a drawing that has a place for each pair."""
        return None

    def free_spot(self) -> Point:
        """A place for a new node: the point of a coarse grid that is farthest from all nodes."""
        room = self.area.inset(50 * self.scale)
        spots = [(room.x + room.width * x / 6, room.y + room.height * y / 6) for y in range(7) for x in range(7)]
        return max(spots, key=lambda spot: min((math.dist(spot, node) for node in self.nodes), default=0))

    def node_at(self, point: Point, slack: float = 0.0) -> int | None:
        """The node under the point or within ``slack`` pixels of it, or None."""
        nearest = min(range(len(self.nodes)), key=lambda node: self.reach(node, point), default=None)
        if nearest is not None and self.reach(nearest, point) <= self.radius + slack:
            return nearest
        return None

    def reach(self, node: int, point: Point) -> float:
        """The distance from a node's middle, which for a stretched node is a line."""
        dx = abs(point[0] - self.nodes[node][0])
        dy = abs(point[1] - self.nodes[node][1])
        if dy < 2 * self.radius and len(self.nodes) <= MAX_LABELLED:
            dx = max(0.0, dx - self.node_width(node) / 2 + self.radius)
        return math.hypot(dx, dy)

    def edge_at(self, point: Point) -> int | None:
        """The edge whose label or line is under the point, or None."""
        if not self.paths:
            return None
        if len(self.visible_edges) <= MAX_LABELLED:
            edge = min(range(len(self.labels)), key=lambda one: math.dist(self.labels[one], point))
            if Box.around(self.labels[edge], 40 * self.weight, 25 * self.weight).contains(point):
                return edge
        distances = self.distances(np.array([point]))[0]
        return int(distances.argmin()) if distances.min() <= 7 else None

    def ref_at(self, point: Point) -> Ref | None:
        """The node under the point, or else the edge, or None."""
        node = self.node_at(point, slack=3)
        if node is not None:
            return Ref("node", self.instance.node_ids[node])
        edge = self.edge_at(point)
        return None if edge is None else Ref("edge", self.instance.edge_ids[edge])

    @cached_property
    def _badge_angles(self) -> list[float]:
        return place_badges(self)

    @cached_property
    def _segments(self) -> tuple[np.ndarray, np.ndarray, list[int]]:
        """The start and the vector of every segment of every path, and the index of each path's first segment."""
        ends = np.array([pair for path in self.paths for pair in pairwise(path)]).reshape(-1, 2, 2)
        firsts = np.cumsum([0, *(len(path) - 1 for path in self.paths)])[:-1].tolist()
        return ends[:, 0], ends[:, 1] - ends[:, 0], firsts

    def distances(self, points: np.ndarray) -> np.ndarray:
        """The matrix of distances from each point (row) to each edge (column)."""
        if not self.paths:
            return np.zeros((len(points), 0))
        starts, spans, firsts = self._segments
        offsets = points[:, None] - starts
        fractions = np.clip((offsets * spans).sum(axis=2) / np.maximum((spans**2).sum(axis=1), 1e-9), 0, 1)
        to_segments = np.linalg.norm(offsets - fractions[..., None] * spans, axis=2)
        return np.asarray(np.minimum.reduceat(to_segments, firsts, axis=1))


def _bent(start: Point, end: Point, bulge: float) -> list[Point]:
    """A parabola from start to end, whose middle lies ``bulge`` pixels off the straight line."""
    length = math.dist(start, end)
    if not bulge or not length:
        return [start, end]
    dx = (start[1] - end[1]) / length * 4 * bulge
    dy = (end[0] - start[0]) / length * 4 * bulge
    points = []
    for step in range(_CURVE_SEGMENTS + 1):
        fraction = step / _CURVE_SEGMENTS
        x, y = between(start, end, fraction)
        rise = fraction * (1 - fraction)
        points.append((x + dx * rise, y + dy * rise))
    return points
