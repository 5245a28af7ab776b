"""The one control that switches setting and policy."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QPushButton

from sspi_gui.algorithms.settings import SETTINGS
from sspi_gui.algorithms.settings.base import Setting
from sspi_gui.algorithms.spec import PolicySpec
from sspi_gui.model.conversion import converted
from sspi_gui.model.edits import set_options
from sspi_gui.model.scenario import Scenario
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.widgets import add_item, menu_text, tooltip_text

_MAX_TITLE_WIDTH = 160


class PolicyPicker(QPushButton):
    """A button with a submenu for each setting. Each lists the paper's policies, their rivals, and the user's own."""

    def __init__(self, document: Document, status: Status, policy_actions: Iterable[QAction]) -> None:
        super().__init__()
        self._document = document
        self._status = status
        self._room = 1_000
        self.setAccessibleName("Setting and policy")
        self.setAutoDefault(True)
        self.setMenu(QMenu(self))
        self.menu().aboutToShow.connect(self._fill)
        self._submenus = {setting: QMenu(setting.label, self) for setting in SETTINGS.values()}
        for submenu in self._submenus.values():
            self.menu().addMenu(submenu)
        self.menu().addSeparator()
        self.menu().addActions(list(policy_actions))
        document.changed.connect(self._on_changed)
        self._on_changed()

    def fit_into(self, width: int) -> None:
        """Shortens the button's text to this width."""
        self._room = width
        self._on_changed()

    def switch(self, setting: Setting, policy: str) -> None:
        """Moves the open drawing to a setting and a policy."""
        had_orders = bool(self._document.scenario.orders)
        self._document.edit("Change policy", partial(_switched, setting=setting, policy=policy))
        if had_orders and not self._document.scenario.orders:
            self._status.show_error(
                "Other things arrive in this setting, so the kept orders are gone. Undo brings them back."
            )

    def _on_changed(self) -> None:
        setting = self._document.scenario.setting
        title = self._document.problem.policy_title
        self.setToolTip(tooltip_text(f"Setting and policy: {setting.label}, {title}"))
        title = self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, _MAX_TITLE_WIDTH)
        for text in (f"{setting.label} · {title}", f"{setting.short_label} · {title}", title):
            self.setText(f"{menu_text(text)}  ▾")
            if self.sizeHint().width() <= self._room:
                break

    def _fill(self) -> None:
        scenario = self._document.scenario
        own = self._document.policies.offered(self._document.problem.policy.code)
        for setting, submenu in self._submenus.items():
            sections = [
                {spec.name: _item_text(spec) for spec in setting.policies if not spec.authors},
                {spec.name: _item_text(spec) for spec in setting.policies if spec.authors},
                {code.name: f"{code.title}  (your own)" for code in own},
            ]
            submenu.clear()
            submenu.menuAction().setCheckable(True)
            submenu.menuAction().setChecked(setting == scenario.setting)
            for texts in filter(None, sections):
                if not submenu.isEmpty():
                    submenu.addSeparator()
                for name, text in texts.items():
                    is_open = (setting, name) == (scenario.setting, scenario.policy)
                    add_item(submenu, text, self.switch, setting, name, checked=is_open)


def _switched(scenario: Scenario, setting: Setting, policy: str) -> Scenario:
    """A policy of the same name in another setting may lack some of the options."""
    result = converted(scenario, setting, policy)
    for spec in setting.policies:
        if spec.name == policy:
            lacking = dict(result.options).keys() - {option.name for option in spec.shown_options(True)}
            return set_options(result, dict.fromkeys(lacking))
    return result


def _item_text(spec: PolicySpec) -> str:
    guarantee = f"guarantee {spec.bound}" if spec.bound else "no guarantee"
    return f"{spec.title}  ({guarantee})  ·  {spec.authors}" if spec.authors else f"{spec.title}  ({guarantee})"
