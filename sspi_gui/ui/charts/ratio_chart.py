"""The card with the competitive ratio: its figure, its warnings and its plot."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QStackedLayout, QWidget

from sspi_gui.analysis.modes import AVERAGE_MODE
from sspi_gui.ui.charts.formula_page import FormulaPage
from sspi_gui.ui.charts.late_plot import LazyRatioPlot
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.statistics import Statistics
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.widgets import Card, Hint, button, column, flag, label, row

_INDEPENDENT = (
    "How many times more a prophet, who sees all rewards in advance, collects on average.\n"
    "“almighty” is the same against an adversary who sees them too, and picks the worst order."
)
_POINTWISE = (
    "With pair values a sample and its reward depend on each other (Definition 6.1). The proofs cover this too."
)


class RatioChart(Card):
    """The card that shows the ratio: as a number, and as a running curve or as exact formulas."""

    def __init__(self, document: Document, player: Player, statistics: Statistics, status: Status) -> None:
        super().__init__()
        self._document = document
        self._player = player
        self._statistics = statistics
        # None until the user picks a page.
        self._wants_formulas: bool | None = None
        self._plot = LazyRatioPlot(document, statistics)
        self.formulas = FormulaPage(statistics.exact, status)
        self._pages = QStackedLayout()
        self._pages.addWidget(self._plot)
        self._pages.addWidget(self.formulas)
        self.switch = button("", self._switch_page, role="tab")
        self.figure = label(role="figure")
        self.draws = Hint()
        self.note = label(role="problem", wrap=True)
        self.title = label(role="title")
        self.title.setMinimumWidth(1)
        self._header = row(self.title, self.draws, self.switch, self.figure)
        pages = QWidget()
        pages.setLayout(self._pages)
        layout = column(self._header, pages, self.note, spacing=0)
        layout.setStretch(1, 1)
        self.fill(layout)
        player.recorded.connect(self._on_changed)
        statistics.restarted.connect(self._on_changed)
        statistics.updated.connect(self._on_changed)
        self._on_changed()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_title()

    def _fit_title(self) -> None:
        """In a narrow card the title gives way to the figure and the button."""
        is_pointwise = self._document.problem.instance.is_pointwise
        versions = ("Pointwise ratio", "Pointwise") if is_pointwise else ("Competitive ratio", "Ratio")
        others = [each for each in (self.draws, self.switch, self.figure) if not each.isHidden()]
        taken = sum(each.sizeHint().width() + self._header.spacing() for each in others)
        room = self._header.geometry().width() - taken
        metrics = self.title.fontMetrics()
        self.title.setText(next((each for each in versions if metrics.horizontalAdvance(each) < room), ""))
        self.title.setToolTip(_POINTWISE if is_pointwise else _INDEPENDENT)

    def _switch_page(self) -> None:
        exact = self._statistics.exact
        self._wants_formulas = self._pages.currentWidget() is not self.formulas
        if self._wants_formulas and exact.is_offered and exact.estimate is None:
            exact.compute()
        self._on_changed()

    def _show_page(self) -> None:
        exact = self._statistics.exact
        is_possible = exact.is_possible and not self._statistics.ratio.failure
        suits_means = self._player.mode == AVERAGE_MODE and bool(exact.means and exact.means.parameter)
        shows_formulas = is_possible and (suits_means if self._wants_formulas is None else self._wants_formulas)
        self._pages.setCurrentWidget(self.formulas if shows_formulas else self._plot)
        if shows_formulas:
            text = "Chart"
        elif exact.is_offered and exact.estimate is None:
            text = "Compute exactly"
        else:
            text = "Formula" if exact.parameter else "Fractions"
        self.switch.setText(text)
        self.switch.setAccessibleName(text)
        self.switch.setVisible(is_possible)

    def _on_changed(self) -> None:
        self._show_page()
        statistics = self._statistics
        estimate = statistics.estimate
        failure = statistics.ratio.failure
        if failure:
            self.figure.setText("no ratio")
        elif estimate is None:
            self.figure.setText("…")
        else:
            self.figure.setText(str(estimate))
        flag(self.figure, "outdated", bool(failure) or not statistics.is_current)
        flag(self.figure, "unsettled", bool(estimate and estimate.unsettled))
        self._fit_title()
        draws = f"{estimate.trials:,} draws" if estimate and estimate.trials else ""
        formula = "E[prophet] / E[algorithm]"
        self.draws.set_texts(f"{formula} · {draws}" if draws else formula, draws, "")
        note = failure
        if not note and estimate and estimate.notes:
            # One warning is enough, but it must not hide that the prices are estimates.
            own = statistics.ratio.answer.policy_notes if statistics.ratio.answer else ()
            note = " ".join(each for each in estimate.notes if each == estimate.notes[0] or each in own)
        # The caption already reports a policy that fails on the shown draw.
        self.note.setText("" if self._player.failure else note)
        self.note.setVisible(bool(self.note.text()))
