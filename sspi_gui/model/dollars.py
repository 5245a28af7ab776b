"""Finds the formulas, ``$…$`` and ``$$…$$``, in a talk's words."""

import re
from collections.abc import Iterator
from typing import NamedTuple

# As in Pandoc, no space follows the first dollar or precedes the last, and no digit follows that. So prices stay text.
_FORMULA = r"\$\$(?P<display>(?:\\.|[^\\$])+?)\$\$|\$(?![\s$])(?P<inline>(?:\\.|[^\\$\n]|\n(?!\s*\n))+?)(?<!\s)\$(?!\d)"
_IN_LINE = re.compile(rf"\\\$|{_FORMULA}", re.DOTALL)
# Markdown has escapes of its own, and code, in which a dollar is a dollar.
_IN_MARKDOWN = re.compile(rf"\\.|(?<!`)(?P<ticks>`+)(?!`).+?(?<!`)(?P=ticks)(?!`)|{_FORMULA}", re.DOTALL)
# LaTeX's other ways to mark a formula. Without a command, a script or a relation, \[1\] is Markdown for [1].
_OTHER_MARKS = r"\\\([^$]+?\\\)|\\\[(?=[^]]*[\\_^=<>][^]])[^$]+?\\\]|\\begin\{[^$]+?\\end\{[^}]*\}"
_WITHOUT_DOLLARS = re.compile(rf"(?P<bare>{_OTHER_MARKS})|{_IN_MARKDOWN.pattern}", re.DOTALL)


class Tex(NamedTuple):
    """A formula's source. ``start`` and ``end`` are its place in the text, with its dollars."""

    source: str
    is_display: bool
    start: int
    end: int


def find_formulas(text: str, *, is_markdown: bool = False) -> Iterator[Tex]:
    """The formulas of a text, in order.

    >>> [each.source for each in find_formulas("$p_v$ is $5 or $6")]
    ['p_v']
    """
    for match in (_IN_MARKDOWN if is_markdown else _IN_LINE).finditer(text):
        if source := match["display"] or match["inline"]:
            yield Tex(source, bool(match["display"]), *match.span())


def formulas_without_dollars(text: str) -> list[tuple[int, int]]:
    """Where each formula starts and ends that is marked as only LaTeX would understand."""
    return [match.span() for match in _WITHOUT_DOLLARS.finditer(text) if match["bare"]]


def split_formulas(text: str) -> list[str | Tex]:
    """A headline or a note as its plain pieces and its formulas."""
    pieces: list[str | Tex] = []
    done = 0
    for formula in find_formulas(text):
        pieces += [text[done : formula.start].replace("\\$", "$"), formula]
        done = formula.end
    pieces.append(text[done:].replace("\\$", "$"))
    return [piece for piece in pieces if piece]


def has_formulas(text: str) -> bool:
    """Whether a headline or a note holds a formula."""
    return any(find_formulas(text))


def as_plain_text(text: str) -> str:
    """A headline or a note for a place that cannot set formulas. They stand as their source, without dollars."""
    return "".join(piece if isinstance(piece, str) else piece.source for piece in split_formulas(text))


def literal(text: str) -> str:
    r"""The headline or note that shows exactly this plain text.

    >>> print(literal("$5"), literal("$x$"))
    $5 \$x\$
    """
    return text if as_plain_text(text) == text else text.replace("$", "\\$")
