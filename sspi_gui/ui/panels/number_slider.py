"""A slider for one number of the document. A drag previews as it goes, and is one undo step."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from sspi_gui.model.distribution_edits import rounded
from sspi_gui.model.edits import Edit
from sspi_gui.model.errors import InputError
from sspi_gui.model.numbers import short_text
from sspi_gui.ui.state.session import Session
from sspi_gui.ui.widgets import Slider, label, row

_NOTCHES = 200


class NumberSlider(QWidget):
    def __init__(self, session: Session, edit_for: Callable[[float], Edit]) -> None:
        super().__init__()
        self._session = session
        self._edit_for = edit_for
        self._range = (0.0, 1.0)
        self._slid_to: float | None = None
        self._is_cancelled = False
        self._name = label(role="hint")
        self._number = label()
        self._name.setFixedWidth(60)
        self._number.setMinimumWidth(44)
        self._number.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.slider = Slider()
        self.slider.setMaximum(_NOTCHES)
        self.slider.setSingleStep(4)
        self.slider.setAccessibleName("Value")
        self.slider.valueChanged.connect(self._slide)
        self.slider.sliderReleased.connect(self._release)
        self.setLayout(row(self._name, self.slider, self._number, spacing=4))

    def show_number(self, name: str, number: float, ends: tuple[float, float], text: str = "") -> None:
        is_same = name == self._name.text()
        self._name.setText(name)
        self.slider.setAccessibleName(name)
        self._number.setText(text or short_text(number, 4))
        if not self.slider.isSliderDown():
            low, high = self._range
            # The handle stays where it was let go, unless it has come near an end of a range that can move.
            if not (is_same and number == self._slid_to and 0.1 < (number - low) / (high - low) < 0.95):
                low, high = self._range = ends
            self.slider.blockSignals(True)
            self.slider.setValue(round(_NOTCHES * (number - low) / (high - low)))
            self.slider.blockSignals(False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.slider.isSliderDown():
            self._is_cancelled = True
            self.slider.setSliderDown(False)
        else:
            super().keyPressEvent(event)

    def _slide(self, notch: int) -> None:
        if not self.isVisible():
            # What it stood for was deleted while the mouse was down.
            return
        low, high = self._range
        number = self._slid_to = rounded(
            round((low + (high - low) * notch / _NOTCHES) / (high - low), 9) * (high - low)
        )
        with suppress(InputError):
            self._session.document.preview(self._edit_for(number))
        if not self.slider.isSliderDown():
            self._release()

    def _release(self) -> None:
        if self._is_cancelled:
            self._session.document.cancel()
        else:
            self._session.document.commit(f"Change {self._name.text()}")
        self._is_cancelled = False
