"""The ``sspi-gui`` command."""

import argparse
import io
import multiprocessing
import os
import sys
from collections.abc import Sequence

from sspi_gui.model.errors import InputError


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit status: 2 for bad input."""
    multiprocessing.freeze_support()
    # The matrices here are small, and BLAS threads would only take cores from the window.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # Imported once the environment is set, since it loads NumPy.
    from sspi_gui.cli.arguments import parse_arguments

    arguments = parse_arguments(sys.argv[1:] if argv is None else list(argv))
    try:
        return _dispatch(arguments)
    except InputError as error:
        print(f"sspi-gui: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has had enough, as `head` does. This keeps the final flush from failing too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _dispatch(arguments: argparse.Namespace) -> int:
    from sspi_gui.algorithms.watchdog import end_process_if_stuck
    from sspi_gui.cli.commands import COMMANDS

    if sys.__stderr__:
        end_process_if_stuck(sys.__stderr__)
    COMMANDS[arguments.command](arguments)
    return 0
