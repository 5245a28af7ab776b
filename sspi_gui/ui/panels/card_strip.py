"""A row of cards that are put in order with the mouse or the keyboard."""

from typing import NamedTuple

from PySide6.QtCore import QRect, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QScrollBar

from sspi_gui.model.edits import moved
from sspi_gui.model.steps import Mark
from sspi_gui.render.cards import paint_card
from sspi_gui.render.surface import Box, Surface, TextStyle
from sspi_gui.render.value_pictures import ValuePicture
from sspi_gui.ui.painted import Painted, point_of

# The pitch is the distance from one card's left edge to the next one's.
_MIN_PITCH = 72
_MAX_PITCH = 170
_HEIGHT = 72
# A card's outline reaches no further than this beyond its box.
_OUTLINE = 4
_DRAG_DISTANCE = 5
# A dragged card stays this far inside the strip, and scrolls it from within the second margin.
_DRAG_MARGIN = 28
_AUTOSCROLL_MARGIN = 60


class Drag(NamedTuple):
    """A card that is being dragged.

    ``x`` is where it is held, in the strip's pixels.
    ``slot`` is where it would land: its position in the new order.
    """

    name: str
    x: float
    slot: int


class CardStrip(Painted):
    """A scrolling row of named cards. It only proposes a new order, which its owner sets with ``show_names``.

    ``reordered`` is emitted with the proposed order.
    ``clicked`` is emitted with a card's name.
    ``dragged`` is emitted when a drag begins, changes slot or ends.
    """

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
        # The mark that each card was last drawn with, and whether it was the current one.
        self._drawn: dict[str, tuple[Mark, bool]] = {}
        self._exposed = QRect()
        self._scroll_bar = QScrollBar(Qt.Orientation.Horizontal, self)
        self._scroll_bar.setAccessibleName(f"Scroll: {name}")
        self._scroll_bar.valueChanged.connect(self.refresh)
        self._autoscroll_timer = QTimer(self, interval=30)
        self._autoscroll_timer.timeout.connect(self._scroll_under_drag)

    @property
    def scale(self) -> float:
        """The strip's height as a multiple of its usual height."""
        return self.height() / _HEIGHT

    @property
    def can_reorder(self) -> bool:
        """Whether the user may move cards now."""
        return True

    def mark(self, name: str) -> Mark:
        """The style and text with which this card is drawn. By default it is plain."""
        return Mark()

    def picture(self, name: str) -> ValuePicture | None:
        """The picture of what this card may be worth. By default there is none."""
        return None

    def title(self, name: str) -> str:
        """A card's name as it is drawn."""
        return name

    def is_current(self, name: str) -> bool:
        """Whether this card is highlighted as the one that the current step is about."""
        return False

    def paint_gap(self, surface: Surface, box: Box, slot: int) -> None:
        """Draws a place where the dragged card could land."""
        if self.drag and slot == self.drag.slot:
            surface.box(Box.around(box.centre, 4, box.height), "select", radius=2)

    def show_names(self, names: tuple[str, ...]) -> None:
        """Sets the cards, from left to right. A change cancels any drag."""
        if names != self.names:
            self.names = names
            self._drawn.clear()
            self._fit()
            # Last, because the slots of ``dragged`` may read the cards or set them again.
            self.cancel_drag()
        self.update()

    def card_box(self, position: int) -> Box:
        """Where the card at this position is drawn while none is dragged."""
        return Box(2 + position * self._pitch - self._scroll_bar.value(), 3, self._pitch - 8, self.height() - 13)

    def gap_x(self, slot: int) -> float:
        """The middle of a gap during a drag, when the dragged card's width is divided among the gaps."""
        return self._gap_width / 2 + slot * self._gap_pitch - self._scroll_bar.value()

    def reveal(self, name: str) -> None:
        """Scrolls this card into view, unless a drag is in progress."""
        if name in self.names and not self.drag:
            box = self.card_box(self.names.index(name))
            overflow_right = max(0, box.right + 6 - self.width())
            # Negative if the card is cut off on the left.
            shift = min(box.x - 2, overflow_right)
            self._scroll_bar.setValue(round(self._scroll_bar.value() + shift))

    def cancel_drag(self) -> None:
        """Ends the drag in progress, if any, without proposing an order."""
        was_dragging = self.drag
        self.drag = None
        self._press = None
        self._autoscroll_timer.stop()
        if was_dragging:
            self.dragged.emit()
            self.update()

    def update_changed_cards(self) -> None:
        """Schedules a repaint of the cards whose mark or highlight has changed. A step changes few."""
        if self.drag:
            self.update()
            return
        for position in self._positions_in(self.rect()):
            name = self.names[position]
            if self._drawn.get(name) != (self.mark(name), self.is_current(name)):
                box = self.card_box(position)
                self.update(QRectF(box.x - _OUTLINE, 0, box.width + 2 * _OUTLINE, self.height()).toAlignedRect())

    def paintEvent(self, event: QPaintEvent) -> None:
        self._exposed = event.rect()
        super().paintEvent(event)

    def paint(self, surface: Surface) -> None:
        if self.drag is None:
            for position in self._positions_in(self._exposed):
                self._paint_card(surface, self.card_box(position), self.names[position])
            return
        rest = [name for name in self.names if name != self.drag.name]
        height = self.height() - 13
        width = self._gap_width
        pitch = self._gap_pitch
        for slot in range(len(self.names)):
            x = self.gap_x(slot)
            if -pitch < x < self.width() + width:
                if slot < len(rest):
                    self._paint_card(surface, Box(x + width / 2, 15, pitch - width, height - 12), rest[slot])
                self.paint_gap(surface, Box(x - width / 2, 3, width, height), slot)
        text_style = TextStyle(13 * self.scale, "card", True)
        name = text_style.elided(self.title(self.drag.name), 120)
        lifted = Box.around((self.drag.x, 10 * self.scale), max(44, text_style.width(name) + 16), 20 * self.scale)
        surface.box(lifted, "ink", radius=7)
        surface.text(lifted.centre, name, text_style)

    def paint_focus(self, surface: Surface) -> None:
        """Draws nothing, because the chosen card shows the focus."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.cancel_drag()
        x = point_of(event)[0]
        position = int((x + self._scroll_bar.value()) // self._pitch)
        if event.button() == Qt.MouseButton.LeftButton and 0 <= position < len(self.names):
            self.chosen = self.names[position]
            self._has_keyboard_focus = False
            self._press = self.chosen, x

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x = point_of(event)[0]
        if self._press and self.can_reorder and (self.drag or abs(x - self._press[1]) > _DRAG_DISTANCE):
            self._autoscroll_timer.start()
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
        self._scroll_bar.setValue(self._scroll_bar.value() - event.angleDelta().y() - event.angleDelta().x())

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
            direction = 1 if key == keys.Key_Down else -1
            self.chosen = self.names[(position + direction) % len(self.names)]
        elif self.names and key in moves and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.chosen = self.names[position]
            self._move(self.chosen, max(0, moves[key]))
        elif self.names and key in (keys.Key_Return, keys.Key_Enter):
            self.clicked.emit(self.names[position])
        else:
            super().keyPressEvent(event)
            return
        self._has_keyboard_focus = True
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
        width_per_card = self.width() / self.scale / max(len(self.names), 1)
        return self.scale * max(_MIN_PITCH, min(width_per_card, _MAX_PITCH))

    @property
    def _gap_width(self) -> float:
        return min(54 * self.scale, self._pitch * 0.58)

    @property
    def _gap_pitch(self) -> float:
        return (len(self.names) * self._pitch - self._gap_width) / max(len(self.names) - 1, 1)

    def _fit(self) -> None:
        self._scroll_bar.setGeometry(0, self.height() - 9, self.width(), 9)
        self._scroll_bar.setRange(0, max(0, round(len(self.names) * self._pitch - self.width())))
        self._scroll_bar.setPageStep(self.width())
        self._scroll_bar.setVisible(self._scroll_bar.maximum() > 0)

    def _drag_to(self, name: str, x: float) -> None:
        slot = max(0, min(round((x - self.gap_x(0)) / self._gap_pitch), len(self.names) - 1))
        before = self.drag
        self.drag = Drag(name, max(_DRAG_MARGIN, min(x, self.width() - _DRAG_MARGIN)), slot)
        if before is None or before.slot != slot:
            self.dragged.emit()
        self.update()

    def _scroll_under_drag(self) -> None:
        if self.drag and self._scroll_bar.maximum():
            leftward = min(0, self.drag.x - _AUTOSCROLL_MARGIN)
            rightward = max(0, self.drag.x - self.width() + _AUTOSCROLL_MARGIN)
            scroll_step = leftward + rightward
            self._scroll_bar.setValue(round(self._scroll_bar.value() + scroll_step))
            self._drag_to(self.drag.name, self.drag.x)

    def _move(self, name: str, position: int) -> None:
        order = moved(self.names, name, position)
        if order != self.names and self.can_reorder:
            self.reordered.emit(list(order))

    def _positions_in(self, rectangle: QRect) -> range:
        """The positions of the cards that may reach into a part of the strip."""
        first = int((self._scroll_bar.value() + rectangle.left()) / self._pitch)
        last = int((self._scroll_bar.value() + rectangle.right() + _OUTLINE) / self._pitch)
        return range(first, min(len(self.names), last + 1))

    def _paint_card(self, surface: Surface, box: Box, name: str) -> None:
        has_focus = name == self.chosen and self.shows_focus
        mark = self.mark(name)
        is_current = self.is_current(name)
        self._drawn[name] = mark, is_current
        paint_card(surface, box, self.title(name), mark, self.picture(name), is_current=is_current, has_focus=has_focus)
