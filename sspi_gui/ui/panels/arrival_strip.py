"""The arrivals of the shown draw as cards. While one is dragged, every gap shows the ratio of a drop there."""

import math
from functools import partial

from sspi_gui.analysis.cache import usual_trials
from sspi_gui.analysis.orders import Gaps, exact_gaps, score_gaps
from sspi_gui.model.distribution_edits import rounded
from sspi_gui.model.edits import moved, set_order
from sspi_gui.model.steps import Mark
from sspi_gui.render.cards import card_mark, card_picture
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle
from sspi_gui.render.value_pictures import ValuePicture
from sspi_gui.ui.panels.card_strip import CardStrip
from sspi_gui.ui.state.adversary_game import AdversaryGame
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.selection import Selection
from sspi_gui.ui.state.statistics import Statistics
from sspi_gui.ui.state.worker_link import Priority, WorkerLink

# Stands for an infinite ratio when the bars are scaled.
_MAX_RATIO = 1e9
_TOLERANCE = 1e-9


class ArrivalStrip(CardStrip):
    """The arrival order as cards. Dragging one reorders the scenario, and a click seeks to its step.

    ``gaps`` estimates the ratio of a drop in each gap, and ``exact_gaps`` replaces it where it can be computed.
    """

    def __init__(
        self,
        document: Document,
        player: Player,
        selection: Selection,
        game: AdversaryGame,
        statistics: Statistics,
        worker: WorkerLink,
    ) -> None:
        super().__init__("Arrival order")
        self._document = document
        self._player = player
        self._selection = selection
        self._game = game
        self._statistics = statistics
        self._trace = player.trace
        self._arrivals: dict[str, int] = {}
        self._was_undecided = False
        self._is_previewing = False
        self.gaps: Query[Gaps] = Query(worker, f"gaps {id(self)}", Priority.GESTURE, score_gaps)
        self.exact_gaps: Query[Gaps] = Query(worker, f"exact gaps {id(self)}", Priority.PANEL, exact_gaps)
        for query in (self.gaps, self.exact_gaps):
            query.answered.connect(self.refresh)
        player.recorded.connect(self._on_recorded)
        player.moved.connect(self._on_cursor_moved)
        player.ticked.connect(self._on_tick)
        document.changed.connect(self._on_document_changed)
        self.dragged.connect(self._preview)
        self.reordered.connect(self._reorder)
        self.clicked.connect(self._go_to)
        self._on_recorded()

    @property
    def can_reorder(self) -> bool:
        return self._game.round is None

    def mark(self, name: str) -> Mark:
        return card_mark(self._player.trace, self._player.frame, self._arrivals[name])

    def picture(self, name: str) -> ValuePicture:
        return card_picture(self._player.trace, self._arrivals[name])

    def title(self, name: str) -> str:
        return self._player.trace.instance.arrival_labels[self._arrivals[name]]

    def is_current(self, name: str) -> bool:
        return self._player.step.arrival == self._arrivals[name]

    def update_changed_cards(self) -> None:
        # An earlier slot of ``recorded`` may move the cursor in a trace whose cards are not set yet.
        if self._trace is self._player.trace:
            super().update_changed_cards()

    def paint_gap(self, surface: Surface, box: Box, slot: int) -> None:
        """Draws a bar for the ratio of a drop here. The worst gap has a pointed top as well as its colour."""
        if self.drag and slot == self.drag.slot:
            surface.box(box.inset(1, 0), "select", Pen("select", 1.5), 6, opacity=0.1)
        gaps = self.exact_gaps.current or self.gaps.current
        ratios = gaps.ratios if gaps else []
        ratio = ratios[slot] if ratios else None
        x = box.centre[0]
        baseline = box.bottom - 18 * self.scale
        if ratio is None:
            surface.text((x, baseline + 9 * self.scale), "…", TextStyle(12, "muted"))
            return
        known = [each for each in ratios if each is not None]
        low = _ratio_for_bar(min(known))
        high = _ratio_for_bar(max(known))
        fraction = (_ratio_for_bar(ratio) - low) / (high - low) if high - low > _TOLERANCE else 0.0
        is_worst = fraction > 1 - _TOLERANCE
        top = baseline - 4 - fraction * (box.height - 33 * self.scale)
        colour = "blocked" if is_worst else "muted"
        surface.box(Box(x - 5, top, 10, baseline - top), colour, radius=2)
        if is_worst:
            surface.polygon([(x - 9, top + 1), (x + 9, top + 1), (x, top - 8)], colour)
        if math.isfinite(ratio):
            prefix = "" if gaps and gaps.exact else "≈"
            text = f"{prefix}{ratio:#.4g}".rstrip(".")
        else:
            text = "none"
        surface.text(
            (x, baseline + 9 * self.scale),
            text,
            TextStyle(13 * self.scale, colour, is_worst).shrunk(text, box.width - 2, 8),
        )

    def _on_recorded(self) -> None:
        trace = self._player.trace
        self._trace = trace
        arrivals = {trace.instance.arrival_ids[arrival]: arrival for arrival in trace.order}
        if self.drag is None or arrivals != self._arrivals:
            self._arrivals = arrivals
            self.show_names(tuple(arrivals))

    def _on_document_changed(self) -> None:
        if not self._document.is_previewing:
            self.cancel_drag()

    def _on_cursor_moved(self) -> None:
        player = self._player
        if player.step.arrival >= 0:
            self.reveal(player.trace.instance.arrival_ids[player.step.arrival])
        self.update_changed_cards()

    def _on_tick(self) -> None:
        if self._player.frame.is_undecided != self._was_undecided:
            self._was_undecided = not self._was_undecided
            self.update_changed_cards()

    def _preview(self) -> None:
        was_previewing = self._is_previewing
        self._is_previewing = self.drag is not None
        if self.drag is None:
            self.gaps.drop()
            self.exact_gaps.drop()
            self._player.show_outcome(False)
            if not self.is_dropping:
                self._document.cancel()
            return
        if not was_previewing:
            sampled = self._statistics.ratio.current
            problem = self._document.problem.for_statistics().in_order(self.names)
            # With a kernel it is cheap to use as many draws as the ratio on show.
            if problem.has_kernel and sampled and sampled.estimate.trials:
                trials = sampled.estimate.trials
            else:
                trials = usual_trials(problem)
            self.gaps.ask(problem, self.drag.name, trials)
            self.exact_gaps.ask(problem, self.drag.name)
            self._player.show_outcome(True)
        self._document.preview(partial(set_order, order=moved(self.names, self.drag.name, self.drag.slot)))

    def _reorder(self, order: list[str]) -> None:
        self._document.edit("Reorder", partial(set_order, order=order))
        self._on_recorded()

    def _go_to(self, name: str) -> None:
        player = self._player
        arrival = self._arrivals[name]
        ref = player.trace.instance.arrivals[arrival].ref
        if self._game.round:
            self._game.send(ref)
            return
        self._selection.select([ref])
        steps = [position for position, step in enumerate(player.trace.timeline.steps) if step.arrival == arrival]
        if steps:
            player.seek(steps[-1], animate=True)


def _ratio_for_bar(ratio: float) -> float:
    """The ratio rounded as its label is, so that gaps which show the same number get the same bar."""
    return min(rounded(ratio, 4), _MAX_RATIO)
