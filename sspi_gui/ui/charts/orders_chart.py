"""The kept orders against the open one, with an interval on each paired difference."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from sspi_gui.analysis.orders import OrderComparison, compare_orders
from sspi_gui.model.edits import forget_order, keep_order, set_order
from sspi_gui.render.bar_chart import Bar
from sspi_gui.render.result_bars import ratio_colour
from sspi_gui.ui.charts.bar_page import BarPage
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.worker_link import WorkerLink
from sspi_gui.ui.widgets import Dropdown, button, column, line_field, row


class OrdersChart(BarPage[list[OrderComparison]]):
    """A bar for the ratio of the open order, then one for each kept order. Choosing one uses it."""

    def __init__(self, document: Document, worker: WorkerLink) -> None:
        super().__init__(document, worker, compare_orders)

    def question(self) -> tuple[Any, ...]:
        scenario = self._document.scenario
        return self._document.problem.for_statistics().in_order(scenario.order), scenario.orders

    def bars(self, answer: list[OrderComparison]) -> list[Bar]:
        current, *kept = answer
        colour = ratio_colour(current.estimate)
        bars = [Bar(current.name, current.estimate.ratio or 0, colour, str(current.estimate), is_highlighted=True)]
        for each in kept:
            bars.append(Bar(each.name, each.estimate.ratio or 0, "muted", str(each.estimate), (each.difference_text,)))
        return bars

    def choose(self, answer: list[OrderComparison], bar: int) -> None:
        # The first bar is the order that is already open.
        if bar > 0:
            _, order = self._document.scenario.orders[bar - 1]
            self._document.edit("Use kept order", partial(set_order, order=order))


class OrdersPage(QWidget):
    """The chart of orders, with controls to keep the open order under a name and to forget one."""

    title = "Kept orders"
    hint = "click one to use it"

    def __init__(self, document: Document, player: Player, worker: WorkerLink) -> None:
        super().__init__()
        self._document = document
        self._player = player
        self.chart = OrdersChart(document, worker)
        self.name = line_field("Name for this order")
        self.name.setPlaceholderText("a name for this order")
        self.name.returnPressed.connect(self._keep)
        self._forget = Dropdown(
            "Forget a kept order", lambda: {name: name for name, _ in document.scenario.orders}, self._forget_order
        )
        self._forget.show_choice(None, "Forget")
        layout = column(
            self.chart,
            row(self.name, button("Keep", self._keep, "Keep the open order under this name"), self._forget),
            spacing=2,
        )
        layout.setStretch(0, 1)
        self.setLayout(layout)
        document.changed.connect(self._on_changed)
        self._on_changed()

    def _on_changed(self) -> None:
        self._forget.setEnabled(bool(self._document.scenario.orders))

    def _keep(self) -> None:
        trace = self._player.trace
        order = [trace.instance.arrival_ids[arrival] for arrival in trace.order]
        if self._document.edit("Keep order", partial(keep_order, name=self.name.text(), order=order)):
            self.name.clear()

    def _forget_order(self, name: str) -> None:
        self._document.edit("Forget order", partial(forget_order, name=name))
