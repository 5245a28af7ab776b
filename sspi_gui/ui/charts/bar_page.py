"""A chart of bars that asks the worker only while it is on show."""

from typing import Any, Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QMouseEvent, QShowEvent

from sspi_gui.analysis.worker import Job
from sspi_gui.render.bar_chart import Bar, bar_at, paint_bars
from sspi_gui.render.surface import Point, Surface, TextStyle
from sspi_gui.ui.painted import Painted, point_of
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.worker_link import Priority, WorkerLink

Answer = TypeVar("Answer")

_OUTDATED_VEIL_OPACITY = 0.65


class BarPage(Painted, Generic[Answer]):
    """The base of the bar charts, whose bars come from the answer to one job of the worker.

    ``title`` and ``hint`` make the page's heading.
    ``when_empty`` is shown if the answer gives no bars.
    """

    title = ""
    hint = ""
    when_empty = ""

    def __init__(self, document: Document, worker: WorkerLink, job: Job) -> None:
        super().__init__(type(self).__name__.removesuffix("Chart") + " chart")
        self._document = document
        self._worker = worker
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.text_size = 14.0
        self.query: Query[Answer] = Query(worker, f"bars {id(self)}", Priority.PANEL, job)
        self.query.answered.connect(self.refresh)
        document.changed.connect(self._ask)

    def question(self) -> tuple[Any, ...]:
        """The arguments of the job, for the document as it is now."""
        return (self._document.problem.for_statistics(),)

    def bars(self, answer: Answer) -> list[Bar]:
        """Turns the job's answer into bars, from top to bottom."""
        raise NotImplementedError

    def choose(self, answer: Answer, bar: int) -> None:
        """Called when the user picks the bar with this index, by mouse or keyboard."""
        raise NotImplementedError

    def bar_under(self, answer: Answer, point: Point) -> int | None:
        """The index of the bar under a point, or None."""
        return bar_at(self.area, len(self.bars(answer)), point, self.text_size)

    def paint(self, surface: Surface) -> None:
        self.paint_answer(surface)
        if self.query.answer is not None and not self.query.is_current:
            surface.box(self.area, "card", opacity=_OUTDATED_VEIL_OPACITY)

    def paint_answer(self, surface: Surface) -> None:
        """Draws the latest answer, which may still be from before an edit."""
        bars = [] if self.query.answer is None else self.bars(self.query.answer)
        paint_bars(surface, self.area, bars, self.text_size)
        if not bars:
            if self.query.failure:
                words = self.query.failure
            elif self.query.answer is None:
                words = "Sampling…"
            else:
                words = self.when_empty
            surface.paragraph(self.area, words, TextStyle(self.text_size, "muted"))

    def showEvent(self, event: QShowEvent) -> None:
        self._ask()

    def hideEvent(self, event: QHideEvent) -> None:
        self.query.drop()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (answer := self.query.current) is not None:
            bar = self.bar_under(answer, point_of(event))
            if bar is not None:
                self.choose(answer, bar)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        answer = self.query.current
        bars = [] if answer is None else self.bars(answer)
        if answer is None or not bars or event.key() not in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            super().keyPressEvent(event)
            return
        direction = 1 if event.key() == Qt.Key.Key_Down else -1
        # With no bar highlighted, Down starts at the first and Up at the last.
        start = -1 if direction > 0 else 0
        highlighted = next((index for index, bar in enumerate(bars) if bar.is_highlighted), start)
        self.choose(answer, (highlighted + direction) % len(bars))

    def _ask(self) -> None:
        if self.isVisible() and self.query.ask(*self.question()):
            self.update()
