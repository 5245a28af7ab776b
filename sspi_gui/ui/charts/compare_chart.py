"""The setting's policies side by side, on the same draws."""

from dataclasses import replace

from sspi_gui.analysis.comparison import Comparison, compare_policies
from sspi_gui.render.bar_chart import Bar
from sspi_gui.render.result_bars import policy_bars
from sspi_gui.ui.charts.bar_page import BarPage
from sspi_gui.ui.state.session import Session


class CompareChart(BarPage[Comparison]):
    title = "Ratio of each policy"
    hint = "same draws; shorter is better"

    def __init__(self, session: Session) -> None:
        super().__init__(session, compare_policies)

    def bars(self, answer: Comparison) -> list[Bar]:
        return policy_bars(answer, self.session.scenario.policy)

    def choose(self, answer: Comparison, bar: int) -> None:
        self.session.edit("Change policy", lambda scenario: replace(scenario, policy=answer.entries[bar].policy))
