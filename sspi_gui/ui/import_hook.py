"""Loads Qt without PySide's import hook, which would slow the launch."""

import builtins
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module


@contextmanager
def qt_without_import_hook() -> Iterator[None]:
    """Imports PySide, and turns its import hook off for a while. A program that loaded PySide itself keeps the hook.

    The hook serves ``from __feature__ import``, which is not used here. It reads the source of each new module.
    """
    if "PySide6" in sys.modules:
        yield
        return
    plain = builtins.__import__
    import_module("PySide6.QtCore")
    hook = builtins.__import__
    builtins.__import__ = plain
    try:
        yield
    finally:
        builtins.__import__ = hook
