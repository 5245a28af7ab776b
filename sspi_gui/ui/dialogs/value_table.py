"""All edges or nodes in a table, to edit many values at once or paste them from a spreadsheet."""

import csv
import io
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from sspi_gui.files.spreadsheet import escape_formula, unescape_formula
from sspi_gui.model import cells
from sspi_gui.model.errors import InputError
from sspi_gui.model.numbers import counted
from sspi_gui.model.scenario import Element
from sspi_gui.ui.desktop import key_name
from sspi_gui.ui.dialogs.dialog import EditingDialog
from sspi_gui.ui.dialogs.new_parameter import apply_typed
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.widgets import STRETCH, button, flag, label, row

Index = QModelIndex | QPersistentModelIndex
_TEXT_ROLES = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole)
_HEADINGS = {"sample": "pinned sample", "reward": "pinned reward"}
_ROOT = QModelIndex()


class _Cells(QAbstractTableModel):
    """The table's model: a row for each edge or node, as ``kind`` says.

    It changes nothing itself: ``typed`` carries the row, the column and the text of an edit.
    """

    typed = Signal(int, int, str)

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self.kind = "edge"
        self.owners: tuple[Element, ...] = ()
        self.columns: list[str] = []
        document.changed.connect(self.reload)

    def reload(self) -> None:
        """Reads the scenario again. The selection survives if the table keeps its shape."""
        scenario = self._document.scenario
        owners = scenario.edges if self.kind == "edge" else scenario.nodes
        columns = cells.columns(scenario, self.kind)
        if (len(owners), columns) == (len(self.owners), self.columns) and owners:
            self.owners = owners
            self.dataChanged.emit(self.index(0, 0), self.index(len(owners) - 1, len(columns) - 1))
            return
        self.beginResetModel()
        self.owners = owners
        self.columns = columns
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.owners)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        is_heading = orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole
        if not is_heading:
            return None
        column = self.columns[section]
        return _HEADINGS.get(column, column)

    def data(self, index: Index, role: int = 0) -> Any:
        if role in _TEXT_ROLES and self._applies(index):
            return cells.cell_text(self._document.scenario, self.owners[index.row()], self.columns[index.column()])
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_editable = self._applies(index) and self.columns[index.column()] not in cells.READ_ONLY
        flags = super().flags(index)
        if is_editable:
            flags |= Qt.ItemFlag.ItemIsEditable
        return flags

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        self.typed.emit(index.row(), index.column(), str(value))
        return True

    def _applies(self, index: Index) -> bool:
        return index.isValid() and cells.applies(
            self._document.scenario, self.owners[index.row()], self.columns[index.column()]
        )


