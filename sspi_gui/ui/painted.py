"""The base of the widgets that draw themselves."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QMouseEvent, QPaintEvent
from PySide6.QtWidgets import QWidget

from sspi_gui.render.surface import Box, Pen, Point, Surface
from sspi_gui.ui.qt_surface import painting
from sspi_gui.ui.theme import current_theme, theme_notifier


class Painted(QWidget):
    """A widget that draws itself on a Surface, in the current theme.

    ``magnification`` enlarges all that it draws. ``area`` is then in the units of the drawing, and not in pixels.
    """

    magnification = 1.0

    def __init__(self, name: str) -> None:
        super().__init__()
        self._has_keyboard_focus = False
        self.setAccessibleName(name)
        theme_notifier().changed.connect(self.refresh)

    @property
    def area(self) -> Box:
        """The whole widget, in its own coordinates."""
        return Box(0, 0, self.width() / self.magnification, self.height() / self.magnification)

    @property
    def shows_focus(self) -> bool:
        """Whether to draw the focus ring: the widget has the focus, and got it by keyboard."""
        return self._has_keyboard_focus and self.hasFocus()

    def refresh(self) -> None:
        """Schedules a repaint. It is also called when the theme changes."""
        self.update()

    def paint(self, surface: Surface) -> None:
        """Draws the widget's content. Every subclass defines it."""
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        with painting(self, current_theme()) as surface:
            surface.painter.scale(self.magnification, self.magnification)
            self.paint(surface)
            self.paint_focus(surface)

    def paint_focus(self, surface: Surface) -> None:
        """Draws the focus ring over the content, if it is to be shown."""
        if self.shows_focus:
            surface.box(self.area.inset(1), None, Pen("select", 2), 10)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Notes whether the focus came by Tab. Coming back from a menu or a dialog changes nothing."""
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            self._has_keyboard_focus = True
        elif event.reason() == Qt.FocusReason.MouseFocusReason:
            self._has_keyboard_focus = False
        self.update()


def point_of(event: QMouseEvent) -> Point:
    """Where the mouse is, in the coordinates of the widget that got the event."""
    return event.position().x(), event.position().y()
