"""Keeps a document's work from being lost: saves it, asks before it is discarded, and recovers it after a crash."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Generic

from PySide6.QtCore import QObject, QSettings
from PySide6.QtWidgets import QMessageBox, QWidget

from sspi_gui.files.disk import write_text
from sspi_gui.files.opening import Opened, open_scenario
from sspi_gui.model.errors import InputError
from sspi_gui.ui.autosave import Autosave, Unsaved
from sspi_gui.ui.messages import ask, choose_target, show_message
from sspi_gui.ui.recent import RecentFiles
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.state.undoable_document import UndoableDocument, Value


@dataclass(frozen=True)
class FileKind(Generic[Value]):
    """How one kind of document is named, written and read.

    ``noun`` is its name in messages.
    ``text_of`` gives the text of a file, from the value and the file's folder.
    ``value_in`` picks the value out of an opened file.
    """

    noun: str
    suffix: str
    text_of: Callable[[Value, Path | None], str]
    value_in: Callable[[Opened], Value]

    @property
    def filter(self) -> str:
        """The name filter for a file dialog."""
        return f"{self.noun.capitalize()}s (*{self.suffix})"


class DocumentStore(QObject, Generic[Value]):
    """Saving, autosave and recovery for one document."""

    def __init__(
        self,
        document: UndoableDocument[Value],
        kind: FileKind[Value],
        status: Status,
        window: QWidget,
        preferences: QSettings,
    ) -> None:
        super().__init__(window)
        self._status = status
        self._document = document
        self._kind = kind
        self._window = window
        self.recent = RecentFiles(preferences)
        self._autosave = Autosave(Path(preferences.fileName()).parent / "autosave", kind.suffix, self._unsaved, self)
        self._autosave.failed.connect(status.show_error)
        document.changed.connect(self._autosave.schedule)
        document.saved.connect(self._autosave.schedule)

    @property
    def has_abandoned_work(self) -> bool:
        """Whether a window that died has left an autosaved copy."""
        return bool(self._autosave.abandoned())

    def save(self) -> bool:
        """Saves to the document's file, or asks for one if it has none. Returns whether it was saved."""
        return self.save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        """Asks for a file and saves to it. Returns whether it was saved."""
        kind = self._kind
        suggestion = self._document.path or self.recent.folder / (kind.noun + kind.suffix)
        path = choose_target(self._window, f"Save the {kind.noun}", suggestion, kind.filter, kind.suffix)
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        """Writes the document to ``path``, or else shows why not. Returns whether it was saved."""
        try:
            write_text(path, self._kind.text_of(self._document.settled, path.parent))
        except InputError as error:
            show_message(self._window, "Not saved", str(error))
            return False
        self._document.mark_saved(path)
        self.recent.remember(path)
        self._status.show_status(f"Saved {path.name}.")
        return True

    def may_discard(self) -> bool:
        """Whether the document may be replaced or closed. If it is modified, the user is asked to save it."""
        if not self._document.is_modified:
            return True
        answer = ask(self._window, f"The open {self._kind.noun} has changes that are not saved.")
        if answer == QMessageBox.StandardButton.Save:
            return self.save()
        return answer == QMessageBox.StandardButton.Discard

    def recover(self) -> bool:
        """Opens the work of a window that died, if there is any. Returns whether it did."""
        return self.has_abandoned_work and self.may_discard() and self._autosave.recover(self._restore)

    def close(self) -> None:
        """Stops the autosave, and deletes its copy."""
        self._autosave.close()

    def _unsaved(self) -> Unsaved | None:
        document = self._document
        if not document.is_modified:
            return None
        return Unsaved(self._kind.text_of(document.settled, None), document.path)

    def _restore(self, copy: Path, origin: Path | None) -> None:
        self._document.open(self._kind.value_in(open_scenario(copy)), origin, modified=True)
