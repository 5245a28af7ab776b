"""Draws the marks of one pane: edges, nodes, labels, badges and meters."""

from collections.abc import Iterable
from typing import NamedTuple

from sspi_gui.model.scenario import Ref
from sspi_gui.model.steps import Mark, MarkStyle, Part, Target
from sspi_gui.render.colours import PHASE_COLOURS
from sspi_gui.render.frame import Frame
from sspi_gui.render.geometry import MAX_LABELLED, Geometry
from sspi_gui.render.placement import METER_WIDTH, fit_labels
from sspi_gui.render.styles import draw_note, draw_pill, pill_box, style_of
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle, along

_ALWAYS = 9


class Glow(NamedTuple):
    """A halo that is no part of the run, such as the selection. Its note is written beside it."""

    ref: Ref
    colour: str
    note: str = ""
    strength: float = 0.28


class PanePainter:
    def __init__(self, surface: Surface, geometry: Geometry, frame: Frame, pane: int) -> None:
        self._surface = surface
        self._geometry = geometry
        self._frame = frame
        self._pane = pane
        self._instance = geometry.instance
        self._scale = geometry.scale
        self._occupied: list[Box] = []

    def paint(self, glows: Iterable[Glow] = (), *, with_halos: bool = True) -> None:
        geometry = self._geometry
        frame = self._frame
        pane = self._pane
        geometry.backdrop(self._surface, frame, pane)
        for glow in glows:
            self._glow(glow)
        if with_halos:
            self._halos()
        edges = [frame.mark((pane, Part.EDGE, edge)) for edge in range(len(geometry.paths))]
        if geometry.draws_edges:
            self._edges(edges)
        nodes = geometry.visible_nodes
        if len(nodes) <= MAX_LABELLED:
            self._occupied = [self._node_box(node).inset(geometry.radius / 5) for node in nodes]
            for node in nodes:
                self._node(node)
        else:
            self._dots(nodes)
        wanted = [(pane, Part.BADGE, node) for node in nodes] if len(nodes) <= MAX_LABELLED else []
        if len(geometry.visible_edges) <= MAX_LABELLED and geometry.draws_edges:
            wanted += [(pane, Part.EDGE, edge) for edge in geometry.visible_edges]
        self._labels(wanted, with_halos)

    def spotlight(self, glow: Glow) -> None:
        """Lifts one node or edge, with its label, over a finished picture."""
        self._glow(glow)
        kind, name = glow.ref
        index = (self._instance.node_index if kind == "node" else self._instance.edge_index).get(name)
        if index is None:
            return
        for node in [index] if kind == "node" else self._instance.ends[index]:
            self._node(node)
        target = (self._pane, Part.BADGE if kind == "node" else Part.EDGE, index)
        mark = self._frame.mark(target)
        centre = anchor(self._geometry, target, mark)
        if mark.text:
            draw_pill(self._surface, centre, mark, self._scale)
        if glow.note:
            beside = self._geometry.nodes[index] if kind == "node" else centre
            draw_note(self._surface, self._geometry.area, beside, glow.note, glow.colour, self._scale)

    def _glow(self, glow: Glow) -> None:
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
            if target[0] == self._pane and (mark := frame.mark(target)).style != MarkStyle.PLAIN:
                part = Part.EDGE if target[1] == Part.EDGE_HALO else Part.NODE
                self._halo(
                    part,
                    target[2],
                    style_of(mark).colour,
                    0.4 if mark.style == MarkStyle.PROPHET else 0.25,
                    1.2 * frame.growth(target),
                )

    def _halo(self, part: Part, index: int, colour: str, opacity: float, size: float = 1.0) -> None:
        geometry = self._geometry
        if part == Part.EDGE:
            self._surface.line(geometry.paths[index], Pen(colour, 18 * geometry.weight * size, opacity=opacity))
        else:
            box = self._node_box(index).inset(-7 * geometry.weight * size)
            self._surface.box(box, colour, radius=self._corner(index, box), opacity=opacity)

    def _edges(self, marks: list[Mark]) -> None:
        geometry = self._geometry
        paths_by_style: dict[tuple[MarkStyle, int], list[list[Point]]] = {}
        for edge, mark in enumerate(marks):
            path = geometry.paths[edge]
            growth = self._frame.growth((self._pane, Part.EDGE, edge))
            if growth < 1 and style_of(mark).rank > 1:
                paths_by_style.setdefault((MarkStyle.PLAIN, -1), []).append(path)
                path = [along(path, 0.5 + growth * (step / 8 - 0.5)) for step in range(9)]
            paths_by_style.setdefault((mark.style, mark.block), []).append(path)
        styles = [(style_of(Mark(style, block=block)), paths) for (style, block), paths in paths_by_style.items()]
        for drawn_style, paths in sorted(styles, key=lambda pair: pair[0].rank):
            pen = drawn_style.pen._replace(width=drawn_style.pen.width * geometry.weight)
            if len(marks) > 300 and not drawn_style.filled:
                # Hairlines are an order of magnitude quicker to draw.
                pen = pen._replace(width=1.0)
            self._surface.lines(paths, pen)

    def _node_box(self, node: int) -> Box:
        return Box.around(self._geometry.nodes[node], 2 * self._geometry.radius, 2 * self._geometry.radius)

    def _corner(self, node: int, box: Box) -> float:
        is_item = self._instance.setting.two_sided and self._instance.nodes[node].side == "item"
        return box.height * (0.2 if is_item else 0.5)

    def _dots(self, nodes: list[int]) -> None:
        """A crowd of nodes, without names or outlines."""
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
        kind = geometry.name_type._replace(colour="card" if drawn_style.filled else "ink")
        name = self._instance.node_ids[node] if kind.size >= 9 else ""
        if name and geometry.node_width(node) > box.width:
            name, box = self._widened(node, kind, box)
        pen = (
            Pen("muted", 1.6 * geometry.weight)
            if drawn_style.rank <= 1
            else drawn_style.pen._replace(width=2.2 * geometry.weight)
        )
        self._surface.box(
            box,
            drawn_style.colour if drawn_style.filled else "card",
            None if drawn_style.filled else pen,
            self._corner(node, box),
        )
        self._surface.text(box.centre, name, kind)
        self._meter(node)

    def _widened(self, node: int, kind: TextStyle, box: Box) -> tuple[str, Box]:
        """A long name gets as much width as the pane and the neighbours allow, and is cut short there."""
        area = self._geometry.area
        name = self._instance.node_ids[node]
        widest = min(self._geometry.node_width(node), 2 * min(box.centre[0] - area.x, area.right - box.centre[0]) - 6)
        for width in (widest, 0.65 * widest):
            wide = Box.around(box.centre, max(box.width, width), box.height)
            if sum(map(wide.meets, self._occupied)) <= 1:
                self._occupied.append(wide.inset(box.height / 10))
                return kind.elided(name, wide.width - 10), wide
        return kind.elided(name, box.width - 2), box

    def _meter(self, node: int) -> None:
        target = (self._pane, Part.METER, node)
        mark = self._frame.mark(target)
        if not mark.text or self._geometry.radius < 8:
            return
        kind = TextStyle(14 * self._scale, style_of(mark).colour, True)
        width = METER_WIDTH * self._scale
        x, y = self._geometry.badge(node, mark, width)
        bar = Box.around((x, y - 7 * self._scale), width, 9 * self._scale)
        before = self._frame.earlier(target).amount
        fraction = before + (mark.amount - before) * self._frame.growth(target)
        self._surface.box(bar, "border", radius=3)
        if fraction > 0:
            self._surface.box(bar._replace(width=bar.width * min(fraction, 1)), style_of(mark).colour, radius=3)
        self._surface.text((x, y + 8 * self._scale), mark.text, kind.shrunk(mark.text, width + 6, 9))

    def _labels(self, wanted: list[Target], with_halos: bool) -> None:
        """The current step's labels always show. Others shrink, and then give way, before they overlap."""
        step = self._frame.step
        current = [target for target in (*step.focus, *(step.passing or ())) if target[0] == self._pane]
        ranked = []
        for target in dict.fromkeys(current + wanted):
            mark = self._frame.mark(target)
            if mark.text and target[1] in (Part.EDGE, Part.BADGE):
                ranked.append((_ALWAYS if target in step.focus else style_of(mark).rank, target, mark))
        ranked.sort(key=lambda each: -each[0])
        labels = [(anchor(self._geometry, target, mark), mark, rank == _ALWAYS) for rank, target, mark in ranked]
        scales = fit_labels(tuple(labels), tuple(self._occupied), self._scale, self._geometry.min_scale)
        for (_, target, _), (centre, mark, _), scale in reversed(list(zip(ranked, labels, scales, strict=True))):
            if scale:
                if target[1] == Part.EDGE:
                    self._tie_to_edge(target[2], centre)
                    if with_halos and self._is_the_prophets(target[2]):
                        self._rim(pill_box(centre, mark.text, scale))
                draw_pill(self._surface, centre, mark, scale, self._frame.growth(target))

    def _tie_to_edge(self, edge: int, centre: Point) -> None:
        if self._geometry.is_beside[edge]:
            middle = along(self._geometry.paths[edge], 0.5)
            self._surface.line([centre, middle], Pen("ink", 1.4 * self._scale))
            self._surface.disc(middle, 2.5 * self._scale, "ink")

    def _is_the_prophets(self, edge: int) -> bool:
        return self._frame.mark((self._pane, Part.EDGE_HALO, edge)).style == MarkStyle.PROPHET

    def _rim(self, label: Box) -> None:
        """On a short edge the label hides the prophet's halo, so the label carries one too."""
        self._surface.box(label.inset(-3.5 * self._scale), "prophet", radius=label.height, opacity=0.55)


def anchor(geometry: Geometry, target: Target, mark: Mark) -> Point:
    """Where a mark's text goes within its pane."""
    _, part, index = target
    area = geometry.area
    width = pill_box((0, 0), mark.text, geometry.scale).width
    x, y = geometry.labels[index] if part == Part.EDGE else geometry.badge(index, mark, width)
    if area.contains((x, y) if part == Part.EDGE else geometry.nodes[index]):
        x = max(area.x + width / 2 + 3, min(x, area.right - width / 2 - 3))
        y = min(y, area.bottom - 12.5 * geometry.scale - 3)
    return x, y
