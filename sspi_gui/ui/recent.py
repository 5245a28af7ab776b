"""The files that were opened or saved last."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMenu

from sspi_gui.ui.desktop import start_folder
from sspi_gui.ui.widgets import add_item

_MAX_FILES = 10


class RecentFiles:
    """The list behind the menu of recent files, which is kept in the preferences."""

    def __init__(self, preferences: QSettings) -> None:
        self._preferences = preferences

    @property
    def names(self) -> list[str]:
        """The files' paths, newest first."""
        return [name for name in str(self._preferences.value("recent", "")).split("\n") if name]

    @property
    def folder(self) -> Path:
        """Where a file dialog starts: the newest of their folders that still exists, or else the usual one."""
        return next((Path(name).parent for name in self.names if Path(name).parent.is_dir()), start_folder())

    def remember(self, path: Path) -> None:
        """Puts a file at the top of the list."""
        names = list(dict.fromkeys([str(path.resolve()), *self.names]))
        self._preferences.setValue("recent", "\n".join(names[:_MAX_FILES]))

    def fill(self, menu: QMenu, open_file: Callable[[str], None]) -> None:
        """Rebuilds a menu with an item for each file. ``open_file`` is called with the chosen path."""
        menu.clear()
        for name in self.names:
            add_item(menu, name, open_file, name)
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)