class _Grid(QTableView):
    """A table view that leaves Copy, Paste and Delete to the dialog."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = QKeySequence.StandardKey
        if any(event.matches(key) for key in (keys.Copy, keys.Paste, keys.Delete)):
            event.ignore()
        else:
            super().keyPressEvent(event)


class ValueTableDialog(EditingDialog):
    """The dialog with the table. Each edit or paste is one undo step, or else changes nothing."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent, "Table of values")
        self._document = document
        self._cells = _Cells(document, self)
        self.grid = _Grid()
        self.problem = label(role="problem", wrap=True)
        self.grid.setAccessibleName("Values")
        self.grid.setModel(self._cells)
        self.grid.setTabKeyNavigation(False)
        self.grid.verticalHeader().hide()
        self._cells.typed.connect(self._fill_selection)
        self._tabs = {
            kind: button(text, partial(self.show_kind, kind), role="tab")
            for kind, text in (("edge", "Edges"), ("node", "Vertices"))
        }
        paste = key_name("Ctrl+V")
        advice = label(
            f"Select several cells and type to set them all. {paste} pastes from a spreadsheet.", "hint", wrap=True
        )
        footer = row(advice, button("Close", self.accept))
        footer.setStretch(0, 1)
        self.fill(row(*self._tabs.values(), STRETCH), self.grid, self.problem, footer)
        for each in self._tabs.values():
            each.setAutoDefault(False)
        keys = QKeySequence.StandardKey
        history = document.history
        self.keys = {
            keys.Copy: self._copy,
            keys.Paste: self._paste,
            keys.Delete: self._clear,
            keys.Undo: history.undo,
            keys.Redo: history.redo,
        }
        self.resize(940, 520)
        self.show_kind("edge" if document.scenario.setting.elements == "edges" else "node")

    def show_kind(self, kind: str) -> None:
        """Switches to the table of edges or of nodes. ``kind`` is "edge" or "node"."""
        self._cells.kind = kind
        self._cells.reload()
        header = self.grid.horizontalHeader()
        if "value" in self._cells.columns:
            header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
            header.setDefaultSectionSize(116 if len(self._cells.columns) < 7 else 112)
            header.setSectionResizeMode(self._cells.columns.index("value"), QHeaderView.ResizeMode.Stretch)
        else:
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for each, tab in self._tabs.items():
            flag(tab, "current", each == kind)
        self.grid.setFocus()

    def _selected(self) -> list[tuple[int, int]]:
        return sorted((index.row(), index.column()) for index in self.grid.selectionModel().selectedIndexes())

    def _write(self, texts: dict[tuple[int, int], str]) -> None:
        named = {(self._cells.owners[y].ref, self._cells.columns[x]): text for (y, x), text in texts.items()}
        try:
            self.problem.clear()
            apply_typed(self._document, self, "Edit table", partial(cells.set_cells, cells=named), self._show_problem)
        except InputError as error:
            self._show_problem(error)

    def _show_problem(self, error: InputError) -> None:
        self.problem.setText(f"Nothing was changed. {error}")

    def _fill_selection(self, y: int, x: int, text: str) -> None:
        others = [cell for cell in self._selected() if cell[1] == x and self._cells.columns[x] != "name"]
        targets = [(y, x)]
        if (y, x) in others:
            targets += others
        self._write(dict.fromkeys(targets, text))

    def _clear(self) -> None:
        self._write(dict.fromkeys(self._selected(), ""))

    def _copy(self) -> None:
        lines: dict[int, list[str]] = {}
        for y, x in self._selected():
            text = self._cells.data(self._cells.index(y, x)) or ""
            is_name = self._cells.columns[x] in ("name", *cells.READ_ONLY)
            lines.setdefault(y, []).append(escape_formula(text) if is_name else text)
        buffer = io.StringIO()
        csv.writer(buffer, "excel-tab", lineterminator="\n").writerows(lines.values())
        QGuiApplication.clipboard().setText(buffer.getvalue())

    def _paste(self) -> None:
        pasted = QGuiApplication.clipboard().text().rstrip("\r\n")
        try:
            lines = list(csv.reader(pasted.splitlines(), "excel-tab"))
        except csv.Error as error:
            self.problem.setText(f"The clipboard does not hold a table: {error}.")
            return
        selected = self._selected()
        columns = self._cells.columns
        if not lines or not selected:
            self.problem.setText("Copy some cells, then select where the first should go.")
            return
        top, left = selected[0]
        if len(lines) > 1 and lines[0]:
            # A row of headings that was copied with the values is skipped.
            heading = lines[0][0].strip().lower().removeprefix("pinned ")
            if heading == columns[left]:
                del lines[0]
        texts = {
            (top + y, left + x): unescape_formula(text) for y, line in enumerate(lines) for x, text in enumerate(line)
        }
        if any(y >= len(self._cells.owners) or x >= len(columns) for y, x in texts):
            size = f"{counted(len(lines), 'row')} of {counted(max(map(len, lines)), 'cell')}"
            self.problem.setText(f"Nothing was changed. From the selected cell there is no room for {size}.")
        elif len(texts) == 1:
            # A single value fills the whole selection.
            (text,) = texts.values()
            self._write(dict.fromkeys(selected, text))
        else:
            self._write(texts)
