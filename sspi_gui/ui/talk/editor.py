"""Edits the talk's stops."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QListWidget, QWidget

from sspi_gui.algorithms.registry import policy_for
from sspi_gui.analysis.views import have_same_steps, recorder_of, step_count
from sspi_gui.model.errors import InputError
from sspi_gui.model.talk import VIEWS, Stop, Talk
from sspi_gui.render.figures import Figures
from sspi_gui.render.slide import caption_of
from sspi_gui.ui.dialogs.dialog import Counter, EditingDialog
from sspi_gui.ui.document_store import DocumentStore
from sspi_gui.ui.talk.talk_document import TalkDocument
from sspi_gui.ui.widgets import STRETCH, Dropdown, Hint, button, column, holder, label, line_field, row, text_field


class TalkEditor(EditingDialog):
    """It stays open beside the main window, so that moments can be added as they are found."""

    present_wanted = Signal(int)
    scenario_wanted = Signal(int)
    update_wanted = Signal(int)
    moment_wanted = Signal()

    def __init__(self, document: TalkDocument, store: DocumentStore[Talk], parent: QWidget) -> None:
        super().__init__(parent, "Talk")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
        self._document = document
        self._captions: tuple[object, list[str]] = (None, [])
        self._is_following = False
        self.stops = QListWidget()
        self.stops.setAccessibleName("Stops")
        self.stops.setFixedWidth(330)
        self.stops.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.stops.currentRowChanged.connect(self._on_stop_changed)
        self.up = button("Up", lambda: self._move(-1))
        self.down = button("Down", lambda: self._move(1))
        self.delete = button(
            "Delete", lambda: document.change_to("Delete stop", document.talk.spliced(self.index, self.index + 1))
        )
        add = button("Add", self.moment_wanted.emit, "Add the main window’s moment after this stop")
        self.undo = button("Undo", document.history.undo)
        self._redo = button("Redo", document.history.redo)
        self._present = button("Present from here", lambda: self.present_wanted.emit(self.index), role="primary")
        self._empty = label(
            "No stop yet. Set the main window up as the hall should see it, and press Add.", "hint", wrap=True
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
        return self.stops.currentRow()

    def _build_form(self) -> QWidget:
        self.headline = line_field("Headline")
        self.notes = text_field("Notes")
        self.headline.textEdited.connect(lambda text: self._change("headline", headline=text))
        self.notes.textChanged.connect(lambda: self._change("notes", notes=self.notes.toPlainText()))
        self._view = Dropdown("View", lambda: {name: view.title for name, view in VIEWS.items()}, self._set_view)
        self._first = Counter("from step")
        self._last = Counter("to step")
        self._first.changed.connect(
            lambda: self._set_range(self._first.value, max(self._first.value, self._last.value))
        )
        self._last.changed.connect(lambda: self._set_range(min(self._first.value, self._last.value), self._last.value))
        self._first_caption = Hint()
        self._last_caption = Hint()
        take = button("Open its scenario", lambda: self.scenario_wanted.emit(self.index), "Show it in the main window")
        give = button(
            "Update", lambda: self.update_wanted.emit(self.index), "Put the main window’s scenario in its place"
        )
        texts = (label("Headline", "hint"), self.headline, label("Notes", "hint"), self.notes)
        steps = (self._first, self._first_caption, self._last, self._last_caption)
        return holder(column(*texts, row(self._view, STRETCH, take, give), *steps, spacing=6))

    def _on_talk_changed(self) -> None:
        document = self._document
        index = self.index
        self.setWindowTitle(f"{document.path.name if document.path else 'Talk'}{' (not saved)' * document.is_modified}")
        with QSignalBlocker(self.stops):
            self.stops.clear()
            self.stops.addItems(
                [
                    f"{n}.  {stop.headline}\n{VIEWS[stop.view].title}" + f", from step {stop.first}" * bool(stop.first)
                    for n, stop in enumerate(document.talk.stops, 1)
                ]
            )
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
        for each, is_able in (
            (self.up, self.index > 0),
            (self.down, self.index < self.stops.count() - 1),
            (self.delete, True),
            (self._present, True),
        ):
            each.setEnabled(has_stop and is_able)
        if not has_stop:
            return
        stop = self._document.talk.stops[self.index]
        self._is_following = True
        if self.headline.text() != stop.headline:
            self.headline.setText(stop.headline)
        if self.notes.toPlainText() != stop.notes:
            self.notes.setPlainText(stop.notes)
        self._view.show_choice(stop.view, VIEWS[stop.view].title)
        captions = self._captions_of(stop)
        steps = stop.steps(len(captions))
        self._first.reset("from step", 0, steps[0], len(captions) - 1)
        self._last.reset("to step", 0, steps[-1], len(captions) - 1)
        self._first_caption.set_texts(captions[steps[0]])
        self._last_caption.set_texts(captions[steps[-1]])
        self._is_following = False

    def _captions_of(self, stop: Stop) -> list[str]:
        if self._captions[0] != (stop.scenario, stop.view):
            try:
                trace = recorder_of(stop.view)(stop.scenario)
                if stop.view == "chain":
                    captions = [link.title for link in policy_for(trace.instance).proof.links]
                else:
                    steps = range(step_count(stop.view, trace))
                    captions = [caption_of(stop.view, trace, Figures(), step) for step in steps]
            except InputError as error:
                captions = [str(error)]
            self._captions = (stop.scenario, stop.view), captions
        return self._captions[1]

    def _change(self, what: str, **fields: Any) -> None:
        talk = self._document.talk
        index = self.index
        if not self._is_following and index >= 0:
            changed = talk.spliced(index, index + 1, replace(talk.stops[index], **fields))
            self._document.change_to(f"Change the {what} of stop {index + 1}", changed, continues=what != "view")

    def _set_view(self, view: str) -> None:
        keeps_steps = have_same_steps(view, self._document.talk.stops[self.index].view)
        self._change("view", view=view, **({} if keeps_steps else {"first": 0, "last": None}))

    def _set_range(self, first: int, last: int) -> None:
        self._change("steps", first=first, last=None if last == len(self._captions[1]) - 1 else last)

    def _move(self, by: int) -> None:
        destination = self.index + by
        self._document.change_to("Move stop", self._document.talk.moved(self.index, destination))
        self.stops.setCurrentRow(destination)
