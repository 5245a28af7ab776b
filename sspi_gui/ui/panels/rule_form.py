"""The fields of the rule behind a selected copy."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from sspi_gui.model import cells
from sspi_gui.model.errors import InputError
from sspi_gui.model.formula_text import label_text
from sspi_gui.model.scenario import Element, Node, display_name, is_copy
from sspi_gui.ui.dialogs.new_parameter import apply_typed
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.widgets import Hint, column, flag, holder, label, row

_TIPS = {
    "for": "One copy for each value of the indices, as in i = 1..n, j = i+1..n",
    "value": "A number or a distribution. It may use the parameters and the indices.",
    "budget": "The buyer’s budget. Leave it empty for no limit.",
    "coefficient": "The entry in the matrix",
    "arrives": "Smaller numbers arrive first, unless the cards were put in order by hand",
}
_PLACEHOLDERS = {"budget": "none", "arrives": "0"}
_MAX_LINES = 3
_MAX_MESSAGE_LENGTH = 300


class ExpressionField(QPlainTextEdit):
    """A field for one expression, which wraps and grows with it. ``entered`` is emitted once it is typed."""

    entered = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self._shown: object = None
        self._text = ""
        self.setAccessibleName(name)
        self.setTabChangesFocus(True)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(1)
        self.document().documentLayout().documentSizeChanged.connect(self._fit_height)

    def show_text(self, text: str, owner: object) -> None:
        """Shows the text of an owner. What is being typed stays for as long as both are the same."""
        if (text, owner) != self._shown:
            self._shown = (text, owner)
            self._text = text
            self.revert_text()

    def revert_text(self) -> None:
        """Gives up what was typed."""
        self.setPlainText(self._text)
        flag(self, "problem", False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._finish()
            event.ignore()
        elif event.key() == Qt.Key.Key_Escape:
            event.ignore()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._finish()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_height()

    def _finish(self) -> None:
        if self.document().isModified():
            self.document().setModified(False)
            self.entered.emit()

    def _fit_height(self) -> None:
        # A plain text document gives its height in lines.
        lines = max(1, min(round(self.document().size().height()), _MAX_LINES))
        self.setFixedHeight(lines * (self.fontMetrics().lineSpacing() + 1) + self.fontMetrics().height() - 2)


class RuleForm(QWidget):
    """A field for each part of a rule that the setting uses, and a line on the selected copy."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._owners: Sequence[Element] = ()
        self.fields = {name: ExpressionField(name) for name in _TIPS}
        self._rows = {}
        self._titles = []
        for name, field in self.fields.items():
            field.setToolTip(_TIPS[name])
            field.setPlaceholderText(_PLACEHOLDERS.get(name, ""))
            field.entered.connect(partial(self._read, name))
            title = label("entry" if name == "coefficient" else name, "hint")
            self._titles.append(title)
            self._rows[name] = holder(row(title, field, spacing=4))
        self.problem = label(role="problem", wrap=True)
        self.problem.hide()
        self.own_value = Hint(role="")
        self.setLayout(column(*self._rows.values(), self.problem, self.own_value, spacing=4))
        self.enlarge(1)

    def enlarge(self, scale: float) -> None:
        """Makes room for a font that is so many times as large."""
        for title in self._titles:
            title.setFixedWidth(round(46 * scale))

    def show_rule_of(self, owners: Sequence[Element]) -> None:
        """Shows the rule of the first owner. A change goes to the rules of all, but ``for`` to the first alone."""
        scenario = self._document.scenario
        first = owners[0]
        if list(owners) != list(self._owners):
            self.problem.hide()
        self._owners = owners
        names = [name for name in cells.columns(scenario, first.ref.kind) if cells.applies(scenario, first, name)]
        if is_copy(first):
            names.append("for")
        for name, field in self.fields.items():
            self._rows[name].setVisible(name in names)
            if name in names:
                field.show_text(cells.cell_text(scenario, first, name), first.ref)
        own = first.distribution.label if "value" in names else ""
        if "budget" in names and isinstance(first, Node) and (budget := first.budget_quantity):
            own = f"budget {label_text(budget.formula or budget.value)}"
        name = display_name(first)
        self.own_value.set_texts(*((f"This copy, {name}: {own}", f"{name}: {own}") if own else (f"This copy: {name}",)))
        self.own_value.setVisible(is_copy(first))

    def revert_text(self) -> None:
        """Gives up what was typed in any field."""
        self.problem.hide()
        for field in self.fields.values():
            field.revert_text()

    def _read(self, name: str) -> None:
        field = self.fields[name]
        owners = self._owners[:1] if name == "for" else self._owners
        edit = partial(cells.set_cells, cells={(each.ref, name): field.toPlainText() for each in owners})
        self.problem.hide()
        flag(field, "problem", False)
        try:
            apply_typed(self._document, self, "Change rule", edit, partial(self._show_problem, field))
        except InputError as error:
            self._show_problem(field, error)

    def _show_problem(self, field: ExpressionField, error: InputError) -> None:
        self.problem.setText(str(error)[:_MAX_MESSAGE_LENGTH])
        self.problem.show()
        flag(field, "problem", True)
