"""A table's first rows, with the controls that say how to read it."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIntValidator
from PySide6.QtWidgets import QGridLayout, QScrollArea, QSizePolicy, QWidget

from sspi_gui.files.graphs.choices import NO_COLUMN, Choices
from sspi_gui.files.graphs.reading import TablePreview
from sspi_gui.render.surface import TextStyle
from sspi_gui.ui.qt_font import TEXT_SIZE, font
from sspi_gui.ui.widgets import STRETCH, Card, Dropdown, Hint, column, flag, label, line_field, row

_SHOWN_ROWS = 6
_ROW_HEIGHT = 22
_PICKER_HEIGHT = 36
_SCROLL_BAR_ROOM = 12
_COLUMN_WIDTH = 112
_MATRIX_COLUMN_WIDTH = 56
_MAX_MEASURED = 60
_MAX_COLUMN_WIDTH = 200
_MAX_SHEET_NAME = 20
_MAX_SKIP = 999_999
_ROLES = {"buyer": "Buyer", "item": "Item", "end": "End", "value": "Value", "budget": "Budget", "ignore": "Ignore"}
_LAYOUTS = {
    "list": "A record in each row",
    "matrix": "A matrix with row names",
    "bare-matrix": "A matrix, no row names",
}
_HEADERS = {True: "First row is a header", False: "First row is data"}


def role_of(choices: Choices, number: int) -> str:
    """What the column of this number is read as, as a key of ``_ROLES``."""
    if choices.ends and number in choices.ends:
        return ("buyer", "item")[choices.ends.index(number)] if choices.two_sided else "end"
    return {choices.value: "value", choices.budget: "budget"}.get(number, "ignore")


def with_role(choices: Choices, number: int, role: str) -> Choices:
    """The choices with one column read as ``role``. The setting follows, where it does not allow that role."""
    before = list(choices.ends or (NO_COLUMN, NO_COLUMN))
    first, second, value, budget = (
        NO_COLUMN if each in (None, number) else each for each in (*before, choices.value, choices.budget)
    )
    setting = choices.setting
    if role == "buyer":
        # Making the items the buyers swaps the two.
        second = first if number == before[1] else second
        first = number
    elif role == "item":
        first = second if number == before[0] else first
        second = number
    elif role == "end" and not first:
        first = number
    elif role == "end":
        second = number
    elif role == "value":
        value = number
    elif role == "budget":
        budget = number
    if role == "end":
        budget = NO_COLUMN
        setting = "matching" if choices.two_sided else setting
    elif budget:
        setting = "auction"
    elif (role in ("buyer", "item") and not choices.two_sided) or choices.budget:
        setting = "bipartite"
    return replace(
        choices,
        layout="list",
        ends=(first or 0, second or 0),
        value=value,
        budget=budget,
        setting=setting or "matching",
    )


class TablePickers(QWidget):
    """The sheet, the layout, the header and the lines to skip, above the first rows with a picker over each column.

    ``shape_changed`` carries new values for some of the choices, by name. The columns are then guessed again.
    ``role_picked`` carries a column's number and its new role.
    """

    shape_changed = Signal(dict)
    role_picked = Signal(int, str)

    def __init__(self) -> None:
        super().__init__()
        self._preview: TablePreview | None = None
        self._cells: list[list[Hint]] = []
        self.pickers: list[Dropdown[str]] = []
        self.sheet = Dropdown("Sheet", self._sheets, lambda name: self.shape_changed.emit({"sheet": name}))
        self.layouts = Dropdown("Layout", _LAYOUTS.copy, lambda name: self.shape_changed.emit({"layout": name}))
        self.header = Dropdown("Header", _HEADERS.copy, lambda has: self.shape_changed.emit({"header": has}))
        self.skip = line_field("Lines to skip")
        self.skip.setValidator(QIntValidator(0, _MAX_SKIP, self))
        self.skip.setFixedWidth(56)
        self.skip.textEdited.connect(self._on_skip_typed)
        self._scroller = QScrollArea(widgetResizable=True)
        self._scroller.setAccessibleName("First rows")
        self._scroller.viewport().setObjectName("plain")
        self._scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroller.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroller.setFixedHeight(_PICKER_HEIGHT + _SHOWN_ROWS * _ROW_HEIGHT + _SCROLL_BAR_ROOM)
        card = Card()
        card.fill(column(self._scroller))
        controls = row(self.sheet, self.layouts, self.header, STRETCH, label("Lines to skip", "hint"), self.skip)
        self.setLayout(column(controls, card))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def show_preview(self, preview: TablePreview) -> None:
        """Shows the rows and the choices. The pickers stay, and keep the focus, if the rows are the same."""
        earlier = self._preview
        self._preview = preview
        choices = preview.choices
        shape = (preview.rows, choices.layout, choices.header)
        if earlier is None or (earlier.rows, earlier.choices.layout, earlier.choices.header) != shape:
            self._build_grid(preview)
        self.sheet.setVisible(len(preview.sheets) > 1)
        self.sheet.show_choice(choices.sheet, f"Sheet: {(choices.sheet or '')[:_MAX_SHEET_NAME]}")
        self.layouts.show_choice(choices.layout, _LAYOUTS.get(choices.layout or "", "Layout"))
        self.header.show_choice(choices.header, _HEADERS[bool(choices.header)])
        if not self.skip.hasFocus():
            self.skip.setText(str(choices.skip or 0))
        self.show_roles(choices)

    def show_roles(self, choices: Choices) -> None:
        """Shows what each column is read as, and dims the ignored ones."""
        for number, (picker, cells) in enumerate(zip(self.pickers, self._cells, strict=False), 1):
            role = role_of(choices, number)
            picker.show_choice(role, _ROLES[role])
            flag(picker, "used", role != "ignore")
            for cell in cells:
                flag(cell, "ignored", role == "ignore")

    def _sheets(self) -> dict[str, str]:
        return {name: name for name in self._preview.sheets} if self._preview else {}

    def _on_skip_typed(self, text: str) -> None:
        if text.isdecimal():
            self.shape_changed.emit({"skip": int(text)})

    def _build_grid(self, preview: TablePreview) -> None:
        choices = preview.choices
        is_list = choices.layout in (None, "list")
        rows = preview.rows[: _SHOWN_ROWS if is_list else _SHOWN_ROWS + 1]
        width = max((len(each.cells) for each in preview.rows), default=0)
        content = QWidget()
        content.setObjectName("plain")
        grid = QGridLayout(content)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(8)
        grid.setVerticalSpacing(0)
        grid.setRowMinimumHeight(0, _PICKER_HEIGHT if is_list else 0)
        self.pickers = []
        self._cells = [[] for _ in range(width)]
        for index in range(width):
            # Headings are bold, and the widest.
            text_width = max(TextStyle(TEXT_SIZE, bold=True).width(each.cell(index)[:_MAX_MEASURED]) for each in rows)
            least = _COLUMN_WIDTH if is_list else _MATRIX_COLUMN_WIDTH
            grid.setColumnMinimumWidth(index + 1, max(least, min(round(text_width) + 8, _MAX_COLUMN_WIDTH)))
            grid.setColumnStretch(index + 1, 100)
            if is_list:
                picker = Dropdown(f"Column {index + 1}", _ROLES.copy, partial(self.role_picked.emit, index + 1))
                picker.setMaximumWidth(_MAX_COLUMN_WIDTH)
                grid.addWidget(picker, 0, index + 1, Qt.AlignmentFlag.AlignTop)
                self.pickers.append(picker)
        for position, each in enumerate(rows, 1):
            grid.addWidget(label(str(each.line), "hint"), position, 0, Qt.AlignmentFlag.AlignRight)
            # R leaves out a matrix's corner cell.
            lacks_corner = (
                position == 1 and choices.layout == "matrix" and each.cells[0] and len(each.cells) == width - 1
            )
            for index, text in enumerate(each.cells, 1 if lacks_corner else 0):
                cell = Hint(" ".join(text.split()), role="cell")
                cell.setFixedHeight(_ROW_HEIGHT)
                cell.setMaximumWidth(_MAX_COLUMN_WIDTH)
                is_name = (position == 1 and choices.header) or (index == 0 and choices.layout == "matrix")
                cell.setFont(font(TEXT_SIZE, bool(is_name)))
                grid.addWidget(cell, position, index + 1)
                self._cells[index].append(cell)
        grid.setRowStretch(len(rows) + 1, 1)
        grid.setColumnStretch(width + 1, 1)
        self._scroller.setWidget(content)
        for earlier, later in zip([self.skip, *self.pickers], self.pickers, strict=False):
            QWidget.setTabOrder(earlier, later)
