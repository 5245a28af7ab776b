"""The few things that a picture is made of. Colours are the theme's role names, and text is always plain."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sspi_gui.render.font import text_width

Point = tuple[float, float]
Align = Literal["left", "centre", "right"]

# From one line of a paragraph to the next, in font sizes.
_LINE_SPACING = 1.25


class Box(NamedTuple):
    """A rectangle, given by its top left corner and its size. The y axis points down."""

    x: float
    y: float
    width: float
    height: float

    @classmethod
    def around(cls, centre: Point, width: float, height: float) -> "Box":
        """The box of this size with this centre."""
        return cls(centre[0] - width / 2, centre[1] - height / 2, width, height)

    @property
    def right(self) -> float:
        """The x of the right side."""
        return self.x + self.width

    @property
    def bottom(self) -> float:
        """The y of the lower side."""
        return self.y + self.height

    @property
    def centre(self) -> Point:
        """The point where the diagonals cross."""
        return self.x + self.width / 2, self.y + self.height / 2

    def inset(
        self, left: float, top: float | None = None, right: float | None = None, bottom: float | None = None
    ) -> "Box":
        """The box less these margins, at least 1 by 1. Missing margins mirror the given ones."""
        top = left if top is None else top
        right = left if right is None else right
        bottom = top if bottom is None else bottom
        return Box(self.x + left, self.y + top, max(self.width - left - right, 1), max(self.height - top - bottom, 1))

    def contains(self, point: Point) -> bool:
        """Whether the point lies in the box or on its border."""
        return 0 <= point[0] - self.x <= self.width and 0 <= point[1] - self.y <= self.height

    def intersects(self, other: "Box") -> bool:
        """Whether the boxes overlap. Touching does not count."""
        x, y, width, height = other
        return self.x < x + width and x < self.x + self.width and self.y < y + height and y < self.y + self.height

    def count_overlaps(self, others: Iterable["Box"]) -> int:
        """How many of the other boxes overlap this one."""
        return len(list(filter(self.intersects, others)))


class Pen(NamedTuple):
    """How a line is drawn. ``dash`` alternates the lengths of dash and gap, in line widths."""

    colour: str
    width: float = 1.0
    dash: tuple[float, ...] = ()
    opacity: float = 1.0


class TextStyle(NamedTuple):
    """How text is drawn and measured. ``size`` is the font size in pixels."""

    size: float
    colour: str = "ink"
    bold: bool = False
    italic: bool = False

    def width(self, text: str) -> float:
        """The width of one line in pixels, at the whole font size in which it is drawn."""
        return round(self.size) * text_width(text, self.bold)

    def elided(self, text: str, room: float) -> str:
        """The text, cut short with an ellipsis if it is wider than ``room``."""
        if self.width(text) <= room:
            return text
        text = text[: max(1, int(room / self.size * 4))]
        while text and self.width(text + "…") > room:
            text = text[:-1]
        return text.rstrip() + "…" if text else ""

    def wrapped(self, text: str, room: float) -> list[str]:
        """The text broken at spaces into lines no wider than ``room``. A longer word is elided."""
        lines: list[str] = []
        for word in text.split():
            if lines and self.width(f"{lines[-1]} {word}") <= room:
                lines[-1] += f" {word}"
            else:
                lines.append(self.elided(word, room))
        return lines

    def shrunk(self, text: str, room: float, min_size: float) -> "TextStyle":
        """This style, made smaller until the text fits or ``min_size`` is reached."""
        size = self.size
        while size - 1 >= min_size and self._replace(size=size).width(text) > room:
            size -= 1
        return self._replace(size=size)


# A closed curve: its start, and then the control point and the end of each quadratic piece.
Contour = tuple[Point, ...]
SHAPE_UNITS = 1000


@dataclass(frozen=True, eq=False)
class Shape:
    """A filled outline, such as a formula's, with ``SHAPE_UNITS`` to a font size. Holes wind the other way."""

    contours: tuple[Contour, ...]


