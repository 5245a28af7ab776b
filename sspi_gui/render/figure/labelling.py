"""Finds room for a figure's labels, among the places that TikZ has words for."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sspi_gui.model.arrays import Floats
from sspi_gui.render.figure.content import Content
from sspi_gui.render.figure.shapes import CENTRE, Direction, Figure, Label, Link, Note, Vertex, bounds_of
from sspi_gui.render.surface import Box, Point, along

_MAX_LABELS = 100
_POSITIONS = (0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78, 0.15, 0.85)
_DIRECTIONS = ((0, -1), (0, 1), (-1, 0), (1, 0), (-1, -1), (1, -1), (-1, 1), (1, 1))
_POINTS_AN_EDGE = 60
_PASSES = 4
_OVERLAP_COST = 1000
_CROSSING_COST = 10
# A label beside its edge is unambiguous only if no other edge comes this near.
_CLEARANCE = 4
# With more other edges under it than this, only a label of a prominent edge can be told to be that edge's.
_MAX_CROSSINGS = 3
_FAINT_STYLES = ("plain", "skipped", "refused")


class _Spot(NamedTuple):
    """A place that a label could take. ``position`` is the fraction of its edge.

    ``crossings`` counts the other edges that run under it.
    """

    note: Note
    cost: float
    position: float = 0.5
    crossings: int = 0


def with_labels(figure: Figure, content: Content) -> Figure:
    """The figure with a note on each vertex and edge that has a text, as far as there is room."""
    vertices = list(figure.vertices)
    links = list(figure.links)
    looks = [*content.nodes, *content.edges]
    wanted = sorted((index for index, look in enumerate(looks) if look.text), key=lambda index: -looks[index].rank)
    if len(wanted) > _MAX_LABELS:
        return figure._replace(left_out=len(wanted))
    if not wanted:
        return figure
    obstacles = _Obstacles(figure)
    choices: dict[int, list[_Spot]] = {}
    for index in wanted:
        label = Label(formula=looks[index].text)
        if index < len(vertices):
            choices[index] = obstacles.spots_at_vertex(vertices[index], label)
        elif spots := obstacles.spots_on_link(index - len(vertices), label):
            choices[index] = spots
    taken = [vertex.box.inset(1.5) for vertex in vertices]
    left_out = len(wanted) - len(choices)
    for index, spot in zip(choices, _least_crowded(list(choices.values())), strict=True):
        if spot.note.box.inset(0.6).count_overlaps(taken):
            left_out += 1
            continue
        taken.append(spot.note.box.inset(0.6))
        if index < len(vertices):
            vertices[index] = vertices[index]._replace(note=spot.note)
        else:
            edge = index - len(vertices)
            links[edge] = links[edge]._replace(note=spot.note, position=spot.position, is_crossed=spot.crossings > 0)
    return figure._replace(vertices=tuple(vertices), links=tuple(links), left_out=left_out)


def on_outline(vertex: Vertex, angle: float) -> Point:
    """Where a ray from the vertex's centre leaves its outline."""
    box = vertex.box
    dx = math.cos(angle)
    dy = math.sin(angle)
    is_round = vertex.shape in ("vertex", "dot")
    reach = box.width / 2 if is_round else 0.5 / max(abs(dx) / box.width, abs(dy) / box.height)
    return vertex.at[0] + reach * dx, vertex.at[1] + reach * dy


