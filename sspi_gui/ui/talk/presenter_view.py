"""What the speaker sees on the second screen: the slide, the next one, the notes and a timer."""

from collections.abc import Mapping

from PySide6.QtCore import QElapsedTimer, QRect, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QColor, QHideEvent, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from sspi_gui.model.dollars import literal
from sspi_gui.render.rich_text import paint_words
from sspi_gui.render.stop_steps import stop_title
from sspi_gui.render.surface import Box, TextStyle
from sspi_gui.ui.qt_surface import painting
from sspi_gui.ui.talk.audience_window import AudienceWindow
from sspi_gui.ui.talk.controls import Controls
from sspi_gui.ui.talk.mirror import Mirror
from sspi_gui.ui.talk.next_slide import NextSlide
from sspi_gui.ui.talk.presentation_state import PresentationState
from sspi_gui.ui.theme import current_theme
from sspi_gui.ui.widgets import STRETCH, action_button, button, column, row


class PresenterView(QWidget):
    """The speaker's full-screen window. ``left`` is emitted when it is closed."""

    left = Signal()

    def __init__(self, state: PresentationState, audience: AudienceWindow, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.setWindowTitle("Speaker’s notes – SSPI")
        self.addActions(list(actions.values()))
        self._state = state
        self._audience = audience
        self.warning = ""
        self._clock = QElapsedTimer()
        self._second_timer = QTimer(self, interval=1000)
        self._clock.start()
        self._second_timer.timeout.connect(self.update)
        self.mirror = Mirror(audience)
        self.next_slide = NextSlide(state, audience)
        for part in (self.mirror, self.next_slide):
            part.setParent(self)
        others = (
            action_button(actions["overview"], "Overview"),
            action_button(actions["swap"], "Swap screens"),
            action_button(actions["blank"], "Blank"),
        )
        layout = column(
            STRETCH, row(*others, button("Reset timer", self._reset_clock), STRETCH, Controls(state, actions))
        )
        layout.setContentsMargins(24, 0, 24, 14)
        self.setLayout(layout)
        state.changed.connect(self.update)
        audience.chart.measured.connect(self.update)

    @property
    def coming(self) -> str:
        """What the next click will show: a step's caption, the next stop's headline, or the end."""
        state = self._state
        if state.step < state.steps[-1]:
            if state.stop.scenario is None or state.view_step_at(state.step + 1) == state.view_step:
                return "More of the text."
            return literal(state.view.caption(state.session.player.trace, self._audience.chart.chart, state.step + 1))
        if state.index + 1 == len(state.talk.stops):
            return "The end."
        following = state.talk.stops[state.index + 1]
        return f"Stop {state.index + 2}: {stop_title(following)}"

    def show_warning(self, warning: str) -> None:
        """Shows a line about the talk's flaws under the notes, or none if it is empty."""
        self.warning = warning
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        now, following, _ = self._boxes
        self.mirror.setGeometry(QRect(*map(round, now)))
        self.next_slide.setGeometry(QRect(*map(round, following)))

    def paintEvent(self, event: QPaintEvent) -> None:
        unit = self._unit
        now, following, notes = self._boxes
        minutes, seconds = divmod(self._clock.elapsed() // 1000, 60)
        title = TextStyle(17 * unit, "muted", True)
        with painting(self, current_theme()) as surface:
            surface.painter.fillRect(self.rect(), QColor(current_theme()["page"]))
            hint = "the screen is blank" if self._audience.blank.isVisible() else "drag cards and sliders here"
            surface.text((now.x, now.y - 16 * unit), f"Now: {hint}", title, "left")
            surface.text((following.x, following.y - 16 * unit), "Next", title, "left")
            clock = (following.right, now.bottom - 28 * unit)
            surface.text(clock, f"{minutes}:{seconds:02}", TextStyle(56 * unit, bold=True), "right")
            coming = Box(following.x, following.bottom + 6, following.width, now.bottom - following.bottom - 70 * unit)
            paint_words(surface, coming, self.coming, TextStyle(20 * unit), "left", 12)
            surface.card(notes)
            if self.warning:
                line = Box(notes.x, notes.bottom - 30 * unit, notes.width, 30 * unit).inset(20, 2)
                paint_words(surface, line, literal(self.warning), TextStyle(15 * unit, "blocked"), "left", 10)
                notes = notes.inset(0, 0, 0, 24 * unit)
            paint_words(surface, notes.inset(20, 10), self._state.stop.notes, TextStyle(26 * unit), "left", 12)

    def showEvent(self, event: QShowEvent) -> None:
        self._second_timer.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._second_timer.stop()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.left.emit()

    def _reset_clock(self) -> None:
        self._clock.restart()
        self.update()

    @property
    def _unit(self) -> float:
        return min(self.width() / 1366, self.height() / 768)

    @property
    def _boxes(self) -> tuple[Box, Box, Box]:
        """Where the present slide, the next one and the notes go."""
        area = Box(0, 0, self.width(), self.height()).inset(24, 40 * self._unit, 24, 80)
        now = Box(area.x, area.y, 0.63 * area.width, min(0.63 * area.width * 9 / 16, 0.72 * area.height))
        width = area.right - now.right - 20
        following = Box(now.right + 20, area.y, width, min(width * 9 / 16, 0.6 * now.height))
        return now, following, area.inset(0, now.height + 14, 0, 0)
