"""What a command is, and the menu bar that a table of them makes."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from sspi_gui.ui.desktop import Key, key_names, sequences


class Command(NamedTuple):
    """One item of the menu bar.

    ``menu`` may name a submenu after a slash.
    ``group`` differs between commands that get a separator between them.
    ``title`` is empty for a submenu that is filled when it opens.
    ``is_on``, if given, makes the item checkable and says whether it is checked.
    """

    menu: str
    group: int
    id: str
    title: str
    keys: tuple[Key, ...]
    run: Callable[[], object]
    is_on: Callable[[], bool] | None = None


class MenuLock(QActionGroup):
    """Turns a window's actions off for a while, and then leaves each as able as it would have been.

    On macOS the menu bar stays active over a window that has none, and gets the keys first.
    """

    def __init__(self, actions: Iterable[QAction], parent: QObject) -> None:
        super().__init__(parent)
        self.setExclusionPolicy(QActionGroup.ExclusionPolicy.None_)
        self._shortcuts: dict[QAction, list[QKeySequence]] = {action: action.shortcuts() for action in actions}
        for action in self._shortcuts:
            self.addAction(action)

    def set_locked(self, is_locked: bool) -> None:
        """Disables the actions and frees their keys for another window, or gives both back."""
        self.setDisabled(is_locked)
        for action, shortcuts in self._shortcuts.items():
            action.setShortcuts([] if is_locked else shortcuts)


def plain_title(command: Command) -> str:
    """The title without its mnemonic's ampersand or a final ellipsis."""
    return command.title.replace("&", "").rstrip("…")


def build_menus(bar: QMenuBar, commands: Iterable[Command]) -> dict[str, QAction]:
    """Fills the menu bar, and returns each command's action by its id.

    The keys work whatever has the focus, unless a text field claims them.
    """
    menus: dict[str, QMenu] = {}
    groups: dict[str, int] = {}
    actions = {}
    for command in commands:
        top, _, inner = command.menu.partition("/")
        if top not in menus:
            menus[top] = bar.addMenu(top)
        if groups.setdefault(top, command.group) != command.group:
            menus[top].addSeparator()
            groups[top] = command.group
        if command.menu not in menus:
            menus[command.menu] = menus[top].addMenu(inner)
        if command.title:
            actions[command.id] = _action(menus[command.menu], command)
        else:
            actions[command.id] = menus[command.menu].menuAction()
    return actions


def _action(menu: QMenu, command: Command) -> QAction:
    action = QAction(command.title, menu)
    menu.addAction(action)
    action.setShortcuts(sequences(*command.keys))
    keys = key_names(*command.keys)
    tooltip = plain_title(command)
    if keys:
        tooltip += f" ({keys})"
    action.setToolTip(tooltip)
    action.triggered.connect(lambda: command.run())
    if is_on := command.is_on:
        action.setCheckable(True)
        menu.aboutToShow.connect(lambda: action.setChecked(is_on()))
    return action
