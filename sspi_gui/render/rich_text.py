"""Breaks words and formulas into lines, and draws them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from sspi_gui.model.dollars import Tex, as_plain_text, has_formulas, split_formulas
from sspi_gui.render.font import HALF_CAP_HEIGHT
from sspi_gui.render.formula import Formula, typeset
from sspi_gui.render.markdown import Span
from sspi_gui.render.surface import Align, Box, Pen, Point, Surface, TextStyle

# At this size the formulas' letters are as tall as Inter's.
FORMULA_SCALE = 1.14
# The least room of a line above and below its baseline, and the room around a tall formula, in font sizes.
_ASCENT = 1.0
_DESCENT = 0.3
_FORMULA_MARGIN = 0.1
_SHIFTS = {"left": 0.0, "centre": 0.5, "right": 1.0}


class _Piece(NamedTuple):
    """A word, a space or a formula. ``is_bad`` marks the source of a formula that could not be set."""

    text: str
    style: TextStyle
    formula: Formula | None = None
    is_bad: bool = False

    @property
    def width(self) -> float:
        return self.formula.width * self.style.size if self.formula else self.style.width(self.text)


class _Line(NamedTuple):
    pieces: tuple[_Piece, ...]
    width: float
    ascent: float
    descent: float


class Paragraph(NamedTuple):
    """Words and formulas, broken into lines."""

    lines: tuple[_Line, ...]

    @classmethod
    def of(cls, spans: Iterable[Span], style: TextStyle, room: float) -> "Paragraph":
        """Breaks at spaces. A word or a formula that is wider than ``room`` sticks out."""
        lines: list[_Line] = []
        line: list[_Piece] = []
        space: list[_Piece] = []
        width = 0.0
        for is_space, group in groupby(_pieces(spans, style), lambda piece: piece.text in (" ", "\n")):
            pieces = list(group)
            if is_space:
                space = pieces[:1] if line else []
                for _ in range(sum(piece.text == "\n" for piece in pieces)):
                    lines.append(_line(line, style))
                    line = []
                    space = []
                    width = 0.0
                continue
            if line and width + _width(space + pieces) > room + 0.01:
                lines.append(_line(line, style))
                line = []
                space = []
                width = 0.0
            line += space + pieces
            width += _width(space + pieces)
        if line:
            lines.append(_line(line, style))
        return cls(tuple(lines))

    @classmethod
    def balanced(cls, spans: Sequence[Span], style: TextStyle, room: float) -> "Paragraph":
        """Breaks into as few lines, but of about one length, which suits centred text."""
        best = cls.of(spans, style, room)
        while len(best.lines) > 1:
            narrower = cls.of(spans, style, best.width - 1)
            if len(narrower.lines) > len(best.lines) or narrower.width >= best.width:
                break
            best = narrower
        return best

    @property
    def width(self) -> float:
        """The width of the longest line."""
        return max((line.width for line in self.lines), default=0.0)

    @property
    def height(self) -> float:
        """The height of all lines."""
        return sum(line.ascent + line.descent for line in self.lines)

    @property
    def baseline(self) -> float:
        """How far the first baseline lies below the top."""
        return self.lines[0].ascent if self.lines else 0.0

    def paint(self, surface: Surface, box: Box, align: Align = "left") -> None:
        """Draws the lines from the top of the box down."""
        y = box.y
        for line in self.lines:
            x = box.x + _SHIFTS[align] * (box.width - line.width)
            for piece in _joined(line.pieces):
                _paint_piece(surface, (x, y + line.ascent), piece)
                x += piece.width
            y += line.ascent + line.descent


def paint_words(
    surface: Surface, box: Box, text: str, style: TextStyle, align: Align = "centre", least: float = 11
) -> None:
    """Draws a headline or a note, which may hold formulas, as ``Surface.paragraph`` draws plain text."""
    if not has_formulas(text):
        surface.paragraph(box, as_plain_text(text), style, align, least)
        return
    paragraph = fitted_words(text, style, box.width, box.height, least)
    with surface.within(box):
        paragraph.paint(surface, Box(0, max(0, (box.height - paragraph.height) / 2), box.width, box.height), align)


@lru_cache(maxsize=256)
def fitted_words(text: str, style: TextStyle, width: float, height: float, least: float) -> Paragraph:
    """A headline or a note at the largest size that fits, or else at about ``least``."""
    spans = word_spans(text.replace("\n", " "))
    while True:
        paragraph = Paragraph.of(spans, style, width)
        if (paragraph.height <= height and paragraph.width <= width) or style.size - 1 < least:
            return paragraph
        style = style._replace(size=style.size - 1)


def word_spans(text: str) -> list[Span]:
    """The words and the formulas of a headline or a note. All its formulas stay in the line."""
    return [Span(each if isinstance(each, str) else each._replace(is_display=False)) for each in split_formulas(text)]


def _pieces(spans: Iterable[Span], base: TextStyle) -> Iterator[_Piece]:
    for span in spans:
        style = TextStyle(base.size, span.colour or base.colour, base.bold or span.bold, span.italic)
        if not isinstance(span.content, Tex):
            for word in re.findall(r"[^ \t\n]+|[ \t\n]", span.content):
                yield _Piece(" " if word == "\t" else word, style)
            continue
        formula = typeset(span.content.source, span.content.is_display)
        if formula.error:
            for word in re.findall(r"\S+| ", " ".join(f"${span.content.source}$".split())):
                yield _Piece(word, TextStyle(base.size, "blocked"), is_bad=True)
        else:
            yield _Piece("", style._replace(size=base.size * FORMULA_SCALE), formula)


def _width(pieces: Iterable[_Piece]) -> float:
    return sum(piece.width for piece in pieces)


def _line(pieces: list[_Piece], style: TextStyle) -> _Line:
    ascent = _ASCENT * style.size
    descent = _DESCENT * style.size
    for piece in pieces:
        if piece.formula:
            ascent = max(ascent, (piece.formula.ascent + _FORMULA_MARGIN) * piece.style.size)
            descent = max(descent, (piece.formula.descent + _FORMULA_MARGIN / 2) * piece.style.size)
    return _Line(tuple(pieces), _width(pieces), ascent, descent)


def _joined(pieces: tuple[_Piece, ...]) -> list[_Piece]:
    """The line with its last words of one style as one text, which a search can find.

    Earlier words are placed one by one: kerning shortens a long text, and would leave a gap before what follows it.
    """
    joined = list(pieces)
    while len(joined) > 1 and not joined[-1].formula and joined[-2][1:] == joined[-1][1:]:
        last = joined.pop()
        joined[-1] = last._replace(text=joined[-1].text + last.text)
    return joined


def _paint_piece(surface: Surface, base: Point, piece: _Piece) -> None:
    x, y = base
    style = piece.style
    if piece.formula:
        for colour, shape in piece.formula.parts:
            surface.shape(base, shape, style.size, colour or style.colour)
        return
    if piece.is_bad:
        under = y + 0.24 * style.size
        surface.line([(x, under), (x + piece.width, under)], Pen("blocked", style.size / 14, (2, 1)))
    if words := piece.text.lstrip(" "):
        x += piece.width - style.width(words)
        surface.text((x, y - HALF_CAP_HEIGHT * round(style.size)), words, style, "left")
