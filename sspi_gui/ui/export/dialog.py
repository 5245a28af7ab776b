"""Asks what to export, and has a worker process of its own make it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from sspi_gui.analysis.worker import Failure
from sspi_gui.files.disk import atomic_write, check_writable
from sspi_gui.files.talk_file import TALK_SUFFIX
from sspi_gui.model.errors import InputError
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.render.colours import LIGHT
from sspi_gui.render.request import ExportRequest
from sspi_gui.render.slide_check import flaw_summary
from sspi_gui.ui.desktop import start_folder
from sspi_gui.ui.dialogs.dialog import Dialog, ProgressBar
from sspi_gui.ui.export.clipboard import COPYABLE, copy_bytes
from sspi_gui.ui.export.form import ExportForm
from sspi_gui.ui.export.writing import exporting
from sspi_gui.ui.messages import choose_target
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.state.worker_link import Priority, WorkerLink
from sspi_gui.ui.theme import current_theme
from sspi_gui.ui.widgets import STRETCH, button, flag, label

_THEME_NOTE = "Exports use the light theme, which suits paper and slides."


class ExportDialog(Dialog):
    """The export form with a progress bar. It closes once the file is saved or the picture is copied."""

    def __init__(
        self, document: Document, status: Status, parent: QWidget, stop: Stop, step: int, talk: Talk | None
    ) -> None:
        super().__init__(parent, "Export")
        self._document = document
        self._status = status
        self._worker: WorkerLink | None = None
        # The file of the talk, if it has one. Its exports are offered beside it, under its name.
        self.talk_path: Path | None = None
        self.form = ExportForm(stop, step, talk)
        self.bar = ProgressBar()
        self.status = label(role="hint", wrap=True)
        self.status.setMinimumHeight(36)
        self.copy = button("Copy", self._copy, "Copy the PNG or SVG to the clipboard")
        buttons = self.buttons("Export…")
        buttons.insertWidget(0, self.copy)
        self.fill(self.form, STRETCH, self.bar, self.status, buttons)
        self.setMinimumWidth(460)
        self.form.changed.connect(self._stop_export)
        self._stop_export()

    @property
    def is_working(self) -> bool:
        """Whether an export is in progress."""
        return self._worker is not None

    def accept(self) -> None:
        request = self._request()
        if request is None:
            return
        suffix = request.suffix
        folder = self.talk_path.parent if self.talk_path else start_folder()
        stem = "talk" if len(request.stops) > 1 else request.stops[0].view
        if self.talk_path and request.talk:
            stem = self.talk_path.stem.removesuffix(TALK_SUFFIX.removesuffix(".json"))
        file_filter = f"{suffix[1:].upper()} (*{suffix})"
        path = choose_target(self, "Export", folder / (stem + suffix), file_filter, suffix)
        if path:
            self.export_to(path)

    def export_to(self, path: Path) -> None:
        """Starts the export that the form describes. The file is written when the worker has finished."""
        if request := self._request(path):
            flaws = flaw_summary(Talk(stops=request.stops)) if len(request.stops) > 1 else ""
            self._start(request, partial(_save, path), f"Exported {path.name}. {flaws}".strip())

    def done(self, result: int) -> None:
        self._stop_export()
        super().done(result)

    def _copy(self) -> None:
        if request := self._request():
            self._start(request, partial(copy_bytes, request.suffix), f"Copied the {request.suffix[1:].upper()}.")

    def _request(self, path: Path | None = None) -> ExportRequest | None:
        try:
            if path:
                check_writable(path)
            return self.form.request()._replace(policies=self._document.policies)
        except InputError as error:
            self._stop_export(str(error))
            return None

    def _start(self, request: ExportRequest, deliver: Callable[[bytes], None], success: str) -> None:
        self._stop_export()
        self._worker = WorkerLink(self)
        self._worker.submit("export", Priority.RUN, exporting, (request,), partial(self._on_result, deliver, success))
        self._show_state("Working…", "hint")

    def _on_result(self, deliver: Callable[[bytes], None], success: str, content: float | bytes | Failure) -> None:
        if isinstance(content, Failure):
            self._stop_export(content.message)
        elif isinstance(content, bytes):
            try:
                deliver(content)
            except InputError as error:
                self._stop_export(str(error))
            else:
                self._status.show_status(success)
                super().accept()
        else:
            self.bar.show_fraction(content)

    def _stop_export(self, problem: str = "") -> None:
        """Stops the worker, if there is one, and shows the problem, if there is one."""
        if self._worker:
            self._worker.close()
            self._worker = None
        if problem:
            self._show_state(problem, "problem")
        elif current_theme() is LIGHT:
            self._show_state("", "hint")
        else:
            self._show_state(_THEME_NOTE, "hint")

    def _show_state(self, message: str, role: str) -> None:
        self.status.setText(message)
        flag(self.status, "role", role)
        self.bar.show_fraction(None if self.is_working else 0)
        self.bar.setVisible(self.is_working)
        self.form.setEnabled(not self.is_working)
        self.confirm.setEnabled(not self.is_working)
        self.copy.setEnabled(not self.is_working and self.form.suffix in COPYABLE)


def _save(path: Path, content: bytes) -> None:
    with atomic_write(path) as scratch:
        scratch.write_bytes(content)
