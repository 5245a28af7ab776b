"""What the audience sees of a talk besides a stop's own picture: the ratio, the parameters and the stop's number."""

from typing import NamedTuple

from sspi_gui.analysis.estimate import Estimate
from sspi_gui.model.formula_text import parameter_label
from sspi_gui.model.parameters import value_label
from sspi_gui.model.scenario import Scenario
from sspi_gui.render.result_bars import ratio_colour
from sspi_gui.render.surface import Box, Surface, TextStyle

# In a slide's units.
RATIO_WIDTH = 250
PARAMETERS_HEIGHT = 48


class TalkExtras(NamedTuple):
    """The extras of one stop in an exported talk.

    ``number`` counts from 1 to ``stop_count``.
    ``estimate`` is the ratio of means, which stands beside the cards.
    """

    number: int
    stop_count: int
    estimate: Estimate | None = None


def paint_ratio(
    surface: Surface,
    cards: Box,
    unit: float,
    estimate: Estimate | None,
    name: str = "ratio of means",
    *,
    is_current: bool = True,
) -> None:
    """Draws the ratio at the right end of the cards' box. One that is not current is grey."""
    x = cards.right - 6 * unit
    _, y = cards.centre
    figure = str(estimate or "…")
    colour = ratio_colour(estimate) if is_current else "muted"
    style = TextStyle(36 * unit, colour, True).shrunk(figure, (RATIO_WIDTH - 10) * unit, 22 * unit)
    surface.text((x, y - 26 * unit), name, TextStyle(22 * unit, "muted"), "right")
    surface.text((x, y + 12 * unit), figure, style, "right")


def paint_stop_number(surface: Surface, area: Box, unit: float, number: int, stop_count: int) -> None:
    """Draws "7 / 30" in the lower right corner of the slide."""
    corner = (area.right - 30 * unit, area.bottom - 17 * unit)
    surface.text(corner, f"{number} / {stop_count}", TextStyle(22 * unit, "muted"), "right")


def paint_parameters(surface: Surface, body: Box, unit: float, scenario: Scenario) -> None:
    """Draws a family's parameters under the body, where the audience window has their sliders."""
    text = ",  ".join(f"{parameter_label(name)} = {value_label(value)}" for name, value in scenario.parameters)
    style = TextStyle(28 * unit, bold=True)
    surface.text((body.centre[0], body.bottom + 0.6 * PARAMETERS_HEIGHT * unit), style.elided(text, body.width), style)


def paint_extras(surface: Surface, area: Box, cards: Box, unit: float, extras: TalkExtras) -> None:
    """Draws the stop's number, and the ratio if there is one."""
    paint_stop_number(surface, area, unit, extras.number, extras.stop_count)
    if extras.estimate and cards.height:
        paint_ratio(surface, cards, unit, extras.estimate)
