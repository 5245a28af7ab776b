"""The arrival order: the strip of cards and its controls."""

from dataclasses import replace

from sspi_gui.model.edits import set_item_order, set_order
from sspi_gui.model.settings import ADVERSARIES
from sspi_gui.model.steps import ONLINE, Mark, Part
from sspi_gui.ui.paint.moment import Moment
from sspi_gui.ui.panels.card_strip import CardStrip
from sspi_gui.ui.state.session import Session
from sspi_gui.ui.widgets import STRETCH, Card, Dropdown, Hint, column, holder, label, row


class ArrivalStrip(CardStrip):
    """The arrivals of the shown draw, each with its verdict so far."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Arrival order")
        self._arrivals: dict[str, int] = {}
        self._was_undecided = False
        session.player.recorded.connect(self._follow_run)
        session.player.moved.connect(self._follow_cursor)
        session.player.ticked.connect(self._follow_verdict)
        self.reordered.connect(self._reorder)
        self.clicked.connect(self._go_to)
        self._follow_run()

    @property
    def _moment(self) -> Moment:
        player = self.session.player
        return Moment(player.run.timeline, player.position, player.progress)

    def mark(self, name: str) -> Mark:
        mark = self._moment.mark((ONLINE, Part.CARD, self._arrivals[name]))
        return mark if mark.text else Mark(text="arriving" if self.is_current(name) else "waiting")

    def is_current(self, name: str) -> bool:
        return self.session.player.step.arrival == self._arrivals[name]

    def _follow_run(self) -> None:
        run = self.session.player.run
        self._arrivals = {run.instance.arrival_ids[arrival]: arrival for arrival in run.order}
        self.show_names(tuple(self._arrivals))

    def _follow_cursor(self) -> None:
        player = self.session.player
        if player.step.arrival >= 0:
            self.reveal(player.run.instance.arrival_ids[player.step.arrival])
        self.update()

    def _follow_verdict(self) -> None:
        if self._moment.is_undecided != self._was_undecided:
            self._was_undecided = not self._was_undecided
            self.update()

    def _reorder(self, order: list[str]) -> None:
        self.session.edit("Reorder", lambda scenario: set_order(scenario, order))

    def _go_to(self, name: str) -> None:
        player, arrival = self.session.player, self._arrivals[name]
        self.session.selection.select([self.session.scenario.arrivals[arrival].ref])
        steps = [position for position, step in enumerate(player.run.timeline.steps) if step.arrival == arrival]
        if steps:
            player.seek(steps[-1], animate=True)


class OrderPanel(Card):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.strip = ArrivalStrip(session)
        self._hint = Hint()
        self.adversary = Dropdown("Who chooses the order", lambda: ADVERSARIES, self._set_adversary)
        self.item_strip = CardStrip(session, "Item order")
        self.item_strip.reordered.connect(self._reorder_items)
        self._items = holder(
            column(
                row(label("Item order", "title"), Hint("first choice first")),
                STRETCH,
                self.item_strip,
                spacing=3,
            )
        )
        arrivals = column(row(label("Arrival order", "title"), self._hint, self.adversary), self.strip, spacing=3)
        layout = row(arrivals, self._items, spacing=18)
        layout.setStretch(0, 5)
        layout.setStretch(1, 2)
        self.fill(layout)
        self.setContentsMargins(0, 0, 0, -7)
        session.document.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        scenario = self._session.scenario
        self._items.setVisible(scenario.shape.has_item_order)
        if scenario.shape.has_item_order:
            self.item_strip.show_names(tuple(node.id for node in scenario.nodes if node.side == "item"))
        adversary = scenario.adversary
        self.adversary.show_choice(adversary, f"Adversary: {ADVERSARIES[adversary]}")
        if adversary == "manual":
            self._hint.say("drag a card, and watch the ratio", "drag a card")
        else:
            self._hint.say("the adversary’s order for this draw; drag a card to make it yours", "this draw’s order")

    def _reorder_items(self, order: list[str]) -> None:
        self._session.edit("Reorder items", lambda scenario: set_item_order(scenario, order))

    def _set_adversary(self, adversary: str) -> None:
        self._session.edit("Change adversary", lambda scenario: replace(scenario, adversary=adversary))
