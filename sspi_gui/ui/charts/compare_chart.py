"""The setting's policies side by side, on the same draws."""

from functools import partial
from typing import Any

from sspi_gui.analysis.comparison import Comparison, compare_policies
from sspi_gui.analysis.views import COMPARE_VIEW
from sspi_gui.model.edits import set_policy
from sspi_gui.render.bar_chart import Bar
from sspi_gui.render.comparison_chart import ComparisonPicture, footnotes, policy_bars
from sspi_gui.render.surface import Point, Surface
from sspi_gui.ui.charts.bar_page import BarPage
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.worker_link import WorkerLink
from sspi_gui.ui.widgets import tooltip_text


class CompareChart(BarPage[Comparison]):
    """A bar for the ratio of each policy. Choosing a bar switches to its policy."""

    view = COMPARE_VIEW
    title = "Ratio by what a policy knows"
    short_title = "Who knows what"
    hint = "same draws; shorter is better"

    def __init__(self, document: Document, worker: WorkerLink) -> None:
        super().__init__(document, worker, compare_policies)
        self.query.answered.connect(self._show_footnotes)

    def question(self) -> tuple[Any, ...]:
        problem = self._document.problem.for_statistics()
        return problem, self._document.policies.offered(problem.policy.code)

    def bars(self, answer: Comparison) -> list[Bar]:
        return policy_bars(answer)

    def choose(self, answer: Comparison, bar: int) -> None:
        self._document.edit("Change policy", partial(set_policy, policy=answer.ranked[bar].policy))

    def bar_under(self, answer: Comparison, point: Point) -> int | None:
        return ComparisonPicture(answer, self.area, self.text_size).entry_at(point)

    def paint_answer(self, surface: Surface) -> None:
        if self.query.answer is None:
            super().paint_answer(surface)
        else:
            ComparisonPicture(self.query.answer, self.area, self.text_size).paint(surface)

    def _show_footnotes(self) -> None:
        """The chart may have to cut them short."""
        self.setToolTip(tooltip_text(" ".join(footnotes(self.query.answer)) if self.query.answer else ""))
