"""The pictures of a web page, as a table in which each distinct SVG element stands once."""

import math
from typing import NamedTuple
from xml.etree.ElementTree import Element

from sspi_gui.render.colours import LIGHT
from sspi_gui.render.slide import Slide
from sspi_gui.render.svg_surface import SvgSurface

# The page interpolates between the frames, so few are needed.
_FRAMES_PER_SECOND = 14
# A step's animation gets fewer frames where they would have more elements than this in all.
_MAX_ELEMENTS_PER_STEP = 30_000
# A finished step is drawn with other elements than a moving one, so the last frame is taken just before it.
_LAST_PROGRESS = 0.999


class Shape(NamedTuple):
    """An SVG element. ``children`` are indices in the table of shapes."""

    tag: str
    attributes: tuple[tuple[str, str], ...]
    text: str
    children: tuple[int, ...]


class RecordedStep(NamedTuple):
    """One step. ``picture`` and ``frames`` are indices of ``svg`` shapes; the frames divide ``seconds`` evenly."""

    caption: str
    picture: int
    seconds: float
    frames: list[int]


class WebRecording:
    """Records steps, and keeps the shapes of all of them."""

    def __init__(self) -> None:
        self._indices: dict[Shape, int] = {}

    @property
    def shapes(self) -> list[Shape]:
        """The table of shapes. Children come before their parents."""
        return list(self._indices)

    def record(self, slide: Slide, step: int) -> RecordedStep:
        """Adds a step's finished picture and the frames of its animation."""
        finished = _painted(slide, step, 1.0)
        picture = self.add(finished)
        # A stop's first step appears at once, as it does in a talk, unless it is the only one.
        is_still = step == slide.steps[0] and len(slide.steps) > 1
        seconds = 0.0 if is_still else slide.seconds(step)
        element_count = sum(1 for _ in finished.iter())
        intervals = min(math.ceil(seconds * _FRAMES_PER_SECOND), _MAX_ELEMENTS_PER_STEP // element_count)
        frames = []
        if intervals >= 2:
            progresses = [min(frame / intervals, _LAST_PROGRESS) for frame in range(intervals + 1)]
            frames = [self.add(_painted(slide, step, progress)) for progress in progresses]
        return RecordedStep(slide.caption(step), picture, seconds, frames)

    def add(self, element: Element) -> int:
        """The index of the element's shape, which is added with its children unless it is there already."""
        children = tuple(map(self.add, element))
        shape = Shape(element.tag, tuple(element.items()), element.text or "", children)
        return self._indices.setdefault(shape, len(self._indices))


def _painted(slide: Slide, step: int, progress: float) -> Element:
    surface = SvgSurface(slide.area, LIGHT)
    slide.paint(surface, step, progress)
    return surface.root
