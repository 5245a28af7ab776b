"""The charts as still pictures, for a hall or a page."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from sspi_gui.analysis.cache import DrawCache
from sspi_gui.analysis.comparison import Comparison, compare_policies
from sspi_gui.analysis.estimate import Estimate
from sspi_gui.analysis.jobs import ALMIGHTY_SECONDS, against_almighty, quick_exact, running_ratio
from sspi_gui.analysis.ledger import Ledger, running_ledger
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.settings import ADVERSARIES
from sspi_gui.render.bar_chart import paint_bars
from sspi_gui.render.ratio_axes import RatioAxes, Series
from sspi_gui.render.result_bars import chain_bars, policy_bars
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle

Result = TypeVar("Result")


class Figures(NamedTuple):
    """The numbers that a chart view needs. What is missing is still being worked out."""

    estimate: Estimate | None = None
    series: Sequence[Series] = ()
    guarantee: float | None = None
    ledger: Ledger | None = None
    comparison: Comparison | None = None


def measure(scenario: Scenario, view: str) -> Figures:
    """Runs the window's own jobs to their end, here and now."""
    cache = DrawCache()
    if view == "chain":
        return Figures(ledger=_last(running_ledger(cache, scenario)))
    if view == "compare":
        return Figures(comparison=_last(compare_policies(cache, scenario)))
    if view != "chart" or (progress := _last(running_ratio(cache, scenario))) is None:
        return Figures()
    exact = _last(quick_exact(cache, scenario))
    worst = against_almighty(scenario)
    series = [Series.of(ADVERSARIES[scenario.adversary], "accepted", progress, exact)]
    if scenario.adversary != "almighty" and (almighty := _last(running_ratio(cache, worst, ALMIGHTY_SECONDS))):
        series.append(Series.of("almighty", "blocked", almighty, _last(quick_exact(cache, worst))))
    return Figures(exact or progress.estimate, series, progress.guarantee)


def paint_figure(
    surface: Surface,
    box: Box,
    view: str,
    scenario: Scenario,
    figures: Figures,
    step: int,
    unit: float,
    revealed: float = 1.0,
) -> None:
    """``step`` is the link of the chain that is lit, and ``revealed`` the share of the ratio's curve that shows."""
    surface.card(box, 1.6 * unit)
    inside = box.inset(40 * unit, 30 * unit)
    if view == "chain" and figures.ledger:
        links = figures.ledger.links
        paint_bars(surface, inside, chain_bars(figures.ledger, links[min(step, len(links) - 1)].term), 30 * unit, 4.6)
    elif view == "compare" and figures.comparison:
        paint_bars(surface, inside, policy_bars(figures.comparison, scenario.policy), 34 * unit, 4.6)
    elif view == "chart" and figures.estimate:
        surface.text(
            (inside.right, inside.y + 24 * unit), str(figures.estimate), TextStyle(56 * unit, "accepted", True), "right"
        )
        title = f"{'Pointwise' if scenario.is_pointwise else 'Competitive'} ratio, E[prophet] / E[algorithm]"
        surface.text((inside.x, inside.y + 24 * unit), title, TextStyle(32 * unit, bold=True), "left")
        _paint_ratio(surface, inside.inset(0, 84 * unit, 0, 0), figures, 27 * unit, revealed)
    else:
        surface.text(box.centre, "Sampling…", TextStyle(32 * unit, "muted"))


def figure_caption(view: str, scenario: Scenario, figures: Figures, step: int) -> str:
    if view == "chain":
        return figures.ledger.links[min(step, len(figures.ledger.links) - 1)].explanation if figures.ledger else ""
    if view == "compare":
        return (
            f"Each policy’s ratio on the same draws; shorter is better. Adversary: {ADVERSARIES[scenario.adversary]}."
        )
    if figures.estimate and figures.estimate.notes:
        return figures.estimate.notes[0]
    return "The running ratio with its 95% band. The guarantee bounds this ratio of means, and no single draw."


def _paint_ratio(surface: Surface, box: Box, figures: Figures, size: float, revealed: float) -> None:
    axes = RatioAxes(figures.series, figures.guarantee)
    small = TextStyle(size, "muted")
    bold = TextStyle(size, bold=True)
    labels = [axes.guarantee_label, *(axes.points(each).label for each in figures.series)]
    plot = box.inset(2.6 * size, 0, max(map(bold.width, labels)) + size, 1.8 * size)

    def at(x: float, y: float) -> Point:
        across = (x - axes.left) / (axes.right - axes.left)
        up = (y - axes.bottom) / (axes.top - axes.bottom)
        return plot.x + plot.width * across, plot.bottom - plot.height * up

    for y, text in axes.y_ticks(int(plot.height / (1.6 * size))):
        surface.line([at(axes.left, y), at(axes.right, y)], Pen("border", size / 16))
        surface.text((plot.x - size / 2, at(0, y)[1]), text, small, "right")
    for x, text in axes.x_ticks(int(plot.width / (4.5 * size))):
        surface.text((at(x, 0)[0], plot.bottom + size), text, small)
    surface.text((box.right, plot.bottom + size), "draws", small, "right")
    curves = [axes.points(each, revealed) for each in figures.series]
    ends = [float(points.y[-1]) if len(points.y) else 0.0 for points in curves] + [axes.guarantee or axes.top]
    heights = axes.spread(ends, 1.25 * size * (axes.top - axes.bottom) / plot.height)
    if axes.guarantee:
        surface.line([at(axes.left, axes.guarantee), at(axes.right, axes.guarantee)], Pen("ink", size / 10, (4, 3)))
        surface.text((plot.right + size / 2, at(0, heights[-1])[1]), axes.guarantee_label, TextStyle(size), "left")
    for series, points, height in reversed(list(zip(figures.series, curves, heights, strict=False))):
        if len(points.x) > 1:
            surface.polygon(
                [*map(at, points.x, points.high), *map(at, points.x[::-1], points.low[::-1])], series.colour, 0.16
            )
            surface.line(list(map(at, points.x, points.y)), Pen(series.colour, size / 7))
        surface.text(
            (plot.right + size / 2, at(0, height)[1]), points.label, bold._replace(colour=series.colour), "left"
        )


def _last(results: Iterator[Result | None]) -> Result | None:
    last = None
    for result in results:
        last = last if result is None else result
    return last
