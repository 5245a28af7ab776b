"""The command line's grammar."""

import argparse
import math
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NoReturn

from sspi_gui.algorithms.settings import SETTINGS
from sspi_gui.analysis.adversaries import ADVERSARIES
from sspi_gui.analysis.views import VIEWS
from sspi_gui.files.graphs.choices import LAYOUTS, REPEATS
from sspi_gui.version import __version__

_FILE_HELP = "a scenario file, a graph file, a talk or the name of a built-in example"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def parse_arguments(words: list[str]) -> argparse.Namespace:
    """The command and its flags. Bad ones end the program with one line and status 2."""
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
    simulate.add_argument("--limit", metavar="NAME", help="give formulas in this parameter, and the limit at 0")
    simulate.add_argument("--breakdown", action="store_true", help="give what each element adds to the means")
    simulate.add_argument("--ledger", action="store_true", help="measure each term of the proof's chain too")
    simulate.add_argument("--jobs", type=_positive, default=1, metavar="J", help="local processes for the draws (1)")
    simulate.add_argument("--json", action="store_true", help="print one JSON object")

    _add_sweep_flags(_on_scenario(command("sweep", "measure the ratio against a parameter or an option")))

    worst = _on_scenario(command("worst-order", "find the fixed order that hurts the policy most"), adversary=False)
    worst.add_argument(
        "--trials", type=_positive, default=10_000, metavar="N", help="draws for a ratio that is not exact (10,000)"
    )
    worst.add_argument("--json", action="store_true", help="print one JSON object")

    importing = command("import", "turn a graph file or a table into a scenario")
    importing.add_argument("file", metavar="GRAPH", help="GraphML, GML, GEXF, Pajek, DOT, CSV, a workbook and more")
    _add_import_flags(importing)
    importing.add_argument("-o", "--output", metavar="OUT", required=True, help="the scenario file to write")
    importing.add_argument("--json", action="store_true", help="print one JSON object")

    search = command("search", "hunt for a hard instance")
    search.add_argument("--setting", required=True, choices=list(SETTINGS))
    search.add_argument("--elements", required=True, type=_positive, metavar="N", help="the size of the instance")
    _add_policy_flags(search, "the setting's first")
    search.add_argument("--seconds", type=_duration, default=30.0, metavar="T", help="how long to search (30)")
    search.add_argument("--jobs", type=_positive, default=1, metavar="J", help="local processes to use (1)")
    search.add_argument("--seed", type=int, default=0)
    search.add_argument("-o", "--output", required=True, type=Path, metavar="OUT", help="the scenario file to write")
    search.add_argument("--json", action="store_true", help="print one JSON object")

    _add_export_flags(_on_scenario(command("export", "write a picture, a web page, an animation or a table of draws")))

    if words and words[0] in summaries:
        return commands.parse_args(words)
    window = _Parser(
        prog="sspi-gui",
        description="Watch and play with single-sample prophet inequalities. Without a command, the window opens.",
        epilog="commands:\n" + "\n".join(f"  {name:13}{summary}" for name, summary in summaries.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    _on_scenario(window, optional=True)
    window.add_argument("--present", action="store_true", help="start presenting, in full screen")
    window.add_argument("--version", action="version", version=f"sspi-gui {__version__}")
    window.set_defaults(command="window")
    return window.parse_args(words)


def _on_scenario(
    parser: argparse.ArgumentParser,
    optional: bool = False,
    adversary: bool = True,
) -> argparse.ArgumentParser:
    parser.add_argument("file", metavar="FILE", nargs="?" if optional else None, help=_FILE_HELP)
    _add_policy_flags(parser, "the file's")
    parser.add_argument(
        "--set",
        dest="parameters",
        action="append",
        default=[],
        type=_assignment,
        metavar="NAME=VALUE",
        help="set a parameter of a family",
    )
    if adversary:
        parser.add_argument("--adversary", choices=list(ADVERSARIES), help="use this adversary, not the file's")
    parser.add_argument("--seed", type=int, help="use this seed, not the file's")
    return parser


def _add_policy_flags(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("--policy", help=f"a built-in policy, or your own as rule.py or rule.py:Class ({default})")
    parser.add_argument(
        "--option",
        dest="options",
        action="append",
        default=[],
        type=_assignment,
        metavar="NAME=VALUE",
        help="set an option of the policy",
    )


def _add_import_flags(importing: argparse.ArgumentParser) -> None:
    add = importing.add_argument
    add("--ends", metavar="A,B", help="the columns of an edge's ends, buyer first, by name or by number from 1")
    add("--value", metavar="C", help="the column of values, or none")
    add("--budget", metavar="D", help="the column of the buyers' budgets, or none")
    add("--setting", choices=list(SETTINGS), metavar="S", help=f"one of {', '.join(SETTINGS)}")
    add("--repeats", choices=REPEATS, help="what the records of one pair become (parallel)")
    add("--skip", type=_step, metavar="N", help="leave out the first N lines")
    add("--top", type=_positive, metavar="N", help="keep the N vertices (of each side) with most records")
    add("--layout", choices=LAYOUTS, help="a record in each row, or a matrix with or without names for its rows")
    add("--header", action=argparse.BooleanOptionalAction, help="whether the first row names the columns")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")


def _add_sweep_flags(sweep: argparse.ArgumentParser) -> None:
    _add_over_flag(sweep, "what to vary, as n=2,4,8 or n=1..6 or 'scale=0..2 by 0.5'", required=True)
    sweep.add_argument("--trials", type=_positive, metavar="N", help="draws for a point that is not exact (to ±1%%)")
    sweep.add_argument("--jobs", type=_positive, metavar="J", help="local processes to use (one for each core)")
    sweep.add_argument("-o", "--output", type=Path, metavar="OUT", help="a .csv, or the chart as export writes it")
    sweep.add_argument("--figure", action="store_true", help="the chart alone, for print; --size is then in points")
    sweep.add_argument("--size", metavar="WxH", help="of the chart, in pixels (1920x1080)")
    sweep.add_argument("--json", action="store_true", help="print one JSON object")


def _add_over_flag(parser: argparse.ArgumentParser, summary: str, required: bool = False) -> None:
    read = partial(_assignment, example="n=2,4,8 or n=1..6")
    parser.add_argument("--over", action="append", required=required, type=read, metavar="NAME=VALUES", help=summary)
    parser.add_argument(
        "--beside", action="append", default=[], metavar="POLICY", help="add a built-in policy's curve to the sweep"
    )


def _add_export_flags(export: argparse.ArgumentParser) -> None:
    kinds = "ends in .svg, .png, .pdf, .html, .tex, .gif, .mp4, .csv or .graphml"
    export.add_argument("-o", "--output", required=True, type=Path, metavar="OUT", help=kinds)
    export.add_argument("--view", choices=list(VIEWS), metavar="V", help=f"one of {', '.join(VIEWS)} (stage)")
    _add_over_flag(export, "the view sweep, over these values")
    steps = export.add_mutually_exclusive_group()
    steps.add_argument("--step", type=_step, metavar="N", help="only this step, counted from 0 as by trace")
    steps.add_argument("--steps", type=_span, metavar="A-B", help="only these steps")
    export.add_argument("--stop", type=_positive, metavar="N", help="of a talk, only this stop, counted from 1")
    export.add_argument("--size", metavar="WxH", help="in pixels (1920x1080; for a GIF, 1280x720)")
    export.add_argument("--figure", action="store_true", help="the graph alone, for print; --size is then in points")
    export.add_argument("--overlays", action="store_true", help="TikZ: a Beamer overlay for each step")
    export.add_argument("--notes", action="store_true", help="PDF of a talk: the speaker's notes under each slide")
    export.add_argument("--speed", type=_speed, metavar="X", help="GIF and MP4: how many times as fast (1)")
    export.add_argument("--trials", type=_positive, metavar="N", help="CSV: draws to write (10,000)")


def _assignment(text: str, example: str = "margin=2") -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not (name.strip() and sign):
        raise argparse.ArgumentTypeError(f"“{text}” is not a name and a value such as {example}")
    return name.strip(), value.strip()


def _step(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"“{text}” is not a whole number of at least 0")
    return int(text)


def _span(text: str) -> tuple[int, int]:
    first, _, last = text.partition("-")
    if not (first.isdecimal() and last.isdecimal() and int(first) <= int(last)):
        raise argparse.ArgumentTypeError(f"“{text}” is not a range of steps such as 3-8")
    return int(first), int(last)


def _speed(text: str) -> float:
    with suppress(ValueError):
        if 0.1 <= float(text) <= 100:
            return float(text)
    raise argparse.ArgumentTypeError(f"“{text}” is not a speed from 0.1 to 100")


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
