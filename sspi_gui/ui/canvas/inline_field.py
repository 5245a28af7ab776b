"""A text field that opens on the stage, over the thing that it changes."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from sspi_gui.model.errors import InputError
from sspi_gui.render.surface import Point
from sspi_gui.ui.canvas.stage_view import StageView
from sspi_gui.ui.widgets import flag

_WIDTH = 130
_HEIGHT = 32


class InlineField(QLineEdit):
    """A one-line editor over the stage. Enter or a click elsewhere commits it, and Esc dismisses it."""

    def __init__(self, view: StageView) -> None:
        super().__init__(view)
        self._view = view
        self._apply: Callable[[str], None] | None = None
        self._is_applying = False
        self.setAccessibleName("Value")
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hide()
        view.document.changed.connect(self._dismiss)

    def open(self, at: Point, name: str, text: str, apply: Callable[[str], None]) -> None:
        """Shows the field centred on ``at``, with ``text`` selected.

        ``apply`` is called with what was typed, and may raise InputError to refuse it.
        """
        self._apply = apply
        self.setAccessibleName(name)
        self.setPlaceholderText(name)
        self.setText(text)
        flag(self, "problem", False)
        width = max(_WIDTH, min(self.fontMetrics().horizontalAdvance(text) + _HEIGHT, 3 * _WIDTH))
        x = max(0, min(round(at[0]) - width // 2, self._view.width() - width))
        y = max(0, min(round(at[1]) - _HEIGHT // 2, self._view.height() - _HEIGHT))
        self.setGeometry(x, y, width, _HEIGHT)
        self.show()
        self.selectAll()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._dismiss()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._commit()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._commit()
            self._dismiss()

    def _commit(self) -> None:
        """Applies the text. Bad text stays in the field, marked, with the reason in the caption."""
        if self._is_applying:
            # A question about the text has taken the focus.
            return
        self._is_applying = True
        try:
            if self._apply:
                self._apply(self.text())
            self._dismiss()
        except InputError as error:
            flag(self, "problem", True)
            self._view.status.show_error(str(error))
        finally:
            self._is_applying = False

    def _dismiss(self) -> None:
        if self._apply:
            self._apply = None
            if self.hasFocus():
                self._view.setFocus()
            self.hide()
