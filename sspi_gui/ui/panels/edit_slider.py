"""A slider that edits the document."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent

from sspi_gui.ui.state.document import Document
from sspi_gui.ui.widgets import Slider


class EditSlider(Slider):
    """A slider whose drag is one undo step, named ``undo_label``. Esc cancels the drag.

    ``preview`` shows the edit for a notch. ``finished`` is emitted once the edit is made or cancelled.
    """

    finished = Signal()

    def __init__(self, document: Document, preview: Callable[[int], None]) -> None:
        super().__init__()
        self._document = document
        self._preview = preview
        self._is_cancelled = False
        self.undo_label = ""
        self.valueChanged.connect(self._slide)
        self.sliderReleased.connect(self._finish)

    def show_notch(self, notch: int, last: int) -> None:
        """Sets the handle and the range, without making an edit."""
        self.blockSignals(True)
        self.setMaximum(last)
        self.setValue(notch)
        self.blockSignals(False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.isSliderDown():
            self._is_cancelled = True
            self.setSliderDown(False)
        else:
            super().keyPressEvent(event)

    def _slide(self, notch: int) -> None:
        if not self.isVisible():
            # What it stood for was deleted while the mouse was down.
            return
        self._preview(notch)
        if not self.isSliderDown():
            self._finish()

    def _finish(self) -> None:
        if self._is_cancelled:
            self._document.cancel()
        else:
            self._document.commit(self.undo_label)
        self._is_cancelled = False
        self.finished.emit()
