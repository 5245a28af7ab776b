"""The talk editor's picture of the chosen stop, as the audience will see it."""

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QSizePolicy

from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.analysis.modes import Mode, recording
from sspi_gui.analysis.problem import Problem, resolve
from sspi_gui.analysis.trace import Trace, is_quick_to_record
from sspi_gui.analysis.views import Chart, measuring, shown_in
from sspi_gui.model.errors import InputError
from sspi_gui.model.talk import Stop
from sspi_gui.render.slide import Slide
from sspi_gui.render.slide_check import SCREENS
from sspi_gui.render.stop_steps import view_of
from sspi_gui.render.surface import Box, Pen, Surface
from sspi_gui.ui.painted import Painted
from sspi_gui.ui.qt_surface import QtSurface
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.worker_link import Priority, WorkerLink


class StopPreview(Painted):
    """A stop's slide, laid out for a projector and shrunk. Slow traces and all charts come from the worker.

    ``slide`` is what it shows, at ``step``. ``screen_size`` is the projector's.
    ``trace`` is None while it is being recorded, and then ``recorded`` is emitted.
    """

    recorded = Signal()

    def __init__(self, worker: WorkerLink) -> None:
        super().__init__("Preview")
        self.setMinimumSize(320, 180)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.screen_size: tuple[int, int] = SCREENS[0]
        self.slide = Slide(Stop(), self.screen_size)
        self.step = 0
        self.trace: Trace | None = None
        self._trace_failure = ""
        self._trace_key: tuple[Mode, Problem] | None = None
        self._chart_key: tuple[object, object] | None = None
        self._trace_query: Query[Trace] = Query(worker, "preview trace", Priority.RUN, recording)
        self._chart_query: Query[Chart] = Query(worker, "preview chart", Priority.RATIO, measuring)
        self._trace_query.answered.connect(self._on_recorded)
        self._chart_query.answered.connect(self._on_measured)

    @property
    def failure(self) -> str:
        """Why the stop's view cannot be shown, if so."""
        return self._trace_failure or self._chart_query.failure

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def show_stop(self, stop: Stop, policies: PolicyLibrary) -> None:
        """Changes the stop. An edit of its words records nothing anew."""
        view = view_of(stop)
        trace_key = None
        chart_key = None
        if stop.scenario:
            problem = resolve(stop.scenario, policies)
            trace_key = (view.mode, problem)
            if not view.panes:
                chart_key = (view, view.question(stop.scenario, problem, stop.over))
        if trace_key != self._trace_key:
            self._record(trace_key)
        if chart_key != self._chart_key:
            self._chart_key = chart_key
            self._chart_query.drop()
            if chart_key:
                self._chart_query.ask(*chart_key)
        self._lay_out(stop)

    def show_step(self, step: int) -> None:
        """Changes the step."""
        self.step = step
        self.update()

    def set_screen_size(self, size: tuple[int, int]) -> None:
        """Lays the slide out for another projector."""
        self.screen_size = size
        self._lay_out(self.slide.stop)

    def paint(self, surface: Surface) -> None:
        assert isinstance(surface, QtSurface)
        width, height = self.screen_size
        scale = min((self.width() - 2) / width, (self.height() - 2) / height)
        frame = Box.around(self.area.centre, scale * width, scale * height)
        steps = self.slide.steps
        with surface.within(frame):
            surface.painter.scale(scale, scale)
            self.slide.paint(surface, max(steps[0], min(self.step, steps[-1])))
        surface.box(frame, None, Pen("line"))

    def _record(self, key: tuple[Mode, Problem] | None) -> None:
        self._trace_key = key
        self.trace = None
        self._trace_failure = ""
        self._trace_query.drop()
        if key is None:
            return
        mode, problem = key
        if not is_quick_to_record(problem):
            self._trace_query.ask(mode, problem)
            return
        try:
            self.trace = mode.record(problem)
        except InputError as error:
            self._trace_failure = str(error)

    def _lay_out(self, stop: Stop) -> None:
        chart = shown_in(stop.scenario, self._chart_query.answer) if stop.scenario else None
        self.slide = Slide(stop, self.screen_size, self.trace, chart)
        self.update()

    def _on_recorded(self) -> None:
        self.trace = self._trace_query.answer
        self._trace_failure = self._trace_query.failure
        self._lay_out(self.slide.stop)
        self.recorded.emit()

    def _on_measured(self) -> None:
        self._lay_out(self.slide.stop)
        if self._chart_query.failure:
            self.recorded.emit()
