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
    """The game in which the user sees all rewards and picks who arrives next.

    ``accumulator`` holds the score of the finished rounds, and is emptied when the problem changes.
    ``round_started`` is emitted when a round starts.
    """

    changed = Signal()
    round_started = Signal()

    def __init__(self, document: Document, player: Player) -> None:
        super().__init__(document)
        self._document = document
        self._player = player
        self._scored_problem = document.problem.for_draws()
        self._next_draw = _FIRST_DRAW
        self._is_counted = False
        self._was_in_round = False
        self._pending_round: Round | None = None
        self.accumulator = RatioAccumulator()
        document.changed.connect(self._on_document_changed)
        player.recorded.connect(self._on_recorded)

    @property
    def round(self) -> Round | None:
        """The round on the stage, or None outside the game."""
        return self._player.mode if isinstance(self._player.mode, Round) else None

    @property
    def is_over(self) -> bool:
        """Whether every arrival of the round has been chosen."""
        return self.round is not None and len(self.round.chosen) == len(self._document.scenario.arrivals)

    def as_online_run(self, scenario: Scenario) -> tuple[Scenario, int]:
        """The scenario with this round's draw and order, and the step of its trace that is on the stage."""
        assert self.round
        trace = self._player.trace
        order = [trace.instance.arrival_ids[arrival] for arrival in trace.order]
        # A round has one step more, the first of its online phase, which turns the rewards face up.
        step = self._player.position
        if self._player.step.phase == ONLINE:
            step -= 1
        return set_order(show_draw(scenario, self.round.draw), order), step

    def start_round(self) -> None:
        """Starts a round on a new draw."""
        if not self.accumulator.count:
            self._scored_problem = self._document.problem.for_draws()
        self._next_draw += 1
        self._is_counted = False
        self._show(Round(self._next_draw))
        self.round_started.emit()

    def send(self, ref: Ref) -> None:
        """Makes the arrival ``ref``, or the buyer of that edge, come next, unless it has come already."""
        scenario = self._document.scenario
        current = self.round
        refs = {ref}
        for edge in scenario.edges:
            if edge.ref == ref:
                refs.update(Ref("node", end) for end in edge.ends)
        name = next((each.id for each in scenario.arrivals if each.ref in refs), None)
        if current and name is not None and name not in current.chosen:
            self._show(replace(current, chosen=(*current.chosen, name)))

    def play_worst(self) -> None:
        """Replays a finished round's draw in the almighty adversary's order."""
        if self.round and self.is_over:
            self._show(replace(self.round, shows_worst=True))

    def leave(self) -> None:
        """Returns the stage to the scenario's own draw and order. The score is kept."""
        if self.round:
            self._player.set_mode(ONLINE_MODE)

    def _show(self, next_round: Round) -> None:
        self._pending_round = next_round
        self._player.set_mode(next_round)

    def _on_recorded(self) -> None:
        player = self._player
        current = self.round
        if current and self._pending_round and player.is_recorded:
            self._pending_round = None
            trace = player.trace
            if self.is_over and not (self._is_counted or player.failure):
                self._is_counted = True
                self.accumulator.add(np.array([trace.result.value]), np.array([trace.optimum]))
            # The animation starts at the arrival just chosen. A step that belongs to no arrival has -1.
            newest = -1
            if current.chosen and not current.shows_worst:
                newest = trace.order[len(current.chosen) - 1]
            first = next(
                (at for at, step in enumerate(trace.timeline.steps) if step.phase == ONLINE and step.arrival == newest),
                0,
            )
            player.seek(first - 1)
            player.play()
        if current or self._was_in_round:
            self._was_in_round = current is not None
            self.changed.emit()

    def _on_document_changed(self) -> None:
        if (self.round or self.accumulator.count) and self._document.problem.for_draws() != self._scored_problem:
            self.accumulator = RatioAccumulator()
            self.leave()
            self.changed.emit()
