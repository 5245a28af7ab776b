"""The state of one window. Only a window holds the whole: each widget is given the parts that it needs."""

from PySide6.QtCore import QObject, QTimer

from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.analysis.modes import AVERAGE_MODE, TWIN_MODE, AverageMode
from sspi_gui.analysis.views import AVERAGE_VIEW, CHAIN_VIEW, SAFE_VIEW, STAGE_VIEW, TWIN_VIEW
from sspi_gui.model.dollars import literal
from sspi_gui.model.errors import InputError
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.talk import Stop
from sspi_gui.ui.state.adversary_game import AdversaryGame
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.proof_overlay import ProofOverlay
from sspi_gui.ui.state.selection import Selection
from sspi_gui.ui.state.statistics import Statistics
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.state.worker_link import WorkerLink


class Session(QObject):
    """Makes the parts, and connects them to each other."""

    def __init__(self, scenario: Scenario, policies: PolicyLibrary, parent: QObject) -> None:
        super().__init__(parent)
        self.status = Status(self)
        self.worker = WorkerLink(self)
        self.document = Document(scenario, policies, self)
        self.selection = Selection(self.document)
        self.player = Player(self.document, self.worker)
        self.overlay = ProofOverlay(self)
        self.game = AdversaryGame(self.document, self.player)
        self.statistics = Statistics(self.document, self.worker, self.game)
        self._code = self.document.problem.policy.code
        self.document.refused.connect(self._on_refused)
        self.document.detached.connect(self._on_detached)
        self.document.changed.connect(self._on_document_changed)
        self.statistics.exact.computed.connect(self._on_computed)

    def current_stop(self) -> Stop:
        """What the stage shows now, from the present step on."""
        scenario = self.document.settled
        first = self.player.position
        if self.game.round:
            scenario, first = self.game.as_online_run(scenario)
        view = STAGE_VIEW
        if self.overlay.term:
            view = CHAIN_VIEW
            first = 0
        elif self.player.mode == TWIN_MODE:
            view = TWIN_VIEW
        elif self.player.mode == AVERAGE_MODE:
            view = AVERAGE_VIEW
        elif self.overlay.shows_safety:
            view = SAFE_VIEW
        return Stop(scenario, view.name, first, None, literal(scenario.title), literal(scenario.notes))

    def close(self) -> None:
        """Stops the animation and the worker."""
        self.player.seek(self.player.position)
        self.worker.close()
        self.document.close()

    def _on_refused(self, error: InputError) -> None:
        if error.culprits:
            self.selection.select(edge.ref for edge in self.document.scenario.edges if edge.id in error.culprits)
        self.status.show_error(str(error))

    def _on_detached(self) -> None:
        self.status.show_status("The copies are detached: they no longer follow a rule. Undo brings it back.")

    def _on_computed(self) -> None:
        """The means are exact where the ratio is."""
        if self.player.mode == AVERAGE_MODE:
            self.player.set_mode(AverageMode(is_patient=True))

    def _on_document_changed(self) -> None:
        """A policy that hangs must not hold up its own mended version, or the next policy."""
        code = self.document.problem.policy.code
        if self._code not in (None, code):
            QTimer.singleShot(0, self, self.worker.restart_if_stuck)
        self._code = code
