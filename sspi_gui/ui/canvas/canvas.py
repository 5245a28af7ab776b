"""The stage with a mouse and a keyboard on it: decides which gesture a press begins."""

import math

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QGuiApplication, QKeyEvent, QMouseEvent, QNativeGestureEvent, QWheelEvent

from sspi_gui.model.scenario import Element, Ref, display_name, is_copy
from sspi_gui.render.pane import Highlight
from sspi_gui.render.surface import Pen, Point, Surface, TextStyle
from sspi_gui.ui.canvas.context_menu import context_menu
from sspi_gui.ui.canvas.editor import Editor
from sspi_gui.ui.canvas.gestures import RIM, DrawEdge, Gesture, MoveNodes, Pan, RubberBand
from sspi_gui.ui.canvas.hover_picture import paint_hover_hint, paint_hover_picture, valued_elements
from sspi_gui.ui.canvas.scrolling import pinch, scroll
from sspi_gui.ui.canvas.stage_view import StageView
from sspi_gui.ui.painted import point_of
from sspi_gui.ui.panels.caption import how_to_begin
from sspi_gui.ui.state.adversary_game import AdversaryGame
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.proof_overlay import ProofOverlay
from sspi_gui.ui.state.selection import Selection
from sspi_gui.ui.state.status import Status

