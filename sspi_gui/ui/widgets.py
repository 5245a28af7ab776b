"""Small building blocks in the program's style."""

import html
from collections.abc import Callable, Mapping
from typing import Generic, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QMouseEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QPushButton,
    QSizePolicy,
    QSlider,
    QStyle,
    QVBoxLayout,
    QWidget,
)

from sspi_gui.ui.qt_font import TEXT_SIZE, font

Key = TypeVar("Key")
STRETCH = None
_BOLD_ROLES = ("title", "figure", "formula", "primary")


class Dropdown(QPushButton, Generic[Key]):
    """A button with a menu of choices. Unlike a combo box, it leaves the arrow keys and the wheel alone."""

    def __init__(self, name: str, choices: Callable[[], Mapping[Key, str]], choose: Callable[[Key], object]) -> None:
        super().__init__()
        self._choices = choices
        self._choose = choose
        self.current: Key | None = None
        self.setAccessibleName(name)
        self.setToolTip(name)
        self.setAutoDefault(True)
        self.setMenu(QMenu(self))
        self.menu().aboutToShow.connect(self._fill)

    def show_choice(self, key: Key | None, text: str) -> None:
        """Shows a choice on the button, without making it."""
        self.current = key
        self.setText(f"{menu_text(text)}  ▾")

    def _fill(self) -> None:
        self.menu().clear()
        for key, text in self._choices().items():
            add_item(self.menu(), text, self._choose, key, checked=key == self.current)


class Slider(QSlider):
    """A slider on which a press anywhere takes the handle there and holds it, so that every use is one drag."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.preferred_width = 0

    def sizeHint(self) -> QSize:
        return super().sizeHint().expandedTo(QSize(self.preferred_width, 0))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setSliderDown(event.button() == Qt.MouseButton.LeftButton)
        if abs(self._notch_at(event) - self.value()) * self.width() > 8 * (self.maximum() - self.minimum()):
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            self.setValue(self._notch_at(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.setSliderDown(False)

    def _notch_at(self, event: QMouseEvent) -> int:
        return QStyle.sliderValueFromPosition(
            self.minimum(), self.maximum(), round(event.position().x()) - 8, self.width() - 16
        )


def add_item(
    menu: QMenu, text: str, run: Callable[..., object], *arguments: object, checked: bool | None = None
) -> QAction:
    """Adds a menu item that calls ``run`` with the arguments. Its text is shown as it is."""
    action = menu.addAction(menu_text(text))
    action.setCheckable(checked is not None)
    action.setChecked(bool(checked))
    action.triggered.connect(lambda: run(*arguments))
    return action


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """A label. It is always plain text, since it may hold a user's words."""
    result = QLabel()
    result.setTextFormat(Qt.TextFormat.PlainText)
    result.setText(text)
    _set_role(result, role)
    result.setWordWrap(wrap)
    return result


class Hint(QLabel):
    """A line that takes whatever room is left, and ends in an ellipsis where that is too little."""

    def __init__(self, text: str = "", role: str = "hint") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        _set_role(self, role)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.set_texts(text)

    def set_texts(self, *versions: str) -> None:
        """Shows the first version that fits."""
        self._versions = versions
        self.setToolTip(tooltip_text(versions[0]))
        self._fit()

    def sizeHint(self) -> QSize:
        return QSize(0, super().sizeHint().height())

    minimumSizeHint = sizeHint

    def resizeEvent(self, event: object) -> None:
        self._fit()

    def _fit(self) -> None:
        metrics = self.fontMetrics()
        text = next(
            (each for each in self._versions if metrics.horizontalAdvance(each) < self.width()), self._versions[-1]
        )
        self.setText(metrics.elidedText(text, Qt.TextElideMode.ElideRight, self.width()))


def button(text: str, run: Callable[[], object], tip: str = "", role: str = "") -> QPushButton:
    """A push button. ``role`` picks its look in the style sheet."""
    result = QPushButton(text)
    result.setAccessibleName(text or tip)
    result.setToolTip(tip)
    _set_role(result, role)
    # Space plays and pauses everywhere, so Enter is what presses a focused button.
    result.setAutoDefault(True)
    result.clicked.connect(lambda: run())
    return result


def action_button(action: QAction, text: str, role: str = "") -> QPushButton:
    """A button that triggers an action, and has its tooltip."""
    return button(text, action.trigger, action.toolTip(), role)


def line_field(name: str, text: str = "") -> QLineEdit:
    """A one-line text field with an accessible name."""
    field = QLineEdit(text)
    field.setAccessibleName(name)
    return field


def text_field(name: str, text: str = "") -> QPlainTextEdit:
    """A field for plain text of several lines, with an accessible name."""
    field = QPlainTextEdit(text)
    field.setAccessibleName(name)
    field.setTabChangesFocus(True)
    return field


def row(*parts: QWidget | QBoxLayout | None, spacing: int = 8) -> QBoxLayout:
    """A horizontal layout without margins. ``STRETCH`` stands for free space."""
    return _filled(QHBoxLayout(), parts, spacing)


def column(*parts: QWidget | QBoxLayout | None, spacing: int = 8) -> QBoxLayout:
    """A vertical layout without margins. ``STRETCH`` stands for free space."""
    return _filled(QVBoxLayout(), parts, spacing)


def holder(layout: QBoxLayout) -> QWidget:
    """A widget around a layout, so that all of it can be hidden or sized."""
    widget = QWidget()
    widget.setLayout(layout)
    return widget


class Card(QFrame):
    """A panel with a border and round corners."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("card")

    def fill(self, layout: QBoxLayout) -> None:
        """Gives the card its content."""
        layout.setContentsMargins(14, 9, 14, 9)
        self.setLayout(layout)


def flag(widget: QWidget, name: str, value: object) -> None:
    """Sets a property that the style sheet looks at."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def menu_text(text: str) -> str:
    """A user's text as a menu or a button must be given it, which reads & as a mnemonic."""
    return text.replace("&", "&&").replace("\t", " ")


def tooltip_text(text: str) -> str:
    """A user's text as markup, since tooltips would otherwise guess whether it is markup."""
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def _set_role(widget: QWidget, role: str) -> None:
    """The style sheet goes by the role. It cannot ask for a variable font's weight, so that is set here."""
    widget.setProperty("role", role)
    if role in _BOLD_ROLES:
        widget.setFont(font(TEXT_SIZE, True))


def _filled(layout: QBoxLayout, parts: tuple[QWidget | QBoxLayout | None, ...], spacing: int) -> QBoxLayout:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for part in parts:
        if part is STRETCH:
            layout.addStretch(1)
        elif isinstance(part, QWidget):
            layout.addWidget(part)
        else:
            layout.addLayout(part)
    return layout
