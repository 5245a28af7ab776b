"""The numbers behind the charts, kept in step with the document."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.live import Progress, running_ratio
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.settings import ADVERSARIES
from sspi_gui.ui.paint.ratio_axes import Series
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.worker_link import Rank, WorkerLink


def statistical(scenario: Scenario) -> Scenario:
    """Only what the ratio depends on, so that moving a vertex or pinning a value restarts nothing."""
    order = scenario.arrival_order if scenario.adversary == "manual" else ()
    return replace(scenario.essence(), adversary=scenario.adversary, order=order)


class Statistics(QObject):
    restarted = Signal()
    updated = Signal()

    def __init__(self, document: Document, worker: WorkerLink) -> None:
        super().__init__(document)
        self._document = document
        self.ratio: Query[Progress] = Query(worker, "ratio", Rank.RATIO, running_ratio)
        self.ratio.answered.connect(self.updated)
        document.opened.connect(self.ratio.drop)
        document.changed.connect(self._follow)
        self._follow()

    @property
    def estimate(self) -> Estimate | None:
        return self.ratio.answer.estimate if self.ratio.answer else None

    @property
    def guarantee(self) -> float | None:
        return self.ratio.answer.guarantee if self.ratio.answer else None

    @property
    def series(self) -> list[Series]:
        name = ADVERSARIES[self._document.scenario.adversary]
        return [Series.of(name, "accepted", self.ratio.answer)] if self.ratio.answer else []

    def _follow(self) -> None:
        if self.ratio.ask(statistical(self._document.scenario)):
            self.restarted.emit()
            self.updated.emit()