_DRAG_DISTANCE = 4
# The middle of a node, by which it is moved, as a fraction of its radius and at least in pixels.
_BODY_FRACTION = 0.72
_MIN_BODY_RADIUS = 4
_EXTEND_MODIFIERS = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class Canvas(StageView):
    """The stage that the user edits with the mouse and the keyboard.

    ``picked`` is emitted when a click or a key has selected something to inspect.
    """

    picked = Signal()

    def __init__(
        self,
        document: Document,
        player: Player,
        selection: Selection,
        overlay: ProofOverlay,
        game: AdversaryGame,
        status: Status,
    ) -> None:
        super().__init__(document, player, selection, overlay, status)
        self.game = game
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleDescription("Up and Down choose an edge or a vertex; with Shift they add it. Enter edits it.")
        self.editor = Editor(self)
        self._hovered_rim: int | None = None
        self._gesture: Gesture | None = None
        self._is_dragging = False
        self._pane = 0
        self._keyboard_cursor: Ref | None = None
        self._pressed: Ref | None = None
        # What opens on a pick may move the drawing, so it waits until the click cannot become a double click.
        interval = QGuiApplication.styleHints().mouseDoubleClickInterval()
        self._pick_delay = QTimer(self, singleShot=True, interval=interval)
        self._pick_delay.timeout.connect(self.picked)
        document.changed.connect(self._after_edit)

    def cancel_gesture(self) -> None:
        """Abandons the drag in progress, if any, and undoes its preview."""
        gesture = self._gesture
        self._gesture = None
        self._is_dragging = False
        if gesture:
            gesture.cancel()
            self.update()

    def paint(self, surface: Surface) -> None:
        stage = self.stage
        scenario = self.document.scenario
        if not scenario.nodes:
            for box in stage.boxes.values():
                surface.paragraph(
                    box.inset(box.width / 8, 50), how_to_begin(scenario), TextStyle(16 * stage.scale, "muted")
                )
        if self._pane in stage.boxes:
            with surface.within(stage.boxes[self._pane]):
                if self._gesture and self._is_dragging:
                    self._gesture.paint(surface)
                elif self._hovered_rim is not None:
                    surface.disc(
                        stage.geometry.nodes[self._hovered_rim], stage.geometry.radius + 3, None, Pen("select", 3)
                    )
                    paint_hover_hint(surface, stage.geometry, "Drag this rim for an edge")
                elif (hover := self.selection.hover) and not (self.overlay.shows_safety and hover.kind == "edge"):
                    paint_hover_picture(surface, stage.geometry, hover)

    def spotlights(self, pane: int) -> list[Highlight]:
        hover = self.selection.hover
        if hover is None or self._is_dragging:
            return []
        if self.overlay.shows_safety and hover.kind == "edge":
            return super().spotlights(pane)
        if self._hovered_rim is not None or valued_elements(self.stage.geometry.instance, hover):
            note = ""
        else:
            owners = self.document.scenario.nodes + self.document.scenario.edges
            note = next((display_name(each) for each in owners if each.ref == hover), hover.id)
        return [Highlight(hover, "select", note if pane == self._pane else "")]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.cancel_gesture()
        self._pane, point = self.stage.locate(point_of(event))
        self._pressed = None
        self._pick_delay.stop()
        if self.is_on_row(event):
            self.flip_coin_at(event)
        elif event.button() == Qt.MouseButton.MiddleButton or event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self._gesture = Pan(self, point)
        elif event.button() == Qt.MouseButton.LeftButton and self.game.round:
            if ref := self.stage.geometry.ref_at(point):
                self.game.send(ref)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._gesture = self._begin(point, extend=bool(event.modifiers() & _EXTEND_MODIFIERS))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._gesture is None or self._pane not in self.stage.boxes:
            self._pane, point = self.stage.locate(point_of(event))
            self._hover(point)
            if self.is_on_row(event):
                self.setCursor(Qt.CursorShape.PointingHandCursor)
            return
        self._gesture.point = self.stage.within(self._pane, point_of(event))
        if math.dist(self._gesture.start, self._gesture.point) > _DRAG_DISTANCE:
            self._is_dragging = True
        if self._is_dragging:
            self._gesture.move()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture = self._gesture
        dragged = self._is_dragging
        self._gesture = None
        self._is_dragging = False
        if gesture and dragged:
            gesture.finish()
        elif gesture and self._pressed and not event.modifiers() & _EXTEND_MODIFIERS:
            self.selection.select([self._pressed])
            self._pick_delay.start()
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or event.modifiers() or self.game.round or self.is_on_row(event):
            self.mousePressEvent(event)
            return
        self._pick_delay.stop()
        geometry = self.stage.geometry
        point = self.stage.locate(point_of(event))[1]
        if ref := geometry.ref_at(point):
            self.selection.select([ref])
            self.editor.open_field(self._own_field(ref))
        elif cell := geometry.cell_at(point):
            if self.editor.copies.add_edge(*(geometry.instance.node_ids[node] for node in cell)):
                self.editor.open_field("coefficient")
        elif geometry.area.contains(point):
            self.editor.add_node(point)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        point = self.stage.locate((event.x(), event.y()))[1]
        selection = self.selection
        ref = self.stage.geometry.ref_at(point)
        if event.reason() == QContextMenuEvent.Reason.Mouse and ref not in selection.refs:
            selection.select([ref] if ref else [])
        context_menu(self, self.editor, self.document.scenario, point).popup(event.globalPos())

    def leaveEvent(self, event: QEvent) -> None:
        self._hovered_rim = None
        self.selection.point_at(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._gesture is None:
            scroll(self, event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and self._gesture is None:
            pinch(self, event)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._gesture:
            self.cancel_gesture()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            direction = 1 if event.key() == Qt.Key.Key_Down else -1
            self._select_next(direction, keep_first=bool(event.modifiers() & _EXTEND_MODIFIERS))
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.selection.refs:
            self._activate()
        else:
            super().keyPressEvent(event)

    def _begin(self, point: Point, *, extend: bool) -> Gesture:
        """Updates the selection for a left press, and returns the gesture that a drag from there would be."""
        geometry = self.stage.geometry
        selection = self.selection
        ref = geometry.ref_at(point)
        self._pressed = ref
        if not extend and (rim := self._rim_at(point)) is not None:
            self._pressed = self.document.scenario.nodes[rim].ref
            return DrawEdge(self, point, rim, self.editor.copies)
        if ref is None:
            if not extend:
                selection.clear()
            return RubberBand(self, point)
        if extend:
            selection.select(selection.refs ^ {ref})
        elif ref not in selection.refs:
            selection.select([ref])
        if ref.kind == "node" and geometry.is_movable:
            return MoveNodes(self, point)
        return Gesture(self, point)

    def _rim_at(self, point: Point) -> int | None:
        """The node whose rim is under the point. A node that cannot be moved is all rim."""
        geometry = self.stage.geometry
        if not self.document.scenario.setting.has_edges or self.game.round:
            return None
        node = geometry.node_at(point, RIM)
        if node is not None and geometry.is_movable:
            body_radius = max(_MIN_BODY_RADIUS, _BODY_FRACTION * geometry.radius)
            if geometry.reach(node, point) < body_radius:
                return None
        return node

    def _hover(self, point: Point) -> None:
        previous_rim = self._hovered_rim
        self._hovered_rim = self._rim_at(point)
        if self._hovered_rim is None:
            ref = self.stage.geometry.ref_at(point)
        else:
            ref = self.document.scenario.nodes[self._hovered_rim].ref
        self.selection.point_at(ref)
        if self._hovered_rim is not None:
            self.setCursor(Qt.CursorShape.CrossCursor)
        elif ref is None:
            self.setCursor(Qt.CursorShape.ArrowCursor)
        elif ref.kind == "node":
            self.setCursor(Qt.CursorShape.OpenHandCursor)
        else:
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        if previous_rim != self._hovered_rim:
            self.update()

    def _activate(self) -> None:
        """Handles Enter: in the adversary game the selection arrives next, and otherwise its main field opens."""
        first = self.editor.selected[0]
        if self.game.round:
            self.game.send(first.ref)
        elif first in self.document.scenario.elements:
            self.editor.open_field("value")
        else:
            self.editor.open_field(self._own_field(first.ref))

    def _own_field(self, ref: Ref) -> str:
        """The column that a double click edits."""
        if ref.kind == "edge" and not self.stage.geometry.draws_edges:
            return "coefficient"
        # A repeated edge is named after its ends.
        is_repeated = any(each.ref == ref and is_copy(each) for each in self.document.scenario.elements)
        return "value" if ref.kind == "edge" and is_repeated else "name"

    def _after_edit(self) -> None:
        self._hovered_rim = None
        if not self.document.is_previewing:
            self.cancel_gesture()
            self.ensure_visible()

    def _select_next(self, direction: int, keep_first: bool) -> None:
        """Moves the selection to the next (1) or the previous (-1) vertex or edge.

        With ``keep_first``, what was selected first stays while a second of its kind is looked for.
        """
        scenario = self.document.scenario
        selection = self.selection
        selectable: list[Element] = [*scenario.elements, *scenario.nodes]
        if scenario.setting.has_edges:
            selectable.extend(scenario.edges)
        if keep_first and selection.refs:
            kinds = {ref.kind for ref in selection.refs}
            selectable = [each for each in selectable if each.ref.kind in kinds]
        refs = list(dict.fromkeys(each.ref for each in selectable))
        if not refs:
            return
        selected = [index for index, ref in enumerate(refs) if ref in selection.refs]
        if selected:
            current = next((index for index in selected if refs[index] == self._keyboard_cursor), selected[0])
        else:
            # So that Down starts at the first and Up at the last.
            current = -1 if direction > 0 else 0
        kept: frozenset[Ref] = frozenset()
        if keep_first:
            others = selection.refs - {refs[current]}
            kept = others or selection.refs
        self._keyboard_cursor = refs[(current + direction) % len(refs)]
        selection.select(kept | {self._keyboard_cursor})
        self.picked.emit()
