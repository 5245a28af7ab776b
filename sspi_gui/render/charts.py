"""The charts as still pictures, for a hall or a page."""

from sspi_gui.analysis.comparison import Comparison
from sspi_gui.analysis.ledger import Ledger
from sspi_gui.analysis.views import Chart, RatioCurves
from sspi_gui.render.bar_chart import paint_bars
from sspi_gui.render.ratio_axes import RatioAxes, series_of
from sspi_gui.render.result_bars import chain_bars, policy_bars
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle


def paint_chart(surface: Surface, box: Box, chart: Chart, step: int, unit: float, revealed: float = 1.0) -> None:
    """Draws a chart. ``step`` is the chain's link that is lit, and ``revealed`` how much of a curve shows."""
    surface.card(box, 1.6 * unit)
    inside = box.inset(40 * unit, 30 * unit)
    match chart:
        case Ledger(links=links):
            paint_bars(surface, inside, chain_bars(chart, links[min(step, len(links) - 1)].term), 30 * unit, 4.6)
        case Comparison():
            paint_bars(surface, inside, policy_bars(chart), 34 * unit, 4.6)
        case RatioCurves():
            y = inside.y + 24 * unit
            title = f"{'Pointwise' if chart.is_pointwise else 'Competitive'} ratio, E[prophet] / E[algorithm]"
            surface.text((inside.right, y), str(chart.estimate), TextStyle(56 * unit, "accepted", True), "right")
            surface.text((inside.x, y), title, TextStyle(32 * unit, bold=True), "left")
            _paint_ratio(surface, inside.inset(0, 84 * unit, 0, 0), chart, 27 * unit, revealed)
        case None:
            surface.text(box.centre, "Sampling…", TextStyle(32 * unit, "muted"))


def _paint_ratio(surface: Surface, box: Box, chart: RatioCurves, size: float, revealed: float) -> None:
    all_series = series_of(chart.curves)
    axes = RatioAxes(all_series, chart.curves[0].running.guarantee)
    small = TextStyle(size, "muted")
    bold = TextStyle(size, bold=True)
    labels = [axes.guarantee_label, *(axes.points(each).label for each in all_series)]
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
    curves = [axes.points(each, revealed) for each in all_series]
    ends = [float(points.y[-1]) if len(points.y) else 0.0 for points in curves] + [axes.guarantee or axes.top]
    heights = axes.spread(ends, 1.25 * size * (axes.top - axes.bottom) / plot.height)
    if axes.guarantee:
        surface.line([at(axes.left, axes.guarantee), at(axes.right, axes.guarantee)], Pen("ink", size / 10, (4, 3)))
        surface.text((plot.right + size / 2, at(0, heights[-1])[1]), axes.guarantee_label, TextStyle(size), "left")
    for series, points, height in reversed(list(zip(all_series, curves, heights, strict=False))):
        if len(points.x) > 1:
            surface.polygon(
                [*map(at, points.x, points.high), *map(at, points.x[::-1], points.low[::-1])], series.colour, 0.16
            )
            surface.line(list(map(at, points.x, points.y)), Pen(series.colour, size / 7))
        surface.text(
            (plot.right + size / 2, at(0, height)[1]), points.label, bold._replace(colour=series.colour), "left"
        )
