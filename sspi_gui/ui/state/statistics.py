"""The numbers behind the charts, kept in step with the document."""

from PySide6.QtCore import QObject, Signal

from sspi_gui.analysis.adversaries import Almighty
from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.jobs import ALMIGHTY_SECONDS, RunningRatio, quick_exact, running_ratio
from sspi_gui.analysis.views import RatioCurve
from sspi_gui.render.ratio_axes import Series, before_change, series_of
from sspi_gui.ui.state.adversary_game import AdversaryGame
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.exact_answers import ExactAnswers
from sspi_gui.ui.state.previous_ratio import PreviousRatio
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.worker_link import Priority, WorkerLink

# A sampled ratio is kept for comparison once its margin is within this fraction of it.
_MAX_KEPT_MARGIN = 0.05
# After this many draws a slow policy has a rough figure, and its sampling can wait.
_ROUGH_TRIALS = 200


class Statistics(QObject):
    """The ratio against the chosen adversary and against the almighty one: sampled, and exact if that is quick.

    ``restarted`` is emitted when an edit makes the numbers start afresh.
    ``updated`` is emitted when new numbers come.
    """

    restarted = Signal()
    updated = Signal()

    def __init__(self, document: Document, worker: WorkerLink, game: AdversaryGame) -> None:
        super().__init__(document)
        self._document = document
        self._game = game
        self._previous = PreviousRatio()
        document.opened.connect(self._previous.clear)
        self.updated.connect(self._record)
        self.ratio: Query[RunningRatio] = Query(worker, "ratio", Priority.RATIO, running_ratio)
        self.exact = ExactAnswers(document, worker)
        self.almighty: Query[RunningRatio] = Query(worker, "almighty", Priority.BACKGROUND, running_ratio)
        self.exact_almighty: Query[Estimate] = Query(worker, "exact almighty", Priority.LAST, quick_exact)
        for query in (self.ratio, self.almighty, self.exact_almighty):
            query.answered.connect(self.updated)
            document.opened.connect(query.drop)
        self.ratio.answered.connect(self._hurry_exact)
        self.exact.changed.connect(self.updated)
        game.changed.connect(self.updated)
        document.changed.connect(self._on_changed)
        self._on_changed()

    @property
    def estimate(self) -> Estimate | None:
        """The ratio against the chosen adversary: exact if that is known, or else the latest sampled one."""
        if self.exact.estimate:
            return self.exact.estimate
        return self.ratio.answer.estimate if self.ratio.answer else None

    @property
    def is_current(self) -> bool:
        """Whether ``estimate`` is of the problem on show. After an edit, the old one stays until a new one comes."""
        return self.ratio.is_current or self.exact.estimate is not None

    @property
    def guarantee(self) -> float | None:
        """The proven bound on the ratio, or None if there is none or no answer has come yet."""
        return self.ratio.answer.guarantee if self.ratio.answer else None

    @property
    def series(self) -> list[Series]:
        """The curves of the ratio chart, with the user's own if rounds of the adversary game have been played."""
        curves = []
        if self.ratio.answer:
            curves.append(RatioCurve(self._document.problem.adversary.label, self.ratio.answer, self.exact.estimate))
            if self.almighty.current:
                curves.append(RatioCurve(Almighty.label, self.almighty.current, self.exact_almighty.current))
        series = series_of(curves)
        if series and not self.ratio.is_current:
            series[0] = series[0]._replace(colour="muted", is_outdated=True)
        if self._game.accumulator.count:
            series.append(Series("you", "prophet", self._game.accumulator.curve(first=1)))
        return series

    @property
    def previous(self) -> Series | None:
        """The curve from before the last edit, labelled with the change, or None if there was none."""
        before = self._previous.series
        if before is None or self.ratio.answer is None:
            return None
        return before_change(before, self.series[0])

    def _hurry_exact(self) -> None:
        """Sampling a policy without a kernel can take a minute, and a quick exact answer must not wait for it."""
        running = self.ratio.current
        if running is None or running.finished or self._document.problem.has_kernel or self._document.is_previewing:
            return
        if (running.estimate.trials or 0) >= _ROUGH_TRIALS:
            self.exact.quick.hurry(Priority.RUN)

    def _record(self) -> None:
        running = self.ratio.current
        if running is None:
            return
        estimate = self.exact.estimate or running.estimate
        if estimate.ratio and (running.finished or estimate.margin <= _MAX_KEPT_MARGIN * estimate.ratio):
            self._previous.record(self.series[0])

    def _on_changed(self) -> None:
        problem = self._document.problem.for_statistics()
        self._previous.follow(problem.without_default_options(), is_preview=self._document.is_previewing)
        is_new = self.ratio.ask(problem)
        self.exact.ask(problem)
        if not is_new:
            # A drag may end on a preview that has its answer already.
            self._record()
            return
        worst = problem.against(Almighty())
        if problem == worst or (problem.built_in and problem.built_in.needs_order):
            self.almighty.drop()
            self.exact_almighty.drop()
        else:
            self.almighty.ask(worst, ALMIGHTY_SECONDS)
            self.exact_almighty.ask(worst)
        self.restarted.emit()
