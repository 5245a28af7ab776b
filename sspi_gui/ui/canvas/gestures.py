"""One object for each thing that a drag on the stage can be. Points are in the coordinates of the pane it began in."""

from dataclasses import replace

from sspi_gui.model.edits import move_nodes
from sspi_gui.model.scenario import Ref
from sspi_gui.model.validation import edge_error
from sspi_gui.render.styles import draw_note
from sspi_gui.render.surface import Box, Pen, Point, Surface
from sspi_gui.ui.canvas.copy_editor import CopyEditor
from sspi_gui.ui.canvas.stage_view import StageView

# How far outside a node its rim can still be caught.
RIM = 7


class Gesture:
    """A drag from ``start`` to ``point``, which the canvas keeps under the mouse. This base changes nothing."""

    def __init__(self, view: StageView, start: Point) -> None:
        self.view = view
        self.start = start
        self.point = start

    def move(self) -> None:
        """Called each time that ``point`` has moved."""
        self.view.update()

    def finish(self) -> None:
        """Called when the button is released after a drag, to make the change final."""

    def cancel(self) -> None:
        """Called when the drag is abandoned, to undo its preview."""

    def paint(self, surface: Surface) -> None:
        """Draws the drag's feedback over its pane."""


class Pan(Gesture):
    """Drags the camera over the graph."""

    def __init__(self, view: StageView, start: Point) -> None:
        super().__init__(view, start)
        self._camera = view.camera

    def move(self) -> None:
        x, y = self._camera.pan
        pan = (x + self.point[0] - self.start[0], y + self.point[1] - self.start[1])
        self.view.set_camera(replace(self._camera, pan=pan))

    def cancel(self) -> None:
        self.view.set_camera(self._camera)


class MoveNodes(Gesture):
    """Drags the selected nodes, as a preview until the button is released."""

    def __init__(self, view: StageView, start: Point) -> None:
        super().__init__(view, start)
        selected = self.view.selection.refs
        self._places = {
            node.id: (node.x or 0.0, node.y or 0.0)
            for node in self.view.document.scenario.nodes
            if node.ref in selected
        }

    def move(self) -> None:
        geometry = self.view.stage.geometry
        bounds = geometry.area.inset(geometry.radius)
        # A node dropped outside its pane would be out of sight.
        point = (max(bounds.x, min(self.point[0], bounds.right)), max(bounds.y, min(self.point[1], bounds.bottom)))
        x0, y0 = geometry.to_plane(self.start)
        x1, y1 = geometry.to_plane(point)
        places = {name: self.view.settle((x + x1 - x0, y + y1 - y0)) for name, (x, y) in self._places.items()}
        self.view.document.preview(lambda scenario: move_nodes(scenario, places))

    def finish(self) -> None:
        self.view.document.commit("Move")

    def cancel(self) -> None:
        self.view.document.cancel()


class RubberBand(Gesture):
    """Selects the nodes inside it, and the edges whose labels are."""

    def __init__(self, view: StageView, start: Point) -> None:
        super().__init__(view, start)
        self._before = self.view.selection.refs

    @property
    def _box(self) -> Box:
        x0, y0 = self.start
        x1, y1 = self.point
        return Box(min(x0, x1), min(y0, y1), abs(x1 - x0), abs(y1 - y0))

    def finish(self) -> None:
        geometry = self.view.stage.geometry
        box = self._box
        nodes = zip(geometry.instance.node_ids, geometry.nodes, strict=True)
        edges = zip(geometry.instance.edge_ids, geometry.labels, strict=False)
        inside = {Ref("node", name) for name, point in nodes if box.contains(point)}
        inside |= {Ref("edge", name) for name, point in edges if box.contains(point)}
        self.view.selection.select(self._before | inside)

    def paint(self, surface: Surface) -> None:
        surface.box(self._box, "select", Pen("select"), 2, opacity=0.1)


class DrawEdge(Gesture):
    """Draws an edge from a node's rim to another node, or to an empty spot that gets a new one.

    If the edge is not allowed, the reason is shown at the pointer.
    """

    def __init__(self, view: StageView, start: Point, source: int, editor: CopyEditor) -> None:
        super().__init__(view, start)
        self._editor = editor
        self._source = source
        self._has_left_source = False

    def move(self) -> None:
        if self._target != self._source:
            self._has_left_source = True
        self.view.update()

    def finish(self) -> None:
        geometry = self.view.stage.geometry
        nodes = self.view.document.scenario.nodes
        target = self._target
        source = nodes[self._source]
        if target is not None and self._has_left_source:
            self._editor.add_edge(source.id, nodes[target].id)
        elif target is None and geometry.is_movable and geometry.area.contains(self.point):
            self._editor.add_edge_to(source, self.view.settle(geometry.to_plane(self.point)))

    def paint(self, surface: Surface) -> None:
        geometry = self.view.stage.geometry
        nodes = self.view.document.scenario.nodes
        target = self._target
        refusal = None
        if target is not None and self._has_left_source:
            refusal = edge_error(self.view.document.scenario.setting, nodes[self._source], nodes[target])
        pen = Pen("blocked" if refusal else "select", 2.5, (3, 2))
        end = self.point if target is None else geometry.nodes[target]
        surface.line([geometry.nodes[self._source], end], pen)
        surface.disc(end, geometry.radius + (0 if target is None else 4), None, pen)
        if refusal:
            draw_note(surface, geometry.area, end, refusal, "blocked", geometry.scale)

    @property
    def _target(self) -> int | None:
        return self.view.stage.geometry.node_at(self.point, RIM)
