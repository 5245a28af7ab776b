"""A Surface that writes SVG. Unlike Qt's generator it anchors text, which so stays centred in a substitute font."""

import base64
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import count
from xml.etree import ElementTree

from sspi_gui.render.colours import LIGHT, Theme
from sspi_gui.render.font import BOLD_WEIGHT, FAMILY, HALF_CAP_HEIGHT, REGULAR_WEIGHT
from sspi_gui.render.markup import has_round_ends, number, printable
from sspi_gui.render.slide import Slide
from sspi_gui.render.surface import SHAPE_UNITS, Align, Box, Image, Pen, Point, Shape, Surface, TextStyle

_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}
_SUBSTITUTE_FONTS = "Segoe UI, Helvetica Neue, Noto Sans, DejaVu Sans, sans-serif"
_Attributes = dict[str, str | float]


class SvgSurface(Surface):
    """A surface that collects what is drawn as SVG elements."""

    def __init__(self, area: Box, theme: Theme, unit: str = "") -> None:
        self._theme = theme
        self._clips = count(1)
        self._root = ElementTree.Element(
            "svg",
            {"font-family": f"{FAMILY}, {_SUBSTITUTE_FONTS}", "stroke-linejoin": "round"},
            style="font-variant-ligatures: none",
            xmlns="http://www.w3.org/2000/svg",
            width=number(area.width) + unit,
            height=number(area.height) + unit,
            viewBox=" ".join(map(number, area)),
        )
        self._group = self._root

    @property
    def root(self) -> ElementTree.Element:
        """The ``svg`` element, with all that was drawn."""
        return self._root

    def document(self) -> bytes:
        """All that was drawn, as an SVG file in UTF-8."""
        ElementTree.indent(self._root)
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(self._root, "unicode")}\n'.encode()

    def lines(self, paths: Sequence[Sequence[Point]], pen: Pen) -> None:
        drawn = [f"M{_points(path)}" for path in paths if len(path) > 1]
        if drawn:
            self._add("path", {"d": " ".join(drawn)} | self._fill(None) | self._stroke(pen))

    def box(self, box: Box, fill: str | None, pen: Pen | None = None, radius: float = 0, opacity: float = 1) -> None:
        attributes: _Attributes = box._asdict()
        if radius:
            attributes["rx"] = min(radius, box.width / 2, box.height / 2)
        attributes |= self._fill(fill, opacity)
        if pen:
            attributes |= self._stroke(pen)
        self._add("rect", attributes)

    def polygon(self, points: Sequence[Point], fill: str, opacity: float = 1) -> None:
        self._add("polygon", {"points": _points(points)} | self._fill(fill, opacity))

    def text(self, at: Point, text: str, kind: TextStyle, align: Align = "centre") -> None:
        if text:
            size = round(kind.size)
            place: _Attributes = {"x": at[0], "y": at[1] + HALF_CAP_HEIGHT * size, "text-anchor": _ANCHORS[align]}
            weight = BOLD_WEIGHT if kind.bold else REGULAR_WEIGHT
            font: _Attributes = {"font-size": size, "font-weight": weight, "xml:space": "preserve"}
            if kind.italic:
                font["font-style"] = "italic"
            element = self._add("text", place | font | self._fill(kind.colour))
            element.text = printable(text)

    def shape(self, at: Point, shape: Shape, size: float, fill: str) -> None:
        transform = f"translate({_points([at])}) scale({size / SHAPE_UNITS:.5f})"
        self._add("path", {"d": path_data(shape), "transform": transform} | self._fill(fill))

    def image(self, box: Box, image: Image) -> None:
        address = f"data:{image.media_type};base64,{base64.b64encode(image.content).decode()}"
        self._add("image", box._asdict() | {"href": address})

    @contextmanager
    def within(self, box: Box) -> Iterator[None]:
        outer = self._group
        name = f"clip{next(self._clips)}"
        # Qt’s renderer paints a clip path that is not among the definitions.
        clip = ElementTree.SubElement(self._add("defs", {}), "clipPath", id=name)
        ElementTree.SubElement(clip, "rect", width=number(box.width), height=number(box.height))
        self._group = self._add("g", {"transform": f"translate({_points([box[:2]])})", "clip-path": f"url(#{name})"})
        try:
            yield
        finally:
            self._group = outer

    def _add(self, tag: str, attributes: _Attributes) -> ElementTree.Element:
        texts = {key: value if isinstance(value, str) else number(value) for key, value in attributes.items()}
        return ElementTree.SubElement(self._group, tag, texts)

    def _fill(self, colour: str | None, opacity: float = 1) -> _Attributes:
        fill: _Attributes = {"fill": self._theme[colour] if colour else "none"}
        if opacity < 1:
            fill["fill-opacity"] = opacity
        return fill

    def _stroke(self, pen: Pen) -> _Attributes:
        stroke: _Attributes = {"stroke": self._theme[pen.colour], "stroke-width": pen.width}
        if pen.dash:
            stroke["stroke-dasharray"] = " ".join(number(length * pen.width) for length in pen.dash)
        if has_round_ends(pen):
            stroke["stroke-linecap"] = "round"
        if pen.opacity < 1:
            stroke["stroke-opacity"] = pen.opacity
        return stroke


@lru_cache(maxsize=1024)
def path_data(shape: Shape) -> str:
    """A shape as the ``d`` of an SVG path, in relative coordinates, which are shorter."""
    commands = []
    for contour in shape.contours:
        commands.append(f"M{_points(contour[:1])}")
        for (x, y), control, end in zip(contour[::2], contour[1::2], contour[2::2], strict=False):
            moves = [(point[0] - x, point[1] - y) for point in (control, end)]
            commands.append(f"l{_points(moves[1:])}" if control == end else f"q{_points(moves)}")
        commands.append("z")
    return "".join(commands)


def _points(points: Sequence[Point]) -> str:
    return " ".join(f"{number(x)},{number(y)}" for x, y in points)


def svg_bytes(slide: Slide) -> bytes:
    """The slide's last step as an SVG file."""
    surface = SvgSurface(slide.area, LIGHT)
    slide.paint(surface, slide.steps[-1])
    return surface.document()
