"""An immutable value with an undo history and a file: what an open scenario and an open talk have in common."""

from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

Value = TypeVar("Value")


class _Change(QUndoCommand):
    """One undo step. It keeps the value before and the value after, and so restores everything."""

    def __init__(self, label: str, undo: Callable[[], None], redo: Callable[[], None], continues: bool = False) -> None:
        super().__init__(label)
        self._undo = undo
        self._redo = redo
        self._continues = continues

    def id(self) -> int:
        """Qt offers to merge two commands only if they share an id other than -1."""
        return 0 if self._continues else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if isinstance(other, _Change) and other.text() == self.text():
            self._redo = other._redo
            return True
        return False

    def undo(self) -> None:
        self._undo()

    def redo(self) -> None:
        self._redo()


class UndoableDocument(QObject, Generic[Value]):
    """An open value, which is changed only by replacing it.

    ``settled`` is the current value.
    ``original`` is the value as it was opened or last saved. Recovered work has none.
    ``path`` is its file, if it has one.
    ``opened`` is emitted, before ``changed``, when another document takes its place.
    """

    changed = Signal()
    opened = Signal()
    saved = Signal()

    def __init__(self, value: Value, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.path: Path | None = None
        self.original: Value | None = value
        self._hold(value)

    @property
    def is_modified(self) -> bool:
        """Whether there are changes that are not saved."""
        return self.settled != self.original

    def open(self, value: Value, path: Path | None = None, *, modified: bool = False) -> None:
        """Starts on another value, with an empty undo history. With ``modified`` it counts as not saved."""
        self.history.clear()
        self._start_from(value, None if modified else value, path)

    def open_undoably(self, label: str, value: Value) -> None:
        """Starts on another value as an undo step, so that Undo brings back what is open now."""
        other: tuple[Value, Value | None, Path | None] = (value, value, None)

        def exchange() -> None:
            # Taken anew each time, since either may have been saved meanwhile.
            nonlocal other
            incoming = other
            other = (self.settled, self.original, self.path)
            self._start_from(*incoming)

        self.history.push(_Change(label, exchange, exchange))

    def change_to(self, label: str, after: Value, *, continues: bool = False) -> None:
        """Replaces the value as one undo step, unless it is the same.

        With ``continues``, this joins the last step if that has the same label, as keystrokes in one field do.
        """
        before = self.settled
        if after != before:
            self.history.push(_Change(label, lambda: self._settle(before), lambda: self._settle(after), continues))

    def mark_saved(self, path: Path) -> None:
        """Notes that the current value has been written to ``path``."""
        self.path = path
        self.original = self.settled
        self.saved.emit()

    def close(self) -> None:
        """Silences the undo history, before the document is destroyed."""
        # An undo stack signals once more as it is destroyed, when its listeners may be gone.
        self.history.blockSignals(True)

    def _start_from(self, value: Value, original: Value | None, path: Path | None) -> None:
        self.original = original
        self.path = path
        self._hold(value)
        self.opened.emit()
        self.changed.emit()

    def _settle(self, value: Value) -> None:
        self._hold(value)
        self.changed.emit()

    def _hold(self, value: Value) -> None:
        self.settled = value
