"""The controls of the offline twin, shown while it is on stage."""

from PySide6.QtWidgets import QWidget

from sspi_gui.analysis.twin_trace import record_twin, twin_of
from sspi_gui.model.pins import freeze_as_pairs
from sspi_gui.ui.state.session import Session
from sspi_gui.ui.widgets import button, label, row


class TwinBar(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.fix = button(
            "Fix these values",
            self.freeze_as_pairs,
            "Turn this draw into pair values, so that only the coins are random",
        )
        self.setLayout(
            row(label("click a coin to flip it", "hint"), self.fix, button("Back to the online run", self.toggle))
        )
        session.player.recorded.connect(self._on_changed)
        self._on_changed()

    @property
    def is_on(self) -> bool:
        return self._session.player.recorder is record_twin

    def toggle(self) -> None:
        if self.is_on or self._session.allows(twin_of):
            self._session.player.use(None if self.is_on else record_twin)

    def freeze_as_pairs(self) -> None:
        self._session.edit("Fix these values", freeze_as_pairs)

    def _on_changed(self) -> None:
        self.setVisible(self.is_on)
