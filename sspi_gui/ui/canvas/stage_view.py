"""Shows the stage, with the player's cursor, the selection and a camera."""

import math
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QColor, QMouseEvent, QPaintEvent, QRegion, QResizeEvent

from sspi_gui.model.pins import flip_coin
from sspi_gui.model.scenario import Ref
from sspi_gui.render.geometry import Camera, Geometry
from sspi_gui.render.pane import Highlight, PanePainter
from sspi_gui.render.safe_edges import explain_safety
from sspi_gui.render.stage import Overlay, Stage
from sspi_gui.render.surface import Box, Point, Surface
from sspi_gui.ui.canvas.pane_pictures import PanePictures
from sspi_gui.ui.painted import Painted, point_of
from sspi_gui.ui.qt_surface import painting
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.proof_overlay import ProofOverlay
from sspi_gui.ui.state.selection import Selection
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.theme import current_theme

_MIN_ZOOM = 0.2
_MAX_ZOOM = 60.0
# With snapping off, positions are still rounded, to this many parts of a grid step.
_FINE_GRID_DIVISIONS = 64
# With more edges than this, the repaint after an edit waits for a timer.
_MAX_DRAWN_AT_ONCE = 300


class StageView(Painted):
    """A widget that draws the player's current frame of the stage. ``Canvas`` adds the editing."""

    def __init__(
        self, document: Document, player: Player, selection: Selection, overlay: ProofOverlay, status: Status
    ) -> None:
        super().__init__("Stage: the sample pass, the prices and the online selection")
        self.document = document
        self.player = player
        self.selection = selection
        self.overlay = overlay
        self.status = status
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumHeight(140)
        self.camera = Camera.fitting(document.scenario)
        self.snaps = False
        self._panes: Sequence[int] | None = None
        self._unit: float | None = None
        self._stage: Stage | None = None
        self._geometry: Geometry | None = None
        self._pictures = PanePictures()
        self._repaint_timer = QTimer(self, singleShot=True, interval=8)
        self._repaint_timer.timeout.connect(self.update)
        document.opened.connect(self.fit)
        document.rearranged.connect(self.fit)
        for signal in (
            document.changed,
            player.recorded,
            selection.changed,
            overlay.changed,
        ):
            signal.connect(self.refresh)
        self._parameters = document.scenario.parameters
        document.changed.connect(self._follow_parameters)
        player.ticked.connect(self._on_tick)
        selection.hovered.connect(self._on_hovered)

    @property
    def stage(self) -> Stage:
        """The trace laid out in this widget, built on first use after each ``refresh``."""
        if self._stage is None:
            trace = self.player.trace
            scenario = self.document.scenario
            self._stage = Stage(trace, scenario, self.area, camera=self.camera, panes=self._panes, unit=self._unit)
            if self._geometry:
                self._stage.geometry.reuse_placement(self._geometry)
            self._geometry = self._stage.geometry
        return self._stage

    def refresh(self) -> None:
        """Discards the layout and the panes' pictures, and schedules a repaint."""
        self._stage = None
        self._pictures.invalidate()
        if len(self.document.scenario.edges) <= _MAX_DRAWN_AT_ONCE:
            self.update()
        elif not self._repaint_timer.isActive():
            # An edit of a large graph has used up this turn of the event loop. Input is read before it is drawn.
            self._repaint_timer.start()

    def show_panes(self, panes: Sequence[int] | None, unit: float | None = None) -> None:
        """Shows only these panes, or all for None. ``unit`` scales the lettering, as in ``Stage``."""
        self._panes = panes
        self._unit = unit
        self.refresh()

    def set_camera(self, camera: Camera) -> None:
        """Sets the camera and redraws."""
        self.camera = camera
        self.refresh()

    def fit(self) -> None:
        """Resets the camera so that the whole graph is in view."""
        self.set_camera(Camera.fitting(self.document.scenario))

    def ensure_visible(self) -> None:
        """Fits the graph again if some of it has left a view that the user did not zoom or pan."""
        bounds = self.camera.bounds
        if self.camera != Camera(bounds):
            return
        # Laying out a large graph takes a while, and what lies within the camera's bounds is always in view.
        with_margin = Box.around(bounds.centre, 1.001 * bounds.width, 1.001 * bounds.height)
        if all(with_margin.contains((node.x or 0.0, node.y or 0.0)) for node in self.document.scenario.nodes):
            return
        geometry = self.stage.geometry
        if not all(map(geometry.area.contains, geometry.nodes)):
            self.fit()

    def point_of(self, ref: Ref) -> Point:
        """Where a node or an edge's label is in the first pane."""
        geometry = self.stage.geometry
        box = next(iter(self.stage.boxes.values()))
        instance = geometry.instance
        if ref.kind == "node":
            x, y = geometry.nodes[instance.node_index[ref.id]]
        else:
            x, y = geometry.labels[instance.edge_index[ref.id]]
        return box.x + x, box.y + y

    def toggle_grid(self) -> None:
        """Turns the grid, and snapping to it, on or off."""
        self.snaps = not self.snaps
        self.refresh()

    def zoom(self, factor: float, about: Point | None = None) -> None:
        """Multiplies the zoom by ``factor``, within limits. ``about`` is a point of a pane that stays fixed."""
        camera = self.camera
        geometry = self.stage.geometry
        factor = max(_MIN_ZOOM, min(camera.zoom * factor, _MAX_ZOOM)) / camera.zoom
        x, y = about or geometry.area.centre
        origin = geometry.to_pane(camera.bounds.centre)
        pan = (camera.pan[0] + (origin[0] - x) * (factor - 1), camera.pan[1] + (origin[1] - y) * (factor - 1))
        self.set_camera(replace(camera, zoom=camera.zoom * factor, pan=pan))

    @property
    def grid_step(self) -> float:
        """A round distance that puts about a dozen grid lines across the view."""
        rough = max(self.camera.bounds.width, self.camera.bounds.height) / self.camera.zoom / 10
        return float(2 ** round(math.log2(rough)))

    def settle(self, place: Point) -> Point:
        """Rounds ``place`` to the grid, or to a much finer one if snapping is off."""
        step = self.grid_step if self.snaps else self.grid_step / _FINE_GRID_DIVISIONS
        return round(place[0] / step) * step, round(place[1] / step) * step

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        stage = self.stage
        frame = self.player.frame
        if not self._pictures.redraw(stage, frame, self.drawn_overlay, current_theme(), self.devicePixelRatioF()):
            self._repaint_timer.start()
        with painting(self, current_theme()) as surface:
            # The panes' pictures are opaque, so only what lies between them needs the background.
            between = QRegion(self.rect())
            for box in stage.boxes.values():
                between -= QRegion(*map(round, box.inset(1)))
            surface.painter.setClipRegion(between)
            surface.painter.fillRect(self.rect(), QColor(current_theme()["page"]))
            surface.painter.setClipping(False)
            for pane, box in stage.boxes.items():
                surface.painter.drawPixmap(QPointF(box.x, box.y), self._pictures.pictures[pane])
                with surface.within(box):
                    for glow in self.spotlights(pane):
                        PanePainter(surface, stage.geometry, frame, pane).spotlight(glow)
            stage.paint_moves(surface, frame)
            self.paint(surface)
            self.paint_focus(surface)

    def paint(self, surface: Surface) -> None:
        """Draws what lies over the whole stage. Subclasses override it."""

    @property
    def drawn_overlay(self) -> Overlay:
        """What the panes draw besides the trace: the selection, the proof's marks and the grid."""
        proof_overlay = self.overlay
        return Overlay(
            self.selection.refs,
            proof_overlay.shows_safety,
            proof_overlay.term,
            self.grid_step if self.snaps else 0,
        )

    def spotlights(self, pane: int) -> list[Highlight]:
        """The highlights in one pane: what is under the mouse, and the edges that make it unsafe."""
        hover = self.selection.hover
        unsafe_because_of = self._safety_of_hover()[1] if pane == self.stage.last_pane else []
        return [*unsafe_because_of, Highlight(hover, "select")] if hover else []

    def is_on_row(self, event: QMouseEvent) -> bool:
        """Whether the mouse is over the offline twin's row of sorted values."""
        return self.stage.row is not None and self.stage.row.box.contains(point_of(event))

    def flip_coin_at(self, event: QMouseEvent) -> None:
        """Flips the coin of the element whose value in the row is under the mouse, if any."""
        cell = self.stage.row.cell_at(self.player.frame, point_of(event)) if self.stage.row else None
        if cell is not None:
            element = self.document.scenario.elements[self.stage.trace.row[cell].element]
            self.document.edit("Flip coin", lambda scenario: flip_coin(scenario, element))
            # A coin is hidden until the offline twin reaches its value, so seek to there.
            if self.player.position <= cell:
                self.player.seek(cell + 1, animate=True)

    def _safety_of_hover(self) -> tuple[str, list[Highlight]]:
        hover = self.selection.hover
        trace = self.player.trace
        if hover and hover.kind == "edge" and self.overlay.shows_safety and trace.result.eligible is not None:
            return explain_safety(trace.instance, trace.safety, hover)
        return "", []

    def _follow_parameters(self) -> None:
        """Keeps a family in view while a slider makes it grow."""
        if self._parameters != self.document.scenario.parameters:
            self._parameters = self.document.scenario.parameters
            if self.isVisible():
                self.ensure_visible()

    def _on_tick(self) -> None:
        if not self._repaint_timer.isActive():
            self.update()

    def _on_hovered(self) -> None:
        if self.overlay.shows_safety:
            self.status.show_status(self._safety_of_hover()[0])
        self.update()
