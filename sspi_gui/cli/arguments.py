"""The command line's grammar."""

import argparse
import math
from pathlib import Path
from typing import NoReturn

from sspi_gui import __version__
from sspi_gui.model.settings import ADVERSARIES, SETTINGS

_FILE_HELP = "a scenario file, a graph file or the name of a built-in example"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def parse_arguments(words: list[str]) -> argparse.Namespace:
    commands = _Parser(prog="sspi-gui")
    choices = commands.add_subparsers(dest="command", required=True)
    summaries: dict[str, str] = {}

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        summaries[name] = summary
        return choices.add_parser(name, description=summary)

    command("examples", "list the built-in examples")

    trace = _on_scenario(command("trace", "play one draw, step by step"))
    trace.add_argument("--json", action="store_true", help="print one JSON object")

    simulate = _on_scenario(command("simulate", "measure the competitive ratio"))
    simulate.add_argument("--trials", type=_positive, default=10_000, metavar="N", help="draws to use (10,000)")
    simulate.add_argument("--exact", action="store_true", help="go through every case instead of sampling")
    simulate.add_argument("--ledger", action="store_true", help="measure each term of the proof's chain too")
    simulate.add_argument("--json", action="store_true", help="print one JSON object")

    importing = command("import", "turn a graph file into a scenario")
    importing.add_argument("file", metavar="GRAPH", help="GraphML, GML, GEXF, Pajek, DOT, CSV, an edge list and more")
    importing.add_argument("-o", "--output", metavar="OUT", required=True, help="the scenario file to write")
    importing.add_argument("--json", action="store_true", help="print one JSON object")

    search = command("search", "hunt for a hard instance")
    search.add_argument("--setting", required=True, choices=list(SETTINGS))
    search.add_argument("--elements", required=True, type=_positive, metavar="N", help="the size of the instance")
    search.add_argument("--policy", help="the setting's first, unless given")
    search.add_argument("--seconds", type=_duration, default=30.0, metavar="T", help="how long to search (30)")
    search.add_argument("--jobs", type=_positive, default=1, metavar="J", help="local processes to use (1)")
    search.add_argument("--seed", type=int, default=0)
    search.add_argument("-o", "--output", required=True, type=Path, metavar="OUT", help="the scenario file to write")
    search.add_argument("--json", action="store_true", help="print one JSON object")

    if words and words[0] in summaries:
        return commands.parse_args(words)
    window = _Parser(
        prog="sspi-gui",
        description="Watch and play with single-sample prophet inequalities. Without a command, the window opens.",
        epilog="commands:\n" + "\n".join(f"  {name:10}{summary}" for name, summary in summaries.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    _on_scenario(window, optional=True)
    window.add_argument("--version", action="version", version=f"sspi-gui {__version__}")
    window.set_defaults(command="window")
    return window.parse_args(words)


def _on_scenario(parser: argparse.ArgumentParser, optional: bool = False) -> argparse.ArgumentParser:
    parser.add_argument("file", metavar="FILE", nargs="?" if optional else None, help=_FILE_HELP)
    parser.add_argument("--policy", help="use this policy, not the file's")
    parser.add_argument("--adversary", choices=list(ADVERSARIES), help="use this adversary, not the file's")
    parser.add_argument("--seed", type=int, help="use this seed, not the file's")
    return parser


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"“{text}” is not a whole number of at least 1")
    return int(text)


def _duration(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"“{text}” is not a number of seconds above 0")
