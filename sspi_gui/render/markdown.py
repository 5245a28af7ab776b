"""Reads a stop's Markdown into blocks, each with the step at which it appears."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Literal, NamedTuple
from urllib.parse import unquote

from sspi_gui.model.dollars import Tex, find_formulas
from sspi_gui.render.surface import Align

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.tree import SyntaxTreeNode

# Formulas are taken out before Markdown sees their | _ and *. A number between two non-characters stands for each.
_PLACEHOLDER = re.compile("\ufdd0(\\d+)\ufdd1")
_ALIGNMENTS: dict[object, Align] = {"text-align:center": "centre", "text-align:right": "right"}
_BULLETS = "•–"


class Span(NamedTuple):
    """A formula, or some text in one style. A newline in the text breaks the line."""

    content: str | Tex
    bold: bool = False
    italic: bool = False
    colour: str = ""


Spans = tuple[Span, ...]


class Block(NamedTuple):
    """A part of a text that takes the full width.

    ``step`` is when it appears.
    ``spans`` are the words of a heading, a paragraph or code, or the formula of a display.
    ``children`` are the blocks of an item or a theorem.
    ``level`` is a heading's rank, or how many lists an item is in.
    ``marker`` is an item's bullet or number.
    ``rows`` and ``alignments`` are a table's cells, header first, and how each column is aligned.
    ``pictures`` are the names of pictures that stand side by side.
    """

    kind: Literal["heading", "paragraph", "code", "display", "item", "theorem", "table", "pictures", "rule"]
    step: int
    spans: Spans = ()
    children: tuple["Block", ...] = ()
    level: int = 0
    marker: str = ""
    rows: tuple[tuple[Spans, ...], ...] = ()
    alignments: tuple[Align, ...] = ()
    pictures: tuple[str, ...] = ()


class SlideText(NamedTuple):
    """A text's blocks, and how many steps it takes to show them all."""

    blocks: tuple[Block, ...] = ()
    step_count: int = 1


@lru_cache(maxsize=256)
def parse_text(text: str) -> SlideText:
    """Reads Markdown. Each item of a list is a step, and so is what follows a list.

    >>> parse_text("Two reasons:\\n\\n- one\\n- two").step_count
    3
    """
    if not text.strip():
        return SlideText()
    from markdown_it.tree import SyntaxTreeNode

    reader = _Reader(text)
    blocks = reader.blocks(SyntaxTreeNode(_parser().parse(reader.masked)), depth=0, is_stepped=True)
    return SlideText(blocks, reader.step + 1)


def all_blocks(blocks: tuple[Block, ...]) -> Iterator[Block]:
    """The blocks and all those inside them."""
    for block in blocks:
        yield block
        yield from all_blocks(block.children)


def picture_names(text: str) -> list[str]:
    """The names of the pictures that a text shows."""
    return [name for block in all_blocks(parse_text(text).blocks) for name in block.pictures]


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark", {"html": False}).enable("table").disable("code")


