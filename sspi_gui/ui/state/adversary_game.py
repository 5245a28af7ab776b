"""The game of playing the adversary, round after round. It never changes the document."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from sspi_gui.analysis.adversary_game import Round
from sspi_gui.analysis.estimate import RatioAccumulator
from sspi_gui.model.scenario import Ref
from sspi_gui.model.steps import ONLINE
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player

# Rounds use draws of their own: the one on stage was often picked for being special.
# In only a third of the first example's draws does the order matter. It does in the three that follow this one.
_FIRST_DRAW = 1_002_980


class AdversaryGame(QObject):
    changed = Signal()

    def __init__(self, document: Document, player: Player) -> None:
        super().__init__(document)
        self._document = document
        self._player = player
        self._essence = document.scenario
        self._next_draw = _FIRST_DRAW
        self._is_counted = self._was_on = False
        self._awaited: Round | None = None
        self.accumulator = RatioAccumulator()
        document.changed.connect(self._on_document_changed)
        player.recorded.connect(self._on_recorded)

    @property
    def round(self) -> Round | None:
        return self._player.recorder if isinstance(self._player.recorder, Round) else None

    @property
    def is_over(self) -> bool:
        return self.round is not None and len(self.round.chosen) == len(self._document.scenario.arrivals)

    def deal(self) -> None:
        if not self.accumulator.count:
            self._essence = self._document.scenario.essence()
        self._next_draw += 1
        self._is_counted = False
        self._show(Round(self._next_draw))

    def send(self, ref: Ref) -> None:
        """The arrival that ``ref`` is, or the buyer of that edge, comes next."""
        scenario = self._document.scenario
        current = self.round
        refs = {ref, *(Ref("node", end) for edge in scenario.edges if edge.ref == ref for end in edge.ends)}
        name = next((each.id for each in scenario.arrivals if each.ref in refs), None)
        if current and name is not None and name not in current.chosen:
            self._show(replace(current, chosen=(*current.chosen, name)))

    def play_worst(self) -> None:
        if self.round and self.is_over:
            self._show(replace(self.round, shows_worst=True))

    def leave(self) -> None:
        if self.round:
            self._player.use(None)

    def _show(self, next_round: Round) -> None:
        self._awaited = next_round
        self._player.use(next_round)

    def _on_recorded(self) -> None:
        player = self._player
        current = self.round
        if current and self._awaited and player.is_recorded:
            self._awaited = None
            trace = player.trace
            if self.is_over and not self._is_counted:
                self._is_counted = True
                self.accumulator.add(np.array([trace.result.value]), np.array([trace.optimum]))
            newest = trace.order[len(current.chosen) - 1] if current.chosen and not current.shows_worst else -1
            first = next(
                (at for at, step in enumerate(trace.timeline.steps) if step.phase == ONLINE and step.arrival == newest),
                0,
            )
            player.seek(first - 1)
            player.play()
        if current or self._was_on:
            self._was_on = current is not None
            self.changed.emit()

    def _on_document_changed(self) -> None:
        if (self.round or self.accumulator.count) and self._document.scenario.essence() != self._essence:
            self.accumulator = RatioAccumulator()
            self.leave()
            self.changed.emit()
