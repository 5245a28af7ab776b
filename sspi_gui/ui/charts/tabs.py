"""The second chart: one of several. The first few have tabs, and the rest wait in a menu."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStackedLayout, QWidget

from sspi_gui.analysis.views import View
from sspi_gui.model.talk import Stop
from sspi_gui.ui.charts.compare_chart import CompareChart
from sspi_gui.ui.charts.late_plot import LazyDrawsPlot
from sspi_gui.ui.charts.misreport_page import MisreportPage
from sspi_gui.ui.charts.orders_chart import OrdersPage
from sspi_gui.ui.charts.proof_charts import ProofChart, SafeChart
from sspi_gui.ui.charts.sweep_page import SweepPage
from sspi_gui.ui.charts.worst_draws_chart import WorstDrawsChart
from sspi_gui.ui.policy_controller import PolicyController
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.proof_overlay import ProofOverlay
from sspi_gui.ui.state.selection import Selection
from sspi_gui.ui.state.statistics import Statistics
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.state.worker_link import WorkerLink
from sspi_gui.ui.widgets import Card, Dropdown, Hint, button, column, flag, row

_TAB_COUNT = 4
_SWEEP = "Sweep"


class ChartTabs(Card):
    """The card that shows one of several chart pages.

    ``turned`` is emitted when a page is opened.
    ``example_requested`` passes on a page's request to open an example.
    """

    example_requested = Signal(str)
    turned = Signal()

    def __init__(
        self,
        document: Document,
        player: Player,
        selection: Selection,
        overlay: ProofOverlay,
        statistics: Statistics,
        worker: WorkerLink,
        status: Status,
        policies: PolicyController,
    ) -> None:
        super().__init__()
        self.pages: dict[str, QWidget] = {}
        self.current = ""
        self._document = document
        self._policies = policies
        self._heading = Hint(role="title")
        # A page has a ``title`` and a ``hint``, and is built when it is first opened.
        self._builders: dict[str, Callable[[], QWidget]] = {
            "Per draw": partial(LazyDrawsPlot, document, player, statistics),
            "Compare": partial(CompareChart, document, worker),
            "Proof": partial(ProofChart, document, player, overlay, worker, status),
            _SWEEP: partial(SweepPage, document, policies, statistics, worker, status),
            "Worst draws": partial(WorstDrawsChart, document, player, worker),
            "Orders": partial(OrdersPage, document, player, worker),
            "Safe edges": partial(SafeChart, document, selection, overlay, worker),
            "Try to lie": partial(MisreportPage, document, selection, worker),
        }
        names = list(self._builders)
        self.tabs = {name: button(name, partial(self.open, name), role="tab") for name in names[:_TAB_COUNT]}
        self.more = Dropdown("More charts", lambda: {name: name for name in names[_TAB_COUNT:]}, self.open)
        self.more.setProperty("role", "tab")
        self._stack = QStackedLayout()
        layout = column(row(self._heading, *self.tabs.values(), self.more, spacing=0), spacing=2)
        layout.addLayout(self._stack, 1)
        self.fill(layout)
        self.open(names[0])
        document.changed.connect(self._offer_sweep)
        policies.described.connect(self._offer_sweep)
        self._offer_sweep()

    def open(self, name: str) -> None:
        """Shows the page with this name, and builds it if this is the first time."""
        if name not in self.pages:
            page = self._builders[name]()
            self.pages[name] = page
            self._stack.addWidget(page)
            self._insert_in_tab_order(page)
            if isinstance(page, MisreportPage):
                page.example_requested.connect(self.example_requested)
            if isinstance(page, SweepPage):
                page.retitled.connect(self._show_title)
        self.current = name
        self._stack.setCurrentWidget(self.pages[name])
        self._show_title()
        for each, tab in self.tabs.items():
            flag(tab, "current", each == name)
        self.more.show_choice(name, "More" if name in self.tabs else name)
        flag(self.more, "current", name not in self.tabs)
        self.turned.emit()

    @property
    def min_height(self) -> int:
        """The height in pixels that the open page needs, which is more if it has buttons or many rows."""
        return (
            215 if isinstance(self.pages[self.current], CompareChart | MisreportPage | OrdersPage | SweepPage) else 150
        )

    @property
    def is_wide(self) -> bool:
        """Whether the open page has so many columns that half of a narrow window is too little."""
        return isinstance(self.pages[self.current], CompareChart)

    def _show_title(self) -> None:
        page = self.pages[self.current]
        title = getattr(page, "title", self.current)
        hint = getattr(page, "hint", "")
        self._heading.set_texts(f"{title}: {hint}", title, getattr(page, "short_title", ""), "")

    def _insert_in_tab_order(self, page: QWidget) -> None:
        """Puts a new page after the tabs in the Tab order, where it would otherwise come last of all."""
        stops = [each for each in (page, *page.findChildren(QWidget)) if each.focusPolicy() != Qt.FocusPolicy.NoFocus]
        for before, after in pairwise([self.more, *stops]):
            QWidget.setTabOrder(before, after)

    @property
    def view(self) -> View | None:
        """The view that shows the open chart to an audience, if there is one."""
        return getattr(self.pages[self.current], "view", None)

    @property
    def over(self) -> str:
        """What the open page sweeps, as a stop holds it. It is empty for any other page."""
        page = self.pages[self.current]
        return page.over if isinstance(page, SweepPage) else ""

    def with_sweep(self, stop: Stop) -> Stop:
        """The stop with the open sweep's values, so that an export of its view shows the same chart."""
        return replace(stop, over=self.over)

    def end_sweep(self) -> None:
        """Ends the sweep's processes, before the window closes."""
        if isinstance(page := self.pages.get(_SWEEP), SweepPage):
            page.sweeper.forget()

    def _offer_sweep(self) -> None:
        is_offered = bool(self._document.scenario.parameters or self._policies.options)
        self.tabs[_SWEEP].setVisible(is_offered)
        if self.current == _SWEEP and not is_offered:
            self.toggle(_SWEEP)

    def toggle(self, name: str) -> None:
        """Opens this page or, if it is already open, the first page."""
        self.open(next(iter(self._builders)) if name == self.current else name)