class _Reader:
    """Turns the syntax tree into blocks, and counts the steps on the way."""

    def __init__(self, text: str) -> None:
        self.step = 0
        self._is_empty = True
        self._text = re.sub("[\ufdd0\ufdd1]", "\ufffd", text)
        self._formulas: list[Tex] = []
        self.masked = ""
        done = 0
        for formula in find_formulas(self._text, is_markdown=True):
            self.masked += f"{self._text[done : formula.start]}\ufdd0{len(self._formulas)}\ufdd1"
            done = formula.end
            if self._text[: formula.start].rpartition("\n")[2].lstrip().startswith(">"):
                formula = formula._replace(source=re.sub(r"\n *>", "\n", formula.source))
            self._formulas.append(formula)
        self.masked += self._text[done:]

    def blocks(self, parent: "SyntaxTreeNode", depth: int, is_stepped: bool) -> tuple[Block, ...]:
        """The blocks under a node. ``depth`` counts the lists around it. Without ``is_stepped`` all come at once."""
        blocks: list[Block] = []
        follows_steps = False
        for node in parent.children:
            is_list = node.type in ("bullet_list", "ordered_list")
            has_steps = is_list and is_stepped and node.markup != "+"
            if follows_steps and not has_steps:
                self.step += 1
            follows_steps = has_steps
            blocks += self._items(node, depth + 1, has_steps) if is_list else self._read(node, depth)
            self._is_empty = False
        return tuple(blocks)

    def _items(self, node: "SyntaxTreeNode", depth: int, is_stepped: bool) -> Iterator[Block]:
        for number, item in enumerate(node.children, start=int(node.attrs.get("start", 1))):
            if is_stepped and not self._is_empty:
                self.step += 1
            step = self.step
            marker = f"{number}." if node.type == "ordered_list" else _BULLETS[depth > 1]
            yield Block("item", step, children=self.blocks(item, depth, is_stepped), level=depth, marker=marker)
            self._is_empty = False

    def _read(self, node: "SyntaxTreeNode", depth: int) -> Iterator[Block]:
        match node.type:
            case "heading":
                yield Block("heading", self.step, tuple(self._spans(node)), level=int(node.tag[1]))
            case "blockquote":
                yield Block("theorem", self.step, children=self.blocks(node, depth, is_stepped=False))
            case "table":
                rows = [row.children for part in node.children for row in part.children]
                cells = tuple(tuple(tuple(self._spans(cell)) for cell in row) for row in rows)
                alignments = tuple(_ALIGNMENTS.get(cell.attrs.get("style"), "left") for cell in rows[0])
                yield Block("table", self.step, rows=cells, alignments=alignments)
            case "fence":
                code = self._unmasked(node.content).rstrip().expandtabs(4).replace(" ", "\N{NO-BREAK SPACE}")
                yield Block("code", self.step, (Span(code),))
            case "hr":
                yield Block("rule", self.step)
            case _:
                yield from self._paragraph(node)

    def _paragraph(self, node: "SyntaxTreeNode") -> Iterator[Block]:
        """A displayed formula interrupts its paragraph, and pictures go under it."""
        words: list[Span] = []
        for span in (*self._spans(node), None):
            if span and not (isinstance(span.content, Tex) and span.content.is_display):
                words.append(span)
                continue
            if any(isinstance(each.content, Tex) or each.content.strip() for each in words):
                yield Block("paragraph", self.step, tuple(words))
            words = []
            if span:
                yield Block("display", self.step, (span,))
        names = [self._unmasked(unquote(str(each.attrs["src"]))) for each in node.walk() if each.type == "image"]
        if names:
            yield Block("pictures", self.step, pictures=tuple(names))

    def _spans(self, parent: "SyntaxTreeNode", style: Span | None = None) -> Iterator[Span]:
        style = style or Span("")
        for node in parent.children:
            match node.type:
                case "text":
                    for index, piece in enumerate(_PLACEHOLDER.split(node.content)):
                        yield style._replace(content=self._formulas[int(piece)] if index % 2 else piece)
                case "code_inline":
                    yield style._replace(content=self._unmasked(node.content), colour="muted")
                case "softbreak":
                    yield style._replace(content=" ")
                case "hardbreak":
                    yield style._replace(content="\n")
                case "strong":
                    yield from self._spans(node, style._replace(bold=True))
                case "em":
                    yield from self._spans(node, style._replace(italic=True))
                case "link":
                    yield from self._spans(node, style._replace(colour="select"))
                case "inline":
                    yield from self._spans(node, style)

    def _unmasked(self, text: str) -> str:
        def source(match: re.Match[str]) -> str:
            index = int(match[1])
            return "".join(self._text[each.start : each.end] for each in self._formulas[index : index + 1])

        return _PLACEHOLDER.sub(source, text)
