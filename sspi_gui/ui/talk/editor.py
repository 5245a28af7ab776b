"""Edits the talk's stops."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QListWidget, QWidget

from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.analysis.problem import Problem, resolve
from sspi_gui.analysis.trace import is_quick_to_record
from sspi_gui.analysis.views import VIEWS, View, titling, view_titles
from sspi_gui.model.errors import InputError
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.render.markdown import parse_text
from sspi_gui.ui.dialogs.dialog import Counter, EditingDialog
from sspi_gui.ui.document_store import DocumentStore
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.worker_link import Priority, WorkerLink
from sspi_gui.ui.talk.talk_document import TalkDocument
from sspi_gui.ui.widgets import STRETCH, Dropdown, Hint, button, column, holder, label, line_field, row, text_field


class TalkEditor(EditingDialog):
    """The dialog that lists a talk's stops and edits the chosen one.

    It stays open beside the main window, so that stops can be added as they are found.
    ``present_requested`` asks to present from the stop with that index.
    ``scenario_requested`` asks to open that stop's scenario in the main window.
    ``update_requested`` asks to give that stop the main window's scenario.
    ``stop_requested`` asks to add what the main window shows as a new stop.
    """

    present_requested = Signal(int)
    scenario_requested = Signal(int)
    update_requested = Signal(int)
    stop_requested = Signal()

    def __init__(
        self, document: TalkDocument, store: DocumentStore[Talk], policies: PolicyLibrary, parent: QWidget
    ) -> None:
        super().__init__(parent, "Talk")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
        self._document = document
        self._policies = policies
        # The step titles of the chosen stop, or None while they are recorded. A slow stop gets a worker of its own.
        self._titles: list[str] | None = None
        self._failure = ""
        self._titles_key: tuple[View, Problem] | None = None
        self.worker = WorkerLink(self)
        self._titles_query: Query[list[str]] = Query(self.worker, "titles", Priority.RUN, titling)
        self._titles_query.answered.connect(self._on_titles_answered)
        # True while the form is filled from the talk, when its signals are not edits.
        self._is_filling_form = False
        self.stops = QListWidget()
        self.stops.setAccessibleName("Stops")
        self.stops.setFixedWidth(330)
        self.stops.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.stops.currentRowChanged.connect(self._on_stop_changed)
        self.up = button("Up", lambda: self._move(-1))
        self.down = button("Down", lambda: self._move(1))
        self.delete = button("Delete", self._delete_stop)
        add = button("Add", self.stop_requested.emit, "Add what the main window shows, after this stop")
        self.undo = button("Undo", document.history.undo)
        self._redo = button("Redo", document.history.redo)
        self._present = button("Present from here", lambda: self.present_requested.emit(self.index), role="primary")
        self._empty = label(
            "No stop yet. Set the main window up as the audience should see it, and press Add.", "hint", wrap=True
        )
        self._form = self._build_form()
        body = row(column(self.stops, row(add, self.up, self.down, self.delete)), self._form, self._empty, spacing=16)
        files = (button("Save", store.save), button("Save as…", store.save_as))
        for each in files:
            each.clicked.connect(self.activateWindow)
        self.fill(body, row(self.undo, self._redo, *files, STRETCH, button("Close", self.close), self._present))
        keys = QKeySequence.StandardKey
        self.keys = {keys.Undo: document.history.undo, keys.Redo: document.history.redo, keys.Save: store.save}
        QShortcut(QKeySequence("F5"), self, self._present.click)
        self.resize(880, 540)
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
        """Changes the user's policies that may run, and works out the chosen stop's steps with them."""
        if policies != self._policies:
            self._policies = policies
            self._on_stop_changed()

    def _build_form(self) -> QWidget:
        self.headline = line_field("Headline")
        self.notes = text_field("Notes")
        self.headline.textEdited.connect(lambda text: self._change("headline", headline=text))
        self.notes.textChanged.connect(lambda: self._change("notes", notes=self.notes.toPlainText()))
        self._view = Dropdown(
            "View",
            lambda: view_titles(self._document.talk.stops[self.index].scenario or empty_scenario()),
            self._set_view,
        )
        self._first = Counter("from step")
        self._last = Counter("to step")
        self._first.changed.connect(
            lambda: self._set_range(self._first.value, max(self._first.value, self._last.value))
        )
        self._last.changed.connect(lambda: self._set_range(min(self._first.value, self._last.value), self._last.value))
        self._first_caption = Hint()
        self._last_caption = Hint()
        open_button = button(
            "Open its scenario", lambda: self.scenario_requested.emit(self.index), "Show it in the main window"
        )
        update_button = button(
            "Update", lambda: self.update_requested.emit(self.index), "Put the main window’s scenario in its place"
        )
        texts = (label("Headline", "hint"), self.headline, label("Notes", "hint"), self.notes)
        steps = (self._first, self._first_caption, self._last, self._last_caption)
        return holder(column(*texts, row(self._view, STRETCH, open_button, update_button), *steps, spacing=6))

    def _on_talk_changed(self) -> None:
        document = self._document
        index = self.index
        title = document.path.name if document.path else "Talk"
        if document.is_modified:
            title += " (not saved)"
        self.setWindowTitle(title)
        with QSignalBlocker(self.stops):
            self.stops.clear()
            self.stops.addItems([_list_entry(number, stop) for number, stop in enumerate(document.talk.stops, 1)])
            self.stops.setCurrentRow(min(max(index, 0), self.stops.count() - 1))
        self._on_history_changed()
        self._on_stop_changed()

    def _on_history_changed(self) -> None:
        self.undo.setEnabled(self._document.history.canUndo())
        self._redo.setEnabled(self._document.history.canRedo())

    def _on_stop_changed(self) -> None:
        has_stop = self.index >= 0
        self._form.setVisible(has_stop)
        self._empty.setVisible(not has_stop)
        for each, is_enabled in (
            (self.up, self.index > 0),
            (self.down, self.index < self.stops.count() - 1),
            (self.delete, True),
            (self._present, True),
        ):
            each.setEnabled(has_stop and is_enabled)
        if not has_stop:
            return
        stop = self._document.talk.stops[self.index]
        self._is_filling_form = True
        if self.headline.text() != stop.headline:
            self.headline.setText(stop.headline)
        if self.notes.toPlainText() != stop.notes:
            self.notes.setPlainText(stop.notes)
        self._view.show_choice(stop.view, VIEWS[stop.view].title)
        self._ask_for_titles(stop)
        titles = self._titles or [self._failure or "Working out the steps…"]
        steps = stop.steps(len(titles))
        for counter, hint, name, step in (
            (self._first, self._first_caption, "from step", steps[0]),
            (self._last, self._last_caption, "to step", steps[-1]),
        ):
            counter.setEnabled(self._titles is not None)
            counter.reset(name, 0, step, len(titles) - 1)
            hint.set_texts(titles[step])
        self._is_filling_form = False

    def _ask_for_titles(self, stop: Stop) -> None:
        if stop.scenario is None:
            self._titles_key = None
            self._titles = [""] * parse_text(stop.text).step_count
            return
        view = VIEWS[stop.view]
        problem = resolve(stop.scenario, self._policies)
        if (view, problem) == self._titles_key:
            return
        self._titles_key = (view, problem)
        self._titles = None
        self._failure = ""
        self._titles_query.drop()
        if not is_quick_to_record(problem):
            self._titles_query.ask(view, problem)
            return
        try:
            self._titles = view.step_titles(view.mode.record(problem))
        except InputError as error:
            self._failure = str(error)

    def _on_titles_answered(self) -> None:
        self._titles = self._titles_query.answer
        self._failure = self._titles_query.failure
        self._on_stop_changed()

    def _change(self, what: str, **fields: Any) -> None:
        talk = self._document.talk
        index = self.index
        if not self._is_filling_form and index >= 0:
            changed = talk.spliced(index, index + 1, replace(talk.stops[index], **fields))
            self._document.change_to(f"Change the {what} of stop {index + 1}", changed, continues=what != "view")

    def _set_view(self, view: str) -> None:
        keeps_steps = VIEWS[view].has_steps_of(VIEWS[self._document.talk.stops[self.index].view])
        if keeps_steps:
            self._change("view", view=view)
        else:
            self._change("view", view=view, first=0, last=None)

    def _set_range(self, first: int, last: int) -> None:
        runs_to_end = last == len(self._titles or ()) - 1
        self._change("steps", first=first, last=None if runs_to_end else last)

    def _delete_stop(self) -> None:
        self._document.change_to("Delete stop", self._document.talk.spliced(self.index, self.index + 1))

    def _move(self, offset: int) -> None:
        destination = self.index + offset
        self._document.change_to("Move stop", self._document.talk.moved(self.index, destination))
        self.stops.setCurrentRow(destination)


def _list_entry(number: int, stop: Stop) -> str:
    text = f"{number}.  {stop.headline}\n{VIEWS[stop.view].title}"
    if stop.first:
        text += f", from step {stop.first}"
    return text
