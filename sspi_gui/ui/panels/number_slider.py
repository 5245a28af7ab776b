"""A slider for one number of the document. A drag previews as it goes, and is one undo step."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from sspi_gui.model.distribution_edits import rounded
from sspi_gui.model.edits import Edit
from sspi_gui.model.errors import InputError
from sspi_gui.model.numbers import short_text
from sspi_gui.ui.dialogs.new_parameter import apply_typed
from sspi_gui.ui.panels.edit_slider import EditSlider
from sspi_gui.ui.panels.number_field import NumberField
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.widgets import label, row

_NOTCHES = 200
_NAME_WIDTH = 60
_MAX_NAME_WIDTH = 160
_FIELD_WIDTH = 58
_MAX_EXPRESSION_WIDTH = 400


class NumberSlider(QWidget):
    """A name, a slider and a number, over which an expression can be typed.

    ``edit_for`` gives the edit that sets the number, and ``typed_edit_for`` the one that sets it to a text.
    """

    def __init__(
        self, document: Document, edit_for: Callable[[float], Edit], typed_edit_for: Callable[[str], Edit]
    ) -> None:
        super().__init__()
        self._document = document
        self._edit_for = edit_for
        self._typed_edit_for = typed_edit_for
        self._range = (0.0, 1.0)
        self._slid_to: float | None = None
        self._is_whole = False
        self._scale = 1.0
        self._name = label(role="hint")
        self.field = NumberField(self._read)
        self._name.setFixedWidth(_NAME_WIDTH)
        self.field.setFixedWidth(_FIELD_WIDTH)
        self.field.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.slider = EditSlider(document, self._slide)
        self.slider.show_notch(0, _NOTCHES)
        self.slider.setSingleStep(4)
        self.slider.setAccessibleName("Value")
        self.setLayout(row(self._name, self.slider, self.field, spacing=4))

    def enlarge(self, scale: float) -> None:
        """Makes room for a font that is so many times as large."""
        self._scale = scale
        self._name.setFixedWidth(round(_NAME_WIDTH * scale))
        self.field.setFixedWidth(round(_FIELD_WIDTH * scale))

    def fit_name(self) -> None:
        """Gives the name the width that it needs, in place of a column's."""
        self._name.setFixedWidth(min(self._name.sizeHint().width() + 4, _MAX_NAME_WIDTH))

    def set_whole(self, is_whole: bool) -> None:
        """Makes the slider stop at whole numbers only."""
        self._is_whole = is_whole

    def show_number(self, name: str, number: float, ends: tuple[float, float], text: str = "") -> None:
        """Shows the number between these ends, without making an edit. ``text`` replaces its digits."""
        is_same = name == self._name.text()
        self._name.setText(name)
        self.slider.setAccessibleName(name)
        self.slider.undo_label = f"Change {name}"
        self.slider.show()
        self.field.setAccessibleName(f"Value of {name}")
        self.field.show_text(text or short_text(number, 4))
        needed = self.field.fontMetrics().horizontalAdvance(self.field.text()) + 12
        self.field.setFixedWidth(max(round(_FIELD_WIDTH * self._scale), needed))
        if not self.slider.isSliderDown():
            low, high = self._range
            # The handle stays where it was let go, unless it has come near an end of a range that can move.
            if not (is_same and number == self._slid_to and 0.1 < (number - low) / (high - low) < 0.95):
                low, high = self._range = ends
            notches = min(_NOTCHES, round(high - low)) if self._is_whole else _NOTCHES
            self.slider.setSingleStep(1 if self._is_whole else 4)
            # A typed number may lie far outside the range.
            fraction = (max(low, min(number, high)) - low) / (high - low) if high > low else 0
            self.slider.show_notch(round(notches * fraction), notches)

    def show_expression(self, name: str, text: str) -> None:
        """Shows an expression without the slider, which would replace it by a number."""
        self._name.setText(name)
        self.slider.hide()
        self.field.setAccessibleName(f"Value of {name}")
        self.field.setMaximumWidth(_MAX_EXPRESSION_WIDTH)
        self.field.show_text(text)

    def _read(self, text: str) -> None:
        refuse = self._document.refused.emit
        try:
            apply_typed(self._document, self, f"Change {self._name.text()}", self._typed_edit_for(text), refuse)
        except InputError as error:
            refuse(error)

    def _slide(self, notch: int) -> None:
        low, high = self._range
        # Rounding against the range keeps a handle in the middle from giving 1e-17 in place of 0.
        place = round(low / (high - low) + notch / self.slider.maximum(), 9) * (high - low)
        number = self._slid_to = round(place) if self._is_whole else rounded(place)
        with suppress(InputError):
            self._document.preview(self._edit_for(number))
