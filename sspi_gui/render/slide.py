"""One stop as a whole picture: what the audience sees, and what is exported."""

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
from sspi_gui.render.markdown import parse_text
from sspi_gui.render.ratio_axes import REVEAL_SECONDS
from sspi_gui.render.rich_text import paint_words
from sspi_gui.render.slide_pseudocode import paint_slide_pseudocode
from sspi_gui.render.stage import Overlay, Stage
from sspi_gui.render.stop_steps import StopSteps, view_of
from sspi_gui.render.surface import Box, Surface, TextStyle
from sspi_gui.render.talk_extras import PARAMETERS_HEIGHT, RATIO_WIDTH, TalkExtras, paint_extras, paint_parameters
from sspi_gui.render.text_layout import TextLayout, lay_out_text
from sspi_gui.render.thumbnail import paint_thumbnail

_MAX_CARDS = 16
# Font sizes on a 1080p screen.
HEADLINE_SIZE = 46
MIN_HEADLINE_SIZE = 28
_TEXT_SIZE = 44
_TEXT_SIZE_WITH_VIEW = 36
# The fractions of the body that the pseudocode, and the text beside or above a view, take at most.
_PSEUDOCODE_WIDTH = 0.33
_PSEUDOCODE_WIDTH_BY_PANES = 0.25
_TEXT_WIDTH = 0.4
_TEXT_HEIGHT = 0.4
_NO_BOX = Box(0, 0, 0, 0)


class Layout(NamedTuple):
    """The boxes of a slide's parts.

    ``unit`` is 1 on a 1080p screen.
    A part that the stop lacks has no height.
    ``words`` is the stop's text, laid out for the box ``text``.
    """

    unit: float
    headline: Box
    notes: Box
    body: Box
    caption: Box
    cards: Box
    text: Box = _NO_BOX
    pseudocode: Box = _NO_BOX
    words: TextLayout | None = None

    @classmethod
    def of(cls, area: Box, view: View, stop: Stop, *, has_notes: bool = False) -> "Layout":
        """Divides the area among the parts that the stop has in this view. The body gets what is left."""
        unit = min(area.width / 1600, area.height / 1080)
        inside = area.inset(round(24 * unit), round(14 * unit))
        headline = round(unit * 84) if stop.headline else 0
        notes = round(unit * 100) if has_notes else 0
        caption = 0 if stop.scenario is None else round(unit * 104)
        cards = round(unit * 116) if ONLINE in view.panes else 0
        body = int(inside.height) - (headline + notes + caption + cards)
        boxes = []
        offset = 0
        for height in (headline, notes, body, caption, cards):
            boxes.append(Box(inside.x, inside.y + offset, inside.width, height))
            offset += height
        layout = cls(unit, boxes[0], boxes[1], boxes[2], boxes[3], boxes[4])
        if stop.scenario is None:
            return layout._with_text_alone(stop)
        if stop.pseudocode and view.panes:
            fraction = _PSEUDOCODE_WIDTH_BY_PANES if len(view.panes) > 2 else _PSEUDOCODE_WIDTH
            width = round(fraction * inside.width)
            rest = layout.body.inset(width + round(10 * unit), 0, 0, 0)
            layout = layout._replace(pseudocode=layout.body._replace(width=width), body=rest)
        if not stop.text.strip():
            return layout
        needs_width = len(view.panes) > 1 or layout.pseudocode.height
        return layout._with_text_above(stop) if needs_width else layout._with_text_beside(stop)

    def _with_text_alone(self, stop: Stop) -> "Layout":
        blocks = parse_text(stop.text).blocks
        is_title = not stop.headline and bool(blocks) and blocks[0].kind == "heading" and blocks[0].level == 1
        box = self.body.inset(72 * self.unit, 20 * self.unit, 72 * self.unit, 40 * self.unit)
        words = lay_out_text(stop.text, stop.pictures, box[2:], self.unit, _TEXT_SIZE, is_title)
        return self._replace(text=box, words=words, body=_NO_BOX)

    def _with_text_beside(self, stop: Stop) -> "Layout":
        width = round(_TEXT_WIDTH * self.body.width)
        box = self.body._replace(width=width).inset(8 * self.unit, 0, 32 * self.unit, 0)
        words = lay_out_text(stop.text, stop.pictures, box[2:], self.unit, _TEXT_SIZE_WITH_VIEW)
        return self._replace(text=box, words=words, body=self.body.inset(width, 0, 0, 0))

    def _with_text_above(self, stop: Stop) -> "Layout":
        box = self.body._replace(height=_TEXT_HEIGHT * self.body.height).inset(8 * self.unit, 0)
        words = lay_out_text(stop.text, stop.pictures, box[2:], self.unit, _TEXT_SIZE_WITH_VIEW)
        box = box._replace(height=min(box.height, words.height + 1))
        return self._replace(text=box, words=words, body=self.body.inset(0, round(box.height + 18 * self.unit), 0, 0))

    def headline_box(self, right_margin: float = 0) -> Box:
        """Where the headline's words go. ``right_margin`` is a width to leave free."""
        return self.headline.inset(8 * self.unit, 2, 8 * self.unit + right_margin)

    def paint_headline(self, surface: Surface, text: str, right_margin: float = 0) -> None:
        """Draws the headline. ``right_margin`` is a width to leave free."""
        style = TextStyle(HEADLINE_SIZE * self.unit, bold=True)
        paint_words(surface, self.headline_box(right_margin), text, style, "left", MIN_HEADLINE_SIZE * self.unit)

    def paint_text(self, surface: Surface, text_step: int) -> None:
        """Draws the stop's text, as far as it has appeared."""
        if self.words:
            self.words.paint(surface, self.text, text_step, drop=0.4)

    def paint_pseudocode(self, surface: Surface, trace: Trace, step: int) -> None:
        """Draws the pseudocode with this step's line lit, if the slide has it."""
        if self.pseudocode.height:
            steps = trace.timeline.steps
            current = steps[min(step, len(steps) - 1)]
            paint_slide_pseudocode(surface, self.pseudocode, trace.pseudocode, current, self.unit)

    def paint_caption(self, surface: Surface, text: str, colour: str = "ink") -> None:
        """Draws the caption, wrapped and centred."""
        surface.paragraph(
            self.caption.inset(20 * self.unit, 4), text, TextStyle(34 * self.unit, colour), least=28 * self.unit
        )


