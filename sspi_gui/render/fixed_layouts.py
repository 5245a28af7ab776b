"""Drawings that place the nodes themselves: bars for single choice, and the matrix of a linear matroid."""

from fractions import Fraction
from functools import cached_property

from sspi_gui.model.rule import Side
from sspi_gui.model.steps import Mark, MarkStyle, Part
from sspi_gui.render.frame import Frame
from sspi_gui.render.geometry import Geometry
from sspi_gui.render.styles import style_of
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle


class BarGeometry(Geometry):
    """The layout for single choice: each candidate's value is a bar, on one scale for all panes."""

    is_movable = False
    draws_edges = False

    @cached_property
    def nodes(self) -> list[Point]:
        left = self._plot.x + self._pitch / 2
        y = self.area.bottom - 28 * self.scale
        return [(left + node * self._pitch, y) for node in range(len(self.instance.node_ids))]

    def badge(self, node: int, mark: Mark, width: float) -> Point:
        return self.nodes[node][0], self._height_of(mark.amount) - 15 * self.scale

    def paint_background(self, surface: Surface, frame: Frame, pane: int) -> None:
        plot = self._plot
        width = min(self._pitch * 0.62, 70 * self.scale)
        surface.line([(plot.x, plot.bottom), (plot.right, plot.bottom)], Pen("line"))
        for node, (x, _) in enumerate(self.nodes):
            target = (pane, Part.BADGE, node)
            mark = frame.mark(target)
            before = frame.earlier(target).amount
            top = self._height_of(before + (mark.amount - before) * frame.growth(target))
            drawn_style = style_of(mark)
            colour = "sample" if mark.style == MarkStyle.PLAIN else drawn_style.colour
            outline = drawn_style.pen._replace(width=1.5) if drawn_style.pen.dash else None
            if top < plot.bottom:
                bar = Box(x - width / 2, top, width, plot.bottom - top)
                surface.box(bar, colour, outline, radius=3, opacity=0.85 if drawn_style.filled else 0.2)
        rule = frame.mark((pane, Part.RULE, 0))
        if rule.text:
            y = self._height_of(rule.amount)
            length = plot.width * frame.growth((pane, Part.RULE, 0))
            surface.line([(plot.x, y), (plot.x + length, y)], Pen("price", 2.5 * self.scale, (3, 1.5)))
            text_style = TextStyle(14 * self.scale, "price", bold=True).shrunk(rule.text, plot.x - 8, 9)
            surface.text((plot.x - 4, y), rule.text, text_style, "right")

    def node_at(self, point: Point, slack: float = 0.0) -> int | None:
        """The candidate whose bar's column holds the point, or None."""
        node = int((point[0] - self._plot.x) // self._pitch)
        if not 0 <= node < len(self.nodes):
            return None
        is_near = abs(point[0] - self.nodes[node][0]) <= max(self.radius, 0.31 * self._pitch)
        return node if is_near and point[1] > self._plot.y else None

    def edge_at(self, point: Point) -> int | None:
        return None

    @cached_property
    def _plot(self) -> Box:
        return self.area.inset(48 * self.scale, 44 * self.scale, 14 * self.scale, 53 * self.scale)

    @cached_property
    def _pitch(self) -> float:
        return self._plot.width / max(len(self.instance.node_ids), 1)

    @cached_property
    def _max_amount(self) -> float:
        return self.timeline.largest_amount() or 1.0

    def _height_of(self, amount: float) -> float:
        return self._plot.bottom - self._plot.height * amount / self._max_amount


class MatrixGeometry(Geometry):
    """The layout of a matrix: buyers head the columns, items head the rows, and an edge is a cell."""

    is_movable = False
    draws_edges = False

    @cached_property
    def nodes(self) -> list[Point]:
        table = self._table
        cell_width, cell_height = self._cell_size
        places = {}
        for column, node in enumerate(self.instance.buyers):
            places[node] = (table.x + (column + 0.5) * cell_width, table.y - 22 * self.scale)
        for row, node in enumerate(self.instance.items):
            places[node] = (table.x - 24 * self.scale, table.y + (row + 0.5) * cell_height)
        return [places[node] for node in range(len(places))]

    @cached_property
    def labels(self) -> list[Point]:
        return [(self.nodes[column][0], self.nodes[row][1]) for column, row in self.instance.ends]

    @cached_property
    def paths(self) -> list[list[Point]]:
        return [[(x - 6 * self.scale, y), (x + 6 * self.scale, y)] for x, y in self.labels]

    def badge(self, node: int, mark: Mark, width: float) -> Point:
        """Where a buyer's number goes: under its column, in two staggered lines if the columns are narrow."""
        x, y = self.nodes[node]
        if self.instance.nodes[node].side == "item":
            return x, y
        is_lower = self._is_narrow and self.instance.buyers.index(node) % 2 == 1
        return x, self._table.bottom + (45 if is_lower else 18) * self.scale

    def paint_background(self, surface: Surface, frame: Frame, pane: int) -> None:
        table = self._table
        cell_width, cell_height = self._cell_size
        for column in self.instance.buyers:
            drawn_style = style_of(frame.mark((pane, Part.NODE, column)))
            box = Box.around((self.nodes[column][0], table.centre[1]), cell_width * 0.84, table.height)
            outline = drawn_style.pen._replace(width=1.6) if drawn_style.rank > 1 else None
            surface.box(box, drawn_style.colour, outline, 7 * self.scale, 0.16 if drawn_style.filled else 0.06)
        entries: dict[Point, Fraction] = {}
        for edge, cell in zip(self.instance.edges, self.labels, strict=True):
            entries[cell] = entries.get(cell, 0) + Fraction(edge.coefficient)
        text_style = TextStyle(min(17 * self.scale, 0.8 * cell_height))
        for cell, entry in entries.items():
            if text_style.size < 8 or cell_width < 14:
                surface.disc(cell, 1.5, "ink")
            else:
                text = f"{float(entry):g}".replace("-", "−")
                surface.text(cell, text, text_style.shrunk(text, cell_width * 0.8, 8))

    def side_at(self, point: Point) -> Side:
        return "item" if point[0] < self._table.x or point[1] > self._table.bottom else "buyer"

    def cell_at(self, point: Point) -> tuple[int, int] | None:
        table = self._table
        cell_width, cell_height = self._cell_size
        instance = self.instance
        column = int((point[0] - table.x) // cell_width)
        row = int((point[1] - table.y) // cell_height)
        is_inside = 0 <= column < len(instance.buyers) and 0 <= row < len(instance.items)
        return (instance.buyers[column], instance.items[row]) if is_inside else None

    @cached_property
    def _is_narrow(self) -> bool:
        return self.area.width - 66 * self.scale < 74 * self.scale * len(self.instance.buyers)

    @cached_property
    def _table(self) -> Box:
        bottom_margin = 66 if self._is_narrow else 40
        return self.area.inset(52 * self.scale, 50 * self.scale, 16 * self.scale, bottom_margin * self.scale)

    @cached_property
    def _cell_size(self) -> Point:
        width = self._table.width / max(len(self.instance.buyers), 1)
        height = self._table.height / max(len(self.instance.items), 1)
        return width, height
