"""What a figure is made of. The TikZ writer and the painter both read these."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from sspi_gui.render.font import text_width
from sspi_gui.render.surface import Box, Pen, Point

# TeX's \footnotesize and \scriptsize in a 10 pt document.
NAME_SIZE = 8
LABEL_SIZE = 7
LABEL_HEIGHT = 10
LABEL_PADDING = 2
VERTEX_SIZE = 14
DOT_SIZE = 3
MARKER_SIZE = 3.6
# A document's font may be this much wider than the one that is measured.
_FONT_ALLOWANCE = 1.12

# The line styles by name. No two differ by colour alone.
PENS = {
    "plain": Pen("ink", 0.4),
    "skipped": Pen("muted", 0.4, (2, 3)),
    "chosen": Pen("ink", 1.8),
    "greedy": Pen("muted", 1.4),
    "active": Pen("ink", 0.9),
    "refused": Pen("ink", 0.7, (1, 2)),
    "blocked": Pen("ink", 0.7, (5, 3)),
    "watched": Pen("ink", 0.7, (6, 2, 1, 2)),
    "threshold": Pen("muted", 0.6, (7, 4)),
    "guarantee": Pen("muted", 0.5, (12, 4)),
    "guarantee 2": Pen("muted", 0.5, (2, 3)),
    "guarantee 3": Pen("muted", 0.5, (12, 3, 2, 3)),
    "series 1": Pen("ink", 0.9),
    "series 2": Pen("ink", 0.9, (4, 2)),
    "series 3": Pen("ink", 0.9, (1, 1.5)),
    "series 4": Pen("ink", 0.9, (5, 1.5, 1, 1.5)),
    "series 5": Pen("muted", 1.4),
    "series 6": Pen("muted", 1.4, (3, 1.5)),
    "series 7": Pen("muted", 1.4, (1, 1)),
    "series 8": Pen("muted", 1.4, (4, 1, 1, 1)),
}
PROPHET_PEN = Pen("line", 4)
GUARANTEE_STYLES = ("guarantee", "guarantee 2", "guarantee 3")
_SERIES_COUNT = 8

Shape = Literal["vertex", "item", "long name", "dot", "heading"]
MarkerKind = Literal["exact", "sampled", "lower bound", "unsettled", "no ratio"]
# Where a label lies, seen from its point: -1, 0 or 1 in x and in y.
Direction = tuple[int, int]
CENTRE = (0, 0)
ABOVE = (0, -1)
BELOW = (0, 1)
LEFT = (-1, 0)
RIGHT = (1, 0)


def series_style(number: int) -> str:
    """The line style of a curve or of a partition's block, counted from 0."""
    return f"series {number % _SERIES_COUNT + 1}"


class Label(NamedTuple):
    """A line of text: a ``name``, which is a user's and is set as typed, and then a ``formula``, which is ours."""

    name: str = ""
    formula: str = ""

    @property
    def text(self) -> str:
        """Both parts, as they are read."""
        return self.name + self.formula

    def width(self, size: float = LABEL_SIZE) -> float:
        """The room that it needs, padding included."""
        return _FONT_ALLOWANCE * size * text_width(self.text, False) + 2 * LABEL_PADDING


class Note(NamedTuple):
    """A label that touches the point ``at`` and lies in ``direction`` from it."""

    label: Label
    at: Point
    direction: Direction = CENTRE

    @property
    def box(self) -> Box:
        """The room that it takes."""
        width = self.label.width()
        x = self.at[0] + self.direction[0] * width / 2
        y = self.at[1] + self.direction[1] * LABEL_HEIGHT / 2
        return Box.around((x, y), width, LABEL_HEIGHT)


class Vertex(NamedTuple):
    """A node. ``note`` lies beside it, or on top of the bar of height ``bar`` that stands on it."""

    id: str
    name: Label
    at: Point
    shape: Shape
    style: str = "plain"
    is_prophets: bool = False
    note: Note | None = None
    bar: float = 0.0

    @property
    def box(self) -> Box:
        """The room that its outline takes."""
        if self.shape == "dot":
            return Box.around(self.at, DOT_SIZE, DOT_SIZE)
        if self.shape in ("vertex", "item"):
            return Box.around(self.at, VERTEX_SIZE, VERTEX_SIZE)
        return Box.around(self.at, max(VERTEX_SIZE, self.name.width(NAME_SIZE) + 2), VERTEX_SIZE)


class Link(NamedTuple):
    """An edge, whose ``path`` runs from outline to outline.

    ``bend`` is TikZ's ``bend left``, in degrees.
    ``width`` replaces the style's, unless it is 0.
    ``note`` lies at the fraction ``position`` of the path. ``is_crossed`` says that another edge runs under it.
    """

    ends: tuple[int, int]
    path: list[Point]
    bend: int = 0
    style: str = "plain"
    width: float = 0.0
    is_prophets: bool = False
    note: Note | None = None
    position: float = 0.5
    is_crossed: bool = False

    @property
    def covers_lines(self) -> bool:
        """Whether its note needs a white ground."""
        return self.note is not None and (self.is_crossed or self.note.direction == CENTRE)


class Entry(NamedTuple):
    """A matrix's entry, under the vertex ``column`` and beside the vertex ``row``."""

    column: int
    row: int
    label: Label


class Stroke(NamedTuple):
    """A polyline that is no edge, such as an axis or a curve."""

    points: list[Point]
    style: str = "plain"


class Marker(NamedTuple):
    """A point of a curve."""

    at: Point
    kind: MarkerKind


class Figure(NamedTuple):
    """A figure that is laid out. ``left_out`` counts the labels that found no room."""

    vertices: tuple[Vertex, ...] = ()
    links: tuple[Link, ...] = ()
    entries: tuple[Entry, ...] = ()
    strokes: tuple[Stroke, ...] = ()
    markers: tuple[Marker, ...] = ()
    notes: tuple[Note, ...] = ()
    left_out: int = 0

    @property
    def all_notes(self) -> list[Note]:
        """Those of the vertices, of the edges and of the entries, and the free ones."""
        notes = [vertex.note for vertex in self.vertices] + [link.note for link in self.links]
        for column, row, label in self.entries:
            notes.append(Note(label, (self.vertices[column].at[0], self.vertices[row].at[1])))
        return [*filter(None, notes), *self.notes]

    @property
    def bounds(self) -> Box:
        """The smallest box around all of it."""
        boxes = [vertex.box for vertex in self.vertices] + [note.box for note in self.all_notes]
        points = [point for box in boxes for point in ((box.x, box.y), (box.right, box.bottom))]
        points += [point for link in self.links for point in link.path]
        points += [point for stroke in self.strokes for point in stroke.points]
        return bounds_of(points)


def bounds_of(points: Iterable[Point]) -> Box:
    """The smallest box around the points, or an empty one at the origin."""
    xs, ys = zip(*(list(points) or [(0.0, 0.0)]), strict=True)
    return Box(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))
