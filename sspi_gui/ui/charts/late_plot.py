"""Plots that are built when their first numbers arrive, so that the first frame need not wait for pyqtgraph."""

from PySide6.QtWidgets import QWidget

from sspi_gui.ui.state.session import Session
from sspi_gui.ui.widgets import column


class _LatePlot(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.inner: QWidget | None = None
        self._layout = column()
        self.setLayout(self._layout)
        session.statistics.updated.connect(self._follow)
        self._follow()

    def build(self, session: Session) -> QWidget:
        raise NotImplementedError

    def _follow(self) -> None:
        if self.inner is None and self._session.statistics.ratio.answer:
            self.inner = self.build(self._session)
            self._layout.addWidget(self.inner)


class LateRatioPlot(_LatePlot):
    def build(self, session: Session) -> QWidget:
        from sspi_gui.ui.charts.ratio_plot import RatioPlot

        return RatioPlot(session)


class LateDrawsPlot(_LatePlot):
    title = "Single draws"
    hint = "click one to play it"

    def build(self, session: Session) -> QWidget:
        from sspi_gui.ui.charts.draws_plot import DrawsPlot

        return DrawsPlot(session)
