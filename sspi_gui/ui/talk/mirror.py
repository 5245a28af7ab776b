"""The hall's picture, live, on the speaker's screen."""

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPixmap, QShowEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from sspi_gui.render.surface import Box
from sspi_gui.ui.talk.audience_window import AudienceWindow

# The hall's frames come first, so the copy is taken less often.
_REFRESH_MS = 70


class Mirror(QWidget):
    """A scaled copy of the audience window. What the mouse does here, it does there."""

    def __init__(self, audience: AudienceWindow) -> None:
        super().__init__()
        self.setAccessibleName("The current slide")
        self._audience = audience
        self._picture = QPixmap()
        # The widget that was pressed. It gets the mouse until the button is released.
        self._pressed: QWidget | None = None
        self._timer = QTimer(self, singleShot=True, interval=_REFRESH_MS)
        self._timer.timeout.connect(self.refresh)
        audience.installEventFilter(self)

    @property
    def scale(self) -> float:
        """Its pixels for each of the hall's."""
        return min(self.width() / self._audience.width(), self.height() / self._audience.height())

    @property
    def picture_box(self) -> Box:
        """Where the copy is drawn."""
        return Box(0, 0, self._audience.width() * self.scale, self._audience.height() * self.scale)

    def refresh(self) -> None:
        """Takes a new copy."""
        if self.isVisible():
            self._picture = self._audience.grab()
            self.update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A window gets an update request whenever any part of it is to be repainted."""
        if event.type() == QEvent.Type.UpdateRequest and self.isVisible() and not self._timer.isActive():
            self._timer.start()
        return False

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture.isNull():
            return
        ratio = self.devicePixelRatioF()
        _, _, width, height = self.picture_box
        mode = Qt.TransformationMode.SmoothTransformation
        scaled = self._picture.scaled(round(width * ratio), round(height * ratio), mode=mode)
        scaled.setDevicePixelRatio(ratio)
        with QPainter(self) as painter:
            painter.drawPixmap(QPoint(), scaled)
            painter.setPen(self.palette().placeholderText().color())
            painter.drawRect(0, 0, int(width) - 1, int(height) - 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = self._audience.childAt((event.position() / self.scale).toPoint())
        if isinstance(self._pressed, QLineEdit):
            # Typing goes to the active window.
            self._audience.activateWindow()
            self._pressed.setFocus()
        self._pass_on(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pass_on(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pass_on(event)
        self._pressed = None

    def _pass_on(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        in_window: QPointF = event.position() / self.scale
        place = self._pressed.mapFrom(self._audience, in_window)
        on_screen = self._audience.mapToGlobal(in_window)
        copy = QMouseEvent(event.type(), place, on_screen, event.button(), event.buttons(), event.modifiers())
        QApplication.sendEvent(self._pressed, copy)
