"""The main window's side of talks: adding stops, the editor, and starting and ending a presentation."""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, QSettings, QTimer, Signal
from PySide6.QtWidgets import QApplication, QDialog, QWidget
from shiboken6 import isValid

from sspi_gui.analysis.modes import TWIN_MODE
from sspi_gui.analysis.twin_trace import twin_of
from sspi_gui.analysis.views import STAGE_VIEW, VIEWS
from sspi_gui.files.opening import Opened
from sspi_gui.files.talk_file import guided_tour
from sspi_gui.model.pins import pin_all, without_redundant_pins
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.ui.charts.tabs import ChartTabs
from sspi_gui.ui.desktop import key_name
from sspi_gui.ui.document_store import DocumentStore
from sspi_gui.ui.file_controller import FileController
from sspi_gui.ui.state.session import Session
from sspi_gui.ui.talk.talk_document import TALKS, TalkDocument

# Checking a talk sets all its formulas, which the first slide should not wait for.
_CHECK_DELAY_MS = 100

# Both are imported on first use, which spares the first frame all that draws a slide.
if TYPE_CHECKING:
    from sspi_gui.ui.talk.editor import TalkEditor
    from sspi_gui.ui.talk.presenter import Presenter


class _ResumePoint(NamedTuple):
    """Where the open talk was left, to resume from after an edit or another presentation."""

    stop: Stop
    position: int
    step: int | None

    def within(self, talk: Talk) -> tuple[int, int | None]:
        """The stop index and step at which to resume in a talk that may have been edited.

        It is the nearest equal stop, or else the start of the one that has its number now.
        """
        same = [index for index, stop in enumerate(talk.stops) if stop == self.stop]
        if same:
            return min(same, key=lambda index: abs(index - self.position)), self.step
        return min(self.position, len(talk.stops) - 1), None


