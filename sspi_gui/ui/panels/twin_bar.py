"""The controls of the offline twin, shown while it is on stage."""

from PySide6.QtWidgets import QWidget

from sspi_gui.analysis.modes import ONLINE_MODE, TWIN_MODE
from sspi_gui.analysis.twin_trace import twin_of
from sspi_gui.model.family_edits import detach
from sspi_gui.model.pins import freeze_as_pairs
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.widgets import button, label, row


class TwinBar(QWidget):
    """The buttons that freeze the draw and leave the offline twin. It is hidden during the online run."""

    def __init__(self, document: Document, player: Player) -> None:
        super().__init__()
        self._document = document
        self._player = player
        self.freeze = button(
            "Freeze as pairs",
            self.freeze_as_pairs,
            "Turn this draw into pair values, so that only the coins are random",
        )
        self.setLayout(
            row(label("click a coin to flip it", "hint"), self.freeze, button("Back to the online run", self.toggle))
        )
        player.recorded.connect(self._on_changed)
        self._on_changed()

    @property
    def is_on(self) -> bool:
        """Whether the stage shows the offline twin."""
        return self._player.mode == TWIN_MODE

    def toggle(self) -> None:
        """Switches between the online run and the offline twin, if the policy has one."""
        if self.is_on or self._document.allows(twin_of):
            self._player.set_mode(ONLINE_MODE if self.is_on else TWIN_MODE)

    def freeze_as_pairs(self) -> None:
        """Turns this draw into pair values, so that only the coins stay random."""
        # Each copy gets a pair of its own, which no one rule can give.
        refs = {each.ref for each in self._document.settled.elements}
        self._document.edit("Freeze as pairs", lambda scenario: freeze_as_pairs(detach(scenario, refs)))

    def _on_changed(self) -> None:
        self.setVisible(self.is_on)
