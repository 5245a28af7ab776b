"""The bar above the stage: what to show, and the playback controls."""

from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QIcon, QPixmap, QResizeEvent
from PySide6.QtWidgets import QFrame, QPushButton

from sspi_gui.analysis.breakdown.captions import basis
from sspi_gui.analysis.modes import AVERAGE_MODE
from sspi_gui.render.surface import Point
from sspi_gui.ui.desktop import key_name
from sspi_gui.ui.panels.policy_picker import PolicyPicker
from sspi_gui.ui.panels.scrubber import Scrubber
from sspi_gui.ui.qt_surface import painting
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import SPEEDS, Player
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.theme import current_theme, theme_notifier
from sspi_gui.ui.widgets import Dropdown, Hint, action_button, row

_ICON_POLYGONS: dict[str, list[list[Point]]] = {
    "play": [[(3, 1), (14, 8), (3, 15)]],
    "pause": [[(3, 2), (6.5, 2), (6.5, 14), (3, 14)], [(9.5, 2), (13, 2), (13, 14), (9.5, 14)]],
    "back": [[(14, 2), (5, 8), (14, 14)], [(2, 2), (4, 2), (4, 14), (2, 14)]],
    "forward": [[(2, 2), (11, 8), (2, 14)], [(12, 2), (14, 2), (14, 14), (12, 14)]],
}

# The speed’s button grows with its number.
_SPARE_WIDTH = 20
_MIN_WIDTH_FOR_EXPORT = 1100


class Toolbar(QFrame):
    """The row of controls for examples, the policy, playback, export and presenting."""

    def __init__(self, document: Document, player: Player, status: Status, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._player = player
        self.setObjectName("toolbar")
        self.back = action_button(actions["back"], "")
        self.forward = action_button(actions["forward"], "")
        self.play = action_button(actions["play"], "Play", "primary")
        self.play.setFixedWidth(88)
        self._export = action_button(actions["export"], "Export…")
        self._present = action_button(actions["present"], "Present")
        self.picker = PolicyPicker(document, status, (actions["new-policy"], actions["open-policy"]))
        self.scrubber = Scrubber(player)
        self.speed = Dropdown("Speed", lambda: {speed: f"{speed:g}×" for speed in SPEEDS}, player.set_speed)
        self.average = action_button(actions["average"], "On average")
        self.average.setCheckable(True)
        self._basis = Hint()
        new_draw = action_button(actions["new-draw"], "New draw")
        self._for_one_draw = (new_draw, self.back, self.play, self.forward, self.scrubber, self.speed)
        layout = row(
            action_button(actions["examples"], "Examples"),
            self.picker,
            self.average,
            self._basis,
            new_draw,
            row(self.back, self.play, self.forward, spacing=4),
            self.scrubber,
            self.speed,
            self._export,
            self._present,
        )
        layout.setContentsMargins(10, 4, 10, 6)
        self.setLayout(layout)
        # The bar keeps its height while the timeline is hidden, so that nothing under it moves.
        layout.addStrut(self.scrubber.minimumHeight())
        player.playback_changed.connect(self._on_changed)
        player.recorded.connect(self._on_recorded)
        self._on_recorded()
        theme_notifier().changed.connect(self._on_changed)
        self._on_changed()

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_wide = self.width() >= _MIN_WIDTH_FOR_EXPORT
        self._export.setVisible(is_wide)
        self._present.setText(f"Present  {key_name('F5')}" if is_wide else "Present")
        others = self.minimumSizeHint().width() - self.picker.minimumSizeHint().width()
        self.picker.fit_into(self.width() - others - _SPARE_WIDTH)

    def _on_recorded(self) -> None:
        is_average = self._player.mode == AVERAGE_MODE
        breakdown = self._player.trace.breakdown
        self.average.setChecked(is_average)
        self._basis.set_texts(basis(breakdown) if breakdown else "")
        self._basis.setVisible(is_average)
        for part in self._for_one_draw:
            part.setHidden(is_average)

    def _on_changed(self) -> None:
        player = self._player
        self.play.setText(" Pause" if player.is_playing else " Play")
        self.speed.show_choice(player.speed, f"{player.speed:g}×")
        self._set_icon(self.play, "pause" if player.is_playing else "play", "card")
        self._set_icon(self.back, "back", "ink")
        self._set_icon(self.forward, "forward", "ink")

    def _set_icon(self, target: QPushButton, shape: str, colour: str) -> None:
        picture = QPixmap(64, 64)
        picture.fill(Qt.GlobalColor.transparent)
        with painting(picture, current_theme()) as surface:
            for polygon in _ICON_POLYGONS[shape]:
                surface.polygon([(4 * x, 4 * y) for x, y in polygon], colour)
        target.setIcon(QIcon(picture))
        target.setIconSize(QSize(14, 14))
