"""The three drawings of an instance: a graph, a row or a column of candidates, and a matrix."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from sspi_gui.model.formula_text import number_text
from sspi_gui.model.instance import Instance
from sspi_gui.render.figure.content import Content, Look
from sspi_gui.render.figure.labelling import on_outline, with_labels
from sspi_gui.render.figure.shapes import (
    ABOVE,
    LABEL_HEIGHT,
    NAME_SIZE,
    RIGHT,
    VERTEX_SIZE,
    Entry,
    Figure,
    Label,
    Link,
    Note,
    Shape,
    Stroke,
    Vertex,
    bounds_of,
)
from sspi_gui.render.surface import Box, Point, TextStyle, between

_MAX_NAMED = 80
_MAX_NAME_WIDTH = 70
# A small graph does not grow until its shortest edge is longer than this.
_MAX_SHORTEST_EDGE = 100
_MAX_BAR = 80
_MAX_PITCH = 56
_ROW_PITCH = 18
_BEND_STEP = 30
_CURVE_SEGMENTS = 20
# TikZ's control points lie at this fraction of the distance between a bent edge's ends.
_CONTROL_DISTANCE = 0.3915


def graph_drawing(instance: Instance, content: Content, width: float, height: float) -> Figure:
    """The nodes where the scenario puts them, with their centres in a box of this size."""
    places = [(node.x or 0.0, node.y or 0.0) for node in instance.nodes]
    bounds = bounds_of(places)
    x_unit = width / bounds.width if bounds.width else math.inf
    y_unit = height / bounds.height if bounds.height else math.inf
    lengths = filter(None, (math.dist(places[u], places[v]) for u, v in instance.ends))
    unit = min(x_unit, y_unit, _MAX_SHORTEST_EDGE / min(lengths, default=1.0))
    # Two sides have no shape to keep. Another graph is stretched only if it is far from the room's shape.
    stretch = 2.5 if instance.setting.two_sided else 1.0
    if not instance.setting.two_sided and max(x_unit, y_unit) > 1.6 * min(x_unit, y_unit):
        stretch = 1.4
    x_unit = min(x_unit, stretch * unit)
    y_unit = min(y_unit, stretch * unit)
    vertices = _vertices(instance, content, [((x - bounds.x) * x_unit, (y - bounds.y) * y_unit) for x, y in places])
    return with_labels(Figure(tuple(vertices), _links(instance, content, vertices)), content)


def candidates_drawing(instance: Instance, content: Content, width: float, height: float) -> Figure:
    """Single choice: values as bars on a row of candidates, or distributions beside a column of them."""
    count = len(instance.nodes)
    largest = max(look.amount for look in (*content.nodes, content.threshold or Look()))
    if not largest and any(look.text for look in content.nodes) and (count - 1) * _ROW_PITCH <= height:
        vertices = _vertices(instance, content, [(0, row * _ROW_PITCH) for row in range(count)])
        notes = [
            Note(Label(formula=look.text), on_outline(vertex, 0), RIGHT)
            for vertex, look in zip(vertices, content.nodes, strict=True)
        ]
        return _with_notes(Figure(tuple(vertices)), notes)
    pitch = min(_MAX_PITCH, width / max(count - 1, 1))
    unit = min(_MAX_BAR, height) / (largest or 1)
    vertices = _vertices(instance, content, [(column * pitch, 0) for column in range(count)])
    vertices = [vertex._replace(bar=look.amount * unit) for vertex, look in zip(vertices, content.nodes, strict=True)]
    figure = Figure(tuple(vertices))
    if content.threshold and vertices:
        y = vertices[0].box.y - content.threshold.amount * unit
        ends = [(-pitch / 2, y), ((count - 0.5) * pitch, y)]
        note = Note(Label(formula=content.threshold.text), ends[1], RIGHT)
        figure = figure._replace(strokes=(Stroke(ends, "threshold"),), notes=(note,))
    return _with_notes(figure, _notes_above(vertices, content))


def matrix_drawing(instance: Instance, content: Content, width: float, height: float) -> Figure:
    """A linear matroid: buyers head the columns, and items the rows."""
    columns = instance.buyers
    rows = instance.items
    column_pitch = min(_MAX_PITCH, width / (len(columns) + 0.5))
    row_pitch = min(_ROW_PITCH, height / (len(rows) + 0.5))
    places = {node: ((rank + 0.5) * column_pitch, -12.0) for rank, node in enumerate(columns)}
    widest = max((_name(instance, node).width(NAME_SIZE) for node in rows), default=0)
    places |= {node: (-6 - widest / 2, (rank + 0.5) * row_pitch) for rank, node in enumerate(rows)}
    vertices = _vertices(instance, content, [places[node] for node in range(len(places))])
    for node in rows:
        if vertices[node].shape != "dot":
            vertices[node] = vertices[node]._replace(shape="heading")
    sums: dict[tuple[int, int], Fraction] = {}
    for ends, edge in zip(instance.ends, instance.edges, strict=True):
        sums[ends] = sums.get(ends, 0) + Fraction(edge.coefficient)
    entries = [Entry(*ends, Label(formula=number_text(value).replace("-", "−"))) for ends, value in sums.items()]
    if row_pitch < LABEL_HEIGHT - 2 or any(entry.label.width() > column_pitch + 2 for entry in entries):
        entries = [entry._replace(label=Label(formula="·")) for entry in entries]
    right = len(columns) * column_pitch
    bottom = len(rows) * row_pitch
    brackets = tuple(
        Stroke([(x + hook, 0), (x, 0), (x, bottom), (x + hook, bottom)]) for x, hook in ((0, 3), (right, -3))
    )
    figure = Figure(tuple(vertices), entries=tuple(entries), strokes=brackets)
    return _with_notes(figure, _notes_above(vertices, content))


def _notes_above(vertices: Sequence[Vertex], content: Content) -> list[Note]:
    return [
        Note(Label(formula=look.text), (vertex.at[0], vertex.box.y - vertex.bar), ABOVE)
        for vertex, look in zip(vertices, content.nodes, strict=True)
    ]


def _with_notes(figure: Figure, notes: Sequence[Note]) -> Figure:
    """Gives each vertex its note, unless that is empty or runs into an earlier one."""
    taken: list[Box] = []
    vertices = []
    for vertex, note in zip(figure.vertices, notes, strict=True):
        has_room = note.label.text and not note.box.count_overlaps(taken)
        if has_room:
            taken.append(note.box)
        vertices.append(vertex._replace(note=note) if has_room else vertex)
    return figure._replace(vertices=tuple(vertices), left_out=sum(bool(note.label.text) for note in notes) - len(taken))


def _name(instance: Instance, node: int) -> Label:
    return Label(TextStyle(NAME_SIZE).elided(instance.node_labels[node], _MAX_NAME_WIDTH))


def _vertices(instance: Instance, content: Content, places: Sequence[Point]) -> list[Vertex]:
    """Vertices with their names in them, or dots if many of them would overlap."""
    vertices = []
    for node, (place, look) in enumerate(zip(places, content.nodes, strict=True)):
        name = _name(instance, node)
        shape: Shape = "item" if instance.setting.two_sided and instance.nodes[node].side == "item" else "vertex"
        if name.width(NAME_SIZE) > VERTEX_SIZE + 2:
            shape = "long name"
        vertices.append(Vertex(instance.node_ids[node], name, place, shape, look.style, look.is_prophets))
    if len(vertices) <= _MAX_NAMED:
        boxes = [vertex.box.inset(1) for vertex in vertices]
        if sum(one.intersects(other) for one, other in combinations(boxes, 2)) <= len(boxes) / 10:
            return vertices
    return [vertex._replace(name=Label(), shape="dot") for vertex in vertices]


def _links(instance: Instance, content: Content, vertices: Sequence[Vertex]) -> tuple[Link, ...]:
    """Parallel edges bend apart."""
    bundles: dict[frozenset[int], list[int]] = {}
    for edge, ends in enumerate(instance.ends):
        bundles.setdefault(frozenset(ends), []).append(edge)
    links = []
    for edge, ((u, v), look) in enumerate(zip(instance.ends, content.edges, strict=True)):
        bundle = bundles[frozenset((u, v))]
        turn = (bundle.index(edge) - (len(bundle) - 1) / 2) * min(_BEND_STEP, 150 / len(bundle))
        bend = round(turn if u < v else -turn)
        path = _path(vertices[u], vertices[v], bend)
        links.append(Link((u, v), path, bend, look.style, look.width, look.is_prophets))
    return tuple(links)


def _path(first: Vertex, second: Vertex, bend: int) -> list[Point]:
    """The line or the Bézier curve that TikZ draws between two nodes."""
    heading = math.atan2(second.at[1] - first.at[1], second.at[0] - first.at[0])
    angles = (heading - math.radians(bend), heading + math.pi + math.radians(bend))
    ends = [on_outline(first, angles[0]), on_outline(second, angles[1])]
    if not bend:
        return ends
    reach = _CONTROL_DISTANCE * math.dist(*ends)
    controls = [(x + reach * math.cos(to), y + reach * math.sin(to)) for (x, y), to in zip(ends, angles, strict=True)]
    path = []
    for step in range(_CURVE_SEGMENTS + 1):
        points = [ends[0], *controls, ends[1]]
        while len(points) > 1:
            points = [between(points[at], points[at + 1], step / _CURVE_SEGMENTS) for at in range(len(points) - 1)]
        path.append(points[0])
    return path
