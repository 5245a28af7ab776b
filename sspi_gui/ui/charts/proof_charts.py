"""The proof's chain, and each node's probability of a safe edge."""

from PySide6.QtGui import QHideEvent, QShowEvent

from sspi_gui.analysis.ledger import Ledger, running_ledger
from sspi_gui.analysis.views import CHAIN_VIEW, NO_SAFE_EDGES
from sspi_gui.model.scenario import Ref
from sspi_gui.render.bar_chart import Bar
from sspi_gui.render.result_bars import chain_bars, safe_bars
from sspi_gui.render.surface import Box, Surface, TextStyle
from sspi_gui.ui.charts.bar_page import BarPage
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.proof_overlay import ProofOverlay
from sspi_gui.ui.state.selection import Selection
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.state.worker_link import WorkerLink

_FOOTNOTE_HEIGHT = 16


class ProofChart(BarPage[Ledger]):
    """A bar for each term in the proof's chain of inequalities. Choosing one highlights it on the stage."""

    view = CHAIN_VIEW
    title = "Where the factor goes"
    hint = "click a link"

    def __init__(
        self, document: Document, player: Player, overlay: ProofOverlay, worker: WorkerLink, status: Status
    ) -> None:
        super().__init__(document, worker, running_ledger)
        self._player = player
        self._overlay = overlay
        self._status = status
        self.setToolTip("The tick on a bar is the least that its lemma allows, given the bar above.")
        overlay.changed.connect(self.refresh)

    def bars(self, answer: Ledger) -> list[Bar]:
        return chain_bars(answer, self._overlay.term)

    def choose(self, answer: Ledger, bar: int) -> None:
        link = answer.links[bar]
        if link.term == self._overlay.term:
            self._overlay.light("")
            self._status.show_status("")
            return
        self._player.to_end()
        self._overlay.light(link.term)
        self._status.show_status(link.explanation)

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._overlay.light("")


class SafeChart(BarPage[Ledger]):
    """A bar for each vertex's probability of having a safe edge, given that it has an eligible one.

    While this chart is on show, so is the overlay of safe edges on the stage.
    """

    title = "Safe, given eligible"
    hint = "point at an edge, or choose a vertex"
    when_empty = NO_SAFE_EDGES

    def __init__(self, document: Document, selection: Selection, overlay: ProofOverlay, worker: WorkerLink) -> None:
        super().__init__(document, worker, running_ledger)
        self._selection = selection
        self._overlay = overlay
        selection.changed.connect(self.refresh)

    def bars(self, answer: Ledger) -> list[Bar]:
        chosen = {ref.id for ref in self._selection.refs if ref.kind == "node"}
        max_bars = max(3, int(self.area.height / (1.1 * self.text_size)))
        return safe_bars(answer, chosen, max_bars)

    @property
    def area(self) -> Box:
        return super().area.inset(0, 0, 0, _FOOTNOTE_HEIGHT)

    def paint_answer(self, surface: Surface) -> None:
        super().paint_answer(surface)
        ledger = self.query.answer
        if not ledger:
            return
        shown = len(self.bars(ledger))
        if shown == 0:
            return
        words = "Chance that a vertex’s edge is safe, given that it is eligible"
        if shown != len(ledger.safe):
            words = f"Given an eligible edge: the {shown} least safe of {len(ledger.safe)} vertices"
        text_style = TextStyle(12, "muted").shrunk(words, self.width(), 10)
        words = text_style.elided(words, self.width())
        surface.text((self.width() / 2, self.height() - _FOOTNOTE_HEIGHT / 2), words, text_style)

    def choose(self, answer: Ledger, bar: int) -> None:
        self._selection.select([Ref("node", self.bars(answer)[bar].name)])

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._overlay.show_safety(True)

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._overlay.show_safety(False)
