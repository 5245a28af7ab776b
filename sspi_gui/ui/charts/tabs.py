"""The second chart: one of several. The first few have tabs, and the rest wait in a menu."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStackedLayout, QWidget

from sspi_gui.ui.charts.compare_chart import CompareChart
from sspi_gui.ui.charts.late_plot import LateDrawsPlot
from sspi_gui.ui.charts.misreport_page import MisreportPage
from sspi_gui.ui.charts.orders_chart import OrdersPage
from sspi_gui.ui.charts.proof_charts import ProofChart, SafeChart
from sspi_gui.ui.state.session import Session
from sspi_gui.ui.widgets import Card, Dropdown, Hint, button, column, flag, row

# A page has a ``title`` and a ``hint``, and is built when it is first opened.
_PAGES: dict[str, Callable[[Session], QWidget]] = {
    "Per draw": LateDrawsPlot,
    "Compare": CompareChart,
    "Proof": ProofChart,
    "Orders": OrdersPage,
    "Safe edges": SafeChart,
    "Try to lie": MisreportPage,
}
_TABBED = 3


class ChartTabs(Card):
    example_wanted = Signal(str)
    turned = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.pages: dict[str, QWidget] = {}
        self.current = ""
        self._heading = Hint(role="title")
        names = list(_PAGES)
        self.tabs = {name: button(name, partial(self.open, name), role="tab") for name in names[:_TABBED]}
        self.more = Dropdown("More charts", lambda: {name: name for name in names[_TABBED:]}, self.open)
        self.more.setProperty("role", "tab")
        self._stack = QStackedLayout()
        layout = column(row(self._heading, *self.tabs.values(), self.more, spacing=0), spacing=2)
        layout.addLayout(self._stack, 1)
        self.fill(layout)
        self.open(names[0])

    def open(self, name: str) -> None:
        if name not in self.pages:
            page = self.pages[name] = _PAGES[name](self._session)
            self._stack.addWidget(page)
            self._tab_into(page)
            if isinstance(page, MisreportPage):
                page.example_wanted.connect(self.example_wanted)
        self.current = name
        page = self.pages[name]
        self._stack.setCurrentWidget(page)
        title = getattr(page, "title", name)
        hint = getattr(page, "hint", "")
        self._heading.set_texts(f"{title}: {hint}", title, "")
        for each, tab in self.tabs.items():
            flag(tab, "current", each == name)
        self.more.show_choice(name, "More" if name in self.tabs else name)
        flag(self.more, "current", name not in self.tabs)
        self.turned.emit()

    @property
    def min_height(self) -> int:
        """Pages with a row of buttons need more."""
        return 215 if isinstance(self.pages[self.current], MisreportPage | OrdersPage) else 150

    def _tab_into(self, page: QWidget) -> None:
        """A page that is built late would come last of all in the window's Tab order."""
        stops = [each for each in (page, *page.findChildren(QWidget)) if each.focusPolicy() != Qt.FocusPolicy.NoFocus]
        for before, after in pairwise([self.more, *stops]):
            QWidget.setTabOrder(before, after)

    def toggle(self, name: str) -> None:
        self.open(next(iter(_PAGES)) if name == self.current else name)
