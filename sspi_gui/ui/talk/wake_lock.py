"""Keeps the screen saver away during a talk."""

import threading
from contextlib import suppress


class WakeLock:
    """Asks the system to keep the screens on. A thread does the asking, since a desktop may be slow to answer."""

    def __init__(self) -> None:
        self._released: threading.Event | None = None

    def acquire(self) -> None:
        """Keeps the screens on until ``release``, where the system allows it."""
        if self._released is None:
            self._released = threading.Event()
            threading.Thread(target=_stay_awake, args=(self._released,), name="wake lock", daemon=True).start()

    def release(self) -> None:
        """Lets the screens sleep again."""
        if self._released is not None:
            self._released.set()
            self._released = None


def _stay_awake(released: threading.Event) -> None:
    # Whatever goes wrong here, the talk goes on.
    with suppress(Exception):
        from wakepy import keep

        with keep.presenting(on_fail="pass"):
            released.wait()
