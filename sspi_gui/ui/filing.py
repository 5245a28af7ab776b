"""Opening and saving, with the questions that keep work from being lost."""

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from sspi_gui.files.opening import Opened, open_scenario
from sspi_gui.files.scenario_file import SUFFIX, save_scenario
from sspi_gui.model.errors import InputError
from sspi_gui.ui.messages import ask, tell
from sspi_gui.ui.state.session import Session

_SCENARIOS = f"Scenarios (*{SUFFIX})"


class Filing(QObject):
    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._document, self._window = session, session.document, window

    def choose_and_open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", self._folder(), f"All files (*);;{_SCENARIOS}")
        if name:
            self.open(name)

    def open(self, name: str | Path) -> None:
        """A file or an example. If it cannot be read, the open document stays as it is."""
        try:
            opened = open_scenario(name)
        except InputError as error:
            tell(self._window, "Cannot open", str(error))
            return
        if self.may_discard():
            self.show(opened)

    def show(self, opened: Opened) -> None:
        self._document.open(opened.scenario, opened.path)
        if opened.notes:
            self._session.said.emit(" ".join(opened.notes), False)

    def save(self) -> bool:
        return self.save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = choose_target(
            self._window, "Save as", self._document.path or Path("scenario" + SUFFIX), _SCENARIOS, SUFFIX
        )
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        try:
            save_scenario(self._document.settled, path)
        except InputError as error:
            tell(self._window, "Not saved", str(error))
            return False
        self._document.mark_saved(path)
        self._session.said.emit(f"Saved {path.name}.", False)
        return True

    def may_discard(self) -> bool:
        if not self._document.is_modified:
            return True
        answer = ask(self._window, "This scenario has changes that are not saved.")
        return (
            self.save() if answer == QMessageBox.StandardButton.Save else answer == QMessageBox.StandardButton.Discard
        )

    def _folder(self) -> str:
        return str(self._document.path.parent) if self._document.path else ""


def choose_target(parent: QWidget, title: str, suggestion: Path, filters: str, suffix: str) -> Path | None:
    """Asks where to write. The dialog adds the suffix itself, so that it warns about the file it would replace."""
    dialog = QFileDialog(parent, title, str(suggestion), filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen
