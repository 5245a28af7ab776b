"""The number beside a slider, which can be typed over."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from sspi_gui.ui.widgets import tooltip_text


class NumberField(QLineEdit):
    """A field without a frame. ``typed`` gets its text on Enter, or when it loses the focus."""

    def __init__(self, typed: Callable[[str], object]) -> None:
        super().__init__()
        self._typed = typed
        self._shown = ""
        self.setProperty("role", "number")
        self.setAccessibleName("Value")
        self.editingFinished.connect(self._on_finished)

    def show_text(self, text: str) -> None:
        """Shows the present value. What is being typed stays, unless that value has changed."""
        if text != self._shown or not self.isModified():
            self._shown = text
            self.setText(text)
            self.setCursorPosition(0)
            self.setToolTip(tooltip_text(f"{text}: click to type another value"))

    def revert_text(self) -> None:
        """Gives up what was typed."""
        self.setModified(False)
        self.show_text(self._shown)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        # Later, because the click that brought the focus is yet to place the cursor.
        QTimer.singleShot(0, self, self.selectAll)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.revert_text()
        super().keyPressEvent(event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.clearFocus()

    def _on_finished(self) -> None:
        if self.isModified():
            text = self.text()
            self.revert_text()
            self._typed(text)
