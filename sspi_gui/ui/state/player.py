"""The one cursor that the panes, the caption, the pseudocode and the cards all follow."""

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

from sspi_gui.analysis.modes import ONLINE_MODE, Mode, recording
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.trace import Trace, blank_trace, is_quick_to_record
from sspi_gui.model.errors import InputError
from sspi_gui.model.steps import Step
from sspi_gui.render.frame import PAUSE_SECONDS, Frame, motion_seconds
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.worker_link import Priority, WorkerLink

SPEEDS = (0.5, 1.0, 2.0, 4.0, 16.0)


class Player(QObject):
    """``progress`` runs from 0 to 1 while the step at ``position`` is animated."""

    recorded = Signal()
    moved = Signal()
    ticked = Signal()
    playback_changed = Signal()

    def __init__(self, document: Document, worker: WorkerLink) -> None:
        super().__init__(document)
        self._document = document
        self._recording: Query[Trace] = Query(worker, "run", Priority.RUN, recording)
        self._recording.answered.connect(self._on_recorded)
        self._source: Problem | None = None
        # Where the cursor belongs once a run is long enough; -1 is the end.
        self._wanted = 0
        self._before_outcome: int | None = None
        self.mode = ONLINE_MODE
        # Why the trace is blank, if the policy has failed.
        self.failure = ""
        self.is_recorded = False
        self.position = 0
        self.progress = 1.0
        self.speed = 1.0
        self.is_playing = False
        self.trace = blank_trace(document.problem, "")
        self._clock = QElapsedTimer()
        self._frames = QTimer(self, interval=16, timerType=Qt.TimerType.PreciseTimer)
        self._frames.timeout.connect(self._tick)
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._advance)
        document.opened.connect(self._rewind)
        document.changed.connect(self._on_changed)
        self._on_changed()

    @property
    def step(self) -> Step:
        return self.trace.timeline.steps[self.position]

    @property
    def frame(self) -> Frame:
        return Frame(self.trace.timeline, self.position, self.progress)

    @property
    def last(self) -> int:
        return len(self.trace.timeline) - 1

    def set_mode(self, mode: Mode) -> None:
        """Puts the draw on the timeline in another mode."""
        is_same_kind = type(mode) is type(self.mode)
        self.pause()
        self.mode = mode
        if not is_same_kind:
            self._wanted = 0
        self._record(keep_up=is_same_kind)

    def show_outcome(self, is_shown: bool) -> None:
        """Jumps to the end of the run for as long as a gesture lasts, and back."""
        if is_shown and self._before_outcome is None:
            self._before_outcome = self._wanted
            self.to_end()
        elif not is_shown and self._before_outcome is not None:
            wanted = self._before_outcome
            self._before_outcome = None
            self.seek(self.last if wanted < 0 else wanted)

    def seek(self, position: int, *, animate: bool = False) -> None:
        """Any input ends the running animation at once."""
        self.pause()
        self._go(position, animate)

    def forward(self) -> None:
        self.seek(self.position + 1, animate=self.position < self.last)

    def back(self) -> None:
        self.seek(self.position - 1)

    def to_start(self) -> None:
        self.seek(0)

    def to_end(self) -> None:
        self.seek(self.last)
        self._wanted = -1

    def toggle(self) -> None:
        if self.is_playing:
            self.seek(self.position)
        else:
            self.play()

    def play(self) -> None:
        self.is_playing = True
        self.playback_changed.emit()
        self._go(0 if self.position == self.last else self.position + 1, animate=True)

    def pause(self) -> None:
        self._pause.stop()
        if self.is_playing:
            self.is_playing = False
            self.playback_changed.emit()

    def set_speed(self, speed: float) -> None:
        self.speed = speed
        self.playback_changed.emit()

    def _go(self, position: int, animate: bool) -> None:
        self.position = max(0, min(position, self.last))
        self._wanted = -1 if 0 < self.position == self.last else self.position
        self.progress = 0.0 if animate else 1.0
        self._pause.stop()
        if animate:
            self._clock.start()
            self._frames.start()
        else:
            self._frames.stop()
        self.moved.emit()
        self.ticked.emit()

    def _tick(self) -> None:
        # Progress follows the clock, so a slow machine drops frames and keeps the pace.
        self.progress = min(1.0, self._clock.elapsed() * self.speed / 1000 / motion_seconds(self.step))
        if self.progress == 1:
            self._frames.stop()
            self._rest()
        self.ticked.emit()

    def _rest(self) -> None:
        if self.position == self.last and self.is_recorded:
            self.pause()
        elif self.is_playing:
            self._pause.start(round(1000 * PAUSE_SECONDS / self.speed))

    def _advance(self) -> None:
        self._go(self.position + 1, animate=True)

    def _rewind(self) -> None:
        self.pause()
        self._wanted = 0
        self._source = None
        self.mode = ONLINE_MODE

    def _on_changed(self) -> None:
        if self._document.problem != self._source:
            is_new = self._source is None
            self._source = self._document.problem
            self._record(keep_up=not is_new)

    def _record(self, *, keep_up: bool) -> None:
        """``keep_up`` leaves the last trace on stage while a slow one is worked out, if its marks still fit."""
        problem = self._document.problem
        self._recording.drop()
        self.is_recorded = is_quick_to_record(problem)
        if not self.is_recorded:
            self._recording.ask(self.mode, problem)
            if self.failure or not keep_up or _outline(problem) != _outline(self.trace.problem):
                self._show(blank_trace(problem, "Working out this draw…"))
            return
        try:
            self._show(self.mode.record(problem))
        except InputError as error:
            self._show_failure(str(error))

    def _on_recorded(self) -> None:
        if self._recording.is_current:
            self.is_recorded = True
            if self._recording.answer:
                self._show(self._recording.answer)
            else:
                self._show_failure(self._recording.failure)

    def _show_failure(self, failure: str) -> None:
        self._show(blank_trace(self._document.problem, failure), failure)

    def _show(self, trace: Trace, failure: str = "") -> None:
        self.failure = failure
        self.trace = trace
        self.position = self.last if self._wanted < 0 else min(self._wanted, self.last)
        self.progress = 1.0
        self._frames.stop()
        self._rest()
        self.recorded.emit()
        self.moved.emit()
        self.ticked.emit()


def _outline(problem: Problem) -> object:
    """What a trace's marks are numbered by."""
    nodes = [(node.id, node.side) for node in problem.instance.nodes]
    edges = [(edge.id, edge.ends) for edge in problem.instance.edges]
    return problem.instance.setting, problem.policy.name, nodes, edges
