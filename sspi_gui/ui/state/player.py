"""The one cursor that the panes, the caption, the pseudocode and the cards all follow."""

from dataclasses import replace

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

from sspi_gui.analysis.jobs import recording
from sspi_gui.analysis.trace import Recorder, Trace, blank_trace, is_quick_to_record, record_trace
from sspi_gui.model.errors import InputError
from sspi_gui.model.scenario import Scenario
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
    mode_changed = Signal()

    def __init__(self, document: Document, worker: WorkerLink) -> None:
        super().__init__(document)
        self._document = document
        self._recording: Query[Trace] = Query(worker, "run", Priority.RUN, recording)
        self._recording.answered.connect(self._on_recorded)
        self._source: Scenario | None = None
        # Where the cursor belongs once a run is long enough; -1 is the end.
        self._wanted = 0
        self._before_outcome: int | None = None
        self.recorder: Recorder = record_trace
        self.is_recorded = False
        self.position = 0
        self.progress = 1.0
        self.speed = 1.0
        self.is_playing = False
        self.trace = blank_trace(document.scenario, "")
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

    def use(self, recorder: Recorder | None) -> None:
        """Puts another kind of run on the timeline, or with None the usual one again."""
        is_same_kind = type(recorder or record_trace) is type(self.recorder)
        self.pause()
        self.recorder = recorder or record_trace
        self._wanted = self._wanted if is_same_kind else 0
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
        self.mode_changed.emit()
        self._go(0 if self.position == self.last else self.position + 1, animate=True)

    def pause(self) -> None:
        self._pause.stop()
        if self.is_playing:
            self.is_playing = False
            self.mode_changed.emit()

    def set_speed(self, speed: float) -> None:
        self.speed = speed
        self.mode_changed.emit()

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
        self.recorder = record_trace

    def _on_changed(self) -> None:
        scenario = self._document.scenario
        source = replace(scenario, nodes=tuple(replace(node, x=None, y=None) for node in scenario.nodes))
        if source != self._source:
            is_new = self._source is None
            self._source = source
            self._record(keep_up=not is_new)

    def _record(self, *, keep_up: bool) -> None:
        """``keep_up`` leaves the last run on stage while a slow one is worked out, if its marks still fit."""
        source = self._source
        assert source
        self.is_recorded = is_quick_to_record(source)
        if not self.is_recorded:
            self._recording.drop()
            self._recording.ask(self.recorder, source)
            if not keep_up or _outline(source) != _outline(self.trace.instance.scenario):
                self._show(blank_trace(source, "Working out this draw…"))
            return
        self._recording.drop()
        try:
            self._show(self.recorder(source))
        except InputError as error:
            self._show(blank_trace(source, str(error)))

    def _on_recorded(self) -> None:
        if self._recording.is_current and self._source:
            self.is_recorded = True
            self._show(self._recording.answer or blank_trace(self._source, self._recording.failure))

    def _show(self, trace: Trace) -> None:
        self.trace = trace
        self.position = self.last if self._wanted < 0 else min(self._wanted, self.last)
        self.progress = 1.0
        self._frames.stop()
        self._rest()
        self.recorded.emit()
        self.moved.emit()
        self.ticked.emit()


def _outline(scenario: Scenario) -> object:
    nodes = [(node.id, node.side) for node in scenario.nodes]
    edges = [(edge.id, edge.ends) for edge in scenario.edges]
    return scenario.setting, scenario.policy, nodes, edges
