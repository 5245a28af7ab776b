"""Keeps a copy of unsaved work, so that it survives a crash or a kill."""

import secrets
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from sspi_gui.files.disk import write_text
from sspi_gui.model.errors import InputError

_DELAY_MS = 300


class Unsaved(NamedTuple):
    """The text of a file, and where the user keeps that file, if anywhere."""

    text: str
    origin: Path | None


class Autosave(QObject):
    """Writes one window's unsaved work to a copy, shortly after each change.

    Each copy is under a lock. A copy whose lock is free was left by a window that died.
    ``unsaved`` returns the work, or None if all is saved.
    ``failed`` carries a message, the first time that a copy cannot be written.
    """

    failed = Signal(str)

    def __init__(self, folder: Path, suffix: str, unsaved: Callable[[], Unsaved | None], parent: QObject) -> None:
        super().__init__(parent)
        self._folder = folder
        self._suffix = suffix
        self._unsaved = unsaved
        # The clock alone may repeat: on Windows it ticks every 16 ms.
        self._copy = folder / f"{time.time_ns()}-{secrets.token_hex(4)}{suffix}"
        self._lock = _lock_of(self._copy)
        self._has_failed = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._save_copy)
        # Waiting for the disk must not stall the window. One thread keeps the writes in order.
        self._writer = ThreadPoolExecutor(1)

    def schedule(self) -> None:
        """Has the copy updated soon. Calls that come close together cause one write."""
        if not self._timer.isActive():
            self._timer.start()

    def _save_copy(self) -> Future[bool]:
        return self._writer.submit(self._write, self._unsaved())

    def _write(self, unsaved: Unsaved | None) -> bool:
        try:
            if unsaved is None:
                _remove(self._copy)
                return True
            self._folder.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_text(_origin_of(self._copy), str(unsaved.origin.resolve()) if unsaved.origin else "")
            write_text(self._copy, unsaved.text)
        except (OSError, InputError) as error:
            if not self._has_failed:
                self.failed.emit(f"Autosave is not working, so save often. {error}")
            self._has_failed = True
            return False
        return True

    def recover(self, restore: Callable[[Path, Path | None], None]) -> bool:
        """Hands the newest abandoned copy and its origin to ``restore``. Returns whether there was one."""
        for copy in self.abandoned():
            origin = ""
            with suppress(OSError, UnicodeError):
                origin = _origin_of(copy).read_text(encoding="utf-8")
            try:
                restore(copy, Path(origin) if origin else None)
            except InputError:
                # Perhaps a newer release wrote it: leave it for that one.
                continue
            if self._save_copy().result():
                _remove(copy)
            return True
        return False

    def abandoned(self) -> list[Path]:
        """The copies left by windows that died, newest first."""
        copies = sorted(self._folder.glob(f"[0-9]*{self._suffix}"), reverse=True)
        return [copy for copy in copies if copy != self._copy and _is_abandoned(copy)]

    def close(self) -> None:
        """Stops saving and deletes the copy, when the window closes normally."""
        self._timer.stop()
        self._timer.blockSignals(True)
        self._writer.shutdown()
        _remove(self._copy)
        self._lock.unlock()


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(f"{copy}.lock")
    # A lock is stale when its process is gone, however young or old it is.
    lock.setStaleLockTime(0)
    return lock


def _is_abandoned(copy: Path) -> bool:
    lock = _lock_of(copy)
    # Qt goes by the process id and the host's name. The id may be in use again, and a laptop's name may have changed.
    # But the system refuses to remove a lock that a living process holds.
    return lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))


def _origin_of(copy: Path) -> Path:
    return copy.with_name(f"{copy.name}.origin")


def _remove(copy: Path) -> None:
    with suppress(OSError):
        copy.unlink(missing_ok=True)
        _origin_of(copy).unlink(missing_ok=True)
