"""What the next click will show, for the speaker."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QPoint, QTimer
from PySide6.QtGui import QPixmap, QResizeEvent, QShowEvent

from sspi_gui.analysis.modes import recording
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import Trace
from sspi_gui.model.errors import InputError
from sspi_gui.render.slide import Slide
from sspi_gui.render.stop_steps import view_of
from sspi_gui.render.surface import Box, Pen, Surface
from sspi_gui.ui.painted import Painted
from sspi_gui.ui.qt_surface import QtSurface
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.worker_link import Priority
from sspi_gui.ui.talk.audience_window import AudienceWindow
from sspi_gui.ui.talk.presentation_state import PresentationState
from sspi_gui.ui.talk.slide_picture import slide_picture

# The hall's slide is drawn first.
_DELAY_MS = 150


class NextSlide(Painted):
    """The next step of this stop, or the first of the next. A chart that is still to be measured shows as its graph.

    ``place`` is the stop and the step in the picture, or None at the end of the talk.
    """

    def __init__(self, state: PresentationState, audience: AudienceWindow) -> None:
        super().__init__("The next slide")
        self._state = state
        self._audience = audience
        self._picture = QPixmap()
        self.place: tuple[int, int] | None = None
        self._trace: Query[Trace] = Query(state.session.worker, "next stop", Priority.BACKGROUND, recording)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._redraw)
        for signal in (state.changed, state.session.player.recorded, self._trace.answered):
            signal.connect(self._redraw_soon)

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._redraw_soon()

    def paint(self, surface: Surface) -> None:
        assert isinstance(surface, QtSurface)
        if self.place:
            surface.painter.drawPixmap(QPoint(), self._picture)
            size = self._picture.deviceIndependentSize()
            surface.box(Box(0, 0, size.width(), size.height()).inset(0.5), None, Pen("line"))

    def _redraw_soon(self) -> None:
        if self.isVisible():
            self._timer.start()

    def _redraw(self) -> None:
        state = self._state
        self.place = None
        if state.step < state.steps[-1]:
            self._draw(self._this_stop(), state.index, state.step + 1)
        elif state.index + 1 < len(state.talk.stops):
            slide = self._next_stop()
            self._draw(slide, state.index + 1, slide.steps[0])
        self.update()

    def _draw(self, slide: Slide, index: int, step: int) -> None:
        width = min(self.width(), self.height() * slide.area.width / slide.area.height)
        self._picture = slide_picture(slide, step, width, self.devicePixelRatioF())
        self.place = index, step

    def _this_stop(self) -> Slide:
        """With whatever the speaker has changed."""
        state = self._state
        player = state.session.player
        if state.stop.scenario is None or not player.is_recorded:
            return Slide(state.stop, self._size)
        stop = replace(state.stop, scenario=state.session.document.scenario, view=state.view.name)
        return Slide(stop, self._size, player.trace, self._audience.chart.chart)

    def _next_stop(self) -> Slide:
        state = self._state
        stop = state.talk.stops[state.index + 1]
        view = view_of(stop)
        if stop.scenario and view.panes:
            with suppress(InputError):
                self._trace.ask(view.mode, resolve(stop.scenario, state.session.document.policies))
                return Slide(stop, self._size, self._trace.current)
        return Slide(stop, self._size)

    @property
    def _size(self) -> tuple[int, int]:
        return self._audience.width(), self._audience.height()
