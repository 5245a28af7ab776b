"""What a command is, and the menu bar that a table of them makes."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar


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
    keys: tuple[str | QKeySequence.StandardKey, ...]
    run: Callable[[], object]
    is_on: Callable[[], bool] | None = None


def plain_title(command: Command) -> str:
    """The title without its mnemonic's ampersand or a final ellipsis."""
    return command.title.replace("&", "").rstrip("…")


def sequences(command: Command) -> list[QKeySequence]:
    """The command's shortcuts, as Qt key sequences."""
    return [QKeySequence(key) for key in command.keys]


def key_names(command: Command) -> str:
    """The command's shortcuts as this platform writes them, separated by commas."""
    return ", ".join(each.toString(QKeySequence.SequenceFormat.NativeText) for each in sequences(command))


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
    action.setShortcuts(sequences(command))
    keys = key_names(command)
    tooltip = plain_title(command)
    if keys:
        tooltip += f" ({keys})"
    action.setToolTip(tooltip)
    action.triggered.connect(lambda: command.run())
    if is_on := command.is_on:
        action.setCheckable(True)
        menu.aboutToShow.connect(lambda: action.setChecked(is_on()))
    return action
