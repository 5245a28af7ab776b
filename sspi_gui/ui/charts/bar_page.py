"""A chart of bars that asks the worker only while it is on show."""

from typing import Any, Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QMouseEvent, QShowEvent

from sspi_gui.analysis.worker import Job
from sspi_gui.render.bar_chart import Bar, bar_at, paint_bars
from sspi_gui.render.surface import Surface, TextStyle
from sspi_gui.ui.painted import Painted, point_of
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.worker_link import Priority, WorkerLink

Answer = TypeVar("Answer")


class BarPage(Painted, Generic[Answer]):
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
        return (self._document.problem.for_statistics(),)

    def bars(self, answer: Answer) -> list[Bar]:
        raise NotImplementedError

    def choose(self, answer: Answer, bar: int) -> None:
        raise NotImplementedError

    def paint(self, surface: Surface) -> None:
        bars = [] if self.query.answer is None else self.bars(self.query.answer)
        paint_bars(surface, self.area, bars, self.text_size)
        if not bars:
            words = self.query.failure or ("Sampling…" if self.query.answer is None else self.when_empty)
            surface.paragraph(self.area, words, TextStyle(self.text_size, "muted"))

    def showEvent(self, event: QShowEvent) -> None:
        self._ask()

    def hideEvent(self, event: QHideEvent) -> None:
        self.query.drop()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (answer := self.query.current) is not None:
            bar = bar_at(self.area, len(self.bars(answer)), point_of(event), self.text_size)
            if bar is not None:
                self.choose(answer, bar)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        answer = self.query.current
        bars = [] if answer is None else self.bars(answer)
        if answer is None or not bars or event.key() not in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            super().keyPressEvent(event)
            return
        lit = next((index for index, bar in enumerate(bars) if bar.is_lit), -1)
        self.choose(answer, (lit + (1 if event.key() == Qt.Key.Key_Down else -1)) % len(bars))

    def _ask(self) -> None:
        if self.isVisible():
            self.query.ask(*self.question())
