"""Edits the talk: its title, the order of its stops, and the chosen stop."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QWidget

from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.render.slide_check import SCREENS
from sspi_gui.ui.desktop import sequences
from sspi_gui.ui.dialogs.dialog import Counter, EditingDialog
from sspi_gui.ui.document_store import DocumentStore
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.state.worker_link import WorkerLink
from sspi_gui.ui.talk.stop_list import StopList
from sspi_gui.ui.talk.stop_preview import StopPreview
from sspi_gui.ui.talk.stop_view_form import StopViewForm
from sspi_gui.ui.talk.stop_words import StopWords
from sspi_gui.ui.talk.talk_document import TalkDocument
from sspi_gui.ui.widgets import Dropdown, Hint, button, column, flag, holder, label, line_field, row

_SIZE = QSize(1240, 840)
_SCREEN_TITLES: dict[tuple[int, int], str] = {size: f"{size[0]}×{size[1]}" for size in SCREENS}
# Edits that come a keystroke or a notch at a time, and make one undo step.
_CONTINUOUS_EDITS = ("headline", "text", "notes", "steps")
_NO_STOPS = "No stop yet. Press Add text, or set the main window up as the audience should see it and press Add view."


class TalkEditor(EditingDialog):
    """The dialog that lists a talk's stops and edits the chosen one.

    It stays open beside the main window, so that stops can be added as they are found.
    ``present_requested`` asks to present from the stop with that index.
    ``scenario_requested`` asks to open that stop's scenario in the main window.
    ``update_requested`` asks to give that stop the main window's scenario.
    ``export_requested`` asks to export the talk, or that stop at that step.
    ``stop_requested`` asks to add what the main window shows as a new stop.
    ``status`` shows a message in the editor, which may cover the main window.
    """

    present_requested = Signal(int)
    scenario_requested = Signal(int)
    update_requested = Signal(int)
    export_requested = Signal(int, int)
    stop_requested = Signal()

    def __init__(
        self, document: TalkDocument, store: DocumentStore[Talk], policies: PolicyLibrary, parent: QWidget
    ) -> None:
        super().__init__(parent, "Talk")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
        self._document = document
        self._store = store
        self._policies = policies
        # The preview is at the stop's last step, where all its text shows, until another is picked.
        self._picked_step: int | None = None
        self.worker = WorkerLink(self)
        self.status = Status(self)
        self.status.posted.connect(self._on_status)
        self.title = line_field("Title of the talk")
        self.title.textEdited.connect(self._set_title)
        self._empty = label(_NO_STOPS, "hint", wrap=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        stop_list = self._build_list()
        self._form = self._build_form()
        body = row(stop_list, self._form, self._empty, spacing=16)
        body.setStretch(1, 1)
        body.setStretch(2, 1)
        self.fill(row(label("Title of the talk", "hint"), self.title), body, self._build_footer())
        keys = QKeySequence.StandardKey
        self.keys = {keys.Undo: document.history.undo, keys.Redo: document.history.redo, keys.Save: self._save}
        for key in sequences("F5"):
            QShortcut(key, self, self._present.click)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(24, 60)))
        document.changed.connect(self._on_talk_changed)
        document.opened.connect(self.stops.clear)
        document.saved.connect(self._on_talk_changed)
        document.history.indexChanged.connect(self._on_history_changed)
        self._on_talk_changed()

    @property
    def index(self) -> int:
        """The index of the chosen stop, or -1 if there is none."""
        return self.stops.currentRow()

    def set_policies(self, policies: PolicyLibrary) -> None:
        """Changes the user's policies that may run, and records the chosen stop with them."""
        if policies != self._policies:
            self._policies = policies
            self._show_stop()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_stop()

    def _build_list(self) -> QBoxLayout:
        self.stops = StopList()
        self.stops.currentRowChanged.connect(self._on_stop_chosen)
        self.stops.checked.connect(self._on_checked)
        self.add_text = button("Add text", self._add_text, "Add a stop that is only text, after this stop")
        add_view = button("Add view", self.stop_requested.emit, "Add what the main window shows, after this stop")
        self.up = button("Up", lambda: self._move(-1))
        self.down = button("Down", lambda: self._move(1))
        self.delete = button("Delete", self._delete_stop)
        return column(self.stops, row(self.add_text, add_view), row(self.up, self.down, self.delete))

    def _build_form(self) -> QWidget:
        self.preview = StopPreview(self.worker)
        self.preview.recorded.connect(self._show_stop)
        self.step = Counter("step")
        self.step.changed.connect(lambda: self._pick_step(self.step.value))
        self._screen = Dropdown("Size of the projector", lambda: _SCREEN_TITLES, self._set_screen)
        self._set_screen(SCREENS[0])
        self.view_form = StopViewForm(self._change)
        self.view_form.open_requested.connect(lambda: self.scenario_requested.emit(self.index))
        self.view_form.update_requested.connect(lambda: self.update_requested.emit(self.index))
        self.view_form.step_picked.connect(self._pick_step)
        self.words = StopWords(self._change)
        # The button hides itself, which would select the headline.
        self.view_form.add.clicked.connect(lambda: self.words.text.setFocus())
        form = column(row(column(self.preview, row(self.step, self._screen)), self.view_form, spacing=16), self.words)
        form.setStretch(0, 3)
        form.setStretch(1, 2)
        return holder(form)

    def _build_footer(self) -> QBoxLayout:
        self.undo = button("Undo", self._document.history.undo)
        self._redo = button("Redo", self._document.history.redo)
        files = (button("Save", self._save), button("Save as…", lambda: self._save(asks_name=True)))
        self.export = button("Export…", lambda: self.export_requested.emit(self.index, self.preview.step))
        self.summary = Hint(role="problem")
        self._present = button("Present from here", lambda: self.present_requested.emit(self.index), role="primary")
        return row(self.undo, self._redo, *files, self.export, self.summary, button("Close", self.close), self._present)

    def _on_talk_changed(self) -> None:
        document = self._document
        name = document.path.name if document.path else "Talk"
        self.setWindowTitle(f"{name} (not saved)" if document.is_modified else name)
        if self.title.text() != document.talk.title:
            self.title.setText(document.talk.title)
        self.stops.show_stops(document.talk.stops)
        self._on_history_changed()
        self._show_stop()

    def _on_history_changed(self) -> None:
        self.undo.setEnabled(self._document.history.canUndo())
        self._redo.setEnabled(self._document.history.canRedo())

    def _on_checked(self) -> None:
        numbers = self.stops.flawed_numbers
        listed = ", ".join(map(str, numbers))
        flag(self.summary, "role", "problem")
        self.summary.set_texts(f"Check {'stops' if len(numbers) > 1 else 'stop'} {listed}." if numbers else "")

    def _on_status(self, message: str) -> None:
        flag(self.summary, "role", "problem" if self.stops.flawed_numbers else "hint")
        self.summary.set_texts(message)

    def _on_stop_chosen(self) -> None:
        self._picked_step = None
        self._show_stop()

    def _show_stop(self) -> None:
        stops = self._document.talk.stops
        has_stop = 0 <= self.index < len(stops)
        self._form.setVisible(has_stop)
        self._empty.setVisible(not has_stop)
        self.up.setEnabled(has_stop and self.index > 0)
        self.down.setEnabled(has_stop and self.index < len(stops) - 1)
        for each in (self.delete, self.export, self._present):
            each.setEnabled(has_stop)
        if not has_stop or not self.isVisible():
            return
        stop = stops[self.index]
        self.preview.show_stop(stop, self._policies)
        self.words.show_stop(stop, self.preview.failure)
        self.view_form.show_stop(stop, self.preview.trace, self.preview.failure)
        self._show_step()

    def _show_step(self) -> None:
        steps = self.preview.slide.steps
        step = self._picked_step if self._picked_step is not None and self._picked_step in steps else steps[-1]
        self.preview.show_step(step)
        self.step.setEnabled(len(steps) > 1)
        with QSignalBlocker(self.step):
            self.step.reset("step", steps[0], step, steps[-1])

    def _pick_step(self, step: int) -> None:
        self._picked_step = None if step == self.preview.slide.steps[-1] else step
        self._show_step()

    def _set_screen(self, size: tuple[int, int]) -> None:
        self._screen.show_choice(size, _SCREEN_TITLES[size])
        self.preview.set_screen_size(size)

    def _save(self, *, asks_name: bool = False) -> None:
        if asks_name:
            self._store.save_as()
        else:
            self._store.save()
        # The file dialog belongs to the main window, which would get the next keys.
        self.activateWindow()

    def _set_title(self, title: str) -> None:
        self._document.change_to("Change the title", replace(self._document.talk, title=title), continues=True)

    def _change(self, what: str, **fields: Any) -> None:
        talk = self._document.talk
        index = self.index
        if index >= 0:
            changed = talk.spliced(index, index + 1, replace(talk.stops[index], **fields))
            continues = what in _CONTINUOUS_EDITS
            self._document.change_to(f"Change the {what} of stop {index + 1}", changed, continues=continues)

    def _add_text(self) -> None:
        index = self.index + 1
        self._document.change_to("Add stop", self._document.talk.spliced(index, index, Stop()))
        self.stops.setCurrentRow(index)
        self.words.text.setFocus()

    def _delete_stop(self) -> None:
        self._document.change_to("Delete stop", self._document.talk.spliced(self.index, self.index + 1))

    def _move(self, offset: int) -> None:
        destination = self.index + offset
        self._document.change_to("Move stop", self._document.talk.moved(self.index, destination))
        self.stops.setCurrentRow(destination)
