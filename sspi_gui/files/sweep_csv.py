"""The points of a sweep, one in a row."""

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any

from sspi_gui.files.spreadsheet import escape_formula

_MEANS = ("algorithm", "optimum", "trials", "exact", "lower_bound", "guarantee")


def sweep_csv(name: str, points: Iterable[Mapping[str, Any]]) -> str:
    """The table of these points, which are given as in the command's JSON."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([escape_formula(name), "ratio", "low", "high", *_MEANS, "notes", "unsettled"])
    for point in points:
        interval = point["interval"] or (None, None)
        notes = escape_formula(" ".join(point["notes"]))
        means = [point[key] for key in _MEANS]
        writer.writerow([point["value"], point["ratio"], *interval, *means, notes, point["unsettled"]])
    return text.getvalue()
