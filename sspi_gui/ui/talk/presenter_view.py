"""What the speaker sees on the second screen: the notes, what comes next and a timer."""

from collections.abc import Mapping

from PySide6.QtCore import QElapsedTimer, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QColor, QHideEvent, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from sspi_gui.model.dollars import literal
from sspi_gui.render.rich_text import paint_words
from sspi_gui.render.stop_steps import stop_title
from sspi_gui.render.surface import Box, Surface, TextStyle
from sspi_gui.render.thumbnail import paint_thumbnail
from sspi_gui.ui.qt_surface import painting
from sspi_gui.ui.talk.audience_window import AudienceWindow
from sspi_gui.ui.talk.controls import Controls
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
        self._clock = QElapsedTimer()
        self._second_timer = QTimer(self, interval=1000)
        self._clock.start()
        self._second_timer.timeout.connect(self.update)
        others = (action_button(actions["swap"], "Swap screens"), action_button(actions["blank"], "Blank"))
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
            return state.view.caption(state.session.player.trace, self._audience.chart.chart, state.step + 1)
        if state.index + 1 == len(state.talk.stops):
            return "The end."
        following = state.talk.stops[state.index + 1]
        return f"Stop {state.index + 2}: {stop_title(following)}"

    def paintEvent(self, event: QPaintEvent) -> None:
        state = self._state
        unit = min(self.width() / 1366, self.height() / 768)
        area = Box(0, 0, self.width(), self.height()).inset(24, 18, 24, 80)
        minutes, seconds = divmod(self._clock.elapsed() // 1000, 60)
        with painting(self, current_theme()) as surface:
            surface.painter.fillRect(self.rect(), QColor(current_theme()["page"]))
            surface.text(
                (area.right, area.y + 34 * unit), f"{minutes}:{seconds:02}", TextStyle(60 * unit, bold=True), "right"
            )
            headline = Box(area.x, area.y, area.width - 220 * unit, 70 * unit)
            paint_words(surface, headline, state.stop.headline, TextStyle(32 * unit, bold=True), "left")
            body = area.inset(0, 84 * unit, 0, 0)
            side = body.inset(0.6 * body.width + 12, 0, 0, 0)
            self._paint_card(surface, body._replace(width=0.6 * body.width), "Notes", state.stop.notes, 30 * unit)
            now = "Now: the screen is blank" if self._audience.blank.isVisible() else "Now"
            self._paint_card(
                surface, side._replace(height=0.32 * side.height), now, literal(self._audience.caption), 20 * unit
            )
            after = side.inset(0, 0.32 * side.height + 12, 0, 0)
            is_new_stop = state.step >= state.steps[-1] and state.index + 1 < len(state.talk.stops)
            self._paint_card(surface, after, "Next", literal(self.coming), 24 * unit, 0.5 if is_new_stop else 1)
            if is_new_stop and (scenario := state.talk.stops[state.index + 1].scenario):
                picture = Box.around(
                    (after.centre[0], after.y + 0.72 * after.height), 0.5 * after.width, 0.42 * after.height
                )
                paint_thumbnail(surface, picture, scenario)

    def showEvent(self, event: QShowEvent) -> None:
        self._second_timer.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._second_timer.stop()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.left.emit()

    def _reset_clock(self) -> None:
        self._clock.restart()
        self.update()

    @staticmethod
    def _paint_card(surface: Surface, box: Box, title: str, text: str, size: float, fraction: float = 1) -> None:
        surface.card(box)
        surface.text((box.x + 20, box.y + 24), title, TextStyle(16, "muted", True), "left")
        paint_words(
            surface, box._replace(height=fraction * box.height).inset(20, 40, 20, 10), text, TextStyle(size), "left"
        )
