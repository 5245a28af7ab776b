"""The state that one window's parts share."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from sspi_gui.model.edits import Edit
from sspi_gui.model.errors import InputError
from sspi_gui.model.scenario import Scenario
from sspi_gui.render.colours import LIGHT, Theme
from sspi_gui.ui.state.adversary_game import AdversaryGame
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.proof_overlay import ProofOverlay
from sspi_gui.ui.state.selection import Selection
from sspi_gui.ui.state.statistics import Statistics
from sspi_gui.ui.state.worker_link import WorkerLink


class Session(QObject):
    """``status_changed`` carries a passing message for the user, and whether it is a refusal.

    ``rearranged`` asks the views to fit a graph whose positions have all changed.
    """

    status_changed = Signal(str, bool)
    restyled = Signal()
    rearranged = Signal()

    def __init__(self, scenario: Scenario, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.theme = LIGHT
        self.worker = WorkerLink(self)
        self.document = Document(scenario, self)
        self.selection = Selection(self.document)
        self.player = Player(self.document, self.worker)
        self.proof_overlay = ProofOverlay(self)
        self.game = AdversaryGame(self.document, self.player)
        self.statistics = Statistics(self.document, self.worker, self.game)

    @property
    def scenario(self) -> Scenario:
        return self.document.scenario

    def edit(self, label: str, edit: Edit) -> bool:
        """Applies the edit as one undo step, or tells the user why not and selects the cause."""
        try:
            self.document.apply(label, edit)
        except InputError as error:
            self.document.cancel()
            if error.culprits:
                self.selection.select(edge.ref for edge in self.scenario.edges if edge.id in error.culprits)
            self.show_error(str(error))
            return False
        return True

    def allows(self, check: Callable[[Scenario], object]) -> bool:
        """Whether the scenario passes the check. If not, the user is told why."""
        try:
            check(self.scenario)
        except InputError as error:
            self.show_error(str(error))
            return False
        return True

    def show_status(self, message: str) -> None:
        self.status_changed.emit(message, False)

    def show_error(self, reason: str) -> None:
        self.status_changed.emit(reason, True)

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.restyled.emit()

    def close(self) -> None:
        self.player.seek(self.player.position)
        self.worker.close()
        self.document.close()
