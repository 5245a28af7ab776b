"""One view as a whole picture: what the audience sees, and what is exported."""

from typing import NamedTuple

from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.jobs import last_result
from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import Trace
from sspi_gui.analysis.views import Chart, View, find_view, shown_in
from sspi_gui.model.layout import placed
from sspi_gui.model.steps import ONLINE
from sspi_gui.model.talk import Stop
from sspi_gui.render.cards import card_mark, card_picture, paint_card
from sspi_gui.render.charts import paint_chart
from sspi_gui.render.frame import Frame, motion_seconds
from sspi_gui.render.ratio_axes import REVEAL_SECONDS
from sspi_gui.render.stage import Overlay, Stage
from sspi_gui.render.surface import Box, Surface, TextStyle
from sspi_gui.render.talk_extras import PARAMETERS_HEIGHT, RATIO_WIDTH, TalkExtras, paint_extras, paint_parameters

_MAX_CARDS = 16


class Layout(NamedTuple):
    """The boxes of a slide's parts, from top to bottom.

    ``unit`` is 1 on a 1080p screen.
    A part that the view lacks has no height.
    """

    unit: float
    headline: Box
    notes: Box
    body: Box
    caption: Box
    cards: Box

    @classmethod
    def of(cls, area: Box, view: View, *, has_headline: bool, has_notes: bool = False) -> "Layout":
        """Divides the area among the parts that the view has. The body gets the height that is left."""
        unit = min(area.width / 1600, area.height / 1080)
        inside = area.inset(round(24 * unit), round(14 * unit))
        headline = round(unit * 84) if has_headline else 0
        notes = round(unit * 100) if has_notes else 0
        caption = round(unit * 104)
        cards = round(unit * 116) if ONLINE in view.panes else 0
        body = int(inside.height) - (headline + notes + caption + cards)
        boxes = []
        offset = 0
        for height in (headline, notes, body, caption, cards):
            boxes.append(Box(inside.x, inside.y + offset, inside.width, height))
            offset += height
        return cls(unit, *boxes)

    def paint_headline(self, surface: Surface, text: str, right_margin: float = 0) -> None:
        """Draws the headline. ``right_margin`` is a width to leave free."""
        surface.paragraph(
            self.headline.inset(8 * self.unit, 2, 8 * self.unit + right_margin),
            text,
            TextStyle(46 * self.unit, bold=True),
            "left",
            28 * self.unit,
        )

    def paint_caption(self, surface: Surface, text: str, colour: str = "ink") -> None:
        """Draws the caption, wrapped and centred."""
        surface.paragraph(
            self.caption.inset(20 * self.unit, 4), text, TextStyle(34 * self.unit, colour), least=28 * self.unit
        )


class Slide:
    """A stop at a fixed size, with the trace and the numbers that it shows."""

    def __init__(
        self, stop: Stop, size: tuple[float, float], trace: Trace, chart: Chart = None, extras: TalkExtras | None = None
    ) -> None:
        self.stop = stop
        self._extras = extras
        self.area = Box(0, 0, *size)
        self._view = find_view(stop.view)
        self._trace = trace
        self._chart = chart
        self._layout = Layout.of(self.area, self._view, has_headline=bool(stop.headline))
        if extras and stop.scenario.parameters:
            body = self._layout.body.inset(0, 0, 0, PARAMETERS_HEIGHT * self._layout.unit)
            self._layout = self._layout._replace(body=body)
        self.steps = stop.steps(self._view.step_count(trace))
        if self._view.panes:
            scenario = placed(stop.scenario)
            self._stage = Stage(trace, scenario, self._layout.body, panes=self._view.panes, unit=self._layout.unit)

    @classmethod
    def recorded(
        cls,
        stop: Stop,
        size: tuple[float, float],
        policies: PolicyLibrary,
        chart: Chart = None,
        extras: TalkExtras | None = None,
    ) -> "Slide":
        """Records the stop's draw, and measures a chart that is not given. It may take long, or raise InputError."""
        view = find_view(stop.view)
        problem = resolve(stop.scenario, policies)
        trace = view.mode.record(problem)
        if chart is None:
            question = view.question(stop.scenario, problem, stop.over)
            chart = shown_in(stop.scenario, last_result(view.measure(DrawCache(), question)))
        return cls(stop, size, trace, chart, extras)

    def caption(self, step: int) -> str:
        """The sentence under a step."""
        return self._view.caption(self._trace, self._chart, step)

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
        layout.paint_caption(surface, self.caption(step))
        if self._extras:
            paint_extras(surface, self.area, layout.cards, layout.unit, self._extras)
            if self.stop.scenario.parameters:
                paint_parameters(surface, layout.body, layout.unit, self.stop.scenario)
        if not self._view.panes:
            paint_chart(surface, layout.body, self._chart, step, layout.unit, progress)
            return
        frame = Frame(self._trace.timeline, step, progress)
        self._stage.paint(surface, frame, Overlay(shows_safety=self._view.shows_safety))
        if layout.cards.height:
            self._paint_cards(surface, frame)

    def _paint_cards(self, surface: Surface, frame: Frame) -> None:
        """Draws the arrivals' cards; of a long order, only those around the latest arrival."""
        trace = self._trace
        box = self._layout.cards
        unit = self._layout.unit
        if self._extras:
            box = box.inset(0, 0, RATIO_WIDTH * unit, 0)
        middle = 0
        for step in trace.timeline.steps[frame.position :: -1]:
            if step.arrival >= 0:
                middle = trace.order.index(step.arrival)
                break
        first = max(0, min(middle - _MAX_CARDS // 2, len(trace.order) - _MAX_CARDS))
        shown = trace.order[first : first + _MAX_CARDS]
        pitch = min(box.width / max(len(shown), 1), 260 * unit)
        for rank, arrival in enumerate(shown):
            left = box.centre[0] + (rank - len(shown) / 2) * pitch
            card = Box(left, box.y, pitch, box.height).inset(5 * unit, 7 * unit)
            name = trace.instance.arrival_labels[arrival]
            mark = card_mark(trace, frame, arrival)
            paint_card(
                surface, card, name, mark, card_picture(trace, arrival), is_current=frame.step.arrival == arrival
            )
