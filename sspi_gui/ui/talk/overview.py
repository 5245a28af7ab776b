"""All stops of a talk at a glance, to jump to one."""

import math

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QHideEvent, QKeyEvent, QMouseEvent, QPixmap
from PySide6.QtWidgets import QWidget

from sspi_gui.model.talk import Stop
from sspi_gui.render.rich_text import paint_words
from sspi_gui.render.slide import Slide
from sspi_gui.render.stop_steps import stop_title
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle
from sspi_gui.ui.painted import Painted, point_of
from sspi_gui.ui.qt_surface import QtSurface
from sspi_gui.ui.talk.presentation_state import PresentationState
from sspi_gui.ui.talk.slide_picture import slide_picture

# Small, so that a graph's lines survive the scaling.
_SLIDE_SIZE = (480, 270)
_HEADER_HEIGHT = 56
_TITLE_HEIGHT = 48
_GAP = 7
_MAX_CELL_WIDTH = 480
_CONFIRMING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)


class Overview(Painted):
    """A grid of numbered stops that covers a window. A click, or the arrows and Enter, go to one.

    ``chosen`` is the position of the stop that has the frame.
    """

    def __init__(self, state: PresentationState, parent: QWidget) -> None:
        super().__init__("Overview of the stops")
        self.setParent(parent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self._state = state
        self.chosen = 0
        self._pictures: dict[Stop, QPixmap] = {}
        # Formulas take a moment to set, so the pictures come one at a time.
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._add_picture)
        self.hide()

    def open_over(self, window: QWidget) -> None:
        """Covers the window, with the present stop chosen."""
        self.setParent(window)
        self.setGeometry(window.rect())
        self.chosen = self._state.index
        self.show()
        self.raise_()
        window.activateWindow()
        self.setFocus()
        self._timer.start()

    def cell(self, index: int) -> Box:
        """Where a stop's picture and title stand."""
        columns, width, height = self._grid
        row, column = divmod(index, columns)
        left = (self.width() - columns * width) / 2
        return Box(left + column * width, _HEADER_HEIGHT + row * height, width, height).inset(_GAP)

    def paint(self, surface: Surface) -> None:
        assert isinstance(surface, QtSurface)
        surface.box(self.area, "card")
        surface.text(
            (self.width() / 2, 30), "Click a stop, or use the arrows and Enter. Esc goes back.", TextStyle(18, "muted")
        )
        for index, stop in enumerate(self._state.talk.stops):
            cell = self.cell(index)
            frame = cell._replace(height=cell.width * _SLIDE_SIZE[1] / _SLIDE_SIZE[0])
            if stop in self._pictures:
                surface.painter.drawPixmap(QPointF(frame.x, frame.y), self._pictures[stop])
            surface.box(frame, None, Pen("select", 4) if index == self.chosen else Pen("line"), 3)
            style = TextStyle(min(17, max(11, cell.width / 16)), bold=index == self._state.index)
            paint_words(
                surface, cell.inset(0, frame.height + 3, 0, 0), f"{index + 1}  {stop_title(stop)}", style, "left", 10
            )

    def event(self, event: QEvent) -> bool:
        """Keeps its own keys from the talk's shortcuts."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            event.setAccepted(event.key() in (*self._moves, *_CONFIRMING_KEYS))
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _CONFIRMING_KEYS:
            self._jump()
        elif 0 <= (index := self.chosen + self._moves.get(event.key(), 0)) < len(self._state.talk.stops):
            self.chosen = index
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._choose_at(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._choose_at(event):
            self._jump()

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()
        self._pictures.clear()

    @property
    def _grid(self) -> tuple[int, float, float]:
        """The fewest columns with which all stops fit, and the size of a cell."""
        columns = max(1, math.ceil(self.width() / _MAX_CELL_WIDTH))
        while True:
            width = (self.width() - 2 * _GAP) / columns
            height = width * _SLIDE_SIZE[1] / _SLIDE_SIZE[0] + _TITLE_HEIGHT
            if (
                math.ceil(len(self._state.talk.stops) / columns) * height <= self.height() - _HEADER_HEIGHT
                or width < 40
            ):
                return columns, width, height
            columns += 1

    @property
    def _moves(self) -> dict[int, int]:
        columns, _, _ = self._grid
        return {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: -columns, Qt.Key.Key_Down: columns}

    def _choose_at(self, event: QMouseEvent) -> bool:
        for index in range(len(self._state.talk.stops)):
            if self.cell(index).contains(point_of(event)):
                self.chosen = index
                self.update()
                return True
        return False

    def _jump(self) -> None:
        self.hide()
        self._state.go_to(self.chosen)

    def _add_picture(self) -> None:
        stop = next((each for each in self._state.talk.stops if each not in self._pictures), None)
        if stop is None:
            self._timer.stop()
            return
        slide = Slide(stop, _SLIDE_SIZE)
        self._pictures[stop] = slide_picture(slide, slide.steps[-1], self.cell(0).width, self.devicePixelRatioF())
        self.update()
