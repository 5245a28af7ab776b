"""The scenario's title, notes and seed."""

import re
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from sspi_gui.ui.dialogs.dialog import Dialog
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.widgets import label, line_field, text_field


class Properties(Dialog):
    """The dialog that changes the title, the notes and the seed as one undo step."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent, "Title, notes and seed")
        self._document = document
        scenario = document.scenario
        self._title = line_field("Title", scenario.title)
        self._notes = text_field("Notes", scenario.notes)
        self._seed = line_field("Seed", str(scenario.seed))
        self._error = label(role="problem")
        self.fill(
            label("Title", "hint"),
            self._title,
            label("Notes: what to watch for", "hint"),
            self._notes,
            label("Seed: fixes the shown draw and the statistics", "hint"),
            self._seed,
            self._error,
            self.buttons("Apply"),
        )
        self.resize(520, 380)

    def accept(self) -> None:
        if not re.fullmatch(r"\s*-?\d{1,18}\s*", self._seed.text()):
            self._error.setText("The seed must be a whole number of at most 18 digits.")
            return
        title = self._title.text()
        notes = self._notes.toPlainText()
        seed = int(self._seed.text())
        self._document.edit(
            "Change properties", lambda scenario: replace(scenario, title=title, notes=notes, seed=seed)
        )
        super().accept()
