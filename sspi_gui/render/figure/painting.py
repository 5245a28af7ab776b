"""Draws a figure on a surface, for SVG, PDF and PNG."""

from sspi_gui.render.colours import PRINT
from sspi_gui.render.figure.shapes import (
    LABEL_PADDING,
    LABEL_SIZE,
    MARKER_SIZE,
    NAME_SIZE,
    PENS,
    PROPHET_PEN,
    Figure,
    Marker,
    Note,
    Vertex,
)
from sspi_gui.render.surface import Align, Box, Surface, TextStyle
from sspi_gui.render.svg_surface import SvgSurface

_ALIGNMENTS: dict[int, Align] = {-1: "right", 0: "centre", 1: "left"}
_MARGIN = 3


def page_of(figure: Figure) -> Box:
    """The figure's bounds with room for the width of its lines."""
    return figure.bounds.inset(-_MARGIN)


def figure_svg(figure: Figure) -> bytes:
    """The figure as an SVG file of its true size, without a background."""
    surface = SvgSurface(page_of(figure), PRINT, unit="pt")
    paint_figure(surface, figure)
    return surface.document()


def paint_figure(surface: Surface, figure: Figure) -> None:
    """Draws the lines, then the vertices, and the labels on top. The theme must be ``PRINT``."""
    surface.lines([link.path for link in figure.links if link.is_prophets], PROPHET_PEN)
    for link in figure.links:
        pen = PENS[link.style]
        surface.line(link.path, pen._replace(width=link.width or pen.width))
    for stroke in figure.strokes:
        surface.line(stroke.points, PENS[stroke.style])
    for marker in figure.markers:
        _paint_marker(surface, marker)
    covering = {link.note for link in figure.links if link.covers_lines}
    covering |= {vertex.note for vertex in figure.vertices if vertex.note and vertex.bar}
    for note in figure.all_notes:
        _paint_note(surface, note, note in covering)
    for vertex in figure.vertices:
        _paint_vertex(surface, vertex)


def _paint_vertex(surface: Surface, vertex: Vertex) -> None:
    box = vertex.box
    radius = {"item": 0, "long name": 4}.get(vertex.shape, box.height)
    pen = PENS[vertex.style]
    if vertex.is_prophets:
        surface.box(box, None, PROPHET_PEN, radius)
    if vertex.bar:
        surface.line([(vertex.at[0], box.y), (vertex.at[0], box.y - vertex.bar)], pen)
    if vertex.shape != "heading":
        surface.box(box, "ink" if vertex.shape == "dot" else "card", pen, radius)
    surface.text(vertex.at, vertex.name.text, TextStyle(NAME_SIZE))


def _paint_note(surface: Surface, note: Note, covers_lines: bool) -> None:
    style = TextStyle(LABEL_SIZE)
    box = note.box
    if covers_lines:
        surface.box(Box.around(box.centre, style.width(note.label.text) + LABEL_PADDING, box.height - 2), "card")
    x = note.at[0] + 1.25 * LABEL_PADDING * note.direction[0]
    surface.text((x, box.centre[1]), note.label.text, style, _ALIGNMENTS[note.direction[0]])


def _paint_marker(surface: Surface, marker: Marker) -> None:
    signs = {"unsettled": "?", "no ratio": "×"}
    box = Box.around(marker.at, MARKER_SIZE, MARKER_SIZE)
    if marker.kind in signs:
        surface.disc(marker.at, MARKER_SIZE, "card")
        surface.text(marker.at, signs[marker.kind], TextStyle(LABEL_SIZE))
    else:
        radius = 0 if marker.kind == "lower bound" else MARKER_SIZE
        surface.box(box, "ink" if marker.kind == "exact" else "card", PENS["plain"], radius)
