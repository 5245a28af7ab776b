"""What a command is, and the menu bar that a table of them makes."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar


class Command(NamedTuple):
    """``menu`` may name a submenu after a slash. Commands of different ``group`` get a separator between them.

    A command without a title stands for a submenu that is filled when it opens.
    """

    menu: str
    group: int
    id: str
    title: str
    keys: tuple[str | QKeySequence.StandardKey, ...]
    run: Callable[[], object]
    is_on: Callable[[], bool] | None = None


def plain_title(command: Command) -> str:
    return command.title.replace("&", "").rstrip("…")


def sequences(command: Command) -> list[QKeySequence]:
    return [QKeySequence(key) for key in command.keys]


def key_names(command: Command) -> str:
    return ", ".join(each.toString(QKeySequence.SequenceFormat.NativeText) for each in sequences(command))


def build_menus(bar: QMenuBar, commands: Iterable[Command]) -> dict[str, QAction]:
    """As shortcuts, the keys work whatever has the focus, unless a text field claims them."""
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
    action.setToolTip(plain_title(command) + (f" ({keys})" if keys else ""))
    action.triggered.connect(lambda: command.run())
    if is_on := command.is_on:
        action.setCheckable(True)
        menu.aboutToShow.connect(lambda: action.setChecked(is_on()))
    return action
