"""One view as a whole picture: what the hall sees, and what is exported."""

from typing import NamedTuple

from sspi_gui.analysis.trace import Trace
from sspi_gui.analysis.views import recorder_of, step_count
from sspi_gui.model.layout import placed
from sspi_gui.model.steps import ONLINE
from sspi_gui.model.talk import VIEWS, Stop
from sspi_gui.render.cards import card_mark, paint_card
from sspi_gui.render.figures import Figures, figure_caption, measure, paint_figure
from sspi_gui.render.frame import Frame, motion_seconds
from sspi_gui.render.ratio_axes import REVEAL_SECONDS
from sspi_gui.render.safe_edges import safe_caption
from sspi_gui.render.stage import Overlay, Stage
from sspi_gui.render.surface import Box, Surface, TextStyle

_MAX_CARDS = 16


class Layout(NamedTuple):
    """``unit`` is 1 on a 1080p screen. A part that the view lacks has no height."""

    unit: float
    headline: Box
    notes: Box
    body: Box
    caption: Box
    cards: Box

    @classmethod
    def of(cls, area: Box, view: str, *, has_headline: bool, has_notes: bool = False) -> "Layout":
        unit = min(area.width / 1600, area.height / 1080)
        inside = area.inset(round(24 * unit), round(14 * unit))
        has_cards = ONLINE in VIEWS[view].panes
        heights = [round(unit * height) for height in (84 * has_headline, 100 * has_notes, 0, 104, 104 * has_cards)]
        heights[2] = int(inside.height) - sum(heights)
        return cls(
            unit, *(Box(inside.x, inside.y + sum(heights[:part]), inside.width, heights[part]) for part in range(5))
        )

    def paint_headline(self, surface: Surface, text: str, spared: float = 0) -> None:
        """``spared`` is a width left free on the right."""
        surface.paragraph(
            self.headline.inset(8 * self.unit, 2, 8 * self.unit + spared),
            text,
            TextStyle(46 * self.unit, bold=True),
            "left",
            28 * self.unit,
        )

    def paint_caption(self, surface: Surface, text: str, colour: str = "ink") -> None:
        surface.paragraph(
            self.caption.inset(20 * self.unit, 4), text, TextStyle(34 * self.unit, colour), least=28 * self.unit
        )


def caption_of(view: str, trace: Trace, figures: Figures, step: int) -> str:
    if not VIEWS[view].panes:
        return figure_caption(view, trace.instance.scenario, figures, step)
    last = len(trace.timeline) - 1
    shown = trace.timeline.steps[min(step, last)]
    if view == "safe" and (step >= last or shown.phase != ONLINE):
        return safe_caption(trace)
    return shown.caption


class Slide:
    """A stop at a fixed size. Making one records the run and, for a chart, samples; it may raise InputError."""

    def __init__(self, stop: Stop, width: float, height: float) -> None:
        self.stop = stop
        self.area = Box(0, 0, width, height)
        self._scenario = placed(stop.scenario)
        self._panes = VIEWS[stop.view].panes
        self._trace = recorder_of(stop.view)(self._scenario)
        self._figures = measure(self._scenario, stop.view)
        self.steps = stop.steps(step_count(stop.view, self._trace))
        self._layout = Layout.of(self.area, stop.view, has_headline=bool(stop.headline))
        if self._panes:
            self._stage = Stage(
                self._trace, self._scenario, self._layout.body, panes=self._panes, unit=self._layout.unit
            )

    def seconds(self, step: int) -> float:
        """How long the step's animation lasts. It is 0 if there is none."""
        if self._panes:
            return motion_seconds(self._trace.timeline.steps[step]) if step else 0.0
        return REVEAL_SECONDS if self.stop.view == "chart" else 0.0

    def paint(self, surface: Surface, step: int, progress: float = 1.0) -> None:
        """Draws a step, with its animation as far as ``progress``."""
        surface.box(self.area, "page")
        layout = self._layout
        view = self.stop.view
        layout.paint_headline(surface, self.stop.headline)
        layout.paint_caption(surface, caption_of(view, self._trace, self._figures, step))
        if not self._panes:
            paint_figure(surface, layout.body, view, self._scenario, self._figures, step, layout.unit, progress)
            return
        frame = Frame(self._trace.timeline, step, progress)
        self._stage.paint(surface, frame, Overlay(shows_safety=view == "safe"))
        if layout.cards.height:
            self._paint_cards(surface, frame)

    def _paint_cards(self, surface: Surface, frame: Frame) -> None:
        """Of a long order, the stretch around the latest arrival."""
        trace = self._trace
        box = self._layout.cards
        unit = self._layout.unit
        latest = next((step.arrival for step in trace.timeline.steps[frame.position :: -1] if step.arrival >= 0), None)
        middle = 0 if latest is None else trace.order.index(latest)
        first = max(0, min(middle - _MAX_CARDS // 2, len(trace.order) - _MAX_CARDS))
        shown = trace.order[first : first + _MAX_CARDS]
        pitch = min(box.width / max(len(shown), 1), 260 * unit)
        for rank, arrival in enumerate(shown):
            card = Box(box.centre[0] + (rank - len(shown) / 2) * pitch, box.y, pitch, box.height).inset(
                5 * unit, 7 * unit
            )
            name = trace.instance.arrival_ids[arrival]
            mark = card_mark(trace, frame, arrival)
            paint_card(surface, card, name, mark, is_current=frame.step.arrival == arrival)
