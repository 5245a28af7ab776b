"""A Surface that writes TikZ commands, with a named style for each pen, fill and text style."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sspi_gui.render.font import HALF_CAP_HEIGHT
from sspi_gui.render.markup import has_round_ends, number
from sspi_gui.render.pictures import small_jpeg
from sspi_gui.render.surface import SHAPE_UNITS, Align, Box, Image, Pen, Point, Shape, Surface, TextStyle, between
from sspi_gui.render.tex_text import OutlineSource, TexText

_ANCHORS = {"left": ", anchor=base west", "centre": "", "right": ", anchor=base east"}
_POINTS_IN_A_LINE = 6


class TikzSurface(Surface):
    """A surface that collects what is drawn as TikZ commands. ``styles`` maps each style's options to its name."""

    def __init__(self, outline_of: OutlineSource) -> None:
        self.styles: dict[str, str] = {}
        self.tex = TexText(outline_of)
        self._commands: list[str] = []
        self._name_counts: Counter[str] = Counter()

    def take_commands(self) -> list[str]:
        """Removes and returns the commands drawn since the last call."""
        commands = self._commands
        self._commands = []
        return commands

    def lines(self, paths: Sequence[Sequence[Point]], pen: Pen) -> None:
        self._commands += [f"\\path[{self._pen(pen)}] {_joined(path)};" for path in paths if len(path) > 1]

    def box(self, box: Box, fill: str | None, pen: Pen | None = None, radius: float = 0, opacity: float = 1) -> None:
        options = []
        if fill:
            options.append(self._fill(fill, opacity))
        if pen:
            options.append(self._pen(pen))
        radius = min(radius, box.width / 2, box.height / 2)
        if 2 * radius >= max(box.width, box.height) - 0.01:
            shape = f"{_point(box.centre)} circle[radius={number(radius)}]"
        else:
            shape = f"{_point((box.x, box.y))} rectangle {_point((box.right, box.bottom))}"
            if radius:
                options.append(f"rounded corners={_length(radius)}")
        self._commands.append(f"\\path[{', '.join(options)}] {shape};")

    def polygon(self, points: Sequence[Point], fill: str, opacity: float = 1) -> None:
        if points:
            self._commands.append(f"\\path[{self._fill(fill, opacity)}] {_joined(points)} -- cycle;")

    def text(self, at: Point, text: str, kind: TextStyle, align: Align = "centre") -> None:
        if not text:
            return
        size = max(round(kind.size), 1)
        weight = "bold" if kind.bold else "text"
        style = self._style(f"{kind.colour} {weight}", f"sspi {weight}={size}, text=sspi-{kind.colour}")
        base = _point((at[0], at[1] + HALF_CAP_HEIGHT * size))
        words = f"\\textsl{{{self.tex(text)}}}" if kind.italic else self.tex(text)
        fitted = f"\\sspiFit{{{number(kind.width(text) / size)}}}{{{words}}}"
        self._commands.append(f"\\node[{style}{_ANCHORS[align]}] at {base} {{{fitted}}};")

    def shape(self, at: Point, shape: Shape, size: float, fill: str) -> None:
        scale = size / SHAPE_UNITS
        pieces = []
        for contour in shape.contours:
            points = [(at[0] + x * scale, at[1] + y * scale) for x, y in contour]
            pieces.append(_point(points[0]))
            for start, control, end in zip(points[::2], points[1::2], points[2::2], strict=False):
                # TikZ has only cubic curves.
                controls = " and ".join(_point(between(each, control, 2 / 3)) for each in (start, end))
                pieces.append(f"-- {_point(end)}" if control == end else f".. controls {controls} .. {_point(end)}")
            pieces.append("-- cycle")
        self._commands.append(f"\\path[{self._fill(fill, 1)}] " + "\n  ".join(pieces) + ";")

    def image(self, box: Box, image: Image) -> None:
        # An inline image of PDF keeps the document one file. It is 100 bp square, and then resized.
        jpeg = small_jpeg(image)
        header = f"/W {jpeg.width} /H {jpeg.height} /CS /RGB /BPC 8 /F [/AHx /DCT]"
        digits = jpeg.content.hex("\n", -50)
        literal = f"\\pdfliteral{{q 100 0 0 100 0 0 cm BI {header} ID\n{digits}> EI Q}}"
        square = f"\\hbox to 100bp{{{literal}\\rule{{0pt}}{{100bp}}\\hss}}"
        resized = f"\\resizebox{{{_length(box.width)}}}{{{_length(box.height)}}}{{{square}}}"
        self._commands.append(f"\\node[inner sep=0] at {_point(box.centre)} {{{resized}}};")

    @contextmanager
    def within(self, box: Box) -> Iterator[None]:
        clip = f"\\clip (0,0) rectangle {_point((box.width, box.height))};"
        self._commands.append(f"\\begin{{scope}}[shift={{{_point((box.x, box.y))}}}] {clip}")
        try:
            yield
        finally:
            self._commands.append("\\end{scope}")

    def _pen(self, pen: Pen) -> str:
        options = [f"draw=sspi-{pen.colour}", f"line width={_length(pen.width)}"]
        if pen.dash:
            pattern = []
            for index, length in enumerate(pen.dash):
                state = "on" if index % 2 == 0 else "off"
                pattern.append(f"{state} {_length(length * pen.width)}")
            options.append(f"dash pattern={' '.join(pattern)}")
        if has_round_ends(pen):
            options.append("line cap=round")
        if pen.opacity < 1:
            options.append(f"draw opacity={number(pen.opacity)}")
        return self._style(f"{pen.colour} {'dashes' if pen.dash else 'stroke'}", ", ".join(options))

    def _fill(self, colour: str, opacity: float) -> str:
        if opacity < 1:
            return self._style(f"{colour} tint", f"fill=sspi-{colour}, fill opacity={number(opacity)}")
        return self._style(f"{colour} area", f"fill=sspi-{colour}")

    def _style(self, name: str, options: str) -> str:
        if options not in self.styles:
            self._name_counts[name] += 1
            count = self._name_counts[name]
            self.styles[options] = name if count == 1 else f"{name} {count}"
        return self.styles[options]


def _length(pixels: float) -> str:
    return f"{number(pixels)}\\sspiPixel"


def _point(point: Point) -> str:
    return f"({number(point[0])},{number(point[1])})"


def _joined(points: Sequence[Point]) -> str:
    starts = range(0, len(points), _POINTS_IN_A_LINE)
    return "\n  -- ".join(" -- ".join(map(_point, points[start : start + _POINTS_IN_A_LINE])) for start in starts)
