"""The built-in examples, laid out like Table 1 of the paper."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QGridLayout, QPushButton, QScrollArea, QWidget

from sspi_gui.files.examples import example_groups, load_example
from sspi_gui.render.surface import Box, TextStyle
from sspi_gui.render.thumbnail import paint_thumbnail
from sspi_gui.ui.dialogs.dialog import Dialog
from sspi_gui.ui.qt_surface import painting
from sspi_gui.ui.theme import current_theme
from sspi_gui.ui.widgets import label, tooltip_text

_CARD_WIDTH = 324
_CARD_HEIGHT = 108
_HEADINGS_WIDTH = 356
_SPACING = 10
_MAX_CARDS_PER_ROW = 3
_LEGEND = (
    "The numbers are guarantees: on average a prophet collects at most that many times as much. Smaller is better."
)


class ExampleCard(QPushButton):
    """A button that shows one example's graph, title and notes."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name
        self._scenario = load_example(name)
        self.setAccessibleName(self._scenario.title)
        self.setToolTip(tooltip_text(self._scenario.notes))
        self.setFixedSize(_CARD_WIDTH, _CARD_HEIGHT)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with painting(self, current_theme()) as surface:
            paint_thumbnail(surface, Box(10, 16, 76, 76), self._scenario)
            text_box = Box(98, 30, _CARD_WIDTH - 106, _CARD_HEIGHT - 36)
            title = self._scenario.title
            surface.text((text_box.x, 18), title, TextStyle(14, bold=True).shrunk(title, text_box.width, 11), "left")
            surface.paragraph(text_box, self._scenario.notes, TextStyle(12, "muted"), "left")


class Gallery(Dialog):
    """The dialog for choosing an example. ``open_example`` is called with its name."""

    def __init__(self, parent: QWidget, open_example: Callable[[str], None]) -> None:
        super().__init__(parent, "Examples")
        self._open_example = open_example
        cards_per_row = max(1, min(_MAX_CARDS_PER_ROW, (parent.width() - _HEADINGS_WIDTH) // (_CARD_WIDTH + _SPACING)))
        table = QWidget()
        table.setObjectName("plain")
        grid = QGridLayout(table)
        grid.setContentsMargins(0, 0, 8, 0)
        grid.setSpacing(_SPACING)
        grid.setColumnMinimumWidth(2, 52)
        for column, heading in enumerate(("Constraint", "Earlier\nwork", "This\npaper", "What to watch for")):
            grid.addWidget(label(heading, "hint"), 0, column, Qt.AlignmentFlag.AlignBottom)
        for group in example_groups():
            top = grid.rowCount()
            grid.addWidget(label(group.title, "title", wrap=True), top, 0)
            grid.addWidget(label(group.before, "hint"), top, 1)
            grid.addWidget(label(group.now, "figure"), top, 2)
            for position, name in enumerate(group.examples):
                card = ExampleCard(name)
                card.clicked.connect(self._choose)
                row, column = divmod(position, cards_per_row)
                grid.addWidget(card, top + row, 3 + column)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setAccessibleName("Examples")
        scroller.setWidget(table)
        scroller.viewport().setObjectName("plain")
        self.fill(label(_LEGEND, "hint", wrap=True), scroller)
        self.resize(
            min(parent.width(), _HEADINGS_WIDTH + cards_per_row * (_CARD_WIDTH + _SPACING)), parent.height() - 50
        )

    def _choose(self) -> None:
        card = self.sender()
        assert isinstance(card, ExampleCard)
        name = card.name
        open_example = self._open_example
        self.accept()
        open_example(name)
