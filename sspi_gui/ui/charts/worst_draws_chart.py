"""The draws that cost the policy most."""

from functools import partial

from sspi_gui.analysis.breakdown.captions import percent
from sspi_gui.analysis.breakdown.worst_draws import CostlyDraw, WorstDraws, worst_draws
from sspi_gui.analysis.modes import ONLINE_MODE
from sspi_gui.model.numbers import short_text
from sspi_gui.model.pins import show_draw
from sspi_gui.render.bar_chart import Bar
from sspi_gui.ui.charts.bar_page import BarPage
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.worker_link import WorkerLink

_ROW_HEIGHT = 21


class WorstDrawsChart(BarPage[WorstDraws]):
    """A bar for each draw's part of the whole loss. Choosing one plays it."""

    title = "Worst draws"
    hint = "their part of the loss; click one to play it"
    when_empty = "In no draw does the prophet get more."

    def __init__(self, document: Document, player: Player, worker: WorkerLink) -> None:
        super().__init__(document, worker, worst_draws)
        self._player = player
        document.changed.connect(self.refresh)

    def bars(self, answer: WorstDraws) -> list[Bar]:
        return [self._bar(each) for each in answer.draws[: max(3, self.height() // _ROW_HEIGHT)]]

    def choose(self, answer: WorstDraws, bar: int) -> None:
        self._player.set_mode(ONLINE_MODE)
        self._document.edit("Show draw", partial(show_draw, shown=answer.draws[bar].shown))
        self._player.to_start()
        self._player.play()

    def _bar(self, draw: CostlyDraw) -> Bar:
        weight = f"≈ 1 in {short_text(1 / draw.weight, 2)}"
        figure = (
            percent(draw.loss_fraction) if draw.loss_fraction > 0.1 else f"{short_text(100 * draw.loss_fraction, 2)}%"
        )
        return Bar(
            f"{short_text(draw.algorithm)} of {short_text(draw.optimum)}",
            draw.loss_fraction,
            "blocked",
            figure,
            (f"weight {weight}", weight),
            is_highlighted=draw.shown == self._document.problem.shown,
        )
