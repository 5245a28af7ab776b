"""The numbers behind the charts, kept in step with the document."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.jobs import ALMIGHTY_SECONDS, Progress, against_almighty, quick_exact, running_ratio
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.settings import ADVERSARIES
from sspi_gui.render.ratio_axes import Series
from sspi_gui.ui.state.adversary_game import AdversaryGame
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.worker_link import Priority, WorkerLink


def statistical(scenario: Scenario) -> Scenario:
    """Only what the ratio depends on, so that moving a vertex or pinning a value restarts nothing."""
    order = scenario.arrival_order if scenario.adversary == "manual" else ()
    return replace(scenario.essence(), adversary=scenario.adversary, order=order)


class Statistics(QObject):
    """The ratio against the chosen adversary and against the almighty one: sampled, and exact where that is quick."""

    restarted = Signal()
    updated = Signal()

    def __init__(self, document: Document, worker: WorkerLink, game: AdversaryGame) -> None:
        super().__init__(document)
        self._document = document
        self._game = game
        self.ratio: Query[Progress] = Query(worker, "ratio", Priority.RATIO, running_ratio)
        self.exact: Query[Estimate] = Query(worker, "exact", Priority.EXACT, quick_exact)
        self.almighty: Query[Progress] = Query(worker, "almighty", Priority.BACKGROUND, running_ratio)
        self.exact_almighty: Query[Estimate] = Query(worker, "exact almighty", Priority.LAST, quick_exact)
        for query in (self.ratio, self.exact, self.almighty, self.exact_almighty):
            query.answered.connect(self.updated)
            document.opened.connect(query.drop)
        game.changed.connect(self.updated)
        document.changed.connect(self._on_changed)
        self._on_changed()

    @property
    def estimate(self) -> Estimate | None:
        return self.exact.current or (self.ratio.answer.estimate if self.ratio.answer else None)

    @property
    def guarantee(self) -> float | None:
        return self.ratio.answer.guarantee if self.ratio.answer else None

    @property
    def series(self) -> list[Series]:
        series = []
        if self.ratio.answer:
            name = ADVERSARIES[self._document.scenario.adversary]
            series.append(Series.of(name, "accepted", self.ratio.answer, self.exact.current))
        if self.almighty.current:
            series.append(Series.of("almighty", "blocked", self.almighty.current, self.exact_almighty.current))
        if self._game.accumulator.count:
            series.append(Series("you", "prophet", self._game.accumulator.curve(first=1)))
        return series

    def _on_changed(self) -> None:
        scenario = statistical(self._document.scenario)
        if not self.ratio.ask(scenario):
            return
        self.exact.ask(scenario)
        if scenario.adversary == "almighty":
            self.almighty.drop()
            self.exact_almighty.drop()
        else:
            worst = against_almighty(scenario)
            self.almighty.ask(worst, ALMIGHTY_SECONDS)
            self.exact_almighty.ask(worst)
        self.restarted.emit()
