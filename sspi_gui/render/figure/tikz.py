"""A figure as one tikzpicture: named nodes in centimetres, one draw for each edge, and styles of its own."""

import math
import re
from collections.abc import Iterator, Sequence

from sspi_gui.render.figure.shapes import (
    DOT_SIZE,
    LABEL_PADDING,
    MARKER_SIZE,
    PENS,
    PROPHET_PEN,
    VERTEX_SIZE,
    Direction,
    Figure,
    Link,
    Note,
    Vertex,
    bounds_of,
)
from sspi_gui.render.figure.tex_labels import label_tex
from sspi_gui.render.markup import number
from sspi_gui.render.surface import Pen, Point
from sspi_gui.render.tex_text import OutlineSource, TexText

_POINTS_A_CM = 72.27 / 2.54
_POINTS_IN_A_LINE = 6
_GREYS = {"muted": "black!60", "line": "black!22"}
_NAME = r"font=\footnotesize"
_MARKER = f"draw, inner sep=0pt, minimum size={MARKER_SIZE}pt"
_SIGN = r"circle, fill=white, inner sep=0pt, font=\scriptsize"
_SIGNS = {"unsettled": "?", "no ratio": r"$\times$"}
_NODE_STYLES = {
    "vertex": f"circle, draw, fill=white, inner sep=0pt, minimum size={VERTEX_SIZE}pt, {_NAME}",
    "item": f"draw, fill=white, inner sep=0pt, minimum size={VERTEX_SIZE}pt, {_NAME}",
    "long name": f"draw, fill=white, rounded corners, inner sep=2pt, minimum size={VERTEX_SIZE}pt, {_NAME}",
    "dot": f"circle, draw, fill=black, inner sep=0pt, minimum size={DOT_SIZE}pt",
    "heading": f"inner sep=2pt, {_NAME}",
    "value": rf"inner sep={LABEL_PADDING + 0.5:g}pt, font=\scriptsize",
    "on line": r"fill=white, inner sep=1pt, font=\scriptsize",
    "prophet": f"preaction={{draw={_GREYS[PROPHET_PEN.colour]}, solid, line width={PROPHET_PEN.width}pt}}",
    "exact": f"circle, fill=black, {_MARKER}",
    "sampled": f"circle, fill=white, {_MARKER}",
    "lower bound": f"fill=white, {_MARKER}",
    "unsettled": _SIGN,
    "no ratio": _SIGN,
}


def figure_tikz(figure: Figure, outline_of: OutlineSource) -> str:
    """The picture's source. It defines nothing outside itself, and needs only the package ``tikz``."""
    return _Picture(figure, TexText(outline_of)).source()


