"""What the speaker sees on the second screen: the notes, what comes next and a timer."""

from collections.abc import Mapping

from PySide6.QtCore import QElapsedTimer, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QColor, QHideEvent, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from sspi_gui.model.talk import VIEWS
from sspi_gui.ui.paint.qt_surface import painting
from sspi_gui.ui.paint.slide import caption_of
from sspi_gui.ui.paint.surface import Box, Surface, Type
from sspi_gui.ui.paint.thumbnail import paint_thumbnail
from sspi_gui.ui.talk.audience_window import Hall
from sspi_gui.ui.talk.controls import Controls
from sspi_gui.ui.talk.presentation_state import Show
from sspi_gui.ui.widgets import STRETCH, action_button, button, column, row


class Console(QWidget):
    left = Signal()

    def __init__(self, show: Show, hall: Hall, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.setWindowTitle("Speaker’s notes – SSPI")
        self.addActions(list(actions.values()))
        self._show, self._hall = show, hall
        self._clock, self._seconds = QElapsedTimer(), QTimer(self, interval=1000)
        self._clock.start()
        self._seconds.timeout.connect(self.update)
        others = (action_button(actions["swap"], "Swap screens"), action_button(actions["blank"], "Blank"))
        layout = column(STRETCH, row(*others, button("Reset timer", self._reset), STRETCH, Controls(show, actions)))
        layout.setContentsMargins(24, 0, 24, 14)
        self.setLayout(layout)
        show.changed.connect(self.update)
        hall.chart.measured.connect(self.update)

    @property
    def coming(self) -> str:
        show = self._show
        if show.step < show.steps[-1]:
            return caption_of(show.view, show.session.player.run, self._hall.chart.figures, show.step + 1)
        if show.index + 1 == len(show.talk.stops):
            return "The end."
        following = show.talk.stops[show.index + 1]
        return f"Stop {show.index + 2}: {following.headline or VIEWS[following.view].title}"

    def paintEvent(self, event: QPaintEvent) -> None:
        show, unit = self._show, min(self.width() / 1366, self.height() / 768)
        area = Box(0, 0, self.width(), self.height()).inset(24, 18, 24, 80)
        minutes, seconds = divmod(self._clock.elapsed() // 1000, 60)
        with painting(self, show.session.theme) as surface:
            surface.painter.fillRect(self.rect(), QColor(show.session.theme["page"]))
            surface.text(
                (area.right, area.y + 34 * unit), f"{minutes}:{seconds:02}", Type(60 * unit, bold=True), "right"
            )
            headline = Box(area.x, area.y, area.width - 220 * unit, 70 * unit)
            surface.paragraph(headline, show.stop.headline, Type(32 * unit, bold=True), "left")
            body = area.inset(0, 84 * unit, 0, 0)
            side = body.inset(0.6 * body.width + 12, 0, 0, 0)
            self._paint_card(surface, body._replace(width=0.6 * body.width), "Notes", show.stop.notes, 30 * unit)
            now = "Now: the screen is blank" if self._hall.blank.isVisible() else "Now"
            self._paint_card(surface, side._replace(height=0.32 * side.height), now, self._hall.caption, 20 * unit)
            after = side.inset(0, 0.32 * side.height + 12, 0, 0)
            is_new_stop = show.step >= show.steps[-1] and show.index + 1 < len(show.talk.stops)
            self._paint_card(surface, after, "Next", self.coming, 24 * unit, 0.5 if is_new_stop else 1)
            if is_new_stop:
                picture = Box.around(
                    (after.centre[0], after.y + 0.72 * after.height), 0.5 * after.width, 0.42 * after.height
                )
                paint_thumbnail(surface, picture, show.talk.stops[show.index + 1].scenario)

    def showEvent(self, event: QShowEvent) -> None:
        self._seconds.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._seconds.stop()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.left.emit()

    def _reset(self) -> None:
        self._clock.restart()
        self.update()

    @staticmethod
    def _paint_card(surface: Surface, box: Box, title: str, text: str, size: float, share: float = 1) -> None:
        surface.card(box)
        surface.text((box.x + 20, box.y + 24), title, Type(16, "muted", True), "left")
        surface.paragraph(box._replace(height=share * box.height).inset(20, 40, 20, 10), text, Type(size), "left")
