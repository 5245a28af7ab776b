"""The game of playing the adversary, round after round. It never changes the document."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from sspi_gui.analysis.adversary_game import Round
from sspi_gui.analysis.estimate import RatioAccumulator
from sspi_gui.analysis.modes import ONLINE_MODE
from sspi_gui.model.edits import set_order, show_draw
from sspi_gui.model.scenario import Ref, Scenario
from sspi_gui.model.steps import ONLINE
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player

# Rounds use draws of their own: the one on stage was often picked for being special.
# In only a third of the first example's draws does the order matter. It does in the three that follow this one.
_FIRST_DRAW = 1_002_980


class AdversaryGame(QObject):
    changed = Signal()
    dealt = Signal()

    def __init__(self, document: Document, player: Player) -> None:
        super().__init__(document)
        self._document = document
        self._player = player
        self._scored_on = document.problem.for_draws()
        self._next_draw = _FIRST_DRAW
        self._is_counted = self._was_on = False
        self._awaited: Round | None = None
        self.accumulator = RatioAccumulator()
        document.changed.connect(self._on_document_changed)
        player.recorded.connect(self._on_recorded)

    @property
    def round(self) -> Round | None:
        return self._player.mode if isinstance(self._player.mode, Round) else None

    @property
    def is_over(self) -> bool:
        return self.round is not None and len(self.round.chosen) == len(self._document.scenario.arrivals)

    def as_online_run(self, scenario: Scenario) -> tuple[Scenario, int]:
        """The scenario whose own run is this round's draw and order, and the step of it that is on the stage."""
        assert self.round
        trace = self._player.trace
        order = [trace.instance.arrival_ids[arrival] for arrival in trace.order]
        # A round has one step more, the first of its online phase, which turns the rewards face up.
        step = self._player.position - (1 if self._player.step.phase == ONLINE else 0)
        return set_order(show_draw(scenario, self.round.draw), order), step

    def deal(self) -> None:
        """Starts a round on a new draw."""
        if not self.accumulator.count:
            self._scored_on = self._document.problem.for_draws()
        self._next_draw += 1
        self._is_counted = False
        self._show(Round(self._next_draw))
        self.dealt.emit()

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
            self._player.set_mode(ONLINE_MODE)

    def _show(self, next_round: Round) -> None:
        self._awaited = next_round
        self._player.set_mode(next_round)

    def _on_recorded(self) -> None:
        player = self._player
        current = self.round
        if current and self._awaited and player.is_recorded:
            self._awaited = None
            trace = player.trace
            if self.is_over and not (self._is_counted or player.failure):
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
        if (self.round or self.accumulator.count) and self._document.problem.for_draws() != self._scored_on:
            self.accumulator = RatioAccumulator()
            self.leave()
            self.changed.emit()
