"""The ``sspi-gui`` command."""

import argparse
import gc
import multiprocessing
import os
import sys
from collections.abc import Sequence

from sspi_gui.cli.terminal import choose_encodings, is_closed_pipe
from sspi_gui.model.errors import InputError

# How many new objects set off the garbage collector. The window's start makes fewer than the first.
_OBJECTS_AT_START = 500_000
_OBJECTS_IN_A_COMMAND = 50_000


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit status: 2 for bad input."""
    multiprocessing.freeze_support()
    # The matrices here are small, and BLAS threads would only take cores from the window.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    choose_encodings()
    # Imports make many objects and little garbage, so that frequent collections would only delay the start.
    gc.set_threshold(_OBJECTS_AT_START)
    # Imported once the environment is set, since it loads NumPy.
    from sspi_gui.cli.arguments import parse_arguments

    try:
        try:
            return _dispatch(parse_arguments(sys.argv[1:] if argv is None else list(argv)))
        finally:
            # A short output meets a closed pipe only now.
            if sys.stdout:
                sys.stdout.flush()
    except InputError as error:
        print(f"sspi-gui: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        # The reader has had enough, as `head` does. This keeps the final flush from failing too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _dispatch(arguments: argparse.Namespace) -> int:
    from sspi_gui.algorithms.watchdog import end_process_if_stuck
    from sspi_gui.cli.commands import COMMANDS

    if sys.__stderr__:
        end_process_if_stuck(sys.__stderr__)
    # The window lowers the threshold itself, once it is up.
    if arguments.command != "window":
        gc.set_threshold(_OBJECTS_IN_A_COMMAND)
    COMMANDS[arguments.command](arguments)
    return 0
