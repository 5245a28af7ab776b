"""The charts as still pictures, for the audience window or an export."""

from sspi_gui.analysis.comparison import Comparison
from sspi_gui.analysis.ledger import Ledger
from sspi_gui.analysis.sweep.plan import SweepChart
from sspi_gui.analysis.views import Chart, RatioCurves
from sspi_gui.model.formula_text import parameter_label
from sspi_gui.render.bar_chart import paint_bars
from sspi_gui.render.comparison_chart import ComparisonPicture
from sspi_gui.render.ratio_axes import RatioAxes, series_of
from sspi_gui.render.result_bars import chain_bars, ratio_colour
from sspi_gui.render.surface import Box, Pen, Point, Surface, TextStyle
from sspi_gui.render.sweep_chart import SweepPicture


def paint_chart(surface: Surface, box: Box, chart: Chart, step: int, unit: float, revealed: float = 1.0) -> None:
    """Draws a chart on a card.

    ``step`` is the index of the highlighted link of the proof's chain.
    ``unit`` is 1 on a 1080p screen.
    ``revealed`` is the fraction of each curve that shows.
    """
    surface.card(box, 1.6 * unit)
    inside = box.inset(40 * unit, 30 * unit)
    match chart:
        case Ledger(links=links):
            current_link = links[min(step, len(links) - 1)]
            paint_bars(surface, inside, chain_bars(chart, current_link.term), 30 * unit, 4.6)
        case Comparison():
            ComparisonPicture(chart, inside, 34 * unit, 4.6).paint(surface)
        case RatioCurves():
            y = inside.y + 24 * unit
            ratio_name = "Pointwise" if chart.is_pointwise else "Competitive"
            title = f"{ratio_name} ratio, E[prophet] / E[algorithm]"
            figure_style = TextStyle(56 * unit, ratio_colour(chart.estimate), True)
            surface.text((inside.right, y), str(chart.estimate), figure_style, "right")
            surface.text((inside.x, y), title, TextStyle(32 * unit, bold=True), "left")
            _paint_ratio(surface, inside.inset(0, 84 * unit, 0, 0), chart, 27 * unit, revealed)
        case SweepChart():
            title = f"E[prophet] / E[algorithm] against {parameter_label(chart.name)}"
            surface.text((inside.x, inside.y + 24 * unit), title, TextStyle(32 * unit, bold=True), "left")
            SweepPicture(chart, inside.inset(0, 72 * unit, 0, 0), 32 * unit).paint(surface)
        case None:
            surface.text(box.centre, "Sampling…", TextStyle(32 * unit, "muted"))


def _paint_ratio(surface: Surface, box: Box, chart: RatioCurves, size: float, revealed: float) -> None:
    all_series = series_of(chart.curves)
    axes = RatioAxes(all_series, chart.curves[0].running.guarantee)
    small = TextStyle(size, "muted")
    bold = TextStyle(size, bold=True)
    labels = [axes.guarantee_label, *(each.label() for each in all_series)]
    y_ticks = axes.y_ticks(int(box.height / (3 * size)))
    tick_width = max((small.width(text) for _, text in y_ticks), default=0)
    plot = box.inset(tick_width + size, 0, max(map(bold.width, labels)) + size, 1.8 * size)

    def to_pixels(x: float, y: float) -> Point:
        across = (x - axes.left) / (axes.right - axes.left)
        up = (y - axes.bottom) / (axes.top - axes.bottom)
        return plot.x + plot.width * across, plot.bottom - plot.height * up

    for y, text in y_ticks:
        surface.line([to_pixels(axes.left, y), to_pixels(axes.right, y)], Pen("border", size / 16))
        surface.text((plot.x - size / 2, to_pixels(0, y)[1]), text, small, "right")
    for x, text in axes.x_ticks(int(plot.width / (4.5 * size))):
        surface.text((to_pixels(x, 0)[0], plot.bottom + size), text, small)
    surface.text((box.right, plot.bottom + size), "draws", small, "right")
    curves = [axes.points(each, revealed) for each in all_series]
    ends = [*(points.end for points in curves), axes.guarantee_height]
    heights = axes.spread(ends, 1.25 * size * (axes.top - axes.bottom) / plot.height)
    if axes.guarantee is not None:
        surface.line(
            [to_pixels(axes.left, axes.guarantee), to_pixels(axes.right, axes.guarantee)], Pen("ink", size / 10, (4, 3))
        )
    surface.text((plot.right + size / 2, to_pixels(0, heights[-1])[1]), axes.guarantee_label, TextStyle(size), "left")

    def in_plot(x: float, y: float) -> Point:
        across, down = to_pixels(x, y)
        return across - plot.x, down - plot.y

    for series, points, height in reversed(list(zip(all_series, curves, heights, strict=False))):
        if len(points.x) > 1:
            upper_edge = map(in_plot, points.x, points.high)
            lower_edge = map(in_plot, points.x[::-1], points.low[::-1])
            with surface.within(plot):
                surface.polygon([*upper_edge, *lower_edge], series.colour, opacity=0.16)
                surface.line(list(map(in_plot, points.x, points.y)), Pen(series.colour, size / 7))
        if points.exact is not None:
            level = [to_pixels(axes.left, points.exact), to_pixels(axes.right, points.exact)]
            surface.line(level, Pen(series.colour, size / 12, (1, 2)))
            surface.disc(level[1], size / 4, series.colour)
        surface.text(
            (plot.right + size / 2, to_pixels(0, height)[1]),
            points.label,
            bold._replace(colour=series.label_colour),
            "left",
        )
