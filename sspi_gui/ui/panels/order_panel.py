"""The arrival order: the strip of cards and its controls."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QAction

from sspi_gui.model.edits import set_item_order
from sspi_gui.model.numbers import counted
from sspi_gui.model.settings import ADVERSARIES
from sspi_gui.ui.panels.arrival_strip import ArrivalStrip
from sspi_gui.ui.panels.card_strip import CardStrip
from sspi_gui.ui.state.session import Session
from sspi_gui.ui.widgets import Card, Dropdown, Hint, action_button, button, column, holder, label, row


class OrderPanel(Card):
    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session, duel = session, session.duel
        self.strip, self.item_strip = ArrivalStrip(session), CardStrip(session, "Item order")
        self.item_strip.reordered.connect(self._reorder_items)
        items = row(label("Item\norder", "title"), self.item_strip)
        items.setStretch(1, 1)
        self._items = holder(items)
        self._hint = Hint()
        self.adversary = Dropdown("Who chooses the order", lambda: ADVERSARIES, self._set_adversary)
        self._usual = holder(
            row(
                self.adversary,
                action_button(actions["worst-order"], "Find worst order"),
                action_button(actions["duel"], "Be the adversary"),
                spacing=5,
            )
        )
        self.play_worst = button("Play the worst", duel.play_worst, "Watch the almighty adversary on this draw")
        self.next_round = button("Next round", duel.deal, "Deal another draw")
        self._in_duel = holder(
            row(self.play_worst, self.next_round, button("Done", duel.leave, "Leave the game"), spacing=5)
        )
        strips = row(self.strip, self._items, spacing=16)
        strips.setStretch(0, 3)
        strips.setStretch(1, 2)
        self.fill(
            column(row(label("Arrival order", "title"), self._hint, self._usual, self._in_duel), strips, spacing=3)
        )
        self.setContentsMargins(0, 0, 0, -7)
        for signal in (session.document.changed, duel.changed, self.strip.dragged):
            signal.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        scenario, duel = self._session.scenario, self._session.duel
        self._items.setVisible(scenario.shape.has_item_order)
        if scenario.shape.has_item_order:
            self.item_strip.show_names(tuple(node.id for node in scenario.nodes if node.side == "item"))
        self.adversary.show_choice(scenario.adversary, f"Adversary: {ADVERSARIES[scenario.adversary]}")
        self._usual.setVisible(duel.round is None)
        self._in_duel.setVisible(duel.round is not None)
        self.play_worst.setEnabled(duel.is_over)
        if duel.round and duel.is_over and duel.tally.count:
            ratio = duel.tally.estimate().ratio
            score = f"your ratio is {ratio:.2f}" if ratio else "the algorithm has nothing"
            self._hint.say(f"after {counted(duel.tally.count, 'round')} {score}", score)
        elif duel.round:
            self._hint.say("you are the adversary: click who arrives next", "click who is next")
        elif self.strip.drag:
            self._hint.say("each gap shows the ratio of a drop there; ▲ is the worst", "▲ is the worst gap")
        elif scenario.adversary == "manual":
            self._hint.say("drag a card, and watch the ratio", "drag a card", "")
        else:
            self._hint.say("the adversary’s order for this draw; drag a card to make it yours", "this draw’s order", "")

    def _reorder_items(self, order: list[str]) -> None:
        self._session.edit("Reorder items", partial(set_item_order, order=order))

    def _set_adversary(self, adversary: str) -> None:
        self._session.edit("Change adversary", lambda scenario: replace(scenario, adversary=adversary))
