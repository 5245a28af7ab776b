"""The points of a sweep, one in a row."""

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any

from sspi_gui.files.spreadsheet import escape_formula

_MEANS = ("algorithm", "optimum", "trials", "exact", "lower_bound", "guarantee")


def sweep_csv(name: str, curves: Mapping[str, Iterable[Mapping[str, Any]]]) -> str:
    """The table of each policy's points, given as in the JSON. With several, a last column names the policy."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    is_alone = len(curves) == 1
    heading = [escape_formula(name), "ratio", "low", "high", *_MEANS, "notes", "unsettled"]
    writer.writerow(heading if is_alone else [*heading, "policy"])
    for policy, points in curves.items():
        for point in points:
            interval = point["interval"] or (None, None)
            notes = escape_formula(" ".join(point["notes"]))
            means = [point[key] for key in _MEANS]
            cells = [point["value"], point["ratio"], *interval, *means, notes, point["unsettled"]]
            writer.writerow(cells if is_alone else [*cells, escape_formula(policy)])
    return text.getvalue()
