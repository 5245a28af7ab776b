"""What differs between desktops: the keys, their names, and the folder in which a file dialog starts."""

import sys
from contextlib import suppress
from pathlib import Path

from PySide6.QtGui import QKeySequence

Key = str | QKeySequence.StandardKey

# Tests set this to try another platform's behaviour.
PLATFORM: str = sys.platform

# On macOS Qt reads "Ctrl" as Command. Function keys and page keys need fn there, but clickers send them, so they stay.
_MAC_KEYS: dict[Key, tuple[str, ...]] = {
    "F1": ("Ctrl+/", "F1"),
    "F2": ("Ctrl+Shift+R", "F2"),
    "F5": ("Ctrl+Return", "F5"),
    "Shift+F5": ("Ctrl+Alt+Return", "Shift+F5"),
    "F9": ("Ctrl+Alt+S", "F9"),
    "Ctrl+PgDown": ("Ctrl+Right", "Ctrl+PgDown"),
    "Ctrl+PgUp": ("Ctrl+Left", "Ctrl+PgUp"),
    "Ctrl+Home": ("Ctrl+Up", "Ctrl+Home"),
    # The system takes these two, for VoiceOver and to minimise a window.
    "Ctrl+F5": ("Ctrl+Shift+Return",),
    "Ctrl+M": ("Ctrl+K",),
    "Ins": (),
}


def is_mac() -> bool:
    """Whether this is macOS."""
    return PLATFORM == "darwin"


def sequences(*keys: Key) -> list[QKeySequence]:
    """This platform's shortcuts for keys that are written as on Linux and Windows."""
    if is_mac():
        keys = tuple(own for key in keys for own in _MAC_KEYS.get(key, (key,)))
    return [QKeySequence(key) for key in keys]


def key_names(*keys: Key) -> str:
    """All of this platform's shortcuts for the keys, as it writes them, separated by commas."""
    return ", ".join(each.toString(QKeySequence.SequenceFormat.NativeText) for each in sequences(*keys))


def key_name(key: Key) -> str:
    """The first of this platform's shortcuts for a key, for a hint."""
    return sequences(key)[0].toString(QKeySequence.SequenceFormat.NativeText)


def start_folder() -> Path:
    """The current folder if the user chose it, as in a terminal, or else their home.

    Finder starts a program in the root, and Explorer in the program's own folder.
    """
    with suppress(OSError):
        current = Path.cwd()
        if current not in (current.parent, Path(sys.executable).parent):
            return current
    return Path.home()