class _Obstacles:
    """The vertices and the edges that labels should keep clear of."""

    def __init__(self, figure: Figure) -> None:
        self._links = figure.links
        self._vertices = np.array([vertex.box for vertex in figure.vertices])
        self._middle = bounds_of(vertex.at for vertex in figure.vertices).centre
        fractions = np.linspace(0, 1, _POINTS_AN_EDGE).tolist()
        points = [along(link.path, fraction) for link in figure.links for fraction in fractions]
        # A row for each edge.
        self._xs, self._ys = np.array(points).T.reshape(2, len(figure.links), _POINTS_AN_EDGE).copy()

    def spots_at_vertex(self, vertex: Vertex, label: Label) -> list[_Spot]:
        """A spot in each direction. Those that point away from the middle cost least."""
        outward = math.atan2(vertex.at[1] - self._middle[1], 2 * (vertex.at[0] - self._middle[0]))
        spots = []
        for direction in _DIRECTIONS:
            angle = math.atan2(direction[1], direction[0])
            note = Note(label, on_outline(vertex, angle), direction)
            cost = 1 - math.cos(angle - outward) + 2 * all(direction) + self._vertex_cost(note.box.inset(1.5))
            spots.append(_Spot(note, cost + 2 * _CROSSING_COST * self._crossings(note.box)))
        return spots

    def spots_on_link(self, edge: int, label: Label) -> list[_Spot]:
        """Spots along the edge: on either side of it, and on it. A faint edge has none where many others run."""
        link = self._links[edge]
        # Where edges cross, only a label on its edge is sure to be read as that edge's.
        beside_cost = 8 if self._is_crossed(edge) else 0
        spots = []
        for position in _POSITIONS:
            at = along(link.path, position)
            for direction in (*_sides(link), CENTRE):
                note = Note(label, at, direction)
                crossings = self._crossings(note.box, edge)
                if crossings > _MAX_CROSSINGS and (link.style in _FAINT_STYLES or direction != CENTRE):
                    continue
                nearby = self._crossings(note.box.inset(-_CLEARANCE), edge)
                cost = 8 * abs(position - 0.5) + self._vertex_cost(note.box) + _CROSSING_COST * crossings
                if direction == CENTRE:
                    # A label must leave some of its edge to be seen.
                    is_hidden = all(map(note.box.inset(-4).contains, (link.path[0], link.path[-1])))
                    cost += 2 * nearby + (40 if is_hidden else 4)
                else:
                    cost += beside_cost + 1.5 * _CROSSING_COST * nearby
                    cost += 0.2 * (math.dist(note.box.centre, self._middle) < math.dist(at, self._middle))
                spots.append(_Spot(note, cost, position, crossings))
        return spots

    def _is_crossed(self, edge: int) -> bool:
        middle = slice(_POINTS_AN_EDGE // 5, -_POINTS_AN_EDGE // 5)
        points = zip(self._xs[edge, middle].tolist(), self._ys[edge, middle].tolist(), strict=True)
        return any(self._crossings(Box.around(point, 4, 4), edge) for point in points)

    def _crossings(self, box: Box, own: int | None = None) -> int:
        is_inside = (self._xs > box.x) & (self._xs < box.right) & (self._ys > box.y) & (self._ys < box.bottom)
        is_crossing = is_inside.any(axis=1)
        if own is not None:
            is_crossing[own] = False
        return int(is_crossing.sum())

    def _vertex_cost(self, box: Box) -> float:
        return _OVERLAP_COST * float(_overlaps(np.array([box.inset(1.5)]), self._vertices).sum())


def _sides(link: Link) -> tuple[Direction, Direction]:
    """The two directions in which a label clears its own edge."""
    dx = link.path[-1][0] - link.path[0][0]
    dy = link.path[-1][1] - link.path[0][1]
    if abs(dy) <= 0.1 * abs(dx):
        return (0, -1), (0, 1)
    if abs(dx) <= 0.25 * abs(dy):
        return (1, 0), (-1, 0)
    return ((1, -1), (-1, 1)) if dx * dy > 0 else ((-1, -1), (1, 1))


def _overlaps(boxes: Floats, others: Floats) -> Floats:
    """For each pair of rows (x, y, width, height), 1 if the boxes overlap and else 0."""
    starts = np.maximum(boxes[:, None, :2], others[:, :2])
    ends = np.minimum(boxes[:, None, :2] + boxes[:, None, 2:], others[:, :2] + others[:, 2:])
    return np.asarray((starts < ends).all(axis=2), dtype=float)


def _least_crowded(choices: Sequence[Sequence[_Spot]]) -> list[_Spot]:
    """A spot for each label, by local search: each in turn takes its cheapest one."""
    boxes = [np.array([spot.note.box for spot in spots]) for spots in choices]
    costs = [np.array([spot.cost for spot in spots]) for spots in choices]
    chosen = [0] * len(choices)
    placed = np.zeros((len(choices), 4))
    for _ in range(_PASSES):
        for label in range(len(choices)):
            placed[label] = 0
            chosen[label] = int((costs[label] + _OVERLAP_COST * _overlaps(boxes[label], placed).sum(axis=1)).argmin())
            placed[label] = boxes[label][chosen[label]]
    return [spots[spot] for spots, spot in zip(choices, chosen, strict=True)]
