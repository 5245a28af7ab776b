"""Reduces a graph to the vertices with most records."""

from collections import Counter
from collections.abc import Sequence

from sspi_gui.files.graphs.builder import GraphBuilder


def most_mentioned(counts: Counter[str], top: int) -> set[str]:
    """The ``top`` names with most records. Of equals, those that the file names first."""
    return {name for name, _ in counts.most_common(top)}


def reduction_notes(sides: Sequence[Counter[str]], top: int, kept_records: int, all_records: int) -> list[str]:
    """Says what was kept, unless that is everything. ``sides`` has all vertices, or the buyers and the items."""
    if all(len(counts) <= top for counts in sides):
        return []
    nouns = ("buyers", "items") if len(sides) == 2 else ("vertices",)
    parts = [f"{min(top, len(side)):,} of {len(side):,} {noun}" for side, noun in zip(sides, nouns, strict=True)]
    return [f"Kept those with most records: {' and '.join(parts)}, with {kept_records:,} of {all_records:,} records."]


def keep_top(builder: GraphBuilder, top: int) -> None:
    """Reduces a graph that has been read whole."""
    counts = builder.mentions()
    sides = [counts]
    if all(vertex.side for vertex in builder.vertices.values()):
        sides = [
            Counter({key: count for key, count in counts.items() if builder.vertices[key].side == side})
            for side in ("buyer", "item")
        ]
    all_records = builder.records
    builder.keep_only({key for side in sides for key in most_mentioned(side, top)})
    builder.notes += reduction_notes(sides, top, builder.records, all_records)
