"""Opening and saving, with the questions and the copies that keep work from being lost."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QFileDialog, QMenu, QMessageBox, QWidget

from sspi_gui.files.disk import write_text
from sspi_gui.files.opening import Opened, open_scenario
from sspi_gui.files.scenario_file import SUFFIX, save_scenario, scenario_text
from sspi_gui.model.errors import InputError
from sspi_gui.model.scenario import Scenario
from sspi_gui.ui.autosave import Autosave, Unsaved
from sspi_gui.ui.messages import ask, tell
from sspi_gui.ui.state.session import Session
from sspi_gui.ui.widgets import add_item

_SCENARIOS = f"Scenarios (*{SUFFIX})"
_MOST_RECENT = 10


class Filing(QObject):
    talk_opened = Signal(object)

    def __init__(self, session: Session, window: QWidget, preferences: QSettings) -> None:
        super().__init__(window)
        self._session, self._document, self._window, self._preferences = session, session.document, window, preferences
        self.autosave = Autosave(autosave_folder(preferences), SUFFIX, self._unsaved, self)
        self.autosave.failed.connect(session.refuse)
        self._document.changed.connect(self.autosave.schedule)
        self._document.saved.connect(self.autosave.schedule)

    def new(self) -> None:
        if self.may_discard():
            self._document.open(Scenario(self._session.scenario.setting, self._session.scenario.policy))

    def choose_and_open(self) -> None:
        folder = str(Path(self.recent()[0]).parent) if self.recent() else ""
        name, _ = QFileDialog.getOpenFileName(
            self._window, "Open", folder, f"Scenario, talk or graph (*);;{_SCENARIOS}"
        )
        if name:
            self.open(name)

    def open(self, name: str | Path) -> None:
        """A scenario file, a graph file or an example. If it cannot be read, the open document stays as it is."""
        try:
            opened = open_scenario(name)
        except InputError as error:
            tell(self._window, "Cannot open", str(error))
            return
        if opened.talk is not None:
            self.talk_opened.emit(opened)
        elif opened.graphs:
            from sspi_gui.ui.dialogs.import_report import ImportReport

            self.remember(Path(name))
            ImportReport(self._session, self._window, opened.graphs, self.replace_with).open()
        elif self.may_discard():
            self.show(opened)

    def show(self, opened: Opened) -> None:
        self._document.open(opened.scenario, opened.path)
        if opened.path:
            self.remember(opened.path)
        reports = (
            replace(each.report, notes=opened.notes) for each in opened.graphs if each.scenario == opened.scenario
        )
        if lines := next((report.lines() for report in reports), list(opened.notes)):
            self._session.say(" ".join(lines))

    def recover(self) -> None:
        if self.autosave.abandoned() and self.may_discard() and self.autosave.recover(self._restore):
            self._session.say("This is the unsaved work from a window that did not close properly.")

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
        self.remember(path)
        self._session.say(f"Saved {path.name}.")
        return True

    def export_graph(self, suffix: str) -> None:
        from sspi_gui.files.graph_export import csv_text, graphml_text

        text_of: Callable[[Scenario], str] = csv_text if suffix == ".csv" else graphml_text
        if path := choose_target(
            self._window, "Export the graph", Path("graph" + suffix), f"Graph (*{suffix})", suffix
        ):
            try:
                write_text(path, text_of(self._document.settled))
                self._session.say(f"Exported {path.name}.")
            except InputError as error:
                tell(self._window, "Not exported", str(error))

    def may_discard(self) -> bool:
        return not self._document.is_modified or may_lose(self._window, "scenario", self.save)

    def recent(self) -> list[str]:
        return [name for name in str(self._preferences.value("recent", "")).split("\n") if name]

    def remember(self, path: Path) -> None:
        names = list(dict.fromkeys([str(path.resolve()), *self.recent()]))
        self._preferences.setValue("recent", "\n".join(names[:_MOST_RECENT]))

    def fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for name in self.recent():
            add_item(menu, name, self.open, name)
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)

    def replace_with(self, scenario: Scenario) -> bool:
        """False if the user would rather keep what is open."""
        is_agreed = self.may_discard()
        if is_agreed:
            self._document.open(scenario)
        return is_agreed

    def _unsaved(self) -> Unsaved | None:
        return (
            Unsaved(scenario_text(self._document.settled), self._document.path) if self._document.is_modified else None
        )

    def _restore(self, copy: Path, origin: Path | None) -> None:
        self._document.open(open_scenario(copy).scenario, origin, modified=True)


def autosave_folder(preferences: QSettings) -> Path:
    return Path(preferences.fileName()).parent / "autosave"


def may_lose(window: QWidget, what: str, save: Callable[[], bool]) -> bool:
    answer = ask(window, f"This {what} has changes that are not saved.")
    return save() if answer == QMessageBox.StandardButton.Save else answer == QMessageBox.StandardButton.Discard


def choose_target(parent: QWidget, title: str, suggestion: Path, filters: str, suffix: str) -> Path | None:
    """Asks where to write. The dialog adds the suffix itself, so that it warns about the file it would replace."""
    dialog = QFileDialog(parent, title, str(suggestion), filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen
