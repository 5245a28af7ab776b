"""The second chart: one of several, behind tabs."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtWidgets import QStackedLayout, QWidget

from sspi_gui.ui.state.session import Session
from sspi_gui.ui.widgets import Card, Hint, button, column, row


class ChartTabs(Card):
    """A page has a ``title`` and a ``hint``, and is built when it is first opened."""

    def __init__(self, session: Session, makers: Mapping[str, Callable[[Session], QWidget]]) -> None:
        super().__init__()
        self._session, self._makers = session, makers
        self.pages: dict[str, QWidget] = {}
        self._heading = Hint(role="title")
        self.tabs = {name: button(name, partial(self.open, name), role="tab") for name in makers}
        self._stack = QStackedLayout()
        layout = column(row(self._heading, *self.tabs.values(), spacing=2), spacing=2)
        layout.addLayout(self._stack, 1)
        self.fill(layout)
        self.open(next(iter(makers)))

    def open(self, name: str) -> None:
        if name not in self.pages:
            self.pages[name] = self._makers[name](self._session)
            self._stack.addWidget(self.pages[name])
        page = self.pages[name]
        self._stack.setCurrentWidget(page)
        title, hint = getattr(page, "title", name), getattr(page, "hint", "")
        self._heading.say(f"{title}: {hint}", title)
        for each, tab in self.tabs.items():
            tab.setCheckable(True)
            tab.setChecked(each == name)