class Image(NamedTuple):
    """An opaque picture: the content of a PNG or JPEG file, its media type, and its size in pixels."""

    content: bytes
    media_type: str
    width: int
    height: int


class Surface(ABC):
    """Something to draw on. Qt, SVG and TikZ each implement the five abstract methods."""

    @abstractmethod
    def lines(self, paths: Sequence[Sequence[Point]], pen: Pen) -> None:
        """Draws several polylines with one pen."""

    @abstractmethod
    def box(self, box: Box, fill: str | None, pen: Pen | None = None, radius: float = 0, opacity: float = 1) -> None:
        """Draws a rectangle with round corners; with a large radius, a pill or a disc. ``opacity`` is the fill's."""

    @abstractmethod
    def polygon(self, points: Sequence[Point], fill: str, opacity: float = 1) -> None:
        """Fills a polygon, without an outline."""

    @abstractmethod
    def text(self, at: Point, text: str, kind: TextStyle, align: Align = "centre") -> None:
        """Draws one line of text, centred vertically on ``at``."""

    @abstractmethod
    @contextmanager
    def within(self, box: Box) -> Iterator[None]:
        """Clips to the box and moves the origin to its corner."""

    def shape(self, at: Point, shape: Shape, size: float, fill: str) -> None:
        """Fills a shape at a font size, with its origin on ``at``. Only a surface for slides needs it."""
        raise NotImplementedError

    def image(self, box: Box, image: Image) -> None:
        """Draws a picture that fills the box. Only a surface for slides needs it."""
        raise NotImplementedError

    def line(self, path: Sequence[Point], pen: Pen) -> None:
        """Draws one polyline."""
        self.lines([path], pen)

    def disc(self, centre: Point, radius: float, fill: str | None, pen: Pen | None = None, opacity: float = 1) -> None:
        """Draws a circle. ``opacity`` is the fill's."""
        self.box(Box.around(centre, 2 * radius, 2 * radius), fill, pen, radius, opacity)

    def dots(self, centres: Sequence[Point], radius: float, fill: str) -> None:
        """Draws many discs of one size and colour, without outlines."""
        for centre in centres:
            self.disc(centre, radius, fill)

    def card(self, box: Box, scale: float = 1.0) -> None:
        """Draws the background of a panel: a rounded box with a thin border."""
        self.box(box.inset(0.5), "card", Pen("border"), 10 * scale)

    def paragraph(self, box: Box, text: str, kind: TextStyle, align: Align = "centre", least: float = 11) -> None:
        """Draws wrapped text in the middle of the box. The font shrinks to ``least`` before any text is elided."""
        lines = kind.wrapped(text, box.width)
        while len(lines) * kind.size * _LINE_SPACING > box.height and kind.size - 1 >= least:
            kind = kind._replace(size=kind.size - 1)
            lines = kind.wrapped(text, box.width)
        if align == "centre" and len(lines) == 2:
            # Two lines of about one length read better than one with a stray word under it.
            even = kind.wrapped(text, min(box.width, 0.62 * kind.width(text)))
            if len(even) == 2 and " ".join(even) == " ".join(lines):
                lines = even
        pitch = kind.size * _LINE_SPACING
        room = max(1, int(box.height / pitch))
        if len(lines) > room:
            lines[room - 1 :] = [kind.elided(" ".join(lines[room - 1 :]), box.width)]
        x = {"left": box.x, "centre": box.centre[0], "right": box.right}[align]
        for row, line in enumerate(lines):
            y = box.centre[1] + (row - (len(lines) - 1) / 2) * pitch
            self.text((x, y), line, kind, align)


def between(start: Point, end: Point, fraction: float) -> Point:
    """The point at this fraction of the way from start to end."""
    return start[0] + (end[0] - start[0]) * fraction, start[1] + (end[1] - start[1]) * fraction


def along(path: list[Point], fraction: float) -> Point:
    """The point at this fraction of a polyline, whose segments count as equally long."""
    position = fraction * (len(path) - 1)
    segment = min(int(position), len(path) - 2)
    return between(path[segment], path[segment + 1], position - segment)
