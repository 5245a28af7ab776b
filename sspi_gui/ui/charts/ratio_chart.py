"""The card with the competitive ratio: its figure, its warnings and its plot."""

from sspi_gui.ui.charts.late_plot import LateRatioPlot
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
            row(self._title, self.draws, self.figure), LateRatioPlot(document, statistics), self.note, spacing=0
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
        self.figure.setText("no ratio" if failure else "…" if estimate is None else str(estimate))
        is_pointwise = self._document.problem.instance.is_pointwise
        self._title.setText("Pointwise ratio" if is_pointwise else "Competitive ratio")
        self._title.setToolTip(_POINTWISE if is_pointwise else _INDEPENDENT)
        draws = f"{estimate.trials:,} draws" if estimate and estimate.trials else ""
        self.draws.set_texts(" · ".join(filter(None, ["E[prophet] / E[algorithm]", draws])), draws, "")
        note = failure or (estimate.notes[0] if estimate and estimate.notes else "")
        # The caption tells of a policy that fails on the shown draw, and once is enough.
        self.note.setText("" if self._player.failure else note)
        self.note.setVisible(bool(self.note.text()))
