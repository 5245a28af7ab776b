"""The card with the competitive ratio: its figure, its warnings and its plot."""

from sspi_gui.ui.charts.late_plot import LazyRatioPlot
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.statistics import Statistics
from sspi_gui.ui.widgets import Card, Hint, column, label, row

_INDEPENDENT = (
    "How many times more a prophet, who sees all rewards in advance, collects on average.\n"
    "“almighty” is the same against an adversary who sees them too, and picks the worst order."
)
_POINTWISE = (
    "With pair values a sample and its reward depend on each other (Definition 6.1). The proofs cover this too."
)


class RatioChart(Card):
    """The card that shows the running estimate of the ratio, as a number and as a curve."""

    def __init__(self, document: Document, player: Player, statistics: Statistics) -> None:
        super().__init__()
        self._document = document
        self._player = player
        self._statistics = statistics
        self.figure = label(role="figure")
        self.draws = Hint()
        self.note = label(role="problem", wrap=True)
        self._title = label(role="title")
        layout = column(
            row(self._title, self.draws, self.figure), LazyRatioPlot(document, statistics), self.note, spacing=0
        )
        layout.setStretch(1, 1)
        self.fill(layout)
        player.recorded.connect(self._on_changed)
        statistics.restarted.connect(self._on_changed)
        statistics.updated.connect(self._on_changed)
        self._on_changed()

    def _on_changed(self) -> None:
        statistics = self._statistics
        estimate = statistics.estimate
        failure = statistics.ratio.failure
        if failure:
            self.figure.setText("no ratio")
        elif estimate is None:
            self.figure.setText("…")
        else:
            self.figure.setText(str(estimate))
        is_pointwise = self._document.problem.instance.is_pointwise
        self._title.setText("Pointwise ratio" if is_pointwise else "Competitive ratio")
        self._title.setToolTip(_POINTWISE if is_pointwise else _INDEPENDENT)
        draws = f"{estimate.trials:,} draws" if estimate and estimate.trials else ""
        formula = "E[prophet] / E[algorithm]"
        self.draws.set_texts(f"{formula} · {draws}" if draws else formula, draws, "")
        note = failure
        if not note and estimate and estimate.notes:
            note = estimate.notes[0]
        # The caption already reports a policy that fails on the shown draw.
        self.note.setText("" if self._player.failure else note)
        self.note.setVisible(bool(self.note.text()))
