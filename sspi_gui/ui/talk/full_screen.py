"""Puts a window of a talk on a screen, moves it to another, and takes it away."""

from PySide6.QtCore import QEvent, QObject, QTimer, Signal
from PySide6.QtGui import QScreen
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from sspi_gui.ui.desktop import is_mac

# macOS takes under a second to leave full screen. This is for when it never says that it has.
_MAX_LEAVING_MS = 2000


class FullScreen(QObject):
    """Keeps one window full screen, or hidden. ``shown`` is emitted when it has been put on its screen.

    On macOS a full-screen window has a Space of its own, which stays behind, black, if the window is only hidden.
    So there it first leaves full screen, which the system animates, and the latest request is carried out after that.
    """

    shown = Signal()

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._screen: QScreen | None = None
        self._leaving = QTimer(self, singleShot=True, interval=_MAX_LEAVING_MS)
        self._leaving.timeout.connect(self._finish)

    def place(self, screen: QScreen | None) -> None:
        """Fills that screen with the window, or hides it for None."""
        self._screen = screen
        if self._leaving.isActive():
            return
        window = self._window
        is_in_place = screen is not None and window.geometry() == screen.geometry()
        if not window.isVisible() or is_in_place:
            self._show()
        elif is_mac() and window.isFullScreen():
            window.windowHandle().installEventFilter(self)
            self._leaving.start(_MAX_LEAVING_MS)
            window.showNormal()
        else:
            self._finish()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Waits for the system's report of the new state. Qt's own changes of state are not spontaneous."""
        if event.type() == QEvent.Type.WindowStateChange and event.spontaneous() and self._leaving.isActive():
            QTimer.singleShot(0, self, self._on_state_reported)
        return False

    def _on_state_reported(self) -> None:
        if not self._leaving.isActive():
            return
        if self._window.isFullScreen():
            # The window was still on its way in, and the request to leave was lost.
            self._leaving.start(_MAX_LEAVING_MS)
            self._window.showNormal()
        else:
            self._finish()

    def _finish(self) -> None:
        self._leaving.stop()
        # Window managers do not move a full-screen window to another screen, so it is hidden for that too.
        self._window.hide()
        self._show()

    def _show(self) -> None:
        screen = self._screen
        if screen is not None and isValid(screen):
            self._window.setScreen(screen)
            self._window.setGeometry(screen.geometry())
            self._window.showFullScreen()
            self._window.raise_()
            self.shown.emit()