class Slide:
    """A stop at a fixed size, with the trace and the numbers that it shows.

    A stop without a scenario has no trace. Any other that is given none shows a sketch of its graph for its view.
    """

    def __init__(
        self,
        stop: Stop,
        size: tuple[float, float],
        trace: Trace | None = None,
        chart: Chart = None,
        extras: TalkExtras | None = None,
    ) -> None:
        self.stop = stop
        self._extras = extras
        self.area = Box(0, 0, *size)
        self._view = view_of(stop)
        self._trace = trace
        self._chart = chart
        self._layout = Layout.of(self.area, self._view, stop)
        if extras and stop.scenario and stop.scenario.parameters:
            body = self._layout.body.inset(0, 0, 0, PARAMETERS_HEIGHT * self._layout.unit)
            self._layout = self._layout._replace(body=body)
        self._steps = StopSteps.of(stop, self._view.step_count(trace) if trace else stop.first + 1)
        self.steps = self._steps.shown
        if self._view.panes and trace and stop.scenario:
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
        if stop.scenario is None:
            return cls(stop, size, extras=extras)
        view = find_view(stop.view)
        problem = resolve(stop.scenario, policies)
        trace = view.mode.record(problem)
        if chart is None:
            question = view.question(stop.scenario, problem, stop.over)
            chart = shown_in(stop.scenario, last_result(view.measure(DrawCache(), question)))
        return cls(stop, size, trace, chart, extras)

    def caption(self, step: int) -> str:
        """The sentence under a step. A stop without a trace has none."""
        return self._view.caption(self._trace, self._chart, self._steps.view_step(step)) if self._trace else ""

    def seconds(self, step: int) -> float:
        """How long the step's animation lasts. It is 0 if there is none."""
        if self._trace is None or self._steps.view_step(step) != step:
            return 0.0
        if self._view.panes:
            return motion_seconds(self._trace.timeline.steps[step]) if step else 0.0
        return REVEAL_SECONDS if self._view.is_revealed else 0.0

    def paint(self, surface: Surface, step: int, progress: float = 1.0) -> None:
        """Draws a step, with its animation as far as ``progress``."""
        layout = self._layout
        surface.box(self.area, "page")
        layout.paint_headline(surface, self.stop.headline)
        layout.paint_text(surface, self._steps.text_step(step))
        layout.paint_caption(surface, self.caption(step))
        if self._extras:
            paint_extras(surface, self.area, layout.cards, layout.unit, self._extras)
            if self.stop.scenario and self.stop.scenario.parameters:
                paint_parameters(surface, layout.body, layout.unit, self.stop.scenario)
        if self._trace is None:
            self._paint_sketch(surface)
            return
        if self._steps.view_step(step) != step:
            step = self._steps.view_step(step)
            progress = 1.0
        layout.paint_pseudocode(surface, self._trace, step)
        if not self._view.panes:
            paint_chart(surface, layout.body, self._chart, step, layout.unit, progress)
            return
        frame = Frame(self._trace.timeline, step, progress)
        self._stage.paint(surface, frame, Overlay(shows_safety=self._view.shows_safety))
        if layout.cards.height:
            self._paint_cards(surface, self._trace, frame)

    def _paint_sketch(self, surface: Surface) -> None:
        layout = self._layout
        if self.stop.scenario is None:
            return
        if layout.pseudocode.height:
            surface.card(layout.pseudocode, 1.6 * layout.unit)
        surface.card(layout.body, 1.6 * layout.unit)
        side = min(layout.body.width, layout.body.height)
        paint_thumbnail(surface, Box.around(layout.body.centre, 0.9 * side, 0.8 * side), placed(self.stop.scenario))
        layout.paint_caption(surface, self._view.title, "muted")

    def _paint_cards(self, surface: Surface, trace: Trace, frame: Frame) -> None:
        """Draws the arrivals' cards; of a long order, only those around the latest arrival."""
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
