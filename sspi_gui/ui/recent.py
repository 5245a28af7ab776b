"""The files that were opened or saved last."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMenu

from sspi_gui.ui.widgets import add_item

_MOST = 10


class RecentFiles:
    def __init__(self, preferences: QSettings) -> None:
        self._preferences = preferences

    @property
    def names(self) -> list[str]:
        return [name for name in str(self._preferences.value("recent", "")).split("\n") if name]

    @property
    def folder(self) -> Path:
        """Where a file dialog starts."""
        return next((Path(name).parent for name in self.names if Path(name).parent.is_dir()), Path())

    def remember(self, path: Path) -> None:
        names = list(dict.fromkeys([str(path.resolve()), *self.names]))
        self._preferences.setValue("recent", "\n".join(names[:_MOST]))

    def fill(self, menu: QMenu, open_file: Callable[[str], None]) -> None:
        menu.clear()
        for name in self.names:
            add_item(menu, name, open_file, name)
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)
