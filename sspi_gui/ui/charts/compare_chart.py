"""The setting's policies side by side, on the same draws."""

from functools import partial
from typing import Any

from sspi_gui.analysis.comparison import Comparison, compare_policies
from sspi_gui.analysis.views import COMPARE_VIEW
from sspi_gui.model.edits import set_policy
from sspi_gui.render.bar_chart import Bar
from sspi_gui.render.result_bars import policy_bars
from sspi_gui.ui.charts.bar_page import BarPage
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.worker_link import WorkerLink


class CompareChart(BarPage[Comparison]):
    """A bar for the ratio of each policy. Choosing a bar switches to its policy."""

    view = COMPARE_VIEW
    title = "Ratio of each policy"
    hint = "same draws; shorter is better"

    def __init__(self, document: Document, worker: WorkerLink) -> None:
        super().__init__(document, worker, compare_policies)

    def question(self) -> tuple[Any, ...]:
        problem = self._document.problem.for_statistics()
        return problem, self._document.policies.offered(problem.policy.code)

    def bars(self, answer: Comparison) -> list[Bar]:
        return policy_bars(answer)

    def choose(self, answer: Comparison, bar: int) -> None:
        self._document.edit("Change policy", partial(set_policy, policy=answer.entries[bar].policy))
