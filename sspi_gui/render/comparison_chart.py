"""The policies' ratios as bars, grouped by what a policy knows."""

from itertools import groupby

from sspi_gui.algorithms.spec import Knowledge
from sspi_gui.analysis.comparison import Comparison, Entry
from sspi_gui.model.numbers import short_text
from sspi_gui.render.bar_chart import Bar, bar_at, bar_rows, paint_bars
from sspi_gui.render.result_bars import ratio_colour
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle

_GROUP_NAMES = {
    Knowledge.NOTHING: "nothing",
    Knowledge.SAMPLES: "samples",
    Knowledge.DISTRIBUTIONS: "distributions",
    Knowledge.FUTURE: "the future",
}
_PROPHET = Bar("Prophet", 1, "prophet", "1")
_MAX_FOOTNOTE_LINES = 3
# In font sizes: a narrower chart has no room for the word "knows".
_WIDTH_FOR_LONG_NAMES = 44


class ComparisonPicture:
    """A comparison in a box: a bar for each policy that can run, one for the prophet, and footnotes.

    ``size`` is the size of the text, and ``spacing`` a row's greatest height in that unit.
    """

    def __init__(self, comparison: Comparison, box: Box, size: float, spacing: float = 3.2) -> None:
        self._entries = comparison.ranked
        self._groups = [*(entry.knowledge for entry in self._entries), Knowledge.FUTURE]
        self._bars = [*policy_bars(comparison), _PROPHET]
        self._size = size
        self._spacing = spacing
        self._small = TextStyle(0.8 * size, "muted")
        # A mark is joined to its note, so that no line ends between them.
        self._footnotes = " ".join(note.replace("* ", "*", 1) for note in footnotes(comparison))
        pitch = 1.35 * self._small.size
        spare_lines = max(1, int((box.height - size * len(self._bars)) / pitch))
        lines = min(len(self._small.wrapped(self._footnotes, box.width)), spare_lines, _MAX_FOOTNOTE_LINES)
        footer_height = pitch * lines
        self._footer = box.inset(0, box.height - footer_height, 0, 0)
        self._body = box.inset(0, 0, 0, footer_height)
        self._prefix = "knows " if box.width > _WIDTH_FOR_LONG_NAMES * size else ""
        self._group_style = TextStyle(0.85 * size, "muted", bold=True)
        self._group_width = max(self._group_style.width(self._prefix + name) for name in _GROUP_NAMES.values())
        self._bar_box = self._body.inset(self._group_width + 0.4 * size, 0, 0, 0)

    def entry_at(self, point: Point) -> int | None:
        """The position in ``Comparison.ranked`` of the policy under the point."""
        index = bar_at(self._bar_box, len(self._bars), point, self._size)
        return None if index == len(self._entries) else index

    def paint(self, surface: Surface) -> None:
        """Draws the chart."""
        rows = bar_rows(self._body, len(self._bars), self._size, self._spacing)
        for group, members in groupby(zip(self._groups, rows, strict=True), key=lambda pair: pair[0]):
            _, first = next(members)
            if first is not rows[0]:
                surface.line([(first.x, first.y), (first.right, first.y)], Pen("border", max(1, self._size / 16)))
            name = self._group_name(group)
            style = self._group_style.shrunk(name, self._group_width, 0.65 * self._size)
            surface.text((first.x, first.centre[1]), name, style, "left")
        paint_bars(surface, self._bar_box, self._bars, self._size, self._spacing)
        surface.paragraph(self._footer, self._footnotes, self._small, "left", least=self._small.size)

    def _group_name(self, group: Knowledge) -> str:
        # The first group always has the verb, since a narrow chart may have no title either.
        prefix = "knows " if group == Knowledge.NOTHING else self._prefix
        return prefix + _GROUP_NAMES[group]


def policy_bars(comparison: Comparison) -> list[Bar]:
    """A bar for each policy that can run, as ``Comparison.ranked`` orders them."""
    marks = _marks(comparison)
    return [_bar(entry, marks.get(entry.notes, ""), entry.policy == comparison.policy) for entry in comparison.ranked]


def footnotes(comparison: Comparison) -> list[str]:
    """The policies' own notes, each after its mark, and then why the others are left out."""
    texts = [" ".join([mark, *notes]) for notes, mark in _marks(comparison).items()]
    for entry in comparison.entries:
        if entry.failure:
            is_named = entry.failure.startswith(entry.title)
            texts.append(f"Left out: {entry.failure}" if is_named else f"Left out: {entry.title}. {entry.failure}")
    return texts


def _marks(comparison: Comparison) -> dict[tuple[str, ...], str]:
    notes = dict.fromkeys(entry.notes for entry in comparison.ranked if entry.notes)
    return {each: "*" * count for count, each in enumerate(notes, 1)}


def _bar(entry: Entry, mark: str, is_current: bool) -> Bar:
    colour = ratio_colour(entry.estimate) if is_current else "muted"
    if entry.estimate is None:
        return Bar(entry.title, 0, colour, "…", is_highlighted=is_current)
    remarks = ("no guarantee", "")
    if entry.guarantee:
        bound = short_text(entry.guarantee, 4 if entry.guarantee >= 10 else 3)
        remarks = (f"guarantee {bound}", f"≤ {bound}")
    length = entry.estimate.ratio or 0
    return Bar(entry.title + mark, length, colour, str(entry.estimate), remarks, is_highlighted=is_current)
