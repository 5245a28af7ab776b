"""Plots that are built after the first frame, a little at a time, so that the window need not wait for pyqtgraph."""

import time
from collections.abc import Iterator
from importlib import import_module

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QWidget

from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.statistics import Statistics
from sspi_gui.ui.widgets import column

_SLICE_SECONDS = 0.01


class _LatePlot(QWidget):
    """A placeholder that loads pyqtgraph after its first paint, and then holds the real plot as ``inner``."""

    def __init__(self) -> None:
        super().__init__()
        self.inner: QWidget | None = None
        self._layout = column()
        self.setLayout(self._layout)
        self._loading = _load_pyqtgraph()
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._continue_loading)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.inner is None:
            self._timer.start(10)

    def build(self) -> QWidget:
        """Makes the real plot. It is called once, when pyqtgraph has been loaded."""
        raise NotImplementedError

    def _continue_loading(self) -> None:
        deadline = time.perf_counter() + _SLICE_SECONDS
        for _ in self._loading:
            if time.perf_counter() > deadline:
                self._timer.start(0)
                return
        if self.inner is None:
            self.inner = self.build()
            self._layout.addWidget(self.inner)


class LazyRatioPlot(_LatePlot):
    """Stands in for the ratio's plot."""

    def __init__(self, document: Document, statistics: Statistics) -> None:
        super().__init__()
        self._arguments = document, statistics

    def build(self) -> QWidget:
        from sspi_gui.ui.charts.ratio_plot import RatioPlot

        return RatioPlot(*self._arguments)


class LazyDrawsPlot(_LatePlot):
    """Stands in for the plot of single draws."""

    title = "Single draws"
    hint = "click one to play it"

    def __init__(self, document: Document, player: Player, statistics: Statistics) -> None:
        super().__init__()
        self._arguments = document, player, statistics

    def build(self) -> QWidget:
        from sspi_gui.ui.charts.draws_plot import DrawsPlot

        return DrawsPlot(*self._arguments)


def _load_pyqtgraph() -> Iterator[object]:
    """Imports pyqtgraph in small steps, and yields after each."""
    # PySide builds a class when it is first named. pyqtgraph names them all, which is half of its import.
    for name in ("QtCore", "QtGui", "QtWidgets", "QtSvg", "QtTest"):
        module = import_module(f"PySide6.{name}")
        yield from (getattr(module, member) for member in dir(module))
    yield from map(import_module, ("pydoc", "importlib.resources", "pyqtgraph"))
