"""The arrival order: the strip of cards and its controls."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QAction

from sspi_gui.analysis.adversaries import ADVERSARIES
from sspi_gui.model.edits import set_item_order
from sspi_gui.model.numbers import counted
from sspi_gui.ui.panels.arrival_strip import ArrivalStrip
from sspi_gui.ui.panels.card_strip import CardStrip
from sspi_gui.ui.state.adversary_game import AdversaryGame
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.selection import Selection
from sspi_gui.ui.state.statistics import Statistics
from sspi_gui.ui.state.worker_link import WorkerLink
from sspi_gui.ui.widgets import Card, Dropdown, Hint, action_button, button, column, holder, label, row


class OrderPanel(Card):
    """The card with the arrival order, the item order if there is one, and the adversary's controls."""

    def __init__(
        self,
        document: Document,
        player: Player,
        selection: Selection,
        game: AdversaryGame,
        statistics: Statistics,
        worker: WorkerLink,
        actions: Mapping[str, QAction],
    ) -> None:
        super().__init__()
        self._document = document
        self._game = game
        self.strip = ArrivalStrip(document, player, selection, game, statistics, worker)
        self.item_strip = CardStrip("Item order")
        self.item_strip.reordered.connect(self._reorder_items)
        items = row(label("Item\norder", "title"), self.item_strip)
        items.setStretch(1, 1)
        self._items = holder(items)
        self._hint = Hint()
        self.adversary = Dropdown(
            "Who chooses the order",
            lambda: {name: each.label for name, each in ADVERSARIES.items()},
            self._set_adversary,
        )
        self._order_controls = holder(
            row(
                self.adversary,
                action_button(actions["worst-order"], "Find worst order"),
                action_button(actions["game"], "Be the adversary"),
                spacing=5,
            )
        )
        self.play_worst = button("Play the worst", game.play_worst, "Watch the almighty adversary on this draw")
        self.next_round = button("Next round", game.start_round, "Play another draw")
        self._game_controls = holder(
            row(self.play_worst, self.next_round, button("Done", game.leave, "Leave the game"), spacing=5)
        )
        strips = row(self.strip, self._items, spacing=16)
        strips.setStretch(0, 3)
        strips.setStretch(1, 2)
        self.fill(
            column(
                row(label("Arrival order", "title"), self._hint, self._order_controls, self._game_controls),
                strips,
                spacing=3,
            )
        )
        self.setContentsMargins(0, 0, 0, -7)
        game.round_started.connect(self.strip.setFocus)
        for signal in (document.changed, game.changed, self.strip.dragged):
            signal.connect(self._on_changed)
        self._on_changed()

    def _on_changed(self) -> None:
        scenario = self._document.scenario
        game = self._game
        self._items.setVisible(scenario.setting.has_item_order)
        if scenario.setting.has_item_order:
            self.item_strip.show_names(tuple(node.id for node in scenario.nodes if node.side == "item"))
        self.adversary.show_choice(scenario.adversary, f"Adversary: {ADVERSARIES[scenario.adversary].label}")
        self._order_controls.setVisible(game.round is None)
        self._game_controls.setVisible(game.round is not None)
        self.play_worst.setEnabled(game.is_over)
        if game.round and game.is_over and game.accumulator.count:
            ratio = game.accumulator.estimate().ratio
            score = f"your ratio is {ratio:.2f}" if ratio else "the algorithm has nothing"
            self._hint.set_texts(f"after {counted(game.accumulator.count, 'round')} {score}", score)
        elif game.round:
            self._hint.set_texts("you are the adversary: click who arrives next", "click who is next")
        elif self.strip.drag:
            self._hint.set_texts("each gap shows the ratio of a drop there; ▲ is the worst", "▲ is the worst gap")
        elif self._document.problem.adversary.fixed_order is not None:
            self._hint.set_texts("drag a card, and watch the ratio", "drag a card", "")
        else:
            self._hint.set_texts(
                "the adversary’s order for this draw; drag a card to make it yours", "this draw’s order", ""
            )

    def _reorder_items(self, order: list[str]) -> None:
        self._document.edit("Reorder items", partial(set_item_order, order=order))

    def _set_adversary(self, adversary: str) -> None:
        self._document.edit("Change adversary", lambda scenario: replace(scenario, adversary=adversary))