class TalkController(QObject):
    """Holds the open talk, its editor and its presenter.

    ``toured`` is emitted when the guided tour begins.
    ``presenting`` carries whether a talk is on screen.
    """

    toured = Signal()
    presenting = Signal(bool)

    def __init__(
        self, session: Session, files: FileController, charts: ChartTabs, window: QWidget, preferences: QSettings
    ) -> None:
        super().__init__(window)
        self._session = session
        self._files = files
        self._charts = charts
        self._window = window
        self.document = TalkDocument(Talk(), self)
        self.store = DocumentStore(self.document, TALKS, session.status, window, preferences)
        self.presenter: Presenter | None = None
        self.editor: TalkEditor | None = None
        # What F5 goes back to, where that is not the open talk: the tour, or the scenario by itself.
        self._is_touring = False
        self._shows_scenario = False
        self._resume_point: _ResumePoint | None = None
        self._hidden_dialogs: list[QWidget] = []
        self.document.opened.connect(self._forget_resume_point)
        self.document.changed.connect(self._end_tour)
        session.document.changed.connect(self._end_tour)
        session.document.changed.connect(self._share_policies)

    def add_stop(self) -> None:
        """Adds what the main window shows as a stop: after the editor's chosen one, or else at the end."""
        talk = self.document.talk
        stop = self._shown_stop()
        index = self.editor.index + 1 if self.editor and self.editor.isVisible() else len(talk.stops)
        self.document.change_to("Add stop", talk.spliced(index, index, stop))
        if self.editor:
            self.editor.stops.setCurrentRow(index)
        view = VIEWS[stop.view].title.lower()
        self._session.status.show_status(
            f"Stop {index + 1} of the talk shows {view}. Talk ▸ Edit the talk sets its view and words."
        )

    def update_stop(self, index: int) -> None:
        """Gives a stop the main window's scenario. It keeps its texts, and its view and steps if it has any."""
        talk = self.document.talk
        old = talk.stops[index]
        if old.scenario is None:
            stop = replace(self._shown_stop(), headline=old.headline, notes=old.notes, text=old.text)
            self.document.change_to("Add a view", talk.spliced(index, index + 1, replace(stop, pictures=old.pictures)))
            return
        scenario = pin_all(self._session.document.settled)
        if VIEWS[talk.stops[index].view].mode != TWIN_MODE or self._session.document.allows(twin_of):
            stop = replace(talk.stops[index], scenario=scenario, over=self._charts.over or talk.stops[index].over)
            self.document.change_to("Update stop", talk.spliced(index, index + 1, stop))
            self._session.status.show_status(f"Stop {index + 1} now shows this scenario.")

    def take(self, opened: Opened) -> None:
        """Makes an opened talk file the talk being written."""
        if opened.talk is not None and self.store.may_discard():
            self.document.open(opened.talk, opened.path)
            if opened.path:
                self.store.recent.remember(opened.path)
            self.edit()

    def close_talk(self) -> None:
        """Replaces the open talk by an empty one, after asking about unsaved changes."""
        if self.store.may_discard():
            self.document.open(Talk())
            self._session.status.show_status(f"No talk is open. {key_name('F5')} presents the scenario by itself.")

    def edit(self) -> None:
        """Brings up the editor, which is built on first use."""
        if self.editor is None:
            from sspi_gui.ui.talk.editor import TalkEditor

            self.editor = TalkEditor(self.document, self.store, self._session.document.policies, self._window)
            self.editor.status.posted.connect(self._session.status.posted)
            self.editor.stop_requested.connect(self.add_stop)
            self.editor.present_requested.connect(self.present_from)
            self.editor.update_requested.connect(self.update_stop)
            self.editor.export_requested.connect(self._export)
            self.editor.scenario_requested.connect(self._open_stop)
        self.editor.show()
        self.editor.raise_()

    def present(self) -> None:
        """Resumes the tour or the open talk where it was left, or else presents the scenario. This is F5."""
        if self._is_touring:
            self.tour()
        elif self.document.talk.stops:
            self._begin(self.document.talk)
        else:
            self.present_scenario()

    def present_from_start(self) -> None:
        """Presents the open talk from its first stop, or else the scenario from its first step."""
        if self.document.talk.stops:
            self.present_from(0)
        else:
            self._session.player.to_start()
            self.present_scenario()

    def present_from(self, index: int) -> None:
        """Presents the open talk from the stop with that index."""
        self._is_touring = False
        presenter = self._begin(self.document.talk)
        presenter.state.go_to(index)

    def present_scenario(self) -> None:
        """Presents the main window's scenario as a talk of one stop, at the current step."""
        stop = self._session.current_stop()
        talk = Talk(stops=(replace(stop, first=0),))
        state = self._begin(talk).state
        if state.step != stop.first and state.view == state.own_view:
            state.go_to(0, stop.first)
        self._shows_scenario = True

    def tour(self) -> None:
        """Shows the guided tour, with its notes on screen."""
        self.toured.emit()
        self._begin(guided_tour(), as_tour=True)
        self._is_touring = True

    def close(self) -> None:
        """Stops the autosave and the workers, as the main window closes."""
        self.store.close()
        self.document.close()
        if self.editor:
            self.editor.close()
            self.editor.worker.close()
        if self.presenter:
            self.presenter.close()

    def _shown_stop(self) -> Stop:
        """What the main window shows, with its draw pinned."""
        stop = self._session.current_stop()
        if stop.view == STAGE_VIEW.name and self._charts.view:
            stop = replace(stop, view=self._charts.view.name, first=0, over=self._charts.over)
        return replace(stop, scenario=stop.scenario and pin_all(stop.scenario))

    def _export(self, index: int, step: int) -> None:
        from sspi_gui.ui.export.dialog import ExportDialog

        assert self.editor
        talk = self.document.talk
        dialog = ExportDialog(self._session.document, self.editor.status, self.editor, talk.stops[index], step, talk)
        dialog.talk_path = self.document.path
        dialog.form.choose_whole_talk()
        dialog.open()

    def _begin(self, talk: Talk, *, as_tour: bool = False) -> "Presenter":
        self._session.player.pause()
        self._shows_scenario = False
        is_new = self.presenter is None
        if self.presenter is None:
            from sspi_gui.ui.talk.presenter import Presenter

            self.presenter = Presenter(talk, self._session.document.policies, self)
            self.presenter.ended.connect(self._on_ended)
            self.presenter.quit_requested.connect(self._window.close)
            self.presenter.state.session.worker.crashed.connect(self._session.worker.crashed)
        state = self.presenter.state
        if is_new or state.talk != talk:
            state.talk = talk
            if self._resume_point and talk is self.document.talk:
                index, step = self._resume_point.within(talk)
                state.go_to(index, step)
            else:
                state.go_to(0)
        self.presenting.emit(True)
        self._hidden_dialogs += [
            each for each in QApplication.topLevelWidgets() if isinstance(each, QDialog) and each.isVisible()
        ]
        for dialog in self._hidden_dialogs:
            dialog.hide()
        self.presenter.begin(as_tour=as_tour)
        self.presenter.presenter_view.show_warning("")
        if talk is self.document.talk:
            QTimer.singleShot(_CHECK_DELAY_MS, self, self._mention_flaws)
        return self.presenter

    def _mention_flaws(self) -> None:
        """Tells the speaker, and never the audience."""
        from sspi_gui.render.slide_check import flaw_summary

        if self.presenter and (summary := flaw_summary(self.document.talk)):
            self._session.status.show_status(summary)
            if self.presenter.state.talk == self.document.talk:
                self.presenter.presenter_view.show_warning(summary)

    def _on_ended(self) -> None:
        assert self.presenter
        state = self.presenter.state
        if self._shows_scenario and state.session.player.mode == self._session.player.mode:
            self._session.player.seek(state.session.player.position)
        if state.talk == self.document.talk:
            step = state.step if state.view == state.own_view else None
            self._resume_point = _ResumePoint(state.stop, state.index, step)
            if self.editor:
                self.editor.stops.setCurrentRow(state.index)
        self.presenting.emit(False)
        # The editor stays hidden: a clicker's F5 must reach the main window.
        # A dialog that finished its work during the talk has deleted itself.
        for dialog in filter(isValid, self._hidden_dialogs):
            dialog.setVisible(dialog is not self.editor)
        self._hidden_dialogs = []
        self._window.activateWindow()
        # With one screen, the talk has covered the first mention.
        if warning := self.presenter.presenter_view.warning:
            self._session.status.show_status(warning)

    def _share_policies(self) -> None:
        policies = self._session.document.policies
        if self.presenter:
            self.presenter.state.session.document.set_policies(policies)
        if self.editor:
            self.editor.set_policies(policies)

    def _forget_resume_point(self) -> None:
        self._resume_point = None

    def _end_tour(self) -> None:
        self._is_touring = False

    def _open_stop(self, index: int) -> None:
        stop = self.document.talk.stops[index]
        if stop.scenario and self._files.replace_with(without_redundant_pins(stop.scenario)):
            self._session.player.set_mode(VIEWS[stop.view].mode)
            self._session.player.seek(stop.first)
