"""What the dialogs have in common."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QBoxLayout, QDialog, QProgressBar, QPushButton, QWidget

from sspi_gui.model.scenario import Scenario
from sspi_gui.render.surface import Surface
from sspi_gui.render.thumbnail import paint_thumbnail
from sspi_gui.ui.painted import Painted
from sspi_gui.ui.widgets import STRETCH, Slider, button, column, label, row


class Dialog(QDialog):
    """A dialog that is deleted when it closes, and in which Ctrl+Q still quits."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        # A dialog keeps the main window's shortcuts from it, and this one should work everywhere.
        QShortcut(QKeySequence("Ctrl+Q"), self, self._quit)

    def _quit(self) -> None:
        main = self.parentWidget()
        if self.close() and main:
            main.window().close()

    def fill(self, *parts: QWidget | QBoxLayout | None) -> None:
        """Lays the parts out in a column, with the standard margins."""
        layout = column(*parts, spacing=10)
        layout.setContentsMargins(16, 14, 16, 14)
        self.setLayout(layout)

    def buttons(self, verb: str) -> QBoxLayout:
        """A row with Cancel and the default button, which reads ``verb`` and is kept as ``confirm``."""
        self.confirm: QPushButton = button(verb, self.accept, role="primary")
        self.confirm.setDefault(True)
        return row(STRETCH, button("Cancel", self.reject), self.confirm)


class EditingDialog(Dialog):
    """A dialog whose changes apply as they are made, so that Enter does not close it.

    ``keys`` maps standard keys to handlers, since the main window's shortcuts do not reach a dialog.
    """

    keys: Mapping[QKeySequence.StandardKey, Callable[[], object]]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        for key, handler in self.keys.items():
            if event.matches(key):
                handler()
                return
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)


class ProgressBar(QProgressBar):
    """A progress bar without text, which is set by a fraction."""

    def __init__(self) -> None:
        super().__init__(textVisible=False, value=0)
        self.setAccessibleName("Progress")

    def show_fraction(self, fraction: float | None) -> None:
        """Shows how much is done, from 0 to 1. With None the bar only shows that work goes on."""
        self.setMaximum(0 if fraction is None else 100)
        self.setValue(round(100 * (fraction or 0)))


class Preview(Painted):
    """A card with a thumbnail of a scenario's graph."""

    def __init__(self) -> None:
        super().__init__("Preview")
        self.setMinimumSize(300, 260)
        self.scenario: Scenario | None = None

    def show_scenario(self, scenario: Scenario | None) -> None:
        """Changes the thumbnail. None leaves the card empty."""
        self.scenario = scenario
        self.update()

    def paint(self, surface: Surface) -> None:
        surface.card(self.area)
        if self.scenario:
            paint_thumbnail(surface, self.area.inset(18), self.scenario)


class Counter(QWidget):
    """A named slider for a whole number."""

    changed = Signal()

    def __init__(self, name: str = "size", minimum: int = 0, value: int = 0, maximum: int = 1) -> None:
        super().__init__()
        self._name = label(role="hint")
        self._number = label()
        self._name.setFixedWidth(64)
        self._number.setFixedWidth(42)
        self._slider = Slider()
        self._slider.setMinimumWidth(150)
        self._slider.valueChanged.connect(self._on_changed)
        self.setLayout(row(self._name, self._slider, self._number))
        self.reset(name, minimum, value, maximum)

    @property
    def value(self) -> int:
        """The number that the slider is at."""
        return self._slider.value()

    def reset(self, name: str, minimum: int, value: int, maximum: int) -> None:
        """Gives the slider a new name, range and value, and emits ``changed``."""
        self._name.setText(name)
        self._slider.setAccessibleName(name)
        self._slider.setRange(minimum, maximum)
        self._slider.setPageStep(1)
        self._slider.setValue(value)
        self._on_changed()

    def _on_changed(self) -> None:
        self._number.setText(f"{self.value:,}")
        self.changed.emit()
