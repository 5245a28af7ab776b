"""The stage with a mouse and a keyboard on it: decides which gesture a press begins."""

import math

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QWheelEvent

from sspi_gui.model.scenario import Ref
from sspi_gui.ui.canvas.gestures import Gesture, MoveNodes, Pan, RubberBand
from sspi_gui.ui.canvas.stage_view import StageView
from sspi_gui.ui.paint.pane import Glow
from sspi_gui.ui.paint.surface import Point, Surface
from sspi_gui.ui.state.session import Session
from sspi_gui.ui.widgets import point_of

_DRAG_DISTANCE = 4
_EXTENDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class Canvas(StageView):
    """``picked`` tells that a click has chosen something to inspect."""

    picked = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleDescription("Up and Down choose an edge or a vertex.")
        self._gesture: Gesture | None = None
        self._is_dragging = False
        self._pane = 0
        self._pressed: Ref | None = None
        session.document.opened.connect(self.cancel_gesture)
        session.document.history.indexChanged.connect(self.cancel_gesture)

    def cancel_gesture(self) -> None:
        gesture, self._gesture, self._is_dragging = self._gesture, None, False
        if gesture:
            gesture.cancel()
            self.update()

    def paint(self, surface: Surface) -> None:
        if self._gesture and self._is_dragging and self._pane in self.stage.boxes:
            with surface.within(self.stage.boxes[self._pane]):
                self._gesture.paint(surface)

    def spotlights(self, pane: int) -> list[Glow]:
        hover = self.session.selection.hover
        if hover is None or self._is_dragging:
            return []
        element = next((each for each in self.session.scenario.elements if each.ref == hover), None)
        note = f"{hover.id}: {element.value}" if element else hover.id
        return [Glow(hover, "select", note if pane == self._pane else "")]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.cancel_gesture()
        self._pane, point = self.stage.locate(point_of(event))
        self._pressed = None
        if event.button() == Qt.MouseButton.MiddleButton or event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self._gesture = Pan(self, point)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._gesture = self._begin(point, extend=bool(event.modifiers() & _EXTENDING))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._gesture is None or self._pane not in self.stage.boxes:
            self._pane, point = self.stage.locate(point_of(event))
            self._hover(point)
            return
        self._gesture.point = self.stage.within(self._pane, point_of(event))
        self._is_dragging |= math.dist(self._gesture.start, self._gesture.point) > _DRAG_DISTANCE
        if self._is_dragging:
            self._gesture.move()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, dragged = self._gesture, self._is_dragging
        self._gesture, self._is_dragging = None, False
        if gesture and dragged:
            gesture.finish()
        elif gesture and self._pressed and not event.modifiers() & _EXTENDING:
            self.session.selection.select([self._pressed])
            self.picked.emit()
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self.session.selection.point_at(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._gesture is None and self.stage.geometry.is_movable:
            self.zoom(
                1.0015 ** event.angleDelta().y(), self.stage.locate((event.position().x(), event.position().y()))[1]
            )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._gesture:
            self.cancel_gesture()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._select_next(1 if event.key() == Qt.Key.Key_Down else -1)
        else:
            super().keyPressEvent(event)

    def _begin(self, point: Point, *, extend: bool) -> Gesture:
        geometry, selection = self.stage.geometry, self.session.selection
        ref = self._pressed = geometry.ref_at(point)
        if ref is None:
            if not extend:
                selection.clear()
            return RubberBand(self, point)
        if extend:
            selection.select(selection.refs ^ {ref})
        elif ref not in selection.refs:
            selection.select([ref])
        return MoveNodes(self, point) if ref.kind == "node" and geometry.is_movable else Gesture(self, point)

    def _hover(self, point: Point) -> None:
        ref = self.stage.geometry.ref_at(point)
        self.session.selection.point_at(ref)
        shapes = {"node": Qt.CursorShape.OpenHandCursor, "edge": Qt.CursorShape.PointingHandCursor}
        self.setCursor(shapes[ref.kind] if ref else Qt.CursorShape.ArrowCursor)

    def _select_next(self, direction: int) -> None:
        scenario, selection = self.session.scenario, self.session.selection
        refs = list(dict.fromkeys(each.ref for each in scenario.elements + scenario.nodes + scenario.edges))
        if refs:
            current = next((index for index, ref in enumerate(refs) if ref in selection.refs), min(0, -direction))
            selection.select([refs[(current + direction) % len(refs)]])
            self.picked.emit()
