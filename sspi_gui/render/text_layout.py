"""Lays a stop's text out in a box, at the largest size that fits."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from sspi_gui.model.errors import InputError
from sspi_gui.render.markdown import Block, Span, all_blocks, parse_text
from sspi_gui.render.pictures import find_picture
from sspi_gui.render.rich_text import Paragraph
from sspi_gui.render.surface import Align, Box, Pen, Surface, TextStyle

# Font sizes are in pixels of a 1080p screen. Text smaller than this counts as not fitting.
MIN_HALL_SIZE = 28
_SMALLEST_SIZE = 16
_HEADING_SCALES = {1: 1.45, 2: 1.18}
_TITLE_SCALE = 1.9
# The least fraction of the box's height that its pictures get.
_MIN_PICTURE_FRACTION = 0.35


class _Mark(NamedTuple):
    """Something that is drawn from a step on."""

    step: int
    paint: Callable[[Surface], None]


class TextLayout(NamedTuple):
    """A text that has been laid out, with its top left corner at the origin.

    ``size`` is its font size on a 1080p screen.
    ``is_too_wide`` says that a word, a formula or a table would stick out at a size that a hall can read.
    """

    marks: tuple[_Mark, ...]
    height: float
    size: int
    is_too_wide: bool

    def paint(self, surface: Surface, box: Box, step: int, drop: float = 0.5) -> None:
        """Draws what has appeared by this step. ``drop`` is the fraction of the spare height that goes above it."""
        with surface.within(box.inset(0, drop * max(0, box.height - self.height), 0, 0)):
            for mark in self.marks:
                if mark.step <= step:
                    mark.paint(surface)


@lru_cache(maxsize=128)
def lay_out_text(
    text: str,
    pictures: tuple[tuple[str, bytes], ...],
    room: tuple[float, float],
    unit: float,
    largest: int,
    is_title: bool = False,
) -> TextLayout:
    """The text in a width and a height, at a font size of ``largest`` or less. A title slide is centred."""
    width, height = room
    blocks = parse_text(text).blocks
    picture_rows = sum(block.kind == "pictures" for block in all_blocks(blocks))
    is_too_wide = False
    skip_above = float(largest)
    for size in range(largest, _SMALLEST_SIZE - 1, -2):
        if size > skip_above:
            continue
        style = TextStyle(max(1, round(size * unit)))
        column = _Column(dict(pictures), style, is_title, picture_height=0)
        bottom = column.add_blocks(blocks, Box(0, 0, width, 0))
        if picture_rows:
            spare = max(height - bottom - 1, _MIN_PICTURE_FRACTION * height)
            column = _Column(dict(pictures), style, is_title, spare / picture_rows)
            bottom = column.add_blocks(blocks, Box(0, 0, width, 0))
        if size >= MIN_HALL_SIZE:
            is_too_wide = column.is_too_wide
        if bottom <= height and not column.is_too_wide:
            break
        # The height falls about as the size's square, so far too much text need not be tried at each size.
        skip_above = max(_SMALLEST_SIZE, 1.3 * size * (height / max(bottom, 1)) ** 0.5)
    return TextLayout(tuple(column.marks), bottom, size, is_too_wide)


class _Column:
    """Places blocks under each other. Each method gets a box whose height means nothing, and returns the bottom."""

    def __init__(self, pictures: Mapping[str, bytes], style: TextStyle, is_title: bool, picture_height: float) -> None:
        self.marks: list[_Mark] = []
        self.is_too_wide = False
        self._pictures = pictures
        self._style = style
        self._em = style.size
        self._align: Align = "centre" if is_title else "left"
        self._picture_height = picture_height

    def add_blocks(self, blocks: Sequence[Block], box: Box, spacing: float = 1.0) -> float:
        """Places the blocks from the top of the box down. ``spacing`` scales the gaps between them."""
        y = box.y
        for index, block in enumerate(blocks):
            if index:
                y += spacing * self._em * _gap(blocks[index - 1], block)
            y = self._add_block(block, box._replace(y=y))
        return y

    def _add_block(self, block: Block, box: Box) -> float:
        match block.kind:
            case "heading":
                return self._add_heading(block, box)
            case "item":
                return self._add_item(block, box)
            case "theorem":
                return self._add_theorem(block, box)
            case "table":
                return self._add_table(block, box)
            case "pictures":
                return self._add_pictures(block, box)
            case "rule":
                return self._add_rule(block.step, box, Pen("line", self._em / 24))
            case "display":
                return self._add_words(block.step, block.spans, box, self._style, "centre")
            case "code":
                return self._add_words(block.step, block.spans, box, self._style._replace(colour="muted"), "left")
            case _:
                return self._add_words(block.step, block.spans, box, self._style, self._align)

    def _add_words(self, step: int, spans: Sequence[Span], box: Box, style: TextStyle, align: Align) -> float:
        breaking = Paragraph.balanced if align == "centre" else Paragraph.of
        return self._add_paragraph(step, breaking(spans, style, box.width), box, align)

    def _add_paragraph(self, step: int, paragraph: Paragraph, box: Box, align: Align) -> float:
        self.is_too_wide |= paragraph.width > box.width + 0.5
        self.marks.append(_Mark(step, lambda surface: paragraph.paint(surface, box, align)))
        return box.y + paragraph.height

    def _add_rule(self, step: int, box: Box, pen: Pen) -> float:
        y = box.y + pen.width / 2
        self.marks.append(_Mark(step, lambda surface: surface.line([(box.x, y), (box.right, y)], pen)))
        return box.y + pen.width

    def _add_heading(self, block: Block, box: Box) -> float:
        is_title = self._align == "centre" and block.level == 1
        scale = _TITLE_SCALE if is_title else _HEADING_SCALES.get(block.level, 1.0)
        style = TextStyle(round(scale * self._em), "ink" if block.level == 1 else "select", bold=True)
        bottom = self._add_words(block.step, block.spans, box, style, self._align)
        if not is_title:
            return bottom
        rule = Box(box.centre[0] - 2 * self._em, bottom + 0.8 * self._em, 4 * self._em, 0)
        return self._add_rule(block.step, rule, Pen("select", self._em / 7)) + 0.7 * self._em

    def _add_item(self, block: Block, box: Box) -> float:
        style = self._style._replace(colour="select", bold=True)
        marker = Paragraph.of([Span(block.marker)], style, box.width)
        indent = max(1.3 * self._em, marker.width + 0.3 * self._em)
        inside = box.inset(indent, 0, 0, 0)
        baseline = marker.baseline
        if block.children and block.children[0].spans:
            baseline = Paragraph.of(block.children[0].spans, self._style, inside.width).baseline
        place = Box(box.x, box.y + baseline - marker.baseline, indent - 0.3 * self._em, 0)
        bottom = self._add_paragraph(block.step, marker, place, "centre")
        outer = self._align
        self._align = "left"
        bottom = max(bottom, self.add_blocks(block.children, inside, 0.5))
        self._align = outer
        return bottom

    def _add_theorem(self, block: Block, box: Box) -> float:
        em = self._em
        behind = len(self.marks)
        children = list(block.children)
        if children and children[0].kind == "paragraph":
            children[0] = children[0]._replace(spans=_with_coloured_name(children[0].spans))
        bottom = self.add_blocks(children, box.inset(0.95 * em, 0.55 * em, 0.7 * em, 0), 0.6) + 0.55 * em
        frame = box._replace(height=bottom - box.y).inset(1)

        def paint(surface: Surface) -> None:
            surface.box(frame, "card", Pen("select", max(1, em / 22)), 0.3 * em)
            surface.box(frame.inset(0.3 * em, 0.5 * em)._replace(width=0.14 * em), "select", radius=em)

        self.marks.insert(behind, _Mark(block.step, paint))
        return bottom

    def _add_table(self, block: Block, box: Box) -> float:
        em = self._em
        padding = 0.55 * em
        styles = [self._style._replace(bold=index == 0) for index in range(len(block.rows))]

        def column_widths(room: float) -> list[float]:
            rows = zip(block.rows, styles, strict=True)
            cells = [[Paragraph.of(cell, style, room).width + 2 * padding for cell in row] for row, style in rows]
            return [max(column) for column in zip(*cells, strict=True)]

        widths = _shared_widths(column_widths(0), column_widths(float("inf")), box.width - 2)
        self.is_too_wide |= sum(widths) > box.width
        table = Box(box.x + max(1, (box.width - sum(widths)) / 2), box.y + 1, sum(widths), 0)
        behind = len(self.marks)
        y = table.y
        for index, (row, style) in enumerate(zip(block.rows, styles, strict=True)):
            if index:
                pen = Pen("select", max(1, em / 16)) if index == 1 else Pen("border", max(1, em / 30))
                self._add_rule(block.step, table._replace(y=y), pen)
            cells = [Paragraph.of(cell, style, width - 2 * padding) for cell, width in zip(row, widths, strict=True)]
            baseline = y + 0.28 * em + max(cell.baseline for cell in cells)
            x = table.x
            for cell, width, align in zip(cells, widths, block.alignments, strict=True):
                place = Box(x + padding, baseline - cell.baseline, width - 2 * padding, 0)
                y = max(y, self._add_paragraph(block.step, cell, place, align) + 0.28 * em)
                x += width
        card = table._replace(height=y - table.y)
        self.marks.insert(behind, _Mark(block.step, lambda surface: surface.card(card, em / 32)))
        return y + 1

    def _add_pictures(self, block: Block, box: Box) -> float:
        try:
            images = [find_picture(name, self._pictures) for name in block.pictures]
        except InputError as error:
            return self._add_words(block.step, [Span(str(error), colour="blocked")], box, self._style, "centre")
        gaps = self._em * (len(images) - 1)
        aspect = sum(image.width / image.height for image in images)
        height = max(0, min(self._picture_height, (box.width - gaps) / aspect))
        x = box.centre[0] - (aspect * height + gaps) / 2
        places = []
        for image in images:
            places.append(Box(x, box.y, height * image.width / image.height, height))
            x = places[-1].right + self._em

        def paint(surface: Surface) -> None:
            for place, image in zip(places, images, strict=True):
                surface.image(place, image)

        self.marks.append(_Mark(block.step, paint))
        return box.y + height


def _gap(above: Block, below: Block) -> float:
    """The space between two blocks, in font sizes."""
    if below.kind == "heading":
        return 0.9
    if above.kind == "heading":
        return 0.4
    if {above.kind, below.kind} & {"theorem", "table", "pictures"}:
        return 0.8
    return 0.55


def _with_coloured_name(spans: Sequence[Span]) -> tuple[Span, ...]:
    """A theorem's first words with the bold ones that it begins with, such as "Theorem 1.", in the frame's colour."""
    count = next((index for index, span in enumerate(spans) if span.content and not span.bold), len(spans))
    return (*(span._replace(colour="select") for span in spans[:count]), *spans[count:])


def _shared_widths(narrowest: list[float], widest: list[float], room: float) -> list[float]:
    """The columns' widths. Each gets its longest word, and the same fraction of what more it could use."""
    wanted = sum(widest) - sum(narrowest)
    fraction = max(0, min(1, (room - sum(narrowest)) / wanted)) if wanted > 0 else 0
    return [least + fraction * (most - least) for least, most in zip(narrowest, widest, strict=True)]
