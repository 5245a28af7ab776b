"""One view as a whole picture: what the hall sees, and what is exported."""

from typing import NamedTuple

from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.jobs import last_result
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import Trace
from sspi_gui.analysis.views import Chart, View, find_view
from sspi_gui.model.layout import placed
from sspi_gui.model.steps import ONLINE
from sspi_gui.model.talk import Stop
from sspi_gui.render.cards import card_mark, paint_card
from sspi_gui.render.charts import paint_chart
from sspi_gui.render.frame import Frame, motion_seconds
from sspi_gui.render.ratio_axes import REVEAL_SECONDS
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
    def of(cls, area: Box, view: View, *, has_headline: bool, has_notes: bool = False) -> "Layout":
        unit = min(area.width / 1600, area.height / 1080)
        inside = area.inset(round(24 * unit), round(14 * unit))
        has_cards = ONLINE in view.panes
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


class Slide:
    """A stop at a fixed size, with the trace and the numbers that it shows."""

    def __init__(self, stop: Stop, size: tuple[float, float], trace: Trace, chart: Chart = None) -> None:
        self.stop = stop
        self.area = Box(0, 0, *size)
        self._view = find_view(stop.view)
        self._trace = trace
        self._chart = chart
        self._layout = Layout.of(self.area, self._view, has_headline=bool(stop.headline))
        self.steps = stop.steps(self._view.step_count(trace))
        if self._view.panes:
            scenario = placed(stop.scenario)
            self._stage = Stage(trace, scenario, self._layout.body, panes=self._view.panes, unit=self._layout.unit)

    @classmethod
    def recorded(cls, stop: Stop, size: tuple[float, float], policies: PolicyLibrary) -> "Slide":
        """Records the stop's draw and, for a chart, samples. That may take long, and may raise InputError."""
        view = find_view(stop.view)
        problem = resolve(stop.scenario, policies)
        trace = view.mode.record(problem)
        return cls(stop, size, trace, last_result(view.measure(DrawCache(), problem.for_statistics())))

    def seconds(self, step: int) -> float:
        """How long the step's animation lasts. It is 0 if there is none."""
        if self._view.panes:
            return motion_seconds(self._trace.timeline.steps[step]) if step else 0.0
        return REVEAL_SECONDS if self._view.is_revealed else 0.0

    def paint(self, surface: Surface, step: int, progress: float = 1.0) -> None:
        """Draws a step, with its animation as far as ``progress``."""
        layout = self._layout
        surface.box(self.area, "page")
        layout.paint_headline(surface, self.stop.headline)
        layout.paint_caption(surface, self._view.caption(self._trace, self._chart, step))
        if not self._view.panes:
            paint_chart(surface, layout.body, self._chart, step, layout.unit, progress)
            return
        frame = Frame(self._trace.timeline, step, progress)
        self._stage.paint(surface, frame, Overlay(shows_safety=self._view.shows_safety))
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
