"""Brings scenarios, graphs and examples into the main window, and takes its graph out."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSettings, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from sspi_gui.files.disk import write_text
from sspi_gui.files.examples import is_example
from sspi_gui.files.graphs.choices import NO_CHOICES
from sspi_gui.files.opening import Attempt, Opened, attempting, is_packed
from sspi_gui.files.scenario_file import SUFFIX, scenario_text
from sspi_gui.model.edits import has_no_authored_changes
from sspi_gui.model.errors import InputError
from sspi_gui.model.family_edits import plain_options
from sspi_gui.model.scenario import Scenario
from sspi_gui.ui.dialogs.reading import ReadingDialog
from sspi_gui.ui.document_store import DocumentStore, FileKind
from sspi_gui.ui.messages import choose_target, show_message
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.status import Status

_SCENARIOS = FileKind("scenario", SUFFIX, scenario_text, lambda opened: opened.scenario)
# A longer file may take longer to read than the window should stand still.
_MAX_BYTES_READ_AT_ONCE = 100_000


class FileController(DocumentStore[Scenario]):
    """The commands of the File menu, for the open scenario.

    ``talk_opened`` carries an opened file that turned out to be a talk.
    ``policy_opened`` carries the path of a Python file.
    """

    talk_opened = Signal(object)
    policy_opened = Signal(object)

    def __init__(self, document: Document, status: Status, window: QWidget, preferences: QSettings) -> None:
        super().__init__(document, _SCENARIOS, status, window, preferences)

    def new(self) -> None:
        """Starts an empty scenario with the same setting, policy and options."""
        scenario = self._document.settled
        self.replace_with(Scenario(scenario.setting, scenario.policy, options=plain_options(scenario)))

    def choose_and_open(self) -> None:
        """Asks for a file, and opens it."""
        filters = f"Scenario, talk, graph or table (*);;{_SCENARIOS.filter}"
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", str(self.recent.folder), filters)
        if name:
            self.open(name)

    def open(self, name: str | Path) -> None:
        """Opens a scenario, a graph, a talk, a policy or an example.

        If it cannot be read, the open document stays as it is.
        """
        if Path(name).suffix.lower() == ".py":
            self.policy_opened.emit(Path(name))
            return
        if _is_long(Path(name)):
            ReadingDialog(self._window, Path(name), lambda attempt: self._on_read(name, attempt)).open()
            return
        *_, attempt = attempting(None, name, NO_CHOICES)
        assert isinstance(attempt, Attempt)
        self._on_read(name, attempt)

    def show(self, opened: Opened) -> None:
        """Makes what was read the open scenario, without asking, and shows any notes on how it was read."""
        self._document.open(opened.scenario, opened.path)
        if opened.path:
            self.recent.remember(opened.path)
        lines = list(opened.notes)
        for graph in opened.graphs:
            if graph.scenario == opened.scenario:
                lines = replace(graph.report, notes=opened.notes).lines()
                break
        if lines:
            self._status.show_status(" ".join(lines))

    def replace_with(self, scenario: Scenario, *, is_modified: bool = False) -> bool:
        """Opens a scenario in place of the current one. Returns False if the user would rather keep that.

        ``is_modified`` makes the new one count as not saved.
        """
        is_agreed = self.may_discard()
        if is_agreed:
            self._document.open(scenario, modified=is_modified)
        return is_agreed

    def export_graph(self, suffix: str) -> None:
        """Asks for a file and writes the graph to it: as CSV if ``suffix`` is ".csv", or else as GraphML."""
        from sspi_gui.files.graph_export import csv_text, graphml_text

        text_of = csv_text if suffix == ".csv" else graphml_text
        suggestion = self.recent.folder / f"graph{suffix}"
        if path := choose_target(self._window, "Export the graph", suggestion, f"Graph (*{suffix})", suffix):
            try:
                write_text(path, text_of(self._document.settled))
                self._status.show_status(f"Exported {path.name}.")
            except InputError as error:
                show_message(self._window, "Not exported", str(error))

    def _on_read(self, name: str | Path, attempt: Attempt) -> None:
        opened = attempt.opened
        has_columns = attempt.table and any(len(row.cells) > 1 for row in attempt.table.rows)
        if has_columns or attempt.is_too_large or (opened and opened.graphs):
            from sspi_gui.ui.dialogs.import_report import ImportReport

            self.recent.remember(Path(name))
            ImportReport(self._window, Path(name), attempt, self.replace_with).open()
        elif opened is None:
            self._show_error(attempt.refusal)
        elif opened.talk is not None:
            self.talk_opened.emit(opened)
        elif opened.path is None and self._is_browsing:
            was_modified = self._document.is_modified
            self._document.open_undoably("Open example", opened.scenario)
            if was_modified:
                self._status.show_status("Edit ▸ Undo brings back the last example as you left it.")
        elif self.may_discard():
            self.show(opened)

    @property
    def _is_browsing(self) -> bool:
        """Whether the user has only tried an example out, and so is not asked to save it before the next."""
        document = self._document
        original = self._document.original
        if document.path or original is None or not document.history.count():
            return False
        return has_no_authored_changes(document.settled, original) and is_example(original)

    def _show_error(self, reason: str) -> None:
        show_message(self._window, "Cannot open", reason)


def _is_long(path: Path) -> bool:
    with suppress(OSError, ValueError):
        return path.is_file() and (path.stat().st_size > _MAX_BYTES_READ_AT_ONCE or is_packed(path))
    return False
