"""Where things are within a pane. All panes share one geometry."""

import math
import statistics
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Ref, Scenario, Side
from sspi_gui.model.steps import Mark, Part, Timeline
from sspi_gui.ui.paint.moment import Moment
from sspi_gui.ui.paint.surface import Box, Point, Surface, Type, between

MOST_LABELLED = 130
METER_WIDTH = 70
_MOST_STRETCH = 2.0
_LABEL_SHARES = (0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73, 0.2, 0.8)


@dataclass(frozen=True)
class Camera:
    """``bounds`` is the part of the plane that fills a pane at zoom 1. ``pan`` is in pixels."""

    bounds: Box
    zoom: float = 1.0
    pan: Point = (0.0, 0.0)

    @classmethod
    def fitting(cls, scenario: Scenario) -> "Camera":
        xs, ys = [node.x or 0.0 for node in scenario.nodes], [node.y or 0.0 for node in scenario.nodes]
        if not xs:
            return cls(Box(-1, -1, 2, 2))
        width, height = max(xs) - min(xs), max(ys) - min(ys)
        least = max(width, height) / 20 or 2.0
        return cls(Box.around((min(xs) + width / 2, min(ys) + height / 2), max(width, least), max(height, least)))


class Geometry:
    """A graph at its own positions. Subclasses place the nodes themselves."""

    is_movable = True
    draws_edges = True

    def __init__(self, instance: Instance, timeline: Timeline, area: Box, camera: Camera, scale: float) -> None:
        self.instance, self.timeline, self.area, self.camera, self.scale = instance, timeline, area, camera, scale
        # How far a label may shrink to find room.
        self.least_scale = scale
        # Badges go outside two columns of nodes, and elsewhere turn to where there is room.
        side = (
            (104 if instance.setting.elements == "buyers" or instance.setting.has_budgets else 78)
            if instance.setting.two_sided
            else 36
        )
        ends = (26 if area.height < 300 * scale or instance.setting.two_sided else 50) * scale
        room = area.inset(
            min(side * scale, area.width / 3.6), ends, min(side, 76) * min(scale, area.width / 330), ends + 4 * scale
        )
        across, down = room.width / camera.bounds.width, room.height / camera.bounds.height
        self._units = (min(across, down * _MOST_STRETCH) * camera.zoom, min(down, across * _MOST_STRETCH) * camera.zoom)
        self._origin = (room.centre[0] + camera.pan[0], room.centre[1] + camera.pan[1])

    def to_pane(self, place: Point) -> Point:
        x, y = self.camera.bounds.centre
        return self._origin[0] + (place[0] - x) * self._units[0], self._origin[1] + (place[1] - y) * self._units[1]

    def to_plane(self, point: Point) -> Point:
        x, y = self.camera.bounds.centre
        return x + (point[0] - self._origin[0]) / self._units[0], y + (point[1] - self._origin[1]) / self._units[1]

    @cached_property
    def nodes(self) -> list[Point]:
        return [self.to_pane((node.x or 0.0, node.y or 0.0)) for node in self.instance.scenario.nodes]

    @cached_property
    def radius(self) -> float:
        """Nodes shrink until most of them clear their nearest neighbour."""
        largest = 18 * self.scale
        if len(self.nodes) < 2:
            return largest
        points = np.array(self.nodes)
        probes = points[:: max(1, len(points) // 60)]
        gaps = np.partition(np.hypot(*(probes[:, None] - points).transpose(2, 0, 1)), 1, axis=1)[:, 1]
        return max(2.5, min(largest, 0.42 * float(np.sort(gaps)[len(gaps) // 3])))

    @property
    def name_type(self) -> Type:
        return Type(min(15 * self.scale, 1.15 * self.radius), bold=True)

    def node_width(self, node: int) -> float:
        """A long name stretches its node, up to a point."""
        kind = self.name_type
        needed = kind.width(self.instance.node_ids[node]) if kind.size >= 9 else 0
        return 2 * self.radius if needed < 2 * self.radius - 4 else min(needed + 12, 7.5 * kind.size)

    @cached_property
    def weight(self) -> float:
        """The factor on line widths, which thin out on a crowded graph."""
        return self.scale * max(0.45, min(1.0, self.radius / (13 * self.scale)))

    @cached_property
    def paths(self) -> list[list[Point]]:
        """Parallel edges bend apart."""
        bundles: dict[tuple[int, int], list[int]] = {}
        for edge, (u, v) in enumerate(self.instance.ends):
            bundles.setdefault((min(u, v), max(u, v)), []).append(edge)
        paths: list[list[Point]] = [[] for _ in self.instance.ends]
        for (u, v), edges in bundles.items():
            spacing = min(36, 150 / len(edges)) * self.weight
            for rank, edge in enumerate(edges):
                paths[edge] = _bent(self.nodes[u], self.nodes[v], (rank - (len(edges) - 1) / 2) * spacing)
        return paths

    @cached_property
    def visible_nodes(self) -> list[int]:
        around = self.area.inset(-30)
        return [node for node, centre in enumerate(self.nodes) if around.contains(centre)]

    @cached_property
    def visible_edges(self) -> list[int]:
        return [edge for edge, label in enumerate(self.labels) if self.area.contains(label)]

    @cached_property
    def labels(self) -> list[Point]:
        """Each label slides along its edge, away from nodes, other labels and other edges."""
        if len(self.paths) > 45:
            return [along(path, 0.5) for path in self.paths]
        taken = self._node_boxes()
        labels: dict[int, Point] = {}
        spots = np.array([[along(path, share) for share in _LABEL_SHARES] for path in self.paths]).reshape(-1, 2)
        # A label is wide, so other edges are looked for under both its ends as well as its middle.
        reaches = [self._distances(spots + np.array([shift * self.scale, 0])) for shift in (-17, 0, 17)]
        under = (np.min(reaches, axis=0) < 14 * self.scale).sum(axis=1)
        near = under.reshape(-1, len(_LABEL_SHARES)).tolist()
        for edge in sorted(range(len(self.paths)), key=lambda one: math.dist(self.paths[one][0], self.paths[one][-1])):
            width = (18 + 8.6 * self.timeline.longest_text(Part.EDGE, edge)) * self.scale
            tries = []
            for rank, share in enumerate(_LABEL_SHARES):
                box = Box.around(along(self.paths[edge], share), width, 26 * self.scale)
                tries.append((10 * sum(map(box.meets, taken)) + 3 * near[edge][rank] + rank / 8, box))
            taken.append(min(tries)[1])
            labels[edge] = taken[-1].centre
        return [labels[edge] for edge in range(len(self.paths))]

    def badge(self, node: int, mark: Mark, width: float) -> Point:
        """Where a number of this width goes beside the node."""
        return self._beside(node, self._badge_angles[node], width)

    def backdrop(self, surface: Surface, moment: Moment, pane: int) -> None:
        """What lies under the nodes. A plain graph has nothing there."""

    def side_at(self, point: Point) -> Side | None:
        """The side of a node made here: that of the nearest column of nodes, with buyers on the left at first."""
        if not self.instance.setting.two_sided:
            return None
        middles = [
            statistics.fmean(self.nodes[node][0] for node in nodes) if nodes else self.area.width * share
            for nodes, share in ((self.instance.buyers, 0.2), (self.instance.items, 0.8))
        ]
        return "buyer" if abs(point[0] - middles[0]) <= abs(point[0] - middles[1]) else "item"

    def cell_at(self, point: Point) -> tuple[int, int] | None:
        """The two nodes that an edge made here would join, in a drawing that has a place for each pair."""
        return None

    def free_spot(self) -> Point:
        room = self.area.inset(50 * self.scale)
        spots = [(room.x + room.width * x / 6, room.y + room.height * y / 6) for y in range(7) for x in range(7)]
        return max(spots, key=lambda spot: min((math.dist(spot, node) for node in self.nodes), default=0))

    def node_at(self, point: Point, slack: float = 0.0) -> int | None:
        nearest = min(range(len(self.nodes)), key=lambda node: self.reach(node, point), default=None)
        return nearest if nearest is not None and self.reach(nearest, point) <= self.radius + slack else None

    def reach(self, node: int, point: Point) -> float:
        """The distance from a node's middle, which for a stretched node is a line."""
        across, down = abs(point[0] - self.nodes[node][0]), abs(point[1] - self.nodes[node][1])
        if down < 2 * self.radius and len(self.nodes) <= MOST_LABELLED:
            across = max(0.0, across - self.node_width(node) / 2 + self.radius)
        return math.hypot(across, down)

    def edge_at(self, point: Point) -> int | None:
        if not self.paths:
            return None
        if len(self.visible_edges) <= MOST_LABELLED:
            edge = min(range(len(self.labels)), key=lambda one: math.dist(self.labels[one], point))
            if Box.around(self.labels[edge], 40 * self.weight, 25 * self.weight).contains(point):
                return edge
        distances = self._distances(np.array([point]))[0]
        return int(distances.argmin()) if distances.min() <= 7 else None

    def ref_at(self, point: Point) -> Ref | None:
        if (node := self.node_at(point, 3)) is not None:
            return Ref("node", self.instance.node_ids[node])
        edge = self.edge_at(point)
        return None if edge is None else Ref("edge", self.instance.edge_ids[edge])

    def _beside(self, node: int, angle: float, width: float) -> Point:
        across, down = math.cos(angle), math.sin(angle)
        half_width, half_height = (width + self.node_width(node)) / 2 + 3, 12.5 * self.scale + self.radius + 3
        reach = 1 / (abs(across / half_width) ** 3 + abs(down / half_height) ** 3) ** (1 / 3)
        return self.nodes[node][0] + across * reach, self.nodes[node][1] + down * reach

    def _open_angle(self, node: int) -> float:
        """The middle of the widest angle between the node's edges."""
        x, y = self.nodes[node]
        others = (self.nodes[sum(self.instance.ends[edge]) - node] for edge in self.instance.incident[node])
        angles = sorted(math.atan2(other[1] - y, other[0] - x) for other in others) or [math.pi / 2]
        gap, start = max((end - start, start) for start, end in pairwise([*angles, angles[0] + 2 * math.pi]))
        is_outer = gap > 1.1 * math.pi and self.instance.setting.two_sided
        return round((start + gap / 2) / math.pi) * math.pi if is_outer else start + gap / 2

    @cached_property
    def _badge_angles(self) -> list[float]:
        """Each badge turns from its open angle until it is inside the pane, and clear of nodes, badges and edges."""
        angles = [self._open_angle(node) for node in range(len(self.nodes))]
        if len(self.nodes) + len(self.paths) > 70:
            return angles
        taken = self._node_boxes()
        for node, best in enumerate(angles):
            width = self._badge_width(node)
            turns = [best + step * math.pi / 8 for step in (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8)]
            spots = [self._beside(node, angle, width) for angle in turns]
            crossings = (self._distances(np.array(spots)) < 14 * self.scale).sum(axis=1).tolist()
            room = self.area.inset(width / 2 + 3, 10 * self.scale, None, 12.5 * self.scale + 3)
            boxes = [Box.around(spot, width, 24 * self.scale) for spot in spots]
            costs = [
                30 * (not room.contains(box.centre))
                + 10 * sum(box.meets(other) for index, other in enumerate(taken) if index != node)
                + 2 * crossings[rank]
                + rank / 8
                for rank, box in enumerate(boxes)
            ]
            angles[node] = turns[costs.index(min(costs))]
            taken.append(boxes[costs.index(min(costs))])
        return angles

    def _badge_width(self, node: int) -> float:
        if self.timeline.longest_text(Part.METER, node):
            return METER_WIDTH * self.scale
        return max(25, 15 + 8.2 * self.timeline.longest_text(Part.BADGE, node)) * self.scale

    def _node_boxes(self) -> list[Box]:
        return [Box.around(centre, self.node_width(node), 2 * self.radius) for node, centre in enumerate(self.nodes)]

    @cached_property
    def _segments(self) -> tuple[np.ndarray, np.ndarray, list[int]]:
        ends = np.array([pair for path in self.paths for pair in pairwise(path)]).reshape(-1, 2, 2)
        firsts = np.cumsum([0, *(len(path) - 1 for path in self.paths)])[:-1].tolist()
        return ends[:, 0], ends[:, 1] - ends[:, 0], firsts

    def _distances(self, points: np.ndarray) -> np.ndarray:
        """From each point to each edge."""
        if not self.paths:
            return np.zeros((len(points), 0))
        starts, spans, firsts = self._segments
        offsets = points[:, None] - starts
        shares = np.clip((offsets * spans).sum(axis=2) / np.maximum((spans**2).sum(axis=1), 1e-9), 0, 1)
        return np.asarray(
            np.minimum.reduceat(np.linalg.norm(offsets - shares[..., None] * spans, axis=2), firsts, axis=1)
        )


def along(path: list[Point], share: float) -> Point:
    reach = share * (len(path) - 1)
    piece = min(int(reach), len(path) - 2)
    return between(path[piece], path[piece + 1], reach - piece)


def _bent(start: Point, end: Point, bulge: float) -> list[Point]:
    length = math.dist(start, end)
    if not bulge or not length:
        return [start, end]
    across, down = (start[1] - end[1]) / length * 4 * bulge, (end[0] - start[0]) / length * 4 * bulge
    points = [(between(start, end, step / 14), step / 14 * (1 - step / 14)) for step in range(15)]
    return [(x + across * rise, y + down * rise) for (x, y), rise in points]
