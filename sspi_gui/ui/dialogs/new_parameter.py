"""Creates parameters: from the menu, or because a typed expression uses them."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QWidget

from sspi_gui.model.edits import Edit
from sspi_gui.model.errors import InputError
from sspi_gui.model.expression import UnknownNameError, canonical_name
from sspi_gui.model.formula_text import parameter_label
from sspi_gui.model.parameters import missing_parameters, starting_value, suggested_name, with_parameters
from sspi_gui.ui.dialogs.dialog import Dialog
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.widgets import label, line_field, row

_WIDTH = 360
_NAME_WIDTH = 90


class NewParameterDialog(Dialog):
    """A name and a value for each new parameter. Creating them and making ``edit`` are one undo step."""

    def __init__(
        self, document: Document, parent: QWidget, parameters: Mapping[str, str], undo_label: str, edit: Edit | None
    ) -> None:
        super().__init__(parent.window(), "New parameter")
        self._document = document
        self._undo_label = undo_label
        self._edit = edit or (lambda scenario: scenario)
        self.fields = [
            (line_field("Name", parameter_label(name)), line_field("Value", value))
            for name, value in parameters.items()
        ]
        for name_field, _ in self.fields:
            name_field.setFixedWidth(_NAME_WIDTH)
            name_field.setEnabled(edit is None)
        name_field, value_field = self.fields[0]
        name_field.textEdited.connect(self._suggest_value)
        self.problem = label(role="problem", wrap=True)
        self.problem.hide()
        names = " and ".join(map(parameter_label, parameters))
        self.fill(
            label(f"Create {names}?" if edit else "Add a parameter", "title", wrap=True),
            label("A parameter has a slider, and any number can use it.", "hint", wrap=True),
            *(row(name, label("="), value) for name, value in self.fields),
            self.problem,
            self.buttons("Create"),
        )
        self.setMinimumWidth(_WIDTH)
        first = value_field if edit else name_field
        first.selectAll()
        first.setFocus()

    def accept(self) -> None:
        parameters = {name.text(): value.text() for name, value in self.fields}
        try:
            self._document.apply(self._undo_label, lambda scenario: self._edit(with_parameters(scenario, parameters)))
        except InputError as error:
            self.problem.setText(str(error))
            self.problem.show()
            return
        super().accept()

    def _suggest_value(self, name: str) -> None:
        _, value = self.fields[0]
        if not value.isModified():
            value.setText(starting_value(canonical_name(name)))


def ask_for_parameter(document: Document, parent: QWidget) -> None:
    """Opens the dialog for one parameter of any name."""
    name = suggested_name(document.settled)
    NewParameterDialog(document, parent, {name: starting_value(name)}, "Add parameter", None).open()


def apply_typed(
    document: Document, parent: QWidget, undo_label: str, edit: Edit, declined: Callable[[InputError], object]
) -> bool:
    """Applies an edit that holds typed text, and offers to create the parameters that it lacks.

    Returns False if it had to ask. ``declined`` then gets the error, should the user say no.
    Raises InputError for any other fault.
    """
    try:
        document.apply(undo_label, edit)
    except UnknownNameError as error:
        missing = missing_parameters(document.settled, edit)
        if not missing:
            raise
        reason = error
        dialog = NewParameterDialog(document, parent, missing, undo_label, edit)
        dialog.rejected.connect(lambda: declined(reason))
        dialog.open()
        return False
    return True
