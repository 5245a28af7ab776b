"""The steps of a stop, in which its view and its text advance together."""

from typing import NamedTuple

from sspi_gui.analysis.views import View, find_view
from sspi_gui.model.dollars import split_formulas
from sspi_gui.model.talk import Stop
from sspi_gui.render.formula import readable
from sspi_gui.render.markdown import all_blocks, parse_text

# The view of a stop without a scenario. It has no trace, so only its name, title and empty panes are of use.
TEXT_VIEW = View("text", "Text")


def view_of(stop: Stop) -> View:
    """The view that a stop was written with."""
    return TEXT_VIEW if stop.scenario is None else find_view(stop.view)


def stop_title(stop: Stop) -> str:
    """What a list calls a stop, in plain text: its headline, or else its scenario's title or its first words."""
    if stop.headline:
        return readable(split_formulas(stop.headline))
    if stop.scenario:
        return stop.scenario.title or view_of(stop).title
    spans = next((block.spans for block in all_blocks(parse_text(stop.text).blocks) if block.spans), ())
    words = readable(span.content for span in spans)
    return " ".join(words.split()) or TEXT_VIEW.title


class StopSteps(NamedTuple):
    """A stop's steps, numbered as its view's are. If the text has more, they follow while the view stands still.

    ``shown`` are all the steps, and ``of_view`` those in which the view moves.
    ``text_start`` is the step at which the text is at its own step 0.
    """

    shown: range
    of_view: range
    text_start: int

    @classmethod
    def of(cls, stop: Stop, view_step_count: int) -> "StopSteps":
        """The steps of a stop whose view has this many. Without a scenario the number does not matter."""
        text_step_count = parse_text(stop.text).step_count
        if stop.scenario is None:
            own = stop.steps(text_step_count)
            steps = cls(own, own, 0)
        else:
            own = stop.steps(view_step_count)
            steps = cls(range(own.start, max(own.stop, own.start + text_step_count)), own, own.start)
        return steps._replace(shown=range(stop.excerpt[0], stop.excerpt[1] + 1)) if stop.excerpt else steps

    def view_step(self, step: int) -> int:
        """The view's step at a step of the stop."""
        return step if step not in self.shown else min(step, self.of_view[-1])

    def text_step(self, step: int) -> int:
        """The text's step at a step of the stop."""
        return max(0, step - self.text_start)
