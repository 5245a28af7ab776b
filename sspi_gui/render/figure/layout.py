"""Fits an instance or a step, with its key, into the room that a figure has."""

import math
from collections.abc import Sequence

from sspi_gui.model.instance import Instance
from sspi_gui.model.layout import placed
from sspi_gui.model.numbers import counted
from sspi_gui.model.scenario import Scenario
from sspi_gui.render.figure.content import Content, instance_contents, step_content
from sspi_gui.render.figure.drawings import candidates_drawing, graph_drawing, matrix_drawing
from sspi_gui.render.figure.shapes import LABEL_HEIGHT, LABEL_SIZE, RIGHT, VERTEX_SIZE, Figure, Label, Note, bounds_of
from sspi_gui.render.frame import Frame
from sspi_gui.render.surface import TextStyle

_DRAWINGS = {"graph": graph_drawing, "bars": candidates_drawing, "matrix": matrix_drawing}
_FITTING_ROUNDS = 5
_KEY_GAP = 6
_MAX_LINES_AN_ENTRY = 3
# A label wider than this hides much of an edge that runs under it.
_WIDE_LABEL = 32


def instance_figure(scenario: Scenario, size: tuple[float, float]) -> Figure:
    """The instance with its distributions, shown in the most direct way that is legible."""
    scenario = placed(scenario)
    figures = []
    for content in instance_contents(scenario):
        figure = _fitted(scenario, content, size)
        if not any(_flaws(figure, size)):
            return figure
        # An element whose label is left out would seem to have the default.
        if not (content.has_default and figure.left_out):
            figures.append(figure)
    return min(figures, key=lambda figure: _flaws(figure, size))


def step_figure(scenario: Scenario, frame: Frame, pane: int, size: tuple[float, float]) -> Figure:
    """One pane at one step."""
    scenario = placed(scenario)
    return _fitted(scenario, step_content(Instance.of(scenario), frame, pane), size)


def _flaws(figure: Figure, size: tuple[float, float]) -> tuple[bool, int, int]:
    """Whether it is too wide, how many labels are left out, and how many wide ones cover other edges."""
    covering = [link for link in figure.links if link.is_crossed and link.note and link.note.box.width > _WIDE_LABEL]
    return figure.bounds.width > size[0], figure.left_out, len(covering)


def _fitted(scenario: Scenario, content: Content, size: tuple[float, float]) -> Figure:
    """Shrinks the drawing until its labels and its key fit too. The type keeps its size."""
    instance = Instance.of(scenario)
    width = size[0] - VERTEX_SIZE
    height = size[1] - VERTEX_SIZE - LABEL_HEIGHT * len({note.at[1] for note in _key(content.key, size[0])})
    for _ in range(_FITTING_ROUNDS):
        drawing = _DRAWINGS[scenario.setting.drawing](instance, content, max(width, 1), max(height, 1))
        figure = _with_key(drawing, content.key, size[0])
        bounds = figure.bounds
        if bounds.width <= size[0] and bounds.height <= size[1]:
            break
        # The drawing may not have used all that it was given.
        used = bounds_of(vertex.at for vertex in figure.vertices)
        if bounds.width > size[0]:
            width = max(size[0] / 3, min(width, used.width) - (bounds.width - size[0]) - 2)
        if bounds.height > size[1]:
            height = max(size[1] / 3, min(height, used.height or height) - (bounds.height - size[1]) - 2)
    return figure


def _with_key(figure: Figure, lines: Sequence[Label], width: float) -> Figure:
    """Puts the key under the drawing, and in it the number of labels that are left out."""
    if figure.left_out:
        lines = [*lines, Label(f"No room for {counted(figure.left_out, 'label')}")]
    key = _key(lines, width)
    bounds = figure.bounds
    left = bounds.centre[0] - max((note.box.right for note in key), default=0) / 2
    top = bounds.bottom + _KEY_GAP + LABEL_HEIGHT / 2
    moved = (note._replace(at=(left + note.at[0], top + note.at[1])) for note in key)
    return figure._replace(notes=(*figure.notes, *moved))


def _key(entries: Sequence[Label], width: float) -> list[Note]:
    """The entries in as many columns as fit, from the origin."""
    lines = [line for entry in entries for line in wrapped(entry, width)]
    if not lines:
        return []
    pitch = max(line.width() for line in lines) + _KEY_GAP
    rows = math.ceil(len(lines) / max(1, (width + _KEY_GAP) // pitch))
    return [Note(line, (at // rows * pitch, at % rows * LABEL_HEIGHT), RIGHT) for at, line in enumerate(lines)]


def wrapped(label: Label, width: float) -> list[Label]:
    """A label in lines of at most this width. A very long one is cut short."""
    if label.width() <= width:
        return [label]
    style = TextStyle(LABEL_SIZE)
    room = (width - 2) * style.width(label.text) / label.width()
    if not label.formula or style.width(label.name) > room / 2:
        lines = [Label(line) for line in style.wrapped(label.name, room)]
        return lines + wrapped(Label(formula=label.formula), width) if label.formula else lines
    room -= style.width(label.name)
    texts = style.wrapped(label.formula, room)
    if len(texts) > _MAX_LINES_AN_ENTRY:
        texts[_MAX_LINES_AN_ENTRY - 1 :] = [style.elided(" ".join(texts[_MAX_LINES_AN_ENTRY - 1 :]), room)]
    return [Label("" if row else label.name, text) for row, text in enumerate(texts)]
