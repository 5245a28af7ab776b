"""A row of cards that are put in order with the mouse or the keyboard."""

from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QScrollBar

from sspi_gui.model.edits import moved
from sspi_gui.model.steps import Mark
from sspi_gui.render.cards import paint_card
from sspi_gui.render.surface import Box, Surface, TextStyle
from sspi_gui.ui.painted import Painted, point_of

_NARROWEST = 72
_WIDEST = 170
_HEIGHT = 66
_DRAG_DISTANCE = 5


class Drag(NamedTuple):
    """``slot`` is where the card would land: its position in the new order."""

    name: str
    x: float
    slot: int


class CardStrip(Painted):
    reordered = Signal(list)
    clicked = Signal(str)
    dragged = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setAccessibleDescription("Up and Down choose a card. Shift with Left, Right, Home or End moves it.")
        self.setFixedHeight(_HEIGHT)
        self.names: tuple[str, ...] = ()
        self.chosen = ""
        self.drag: Drag | None = None
        self._press: tuple[str, float] | None = None
        # True while a drag ends in a new order, as against being called off.
        self.is_dropping = False
        self._bar = QScrollBar(Qt.Orientation.Horizontal, self)
        self._bar.setAccessibleName(f"Scroll: {name}")
        self._bar.valueChanged.connect(self.refresh)
        self._creep = QTimer(self, interval=30)
        self._creep.timeout.connect(self._scroll_under_drag)

    @property
    def scale(self) -> float:
        return self.height() / _HEIGHT

    @property
    def can_reorder(self) -> bool:
        return True

    def mark(self, name: str) -> Mark:
        return Mark()

    def is_current(self, name: str) -> bool:
        return False

    def paint_gap(self, surface: Surface, box: Box, slot: int) -> None:
        """A place where the dragged card could land."""
        if self.drag and slot == self.drag.slot:
            surface.box(Box.around(box.centre, 4, box.height), "select", radius=2)

    def show_names(self, names: tuple[str, ...]) -> None:
        if names != self.names:
            self.cancel_drag()
            self.names = names
            self._fit()
        self.update()

    def card_box(self, position: int) -> Box:
        return Box(2 + position * self._pitch - self._bar.value(), 3, self._pitch - 8, self.height() - 13)

    def gap_x(self, slot: int) -> float:
        """While a card is lifted, the others close ranks and share out its room as gaps."""
        return self._gap_width / 2 + slot * self._gap_pitch - self._bar.value()

    def reveal(self, name: str) -> None:
        if name in self.names and not self.drag:
            box = self.card_box(self.names.index(name))
            self._bar.setValue(round(self._bar.value() + min(box.x - 2, max(0, box.right + 6 - self.width()))))

    def cancel_drag(self) -> None:
        was_dragging = self.drag
        self.drag = None
        self._press = None
        self._creep.stop()
        if was_dragging:
            self.dragged.emit()
            self.update()

    def paint(self, surface: Surface) -> None:
        if self.drag is None:
            first = int(self._bar.value() / self._pitch)
            for position in range(first, min(len(self.names), first + int(self.width() / self._pitch) + 2)):
                self._paint_card(surface, self.card_box(position), self.names[position])
            return
        rest = [name for name in self.names if name != self.drag.name]
        height = self.height() - 13
        for slot in range(len(self.names)):
            x = self.gap_x(slot)
            if -self._gap_pitch < x < self.width() + self._gap_width:
                if slot < len(rest):
                    box = Box(x + self._gap_width / 2, 15, self._gap_pitch - self._gap_width, height - 12)
                    self._paint_card(surface, box, rest[slot])
                self.paint_gap(surface, Box(x - self._gap_width / 2, 3, self._gap_width, height), slot)
        kind = TextStyle(13 * self.scale, "card", True)
        name = kind.elided(self.drag.name, 120)
        lifted = Box.around((self.drag.x, 10 * self.scale), max(44, kind.width(name) + 16), 20 * self.scale)
        surface.box(lifted, "ink", radius=7)
        surface.text(lifted.centre, name, kind)

    def paint_focus(self, surface: Surface) -> None:
        """The chosen card shows it."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.cancel_drag()
        x = point_of(event)[0]
        position = int((x + self._bar.value()) // self._pitch)
        if event.button() == Qt.MouseButton.LeftButton and 0 <= position < len(self.names):
            self.chosen = self.names[position]
            self._is_keyed = False
            self._press = self.chosen, x

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x = point_of(event)[0]
        if self._press and self.can_reorder and (self.drag or abs(x - self._press[1]) > _DRAG_DISTANCE):
            self._creep.start()
            self._drag_to(self._press[0], x)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag = self.drag
        press = self._press
        self.is_dropping = drag is not None and drag.slot != self.names.index(drag.name)
        self.cancel_drag()
        self.is_dropping = False
        if drag:
            self._move(drag.name, drag.slot)
        elif press:
            self.clicked.emit(press[0])

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._bar.setValue(self._bar.value() - event.angleDelta().y() - event.angleDelta().x())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        keys = Qt.Key
        position = self.names.index(self.chosen) if self.chosen in self.names else 0
        moves = {
            keys.Key_Left: position - 1,
            keys.Key_Right: position + 1,
            keys.Key_Home: 0,
            keys.Key_End: len(self.names),
        }
        if key == keys.Key_Escape and self.drag:
            self.cancel_drag()
        elif self.names and key in (keys.Key_Up, keys.Key_Down):
            self.chosen = self.names[(position + (1 if key == keys.Key_Down else -1)) % len(self.names)]
        elif self.names and key in moves and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.chosen = self.names[position]
            self._move(self.chosen, max(0, moves[key]))
        elif self.names and key in (keys.Key_Return, keys.Key_Enter):
            self.clicked.emit(self.names[position])
        else:
            super().keyPressEvent(event)
            return
        self._is_keyed = True
        self.reveal(self.chosen)
        self.update()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if self.names and self.chosen not in self.names:
            self.chosen = self.names[0]

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    @property
    def _pitch(self) -> float:
        return self.scale * max(_NARROWEST, min(self.width() / self.scale / max(len(self.names), 1), _WIDEST))

    @property
    def _gap_width(self) -> float:
        return min(54 * self.scale, self._pitch * 0.58)

    @property
    def _gap_pitch(self) -> float:
        return (len(self.names) * self._pitch - self._gap_width) / max(len(self.names) - 1, 1)

    def _fit(self) -> None:
        self._bar.setGeometry(0, self.height() - 9, self.width(), 9)
        self._bar.setRange(0, max(0, round(len(self.names) * self._pitch - self.width())))
        self._bar.setPageStep(self.width())
        self._bar.setVisible(self._bar.maximum() > 0)

    def _drag_to(self, name: str, x: float) -> None:
        slot = max(0, min(round((x - self.gap_x(0)) / self._gap_pitch), len(self.names) - 1))
        before = self.drag
        self.drag = Drag(name, max(28, min(x, self.width() - 28)), slot)
        if before is None or before.slot != slot:
            self.dragged.emit()
        self.update()

    def _scroll_under_drag(self) -> None:
        if self.drag and self._bar.maximum():
            push = min(0, self.drag.x - 60) + max(0, self.drag.x - self.width() + 60)
            self._bar.setValue(round(self._bar.value() + push))
            self._drag_to(self.drag.name, self.drag.x)

    def _move(self, name: str, position: int) -> None:
        order = moved(self.names, name, position)
        if order != self.names and self.can_reorder:
            self.reordered.emit(list(order))

    def _paint_card(self, surface: Surface, box: Box, name: str) -> None:
        has_focus = name == self.chosen and self.shows_focus
        paint_card(surface, box, name, self.mark(name), is_current=self.is_current(name), has_focus=has_focus)