class _Picture:
    """Writes the commands, and notes which styles they use."""

    def __init__(self, figure: Figure, tex: TexText) -> None:
        self._figure = figure
        self._tex = tex
        self._names = _node_names(figure.vertices)
        self._used: set[str] = set()
        corner = bounds_of(vertex.at for vertex in figure.vertices)
        self._origin = (corner.x, corner.bottom)

    def source(self) -> str:
        """The whole environment."""
        commands = list(self._commands())
        styles = _NODE_STYLES | {name: _pen_options(pen) for name, pen in PENS.items()}
        lines = [r"% Made by sspi-gui. It needs \usepackage{tikz}.", r"\begin{tikzpicture}["]
        lines += [f"    {name}/.style={{{options}}}," for name, options in styles.items() if name in self._used]
        lines.append("  ]")
        lines += [f"  {command}" for command in (*self._tex.definitions(), *commands)]
        return "\n".join([*lines, "\\end{tikzpicture}%\n"])

    def _commands(self) -> Iterator[str]:
        figure = self._figure
        for vertex, name in zip(figure.vertices, self._names, strict=True):
            yield self._vertex(vertex, name)
        # The prophet's wide lines go first, so that they cover no other edge.
        for link in sorted(figure.links, key=lambda link: not link.is_prophets):
            width = f"line width={number(link.width)}pt" if link.width else ""
            options = self._options(link.style, "prophet" if link.is_prophets else "", width)
            yield rf"\draw{options} {self._route(link, with_note=not link.is_crossed)};"
        # A label that another edge runs under comes after all edges.
        yield from (rf"\path {self._route(link, with_note=True)};" for link in figure.links if link.is_crossed)
        for column, row, label in figure.entries:
            cell = f"({self._names[column]} |- {self._names[row]})"
            yield rf"\node{self._options('value')} at {cell} {{{label_tex(label, self._tex)}}};"
        for stroke in figure.strokes:
            yield rf"\draw{self._options(stroke.style)} {self._polyline(stroke.points)};"
        for vertex, name in zip(figure.vertices, self._names, strict=True):
            if vertex.bar:
                note = f" node{self._note(vertex.note, 'on line')}" if vertex.note else ""
                yield rf"\draw{self._options(vertex.style)} ({name}.north) -- ++(0,{_cm(vertex.bar)}){note};"
        for at, kind in figure.markers:
            yield rf"\node{self._options(kind)} at {self._point(at)} {{{_SIGNS.get(kind, '')}}};"
        for free in figure.notes:
            options = self._options("value", _placement(free.direction))
            yield rf"\node{options} at {self._point(free.at)} {{{label_tex(free.label, self._tex)}}};"

    def _vertex(self, vertex: Vertex, name: str) -> str:
        label = ""
        if vertex.note and not vertex.bar:
            dx, dy = vertex.note.direction
            side = round(math.degrees(math.atan2(-dy, dx))) % 360 if dx and dy else _placement((dx, dy))
            label = f"label={{{self._options('value')}{side}:{{{label_tex(vertex.note.label, self._tex)}}}}}"
        options = self._options(vertex.shape, vertex.style, "prophet" if vertex.is_prophets else "", label)
        return rf"\node{options} ({name}) at {self._point(vertex.at)} {{{label_tex(vertex.name, self._tex)}}};"

    def _route(self, link: Link, *, with_note: bool) -> str:
        words = [f"to[bend {'left' if link.bend > 0 else 'right'}={abs(link.bend)}]" if link.bend else "--"]
        if link.note and with_note:
            style = "on line" if link.covers_lines else "value"
            words.append("node" + self._note(link.note, style, "" if link.position == 0.5 else f"pos={link.position}"))
        return f"({self._names[link.ends[0]]}) {' '.join(words)} ({self._names[link.ends[1]]})"

    def _note(self, note: Note, style: str, position: str = "") -> str:
        return f"{self._options(style, _placement(note.direction), position)} {{{label_tex(note.label, self._tex)}}}"

    def _options(self, *options: str) -> str:
        """The brackets with those options that are neither empty nor TikZ's default."""
        given = [option for option in options if option not in ("", "plain")]
        self._used.update(given)
        return f"[{', '.join(given)}]" if given else ""

    def _point(self, point: Point) -> str:
        return f"({_cm(point[0] - self._origin[0])},{_cm(self._origin[1] - point[1])})"

    def _polyline(self, points: Sequence[Point]) -> str:
        rows = (points[start : start + _POINTS_IN_A_LINE] for start in range(0, len(points), _POINTS_IN_A_LINE))
        return "\n    -- ".join(" -- ".join(map(self._point, row)) for row in rows)


def _cm(points: float) -> str:
    return number(round(points / _POINTS_A_CM, 2) + 0.0)


def _placement(direction: Direction) -> str:
    return f"{('above', '', 'below')[direction[1] + 1]} {('left', '', 'right')[direction[0] + 1]}".strip()


def _pen_options(pen: Pen) -> str:
    options = [f"line width={number(pen.width)}pt"]
    if pen.colour in _GREYS:
        options.append(f"draw={_GREYS[pen.colour]}")
    if pen.dash:
        lengths = (f"{('on', 'off')[at % 2]} {number(length * pen.width)}pt" for at, length in enumerate(pen.dash))
        options.append(f"dash pattern={' '.join(lengths)}")
    return ", ".join(options)


def _node_names(vertices: Sequence[Vertex]) -> list[str]:
    """Each vertex's id without what TikZ would misread, and with a number where two would be the same."""
    names: dict[str, None] = {}
    for place, vertex in enumerate(vertices, start=1):
        # A name with a hyphen is no vertex's id once that is cleaned.
        name = re.sub("[^A-Za-z0-9]", "", vertex.id)[:24]
        names[name if name and name not in names else f"{name or 'v'}-{place}"] = None
    return list(names)
