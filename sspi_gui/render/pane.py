"""Draws the marks of one pane: edges, nodes, labels, badges and meters."""

from collections.abc import Iterable
from typing import NamedTuple

from sspi_gui.model.scenario import Ref
from sspi_gui.model.steps import Mark, MarkStyle, Part, Target
from sspi_gui.render.colours import PHASE_COLOURS
from sspi_gui.render.frame import Frame
from sspi_gui.render.geometry import MAX_LABELLED, Geometry
from sspi_gui.render.placement import fit_labels, meter_width
from sspi_gui.render.styles import draw_note, draw_pill, pill_box, style_of
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle, along

# Above every style's rank, so that the labels in the step's focus always show.
_FOCUS_RANK = 9
# With more edges than this, those that are not filled are drawn one pixel wide.
_MAX_WIDE_EDGES = 300
_HALO_WIDTH = 18


class Highlight(NamedTuple):
    """A halo that is no part of the trace, such as the selection.

    ``note`` is written beside it.
    ``strength`` is its opacity.
    """

    ref: Ref
    colour: str
    note: str = ""
    strength: float = 0.28


class PanePainter:
    """Draws one pane of one frame on a surface."""

    def __init__(self, surface: Surface, geometry: Geometry, frame: Frame, pane: int) -> None:
        self._surface = surface
        self._geometry = geometry
        self._frame = frame
        self._pane = pane
        self._instance = geometry.instance
        self._scale = geometry.scale
        self._occupied: list[Box] = []

    def paint(self, glows: Iterable[Highlight] = (), *, with_halos: bool = True) -> None:
        """Draws the backdrop, halos, edges, nodes and labels. ``with_halos`` is about the trace's own halos."""
        geometry = self._geometry
        frame = self._frame
        pane = self._pane
        geometry.paint_background(self._surface, frame, pane)
        for glow in glows:
            self._glow(glow)
        if with_halos:
            self._halos()
        edges = [frame.mark((pane, Part.EDGE, edge)) for edge in range(len(geometry.paths))]
        if geometry.draws_edges:
            self._edges(edges)
        nodes = geometry.visible_nodes
        wanted: list[Target] = []
        if len(nodes) <= MAX_LABELLED:
            self._occupied = [self._node_box(node).inset(geometry.radius / 5) for node in nodes]
            for node in nodes:
                self._node(node)
            wanted += [(pane, Part.BADGE, node) for node in nodes]
        else:
            self._dots(nodes)
        if len(geometry.visible_edges) <= MAX_LABELLED and geometry.draws_edges:
            wanted += [(pane, Part.EDGE, edge) for edge in geometry.visible_edges]
        self._labels(wanted, with_halos)

    def spotlight(self, glow: Highlight) -> None:
        """Highlights one node or edge, with its label, on top of a finished picture."""
        self._glow(glow)
        kind, name = glow.ref
        indices = self._instance.node_index if kind == "node" else self._instance.edge_index
        index = indices.get(name)
        if index is None:
            return
        if kind == "node":
            self._node(index)
            target = (self._pane, Part.BADGE, index)
        else:
            for node in self._instance.ends[index]:
                self._node(node)
            target = (self._pane, Part.EDGE, index)
        mark = self._frame.mark(target)
        centre = anchor(self._geometry, target, mark)
        if mark.text:
            draw_pill(self._surface, centre, mark, self._scale)
        if glow.note:
            beside = self._geometry.nodes[index] if kind == "node" else centre
            draw_note(self._surface, self._geometry.area, beside, glow.note, glow.colour, self._scale)

    def _glow(self, glow: Highlight) -> None:
        kind, name = glow.ref
        if kind == "node" and name in self._instance.node_index:
            self._halo(Part.NODE, self._instance.node_index[name], glow.colour, glow.strength)
        elif kind == "edge" and name in self._instance.edge_index:
            self._halo(Part.EDGE, self._instance.edge_index[name], glow.colour, glow.strength)

    def _halos(self) -> None:
        frame = self._frame
        for pane, part, index in frame.step.focus:
            if pane == self._pane:
                self._halo(part, index, PHASE_COLOURS[pane % len(PHASE_COLOURS)], 0.18)
        for target in frame.timeline.halos:
            pane, halo_part, index = target
            if pane != self._pane:
                continue
            mark = frame.mark(target)
            if mark.style == MarkStyle.PLAIN:
                continue
            part = Part.EDGE if halo_part == Part.EDGE_HALO else Part.NODE
            size = mark.width / _HALO_WIDTH if mark.width else 1.2
            opacity = 0.4 if mark.style == MarkStyle.PROPHET else 0.25
            self._halo(part, index, style_of(mark).colour, opacity, size * frame.growth(target))

    def _halo(self, part: Part, index: int, colour: str, opacity: float, size: float = 1.0) -> None:
        geometry = self._geometry
        if part == Part.EDGE:
            self._surface.line(
                geometry.paths[index], Pen(colour, _HALO_WIDTH * geometry.weight * size, opacity=opacity)
            )
        else:
            box = self._node_box(index).inset(-7 * geometry.weight * size)
            self._surface.box(box, colour, radius=self._corner_radius(index, box), opacity=opacity)

    def _edges(self, marks: list[Mark]) -> None:
        geometry = self._geometry
        paths_by_line: dict[Mark, list[list[Point]]] = {}
        for edge, mark in enumerate(marks):
            path = geometry.paths[edge]
            growth = self._frame.growth((self._pane, Part.EDGE, edge))
            if growth < 1 and style_of(mark).rank > 1:
                paths_by_line.setdefault(Mark(), []).append(path)
                path = [along(path, 0.5 + growth * (step / 8 - 0.5)) for step in range(9)]
            paths_by_line.setdefault(Mark(mark.style, "", 0.0, mark.block, round(2 * mark.width) / 2), []).append(path)
        for line, paths in sorted(paths_by_line.items(), key=lambda pair: style_of(pair[0]).rank):
            drawn_style = style_of(line)
            pen = drawn_style.pen._replace(width=(line.width or drawn_style.pen.width) * geometry.weight)
            if len(marks) > _MAX_WIDE_EDGES and not drawn_style.filled and line.width <= 2:
                # Lines of one pixel are an order of magnitude quicker to draw.
                pen = pen._replace(width=1.0)
            self._surface.lines(paths, pen)

    def _node_box(self, node: int) -> Box:
        return Box.around(self._geometry.nodes[node], 2 * self._geometry.radius, 2 * self._geometry.radius)

    def _corner_radius(self, node: int, box: Box) -> float:
        is_item = self._instance.setting.two_sided and self._instance.nodes[node].side == "item"
        return box.height * (0.2 if is_item else 0.5)

    def _dots(self, nodes: list[int]) -> None:
        """Draws many nodes as dots, without names or outlines."""
        by_colour: dict[str, list[Point]] = {}
        for node in nodes:
            colour = style_of(self._frame.mark((self._pane, Part.NODE, node))).colour
            by_colour.setdefault(colour, []).append(self._geometry.nodes[node])
        for colour, centres in by_colour.items():
            self._surface.dots(centres, min(self._geometry.radius, 5 * self._scale), colour)

    def _node(self, node: int) -> None:
        geometry = self._geometry
        box = self._node_box(node)
        target = (self._pane, Part.NODE, node)
        mark = self._frame.mark(target) if self._frame.growth(target) > 0.6 else self._frame.earlier(target)
        drawn_style = style_of(mark)
        text_style = geometry.name_style._replace(colour="card" if drawn_style.filled else "ink")
        name = self._instance.node_labels[node] if text_style.size >= 9 else ""
        if name and geometry.node_width(node) > box.width:
            name, box = self._widened(node, text_style, box)
        if drawn_style.filled:
            pen = None
        elif drawn_style.rank <= 1:
            pen = Pen("muted", 1.6 * geometry.weight)
        else:
            pen = drawn_style.pen._replace(width=2.2 * geometry.weight)
        fill = drawn_style.colour if drawn_style.filled else "card"
        self._surface.box(box, fill, pen, self._corner_radius(node, box))
        self._surface.text(box.centre, name, text_style)
        self._meter(node)

    def _widened(self, node: int, text_style: TextStyle, box: Box) -> tuple[str, Box]:
        """The text and the box of a node with a long name, as wide as the pane and the neighbours allow."""
        area = self._geometry.area
        name = self._instance.node_labels[node]
        to_border = min(box.centre[0] - area.x, area.right - box.centre[0])
        widest = min(self._geometry.node_width(node), 2 * to_border - 6)
        for width in (widest, 0.65 * widest):
            wide = Box.around(box.centre, max(box.width, width), box.height)
            # It always overlaps the node's own box.
            if wide.count_overlaps(self._occupied) <= 1:
                self._occupied.append(wide.inset(box.height / 10))
                return text_style.elided(name, wide.width - 10), wide
        return text_style.elided(name, box.width - 2), box

    def _meter(self, node: int) -> None:
        target = (self._pane, Part.METER, node)
        mark = self._frame.mark(target)
        if not mark.text or self._geometry.radius < 8:
            return
        text_style = TextStyle(14 * self._scale, style_of(mark).colour, True)
        width = meter_width(self._geometry)
        x, y = self._geometry.badge(node, mark, width)
        bar = Box.around((x, y - 7 * self._scale), width, 9 * self._scale)
        before = self._frame.earlier(target).amount
        fraction = before + (mark.amount - before) * self._frame.growth(target)
        self._surface.box(bar, "border", radius=3)
        if fraction > 0:
            self._surface.box(bar._replace(width=bar.width * min(fraction, 1)), style_of(mark).colour, radius=3)
        self._surface.text((x, y + 8 * self._scale), mark.text, text_style.shrunk(mark.text, width, 9))

    def _labels(self, wanted: list[Target], with_halos: bool) -> None:
        """Draws the labels. The current step's always show; others shrink, or are left out, to avoid overlap."""
        step = self._frame.step
        current = [target for target in (*step.focus, *(step.transient_marks or ())) if target[0] == self._pane]
        ranked = []
        for target in dict.fromkeys(current + wanted):
            mark = self._frame.mark(target)
            if mark.text and target[1] in (Part.EDGE, Part.BADGE):
                rank = _FOCUS_RANK if target in step.focus else style_of(mark).rank
                ranked.append((rank, target, mark))
        ranked.sort(key=lambda each: -each[0])
        labels = [(anchor(self._geometry, target, mark), mark, rank == _FOCUS_RANK) for rank, target, mark in ranked]
        scales = fit_labels(tuple(labels), tuple(self._occupied), self._scale, self._geometry.min_scale)
        # The most important label is drawn last, on top.
        for index in reversed(range(len(ranked))):
            _, target, mark = ranked[index]
            centre = labels[index][0]
            scale = scales[index]
            if not scale:
                continue
            if target[1] == Part.EDGE:
                self._leader_line(target[2], centre)
                if with_halos and self._is_chosen_by_prophet(target[2]):
                    self._label_halo(pill_box(centre, mark.text, scale))
            draw_pill(self._surface, centre, mark, scale, self._frame.growth(target))

    def _leader_line(self, edge: int, centre: Point) -> None:
        if self._geometry.is_beside[edge]:
            middle = along(self._geometry.paths[edge], 0.5)
            self._surface.line([centre, middle], Pen("ink", 1.4 * self._scale))
            self._surface.disc(middle, 2.5 * self._scale, "ink")

    def _is_chosen_by_prophet(self, edge: int) -> bool:
        return self._frame.mark((self._pane, Part.EDGE_HALO, edge)).style == MarkStyle.PROPHET

    def _label_halo(self, label: Box) -> None:
        """Draws the prophet's halo around a label, which on a short edge hides the edge's own."""
        self._surface.box(label.inset(-3.5 * self._scale), "prophet", radius=label.height, opacity=0.55)


def anchor(geometry: Geometry, target: Target, mark: Mark) -> Point:
    """Where a mark's text goes within its pane."""
    _, part, index = target
    area = geometry.area
    width = pill_box((0, 0), mark.text, geometry.scale).width
    if part == Part.EDGE:
        x, y = geometry.labels[index]
        is_visible = area.contains((x, y))
    else:
        x, y = geometry.badge(index, mark, width)
        is_visible = area.contains(geometry.nodes[index])
    if is_visible:
        x = max(area.x + width / 2 + 3, min(x, area.right - width / 2 - 3))
        y = min(y, area.bottom - 12.5 * geometry.scale - 3)
    return x, y
