"""Turns whatever goes wrong in a user's code into one message with its file and line: an exception, or no return."""

import ctypes
import faulthandler
import os
import re
import signal
import sys
import threading
import time
import traceback
from collections.abc import Iterable
from contextlib import ExitStack
from difflib import get_close_matches
from pathlib import Path
from types import FrameType, TracebackType
from typing import IO, Any, NamedTuple

from sspi_gui.model.errors import InputError, PolicyError, quoted

# As frames name the files of this package. In a bundle that is not where they lie.
_PACKAGE = os.path.dirname(os.path.dirname(sys._getframe().f_code.co_filename)) + os.sep
_TICK_SECONDS = 0.2
# How long after its limit a call that cannot be interrupted may go on, before the process is ended.
_GRACE_SECONDS = 3.0
_DUMPED_FRAME = re.compile(r'^  File "(.*)", line (\d+) in (.*)$', re.MULTILINE)

_last_resort: IO[Any] | None = None


class PolicyTimeoutError(PolicyError):
    """One call of a policy did not return within its time limit."""


class _Interrupt(BaseException):
    """Raised inside the overdue call. ``except Exception`` does not catch it."""


class _Place(NamedTuple):
    file: str
    line: int | None
    function: str

    def __str__(self) -> str:
        # Names such as <module>, <lambda> and <dictcomp> are not in the user's file.
        inside = "" if self.function.startswith("<") else f", in {self.function}"
        return f"{Path(self.file).name}, line {self.line}{inside}"


def end_process_if_stuck(file: IO[Any]) -> None:
    """From now on, a call that cannot be interrupted ends the process, after writing its stack to the file."""
    global _last_resort
    _last_resort = file


def explain_dump(dump: str) -> str | None:
    """The message for a process that wrote this stack as it ended, or None if it was not in a user's code."""
    for thread in dump.split("\n\n"):
        places = [_Place(file, int(line), name) for file, line, name in _DUMPED_FRAME.findall(thread)][::-1]
        callers = [at for at, place in enumerate(places) if place.file.startswith(str(Path(_PACKAGE, "algorithms")))]
        if callers and (place := _user_place(places[callers[0] :])):
            return f"{place}: {'it never returned' if dump.startswith('Timeout') else 'it crashed Python'}."
    return None


class Watchdog:
    """A ``with`` block around calls of a user's code. ``title`` names the policy where no line can be named.

    A few times a second it looks at the stack. A call has hung if the same frame is still there after ``seconds``.
    So the calls themselves cost nothing extra.
    """

    def __init__(self, title: str, seconds: float | None) -> None:
        self._title = title
        self._seconds = seconds
        self._cleanup = ExitStack()
        self._outer: FrameType | None = None
        self._call: FrameType | None = None
        self._since = 0.0
        self._message = ""

    def __enter__(self) -> None:
        self._outer = sys._getframe(1)
        if self._seconds is None:
            return
        if hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread():
            self._watch_by_signal()
        else:
            self._watch_by_thread()
        if _last_resort:
            self._postpone_last_resort()
            self._cleanup.callback(faulthandler.cancel_dump_traceback_later)

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        self._cleanup.close()
        self._outer = self._call = None
        if self._message:
            raise PolicyTimeoutError(self._message) from None
        if error is None or isinstance(error, KeyboardInterrupt):
            return
        place = _user_place(_Place(each.filename, each.lineno, each.name) for each in traceback.extract_tb(trace))
        if isinstance(error, InputError) and place is None:
            return
        cause = " ".join(str(error).split())
        if isinstance(error, SyntaxError) and error.filename:
            place = _Place(error.filename, error.lineno, "<module>")
            cause = error.msg
        if isinstance(error, AttributeError):
            cause += _spelling_hint(error)
        if not isinstance(error, InputError):
            cause = f"{type(error).__name__}: {cause}".removesuffix(": ")
        raise PolicyError(f"{place or self._title}: {cause[:400]}") from error

    def _watch_by_signal(self) -> None:
        """A signal also interrupts a sleep, a read and most long calls into C."""

        def on_alarm(number: int, frame: FrameType | None) -> None:
            if self._is_overdue(frame):
                raise _Interrupt

        earlier_handler = signal.signal(signal.SIGALRM, on_alarm)
        earlier_timer = signal.setitimer(signal.ITIMER_REAL, _TICK_SECONDS, _TICK_SECONDS)
        self._cleanup.callback(signal.setitimer, signal.ITIMER_REAL, *earlier_timer)
        self._cleanup.callback(signal.signal, signal.SIGALRM, earlier_handler or signal.SIG_DFL)
        self._cleanup.callback(signal.setitimer, signal.ITIMER_REAL, 0)

    def _watch_by_thread(self) -> None:
        """For Windows, and for any thread but the main one. It interrupts Python code only."""
        watched = threading.get_ident()
        is_done = threading.Event()

        def watch() -> None:
            while not is_done.wait(_TICK_SECONDS):
                if self._is_overdue(sys._current_frames().get(watched)):
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(watched), ctypes.py_object(_Interrupt))

        thread = threading.Thread(target=watch, daemon=True)
        thread.start()
        self._cleanup.callback(thread.join)
        self._cleanup.callback(is_done.set)

    def _is_overdue(self, tip: FrameType | None) -> bool:
        frames: list[FrameType] = []
        while tip is not None and tip is not self._outer:
            frames.insert(0, tip)
            tip = tip.f_back
        call = next((frame for frame in frames if not frame.f_code.co_filename.startswith(_PACKAGE)), None)
        if call is None or call is not self._call:
            self._call = call
            self._since = time.monotonic()
        if self._seconds is None or call is None or time.monotonic() - self._since < self._seconds:
            if _last_resort and not self._message and (call is None or time.monotonic() - self._since < _TICK_SECONDS):
                self._postpone_last_resort()
            return False
        place = _user_place(_Place(each.f_code.co_filename, each.f_lineno, each.f_code.co_name) for each in frames)
        self._message = self._message or f"{place}: it has not returned after {self._seconds:g} seconds."
        return True

    def _postpone_last_resort(self) -> None:
        assert _last_resort and self._seconds is not None
        faulthandler.dump_traceback_later(self._seconds + _GRACE_SECONDS, exit=True, file=_last_resort)


def _user_place(places: Iterable[_Place]) -> _Place | None:
    """Of a stack, outermost first: the innermost place in the first file that is not the program's own."""
    foreign = [place for place in places if not place.file.startswith(_PACKAGE)]
    return next((place for place in reversed(foreign) if place.file == foreign[0].file), None)


def _spelling_hint(error: AttributeError) -> str:
    """Points at a misspelt attribute, or at a misspelt method that should have set it. It may be empty."""
    names = [name for name in dir(error.obj) if not name.startswith("_")]
    if nearest := get_close_matches(error.name or "", names, n=1, cutoff=0.8):
        return f". Did you mean {quoted(nearest[0])}?"
    for method in {"setup", "prepare"}.intersection(names):
        if misspelt := get_close_matches(method, set(names) - {method}, n=1, cutoff=0.7):
            return f". Should {quoted(misspelt[0])} be {quoted(method)}?"
    return ""
