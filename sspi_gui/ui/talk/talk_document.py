"""The talk being written, with its own undo history, file and autosave."""

from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtGui import QUndoStack
from PySide6.QtWidgets import QWidget

from sspi_gui.files.opening import open_scenario
from sspi_gui.files.talk_file import TALK_SUFFIX, save_talk, talk_text
from sspi_gui.model.errors import InputError
from sspi_gui.model.talk import Talk
from sspi_gui.ui.autosave import Autosave, Unsaved
from sspi_gui.ui.filing import autosave_folder, choose_target, may_lose
from sspi_gui.ui.messages import tell
from sspi_gui.ui.state.document import Change


class TalkDocument(QObject):
    changed = Signal()
    saved = Signal(Path)

    def __init__(self, window: QWidget, preferences: QSettings) -> None:
        super().__init__(window)
        self._window = window
        self.history = QUndoStack(self)
        self.talk = Talk()
        self.path: Path | None = None
        self._on_disk: Talk | None = self.talk
        self.autosave = Autosave(autosave_folder(preferences), TALK_SUFFIX, self._unsaved, self)
        self.changed.connect(self.autosave.schedule)

    @property
    def is_modified(self) -> bool:
        return self.talk != self._on_disk

    def open(self, talk: Talk, path: Path | None = None, *, modified: bool = False) -> None:
        self.history.clear()
        self.path, self._on_disk = path, None if modified else talk
        self._set(talk)

    def apply(self, label: str, after: Talk, *, continues: bool = False) -> None:
        """With ``continues``, this joins the last step if that has the same label, as keystrokes in one field do."""
        before = self.talk
        if after != before:
            self.history.push(Change(label, lambda: self._set(before), lambda: self._set(after), continues=continues))

    def recover(self) -> bool:
        return self.autosave.recover(
            lambda copy, origin: self.open(open_scenario(copy).talk or Talk(), origin, modified=True)
        )

    def save(self) -> bool:
        return self.save_to(self.path) if self.path else self.save_as()

    def save_as(self) -> bool:
        path = choose_target(
            self._window, "Save the talk", self.path or Path("my" + TALK_SUFFIX), f"Talks (*{TALK_SUFFIX})", TALK_SUFFIX
        )
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        try:
            save_talk(self.talk, path)
        except InputError as error:
            tell(self._window, "Not saved", str(error))
            return False
        self.path, self._on_disk = path, self.talk
        self.changed.emit()
        self.saved.emit(path)
        return True

    def may_discard(self) -> bool:
        return not self.is_modified or may_lose(self._window, "talk", self.save)

    def _set(self, talk: Talk) -> None:
        self.talk = talk
        self.changed.emit()

    def _unsaved(self) -> Unsaved | None:
        return Unsaved(talk_text(self.talk), self.path) if self.is_modified else None
