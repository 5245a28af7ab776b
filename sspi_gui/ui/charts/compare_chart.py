"""The setting's policies side by side, on the same draws."""

from dataclasses import replace

from sspi_gui.analysis.comparison import Comparison, Entry, compare_policies
from sspi_gui.model.numbers import short_text
from sspi_gui.ui.charts.bar_page import BarPage
from sspi_gui.ui.paint.bar_chart import Bar
from sspi_gui.ui.state.session import Session


class CompareChart(BarPage[Comparison]):
    title = "Ratio of each policy"
    hint = "same draws; shorter is better"

    def __init__(self, session: Session) -> None:
        super().__init__(session, compare_policies)

    def bars(self, answer: Comparison) -> list[Bar]:
        return [_bar(entry, entry.policy == self.session.scenario.policy) for entry in answer.entries]

    def choose(self, answer: Comparison, bar: int) -> None:
        self.session.edit("Change policy", lambda scenario: replace(scenario, policy=answer.entries[bar].policy))


def _bar(entry: Entry, is_open: bool) -> Bar:
    if entry.estimate is None:
        return Bar(entry.title, 0, "muted", "too large to run", is_lit=is_open)
    remark = f"guarantee {short_text(entry.guarantee)}" if entry.guarantee else "no guarantee"
    colour = "accepted" if is_open else "muted"
    return Bar(entry.title, entry.estimate.ratio or 0, colour, str(entry.estimate), remark, is_lit=is_open)
