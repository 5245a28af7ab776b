"""The standard streams: what may write to them, in which encoding, and a progress bar for people."""

import ctypes
import errno
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from typing import Any

_STDOUT = 1
_STDERR = 2
_IS_WINDOWS = sys.platform == "win32"


def choose_encodings() -> None:
    """Files and pipes get UTF-8, unless PYTHONIOENCODING is set. Windows would use a code page without α and γ."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if is_chosen else "utf-8", errors="replace")


def is_closed_pipe(error: OSError) -> bool:
    """Whether a write failed because its reader has left. Windows calls that an invalid argument."""
    if isinstance(error, BrokenPipeError):
        return True
    return _IS_WINDOWS and error.errno == errno.EINVAL and error.filename is None and not sys.stdout.isatty()


@contextmanager
def output_to_stderr() -> Iterator[None]:
    """Sends to standard error what is printed in this block: by Python, by a solver in C, or by another process."""
    if sys.stdout:
        sys.stdout.flush()
    with ExitStack() as restore:
        # A program that was started without a console has no such descriptors.
        with suppress(OSError):
            original = os.dup(_STDOUT)
            restore.callback(os.close, original)
            restore.callback(os.dup2, original, _STDOUT)
            restore.callback(_flush_c_streams)
            os.dup2(_STDERR, _STDOUT)
        restore.enter_context(redirect_stdout(sys.stderr))
        yield


def _flush_c_streams() -> None:
    ctypes.CDLL("ucrtbase" if _IS_WINDOWS else None).fflush(None)


@contextmanager
def fraction_bar() -> Iterator[Callable[..., object]]:
    """Yields a function to call with the fraction that is done, and perhaps a remark."""
    with _bar(total=1.0, bar_format="{percentage:3.0f}%|{bar}| {remaining} left {desc}") as bar:

        def advance(fraction: float, remark: str = "") -> None:
            bar.set_description_str(remark, refresh=False)
            bar.update(min(fraction, 1 - 1e-9) - bar.n)

        yield advance


def _bar(**options: Any) -> Any:
    """Shows itself only on a terminal, and only if the work lasts."""
    from tqdm import tqdm

    return tqdm(delay=0.5, leave=False, disable=None, **options)
