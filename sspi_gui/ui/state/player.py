"""The one cursor that the panes, the caption, the pseudocode and the cards all follow."""

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

from sspi_gui.analysis.modes import AVERAGE_MODE, ONLINE_MODE, Mode, recording
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.trace import Trace, blank_trace
from sspi_gui.model.errors import InputError
from sspi_gui.model.steps import Step
from sspi_gui.render.frame import PAUSE_SECONDS, Frame, motion_seconds
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.worker_link import Priority, WorkerLink

SPEEDS = (0.5, 1.0, 2.0, 4.0, 16.0)

_FRAME_MS = 16
# A wanted position that means the last step, however long the trace is.
_END = -1


class Player(QObject):
    """Records the trace of the shown draw, and moves through its steps.

    ``position`` is the index of the current step.
    ``progress`` runs from 0 to 1 while that step is animated.
    ``is_recorded`` is False while the worker is still recording.
    ``recorded`` is emitted when ``trace`` is replaced, perhaps by a blank one.
    ``moved`` is emitted when the position is set.
    ``ticked`` is emitted for every frame to draw.
    ``playback_changed`` is emitted when ``is_playing`` or ``speed`` is set.
    """

    recorded = Signal()
    moved = Signal()
    ticked = Signal()
    playback_changed = Signal()

    def __init__(self, document: Document, worker: WorkerLink) -> None:
        super().__init__(document)
        self._document = document
        self._recording: Query[Trace] = Query(worker, "run", Priority.RUN, recording)
        self._recording.answered.connect(self._on_recorded)
        self._recorded_problem: Problem | None = None
        # Where the cursor belongs once a trace is long enough.
        self._wanted_position = 0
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
        self._frame_timer = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._frame_timer.timeout.connect(self._tick)
        self._advance_timer = QTimer(self, singleShot=True)
        self._advance_timer.timeout.connect(self._advance)
        document.opened.connect(self._rewind)
        document.changed.connect(self._on_changed)
        self._on_changed()

    @property
    def step(self) -> Step:
        """The step at the cursor."""
        return self.trace.timeline.steps[self.position]

    @property
    def frame(self) -> Frame:
        """What to draw now: the current step, as far as its animation has got."""
        return Frame(self.trace.timeline, self.position, self.progress)

    @property
    def last(self) -> int:
        """The index of the last step."""
        return len(self.trace.timeline) - 1

    def set_mode(self, mode: Mode) -> None:
        """Puts the draw on the timeline in another mode."""
        is_same_kind = type(mode) is type(self.mode)
        self.pause()
        self._recording.drop()
        self.mode = mode
        if not is_same_kind:
            self._wanted_position = 0
        self._record(keep_old_trace=is_same_kind)

    def show_outcome(self, is_shown: bool) -> None:
        """Jumps to the end of the trace for as long as a gesture lasts, and back."""
        if is_shown and self._before_outcome is None:
            self._before_outcome = self._wanted_position
            self.to_end()
        elif not is_shown and self._before_outcome is not None:
            wanted = self._before_outcome
            self._before_outcome = None
            self.seek(self.last if wanted == _END else wanted)

    def seek(self, position: int, *, animate: bool = False) -> None:
        """Pauses and goes to a step, or the nearest that exists. A running animation ends at once."""
        self.pause()
        self._go(position, animate)

    def forward(self) -> None:
        """Pauses and animates the next step."""
        self.seek(self.position + 1, animate=self.position < self.last)

    def back(self) -> None:
        """Pauses and shows the previous step, without animation."""
        self.seek(self.position - 1)

    def to_start(self) -> None:
        """Pauses at the first step."""
        self.seek(0)

    def to_end(self) -> None:
        """Pauses at the last step, and stays at the end when an edit changes the trace."""
        self.seek(self.last)
        self._wanted_position = _END

    def toggle(self) -> None:
        """Plays, or else pauses and ends the running animation."""
        if self.is_playing:
            self.seek(self.position)
        else:
            self.play()

    def play(self) -> None:
        """Plays from the next step, or from the first if the cursor is at the end."""
        self.is_playing = True
        self.playback_changed.emit()
        self._go(0 if self.position == self.last else self.position + 1, animate=True)

    def pause(self) -> None:
        """Stops advancing. The current step's animation still finishes."""
        self._advance_timer.stop()
        if self.is_playing:
            self.is_playing = False
            self.playback_changed.emit()

    def set_speed(self, speed: float) -> None:
        """Sets the playback speed, as a multiple of the normal one."""
        self.speed = speed
        self.playback_changed.emit()

    def _go(self, position: int, animate: bool) -> None:
        self.position = max(0, min(position, self.last))
        self._wanted_position = _END if 0 < self.position == self.last else self.position
        self.progress = 0.0 if animate else 1.0
        self._advance_timer.stop()
        if animate:
            self._clock.start()
            self._frame_timer.start()
        else:
            self._frame_timer.stop()
        self.moved.emit()
        self.ticked.emit()

    def _tick(self) -> None:
        # Progress follows the clock, so a slow machine drops frames and keeps the pace.
        self.progress = min(1.0, self._clock.elapsed() * self.speed / 1000 / motion_seconds(self.step))
        if self.progress == 1:
            self._frame_timer.stop()
            self._on_step_finished()
        self.ticked.emit()

    def _on_step_finished(self) -> None:
        if self.position == self.last and self.is_recorded:
            self.pause()
        elif self.is_playing:
            self._advance_timer.start(round(1000 * PAUSE_SECONDS / self.speed))

    def _advance(self) -> None:
        self._go(self.position + 1, animate=True)

    def _rewind(self) -> None:
        self.pause()
        self._wanted_position = 0
        self._recorded_problem = None
        self.mode = ONLINE_MODE

    def _on_changed(self) -> None:
        if self._document.problem != self._recorded_problem:
            is_new = self._recorded_problem is None
            if self.mode == AVERAGE_MODE:
                # Patience was for the last problem.
                self.mode = AVERAGE_MODE
            self._recorded_problem = self._document.problem
            self._record(keep_old_trace=not is_new)

    def _record(self, *, keep_old_trace: bool) -> None:
        """Records the trace, in the worker if that is slow.

        ``keep_old_trace`` leaves the last trace on stage meanwhile, if its marks still fit.
        """
        problem = self._document.problem
        is_average = self.mode == AVERAGE_MODE
        # Means follow a drag, for which the last question must get its first answer.
        if not (is_average and keep_old_trace):
            self._recording.drop()
        self.is_recorded = self.mode.is_quick(problem)
        if not self.is_recorded:
            self._recording.priority = Priority.RATIO if is_average else Priority.RUN
            if not self._recording.ask(self.mode, problem):
                self.is_recorded = self._recording.is_current
            if self.failure or not keep_old_trace or _mark_numbering(problem) != _mark_numbering(self.trace.problem):
                self._show(blank_trace(problem, "Sampling…" if is_average else "Working out this draw…"))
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
            return
        earlier = self._recording.answer
        if (
            earlier
            and earlier.breakdown
            and _mark_numbering(earlier.problem) == _mark_numbering(self._document.problem)
        ):
            self._show(earlier)

    def _show_failure(self, failure: str) -> None:
        self._show(blank_trace(self._document.problem, failure), failure)

    def _show(self, trace: Trace, failure: str = "") -> None:
        self.failure = failure
        self.trace = trace
        self.position = self.last if self._wanted_position == _END else min(self._wanted_position, self.last)
        self.progress = 1.0
        self._frame_timer.stop()
        self._on_step_finished()
        self.recorded.emit()
        self.moved.emit()
        self.ticked.emit()


def _mark_numbering(problem: Problem) -> object:
    """What a trace's marks are numbered by."""
    nodes = [(node.id, node.side) for node in problem.instance.nodes]
    edges = [(edge.id, edge.ends) for edge in problem.instance.edges]
    return problem.instance.setting, problem.policy.name, nodes, edges
