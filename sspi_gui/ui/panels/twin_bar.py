"""The controls of the offline twin, shown while it is on stage."""

from PySide6.QtWidgets import QWidget

from sspi_gui.analysis.twin_trace import record_twin, twin_of
from sspi_gui.model.pins import fix_values
from sspi_gui.ui.state.session import Session
from sspi_gui.ui.widgets import button, label, row


class TwinBar(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.fix = button(
            "Fix these values", self.fix_values, "Turn this draw into pair values, so that only the coins are random"
        )
        self.setLayout(
            row(label("click a coin to flip it", "hint"), self.fix, button("Back to the online run", self.toggle))
        )
        session.player.recorded.connect(self._follow)
        self._follow()

    @property
    def is_on(self) -> bool:
        return self._session.player.recorder is record_twin

    def toggle(self) -> None:
        if self.is_on or self._session.allows(twin_of):
            self._session.player.use(None if self.is_on else record_twin)

    def fix_values(self) -> None:
        self._session.edit("Fix these values", fix_values)

    def _follow(self) -> None:
        self.setVisible(self.is_on)
