"""The open scenario and its undo history. Every edit goes through here, and the views follow."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from sspi_gui.model.edits import Edit
from sspi_gui.model.layout import placed
from sspi_gui.model.scenario import Scenario


class Change(QUndoCommand):
    """Undo keeps the value before and the value after, and so restores everything."""

    def __init__(
        self, label: str, undo: Callable[[], None], redo: Callable[[], None], *, continues: bool = False
    ) -> None:
        super().__init__(label)
        self._undo, self._redo, self._continues = undo, redo, continues

    def id(self) -> int:
        """Qt offers to merge two commands only if they share an id other than -1."""
        return 0 if self._continues else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if isinstance(other, Change) and other.text() == self.text():
            self._redo = other._redo
            return True
        return False

    def undo(self) -> None:
        self._undo()

    def redo(self) -> None:
        self._redo()


class Document(QObject):
    """While a gesture lasts, ``scenario`` is its preview and ``settled`` is what it started from."""

    changed = Signal()
    opened = Signal()
    saved = Signal()

    def __init__(self, scenario: Scenario, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.path: Path | None = None
        self.scenario = self.settled = placed(scenario)
        self._on_disk: Scenario | None = self.settled

    @property
    def is_previewing(self) -> bool:
        return self.scenario is not self.settled

    @property
    def is_modified(self) -> bool:
        """Looking at another draw is no work to lose."""
        return self._on_disk is None or replace(self.settled, draw=self._on_disk.draw) != self._on_disk

    def open(self, scenario: Scenario, path: Path | None = None, *, modified: bool = False) -> None:
        self.history.clear()
        self.path = path
        self.scenario = self.settled = placed(scenario)
        self._on_disk = None if modified else self.settled
        self.opened.emit()
        self.changed.emit()

    def mark_saved(self, path: Path) -> None:
        self.path, self._on_disk = path, self.settled
        self.saved.emit()

    def apply(self, label: str, edit: Edit) -> None:
        """One undo step. If the edit raises InputError, nothing changes."""
        before, after = self.settled, edit(self.settled)
        if after == before:
            self.cancel()
        else:
            self.history.push(Change(label, lambda: self._settle(before), lambda: self._settle(after)))

    def preview(self, edit: Edit) -> None:
        self.scenario = edit(self.settled)
        self.changed.emit()

    def commit(self, label: str) -> None:
        """Ends a gesture: all its previews become one undo step."""
        self.apply(label, lambda _: self.scenario)

    def cancel(self) -> None:
        if self.is_previewing:
            self._settle(self.settled)

    def _settle(self, scenario: Scenario) -> None:
        self.scenario = self.settled = scenario
        self.changed.emit()
