"""The few things that a picture is made of. Colours are the theme's role names, and text is always plain."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Literal, NamedTuple

from sspi_gui.render.font import text_width

Point = tuple[float, float]
Align = Literal["left", "centre", "right"]


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @classmethod
    def around(cls, centre: Point, width: float, height: float) -> "Box":
        return cls(centre[0] - width / 2, centre[1] - height / 2, width, height)

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> Point:
        return self.x + self.width / 2, self.y + self.height / 2

    def inset(
        self, left: float, top: float | None = None, right: float | None = None, bottom: float | None = None
    ) -> "Box":
        """Missing margins mirror the given ones."""
        top = left if top is None else top
        right = left if right is None else right
        bottom = top if bottom is None else bottom
        return Box(self.x + left, self.y + top, max(self.width - left - right, 1), max(self.height - top - bottom, 1))

    def contains(self, point: Point) -> bool:
        return 0 <= point[0] - self.x <= self.width and 0 <= point[1] - self.y <= self.height

    def meets(self, other: "Box") -> bool:
        x, y, width, height = other
        return self.x < x + width and x < self.x + self.width and self.y < y + height and y < self.y + self.height


class Pen(NamedTuple):
    """``dash`` alternates the lengths of ink and gap, in line widths."""

    colour: str
    width: float = 1.0
    dash: tuple[float, ...] = ()
    opacity: float = 1.0


class TextStyle(NamedTuple):
    """``size`` is in pixels."""

    size: float
    colour: str = "ink"
    bold: bool = False

    def width(self, text: str) -> float:
        return round(self.size) * text_width(text, self.bold)

    def elided(self, text: str, room: float) -> str:
        if self.width(text) <= room:
            return text
        text = text[: max(1, int(room / self.size * 4))]
        while text and self.width(text + "…") > room:
            text = text[:-1]
        return text.rstrip() + "…" if text else ""

    def wrapped(self, text: str, room: float) -> list[str]:
        lines: list[str] = []
        for word in text.split():
            if lines and self.width(f"{lines[-1]} {word}") <= room:
                lines[-1] += f" {word}"
            else:
                lines.append(self.elided(word, room))
        return lines

    def shrunk(self, text: str, room: float, least: float) -> "TextStyle":
        """This type, made smaller until the text fits or ``least`` is reached."""
        size = self.size
        while size - 1 >= least and self._replace(size=size).width(text) > room:
            size -= 1
        return self._replace(size=size)


class Surface(ABC):
    @abstractmethod
    def lines(self, paths: Sequence[Sequence[Point]], pen: Pen) -> None: ...

    @abstractmethod
    def box(self, box: Box, fill: str | None, pen: Pen | None = None, radius: float = 0, opacity: float = 1) -> None:
        """A rectangle with round corners; with a large radius, a pill or a disc. ``opacity`` is the fill's."""

    @abstractmethod
    def polygon(self, points: Sequence[Point], fill: str, opacity: float = 1) -> None: ...

    @abstractmethod
    def text(self, at: Point, text: str, kind: TextStyle, align: Align = "centre") -> None:
        """One line, centred vertically on ``at``."""

    @abstractmethod
    @contextmanager
    def within(self, box: Box) -> Iterator[None]:
        """Clips to the box and moves the origin to its corner."""

    def line(self, path: Sequence[Point], pen: Pen) -> None:
        self.lines([path], pen)

    def disc(self, centre: Point, radius: float, fill: str | None, pen: Pen | None = None, opacity: float = 1) -> None:
        self.box(Box.around(centre, 2 * radius, 2 * radius), fill, pen, radius, opacity)

    def dots(self, centres: Sequence[Point], radius: float, fill: str) -> None:
        for centre in centres:
            self.disc(centre, radius, fill)

    def card(self, box: Box, scale: float = 1.0) -> None:
        self.box(box.inset(0.5), "card", Pen("border"), 10 * scale)

    def paragraph(self, box: Box, text: str, kind: TextStyle, align: Align = "centre", least: float = 11) -> None:
        """Wrapped text in the middle of the box. It shrinks to ``least`` before any of it is left out."""
        lines = kind.wrapped(text, box.width)
        while len(lines) * kind.size * 1.25 > box.height and kind.size - 1 >= least:
            kind = kind._replace(size=kind.size - 1)
            lines = kind.wrapped(text, box.width)
        if align == "centre" and len(lines) == 2:
            # Two lines of about one length read better than one with a stray word under it.
            even = kind.wrapped(text, min(box.width, 0.62 * kind.width(text)))
            lines = even if len(even) == 2 and " ".join(even) == " ".join(lines) else lines
        pitch = kind.size * 1.25
        room = max(1, int(box.height / pitch))
        if len(lines) > room:
            lines[room - 1 :] = [kind.elided(" ".join(lines[room - 1 :]), box.width)]
        x = {"left": box.x, "centre": box.centre[0], "right": box.right}[align]
        for row, line in enumerate(lines):
            self.text((x, box.centre[1] + (row - (len(lines) - 1) / 2) * pitch), line, kind, align)


def between(start: Point, end: Point, fraction: float) -> Point:
    return start[0] + (end[0] - start[0]) * fraction, start[1] + (end[1] - start[1]) * fraction


def along(path: list[Point], fraction: float) -> Point:
    reach = fraction * (len(path) - 1)
    piece = min(int(reach), len(path) - 2)
    return between(path[piece], path[piece + 1], reach - piece)
