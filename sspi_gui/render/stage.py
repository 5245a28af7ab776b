"""The stage: panes side by side, and the numbers that move between them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from sspi_gui.algorithms.proofs.chain import GREEDY
from sspi_gui.analysis.trace import Trace
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Ref, Scenario
from sspi_gui.model.steps import ROW, Part, Target
from sspi_gui.render.colours import PHASE_COLOURS
from sspi_gui.render.fixed_layouts import BarGeometry, MatrixGeometry
from sspi_gui.render.frame import Frame
from sspi_gui.render.geometry import Camera, Geometry
from sspi_gui.render.pane import Highlight, PanePainter, anchor
from sspi_gui.render.safe_edges import paint_safety
from sspi_gui.render.styles import draw_pill
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle, between
from sspi_gui.render.value_row import ROW_HEIGHT, ValueRow

_GEOMETRIES: dict[str, type[Geometry]] = {"graph": Geometry, "bars": BarGeometry, "matrix": MatrixGeometry}
_GAP = 10
# At these scales the smallest text of a pane, and a shrunken label, are 22 pixels high.
_AUDIENCE_SCALE = 1.6
_AUDIENCE_MIN_SCALE = 1.47


class Overlay(NamedTuple):
    """What is drawn besides the trace.

    ``term`` names the link of the proof whose elements are highlighted.
    ``grid`` is the grid's spacing, or 0 for no grid.
    """

    selected: frozenset[Ref] = frozenset()
    shows_safety: bool = False
    term: str = ""
    grid: float = 0.0


NO_OVERLAY = Overlay()


class Stage:
    """One trace laid out in an area. ``scenario`` supplies the positions, which a trace does not depend on."""

    def __init__(
        self,
        trace: Trace,
        scenario: Scenario,
        area: Box,
        *,
        camera: Camera | None = None,
        panes: Sequence[int] | None = None,
        unit: float | None = None,
    ) -> None:
        """``unit`` asks for text that an audience can read: it is 1 on a 1080p screen."""
        self.trace = trace
        shown = [pane for pane in range(len(trace.pseudocode.panes)) if panes is None or pane in panes or trace.row]
        width = (area.width - _GAP * (len(shown) - 1)) // len(shown)
        if unit:
            self.scale = max(_AUDIENCE_SCALE * unit, min(width / 470, area.height / 340))
        else:
            self.scale = max(0.8, min(width / 470, area.height / 440, 2.2))
        self.row: ValueRow | None = None
        top_margin = 0.0
        if trace.row:
            self.row = ValueRow(trace, area._replace(height=round(ROW_HEIGHT * self.scale)), self.scale)
            top_margin = self.row.box.height + _GAP
        area = area.inset(0, top_margin, 0, 0)
        self.boxes = {
            pane: Box(area.x + rank * (width + _GAP), area.y, width, area.height) for rank, pane in enumerate(shown)
        }
        # In a narrow pane the summary goes under the title.
        self._header = (52 if width < 340 * self.scale else 42) * self.scale
        inside = Box(0, self._header, width, max(area.height - self._header, 1))
        geometry_class = _GEOMETRIES[scenario.setting.drawing]
        self.geometry = geometry_class(
            Instance.of(scenario), trace.timeline, inside, camera or Camera.fitting(scenario), self.scale
        )
        self.geometry.min_scale = _AUDIENCE_MIN_SCALE * unit if unit else 0.78 * self.scale

    @property
    def last_pane(self) -> int:
        """The pane of the online phase, where overlays go."""
        return len(self.trace.pseudocode.panes) - 1

    def paint(self, surface: Surface, frame: Frame, overlay: Overlay = NO_OVERLAY) -> None:
        """Draws a whole frame: every pane, and then what moves."""
        for pane, box in self.boxes.items():
            with surface.within(box):
                self.paint_pane(surface, frame, pane, overlay)
        self.paint_moves(surface, frame)

    def paint_pane(self, surface: Surface, frame: Frame, pane: int, overlay: Overlay) -> None:
        """Draws one pane with its header. The surface's origin must be at the pane's corner."""
        glows = [Highlight(ref, "select") for ref in overlay.selected]
        term_pane = 0 if overlay.term == GREEDY else self.last_pane
        if overlay.term and pane == term_pane:
            glows += [Highlight(ref, "select", strength=0.55) for ref in self.trace.counted_in(overlay.term)]
        box = self.boxes[pane]._replace(x=0, y=0)
        surface.card(box)
        with surface.within(Box(0, 0, box.width - 2, box.height - 2)):
            if overlay.grid and self.geometry.is_movable:
                self._paint_grid(surface, overlay.grid)
            with_halos = self.row is not None or not (overlay.term or overlay.shows_safety)
            PanePainter(surface, self.geometry, frame, pane).paint(glows, with_halos=with_halos)
            if overlay.shows_safety and pane == self.last_pane:
                paint_safety(surface, self.geometry, self.trace.safety)
        self._paint_header(surface, frame, pane, box.width)

    def paint_moves(self, surface: Surface, frame: Frame) -> None:
        """Draws what changes in every frame: the twin's row, and the moving numbers."""
        if self.row:
            self.row.paint(surface, frame)
        if not frame.is_undecided:
            return
        for mark, source, destination in frame.step.moves:
            if destination[0] not in self.boxes:
                continue
            end = self._place(frame, destination, is_destination=True)
            if source[0] in self.boxes or source[0] == ROW:
                start = self._place(frame, source)
            else:
                # The source's pane is hidden, so the number enters from the left.
                start = (self.boxes[destination[0]].x + 30, end[1])
            x, y = between(start, end, frame.move_progress)
            lift = math.sin(math.pi * frame.move_progress) * min(40 * self.scale, math.dist(start, end) / 4)
            draw_pill(surface, (x, y - lift), mark, self.scale)

    def locate(self, point: Point) -> tuple[int, Point]:
        """The nearest pane, and the point in its coordinates."""
        pane = min(self.boxes, key=lambda each: abs(self.boxes[each].centre[0] - point[0]))
        return pane, self.within(pane, point)

    def within(self, pane: int, point: Point) -> Point:
        """Converts a point of the stage to the pane's coordinates."""
        return point[0] - self.boxes[pane].x, point[1] - self.boxes[pane].y

    def _place(self, frame: Frame, target: Target, is_destination: bool = False) -> Point:
        if self.row and target[0] == ROW:
            return self.row.cell_box(frame, target[2]).centre
        current_mark = frame.mark(target)
        x, y = anchor(self.geometry, target, frame.step.marks.get(target, current_mark))
        if is_destination and current_mark.text:
            # A price is held just above the reward that must beat it.
            y -= 27 * self.scale
        box = self.boxes[target[0]]
        return box.x + x, box.y + y

    def _paint_grid(self, surface: Surface, step: float) -> None:
        geometry = self.geometry
        area = self.geometry.area
        left, top = geometry.to_plane((area.x, area.y))
        right, bottom = geometry.to_plane((area.right, area.bottom))
        xs = [geometry.to_pane((n * step, 0))[0] for n in range(math.ceil(left / step), math.ceil(right / step))]
        ys = [geometry.to_pane((0, n * step))[1] for n in range(math.ceil(top / step), math.ceil(bottom / step))]
        vertical = [[(x, area.y), (x, area.bottom)] for x in xs]
        horizontal = [[(area.x, y), (area.right, y)] for y in ys]
        surface.lines(vertical + horizontal, Pen("border", opacity=0.6))

    def _paint_header(self, surface: Surface, frame: Frame, pane: int, width: float) -> None:
        scale = self.scale
        y = 24 * self.scale
        if self.geometry.camera.zoom != 1 or self.geometry.camera.pan != (0, 0):
            surface.box(Box(2, 2, width - 4, self._header), "card", radius=9, opacity=0.9)
        left = 14 * scale
        if self.last_pane > 0:
            surface.disc((26 * scale, y), 12 * scale, PHASE_COLOURS[pane if self.row is None else 2 * pane])
            surface.text((26 * scale, y), str(pane + 1), TextStyle(15 * scale, "card", True))
            left = 45 * scale
        title = self.trace.pseudocode.panes[pane]
        summary = frame.mark((pane, Part.SUMMARY, 0)).text
        room = width - left - 15 * scale
        large = TextStyle(18 * scale, bold=True)
        small = TextStyle(max(12, 14 * scale), "muted")
        if large.width(title) + small.width(summary) + 14 * scale > room:
            if summary and self.row:
                title = title.split(":")[0]
            elif summary:
                title = self.trace.pseudocode.phases[pane]
            large = large.shrunk(title, room - small.width(summary) - 14 * scale, 14 * scale)
        title = large.elided(title, room)
        surface.text((left, y), title, large, "left")
        if large.width(title) + small.width(summary) + 6 > room:
            y += 19 * scale
            room = width - 24 * scale
            small = small.shrunk(summary, room, 12)
        surface.text((width - 14 * scale, y), small.elided(summary, room), small, "right")
