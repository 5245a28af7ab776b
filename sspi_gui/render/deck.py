"""The slides of an export that can hold a whole talk: a PDF or a web page."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.jobs import last_result, quick_exact, running_ratio
from sspi_gui.analysis.problem import Problem, resolve
from sspi_gui.analysis.views import find_view
from sspi_gui.model.dollars import split_formulas
from sspi_gui.model.steps import ONLINE
from sspi_gui.model.talk import Stop
from sspi_gui.render.formula import readable
from sspi_gui.render.markup import printable
from sspi_gui.render.request import ExportRequest
from sspi_gui.render.slide import Slide
from sspi_gui.render.stop_steps import stop_title
from sspi_gui.render.talk_extras import TalkExtras


class DeckSlide(NamedTuple):
    """A stop's slide, with the number and the title under which it is listed."""

    number: int
    title: str
    slide: Slide


def deck_title(request: ExportRequest) -> str:
    """The title of the whole file."""
    title = readable(split_formulas(request.talk.title)) if request.talk else ""
    return printable(title) or _stop_title(request.stops[0])


def deck_slides(request: ExportRequest) -> Iterator[DeckSlide]:
    """Records the stops one at a time. Stops of one problem share its ratio."""
    talk = request.talk
    ratio_of = cache(_ratio)
    for number, stop in enumerate(request.stops, talk.first_number if talk else 1):
        extras = None
        if talk:
            extras = TalkExtras(number, talk.stop_count)
            if stop.scenario and ONLINE in find_view(stop.view).panes:
                extras = extras._replace(estimate=ratio_of(resolve(stop.scenario, request.policies).for_statistics()))
        slide = Slide.recorded(stop, request.size, request.policies, request.chart, extras)
        yield DeckSlide(number, _stop_title(stop), slide)


def _stop_title(stop: Stop) -> str:
    return printable(stop_title(stop))


def _ratio(problem: Problem) -> Estimate | None:
    """The figure that the audience window settles on: exact if that is quick, and else sampled."""
    draws = DrawCache()
    if exact := last_result(quick_exact(draws, problem)):
        return exact
    running = last_result(running_ratio(draws, problem))
    return running.estimate if running else None
