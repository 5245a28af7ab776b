"""The one control that switches setting and policy."""

from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from sspi_gui.algorithms.registry import PolicySpec, find_spec, specs_of
from sspi_gui.model.conversion import converted
from sspi_gui.model.settings import SETTINGS
from sspi_gui.ui.state.session import Session
from sspi_gui.ui.widgets import add_item


class PolicyPicker(QPushButton):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._room = 1_000
        self.setAccessibleName("Setting and policy")
        self.setAutoDefault(True)
        self.setMenu(QMenu(self))
        self.menu().aboutToShow.connect(self._fill)
        self._submenus = {name: QMenu(setting.title, self) for name, setting in SETTINGS.items()}
        for submenu in self._submenus.values():
            self.menu().addMenu(submenu)
        session.document.changed.connect(self._on_changed)
        self._on_changed()

    def fit_into(self, width: int) -> None:
        self._room = width
        self._on_changed()

    def switch(self, spec: PolicySpec) -> None:
        session = self._session
        kept = self._session.scenario.orders
        session.edit("Change policy", partial(converted, setting=spec.setting, policy=spec.policy))
        if kept and not session.scenario.orders:
            session.show_error(
                "Other things arrive in this setting, so the kept orders are gone. Undo brings them back."
            )

    def _on_changed(self) -> None:
        scenario = self._session.scenario
        title = find_spec(scenario.setting, scenario.policy).title
        self.setToolTip(f"Setting and policy: {scenario.shape.title}, {title}")
        for text in (f"{scenario.shape.title} · {title}", f"{scenario.shape.short_title} · {title}", title):
            self.setText(f"{text}  ▾")
            if self.sizeHint().width() <= self._room:
                break

    def _fill(self) -> None:
        scenario = self._session.scenario
        for setting, submenu in self._submenus.items():
            submenu.clear()
            submenu.menuAction().setCheckable(True)
            submenu.menuAction().setChecked(setting == scenario.setting)
            for spec in specs_of(setting):
                text = f"{spec.title}  ({f'guarantee {spec.bound}' if spec.bound else 'no guarantee'})"
                add_item(submenu, text, self.switch, spec, checked=spec[:2] == (scenario.setting, scenario.policy))
