"""The open scenario. Every edit goes through here, and the views follow."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject

from sspi_gui.model.edits import Edit
from sspi_gui.model.layout import placed
from sspi_gui.model.scenario import Scenario
from sspi_gui.ui.state.undoable_document import UndoableDocument


class Document(UndoableDocument[Scenario]):
    """While a gesture lasts, ``scenario`` is its preview and ``settled`` is what it started from."""

    def __init__(self, scenario: Scenario, parent: QObject | None = None) -> None:
        super().__init__(placed(scenario), parent)

    @property
    def is_previewing(self) -> bool:
        return self.scenario is not self.settled

    @property
    def is_modified(self) -> bool:
        """Looking at another draw is no work to lose."""
        return self.original is None or replace(self.settled, draw=self.original.draw) != self.original

    def open(self, value: Scenario, path: Path | None = None, *, modified: bool = False) -> None:
        super().open(placed(value), path, modified=modified)

    def apply(self, label: str, edit: Edit) -> None:
        """One undo step. If the edit raises InputError, nothing changes."""
        self.change_to(label, edit(self.settled))
        self.cancel()

    def preview(self, edit: Edit) -> None:
        self.scenario = edit(self.settled)
        self.changed.emit()

    def commit(self, label: str) -> None:
        """Ends a gesture: all its previews become one undo step."""
        self.apply(label, lambda _: self.scenario)

    def cancel(self) -> None:
        if self.is_previewing:
            self._settle(self.settled)

    def _hold(self, value: Scenario) -> None:
        self.scenario = self.settled = value
