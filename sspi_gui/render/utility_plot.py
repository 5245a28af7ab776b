"""A buyer's true utility against what it reports for one item."""

from sspi_gui.analysis.misreports import UtilityCurve
from sspi_gui.model.numbers import short_text
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle

# A lie must gain more than this to count, so that rounding errors do not.
_MIN_GAIN = 1e-9


class UtilityPlot:
    """A utility curve laid out in a box as a step function of the report. ``size`` is the font size."""

    def __init__(self, box: Box, curve: UtilityCurve, size: float = 13) -> None:
        self._box = box
        self._curve = curve
        self._size = size
        self._plot = box.inset(3.4 * size, 3.1 * size, 0.8 * size, 1.7 * size)
        utilities = [
            0.0,
            curve.honest.utility,
            curve.present.utility,
            *(piece.purchase.utility for piece in curve.pieces),
        ]
        self._low = min(utilities)
        self._high = max(utilities) if any(utilities) else 1.0

    def report_at(self, x: float) -> float:
        """The report at this pixel position, clamped to the axis."""
        return max(0.0, min((x - self._plot.x) / self._plot.width, 1.0)) * self._curve.pieces[-1].end

    def x_of(self, report: float) -> float:
        """The pixel position of a report. One beyond the axis lies at its end."""
        return self._plot.x + self._plot.width * min(report / self._curve.pieces[-1].end, 1.0)

    def paint(self, surface: Surface, truth: float, report: float) -> None:
        """Draws the curve, with a line at the true value, a dot at the report, and whether the lie pays."""
        curve = self._curve
        plot = self._plot
        small = TextStyle(self._size, "muted")
        weight = self._size / 13
        honest = curve.honest.utility
        surface.line([(plot.x, self._y_of(0)), (plot.right, self._y_of(0))], Pen("border", weight))
        surface.line([(plot.x, self._y_of(honest)), (plot.right, self._y_of(honest))], Pen("ink", 1.2 * weight, (4, 3)))
        placed: list[float] = []
        for level in (honest, self._high, 0.0, self._low):
            if all(abs(self._y_of(level) - other) > self._size for other in placed):
                placed.append(self._y_of(level))
                surface.text((plot.x - 8, placed[-1]), short_text(level, 2).replace("-", "−"), small, "right")
        for start, end, purchase in curve.pieces:
            colour = "blocked" if purchase.utility > honest + _MIN_GAIN else "sample"
            left = self.x_of(start)
            right = self.x_of(end)
            y = self._y_of(purchase.utility)
            surface.line([(left + 2, y), (max(left + 2, right - 2), y)], Pen(colour, 4 * weight))
            if purchase.item:
                labels = [f"gets {purchase.item} for {short_text(purchase.charge)}", f"gets {purchase.item}"]
            else:
                labels = ["gets nothing"]
            for label in labels:
                if small.width(label) < right - left:
                    surface.text(((left + right) / 2, y - 1.2 * self._size), label, small._replace(colour=colour))
                    break
        surface.line([(self.x_of(truth), plot.y), (self.x_of(truth), plot.bottom + 5)], Pen("muted", weight, (2, 2)))
        below = plot.bottom + 1.1 * self._size
        words = f"true value {short_text(truth)}"
        surface.text((max(self.x_of(truth), self._box.x + small.width(words) / 2), below), words, small)
        if plot.right - self.x_of(truth) > small.width(words) / 2 + small.width("report →") + 6:
            surface.text((plot.right, below), "report →", small, "right")
        surface.disc(
            (self.x_of(report), self._y_of(curve.present.utility)), 7 * weight, "card", Pen("ink", 2.5 * weight)
        )
        self._paint_verdict(surface, report)

    def _y_of(self, utility: float) -> float:
        return self._plot.bottom - self._plot.height * (utility - self._low) / (self._high - self._low)

    def _paint_verdict(self, surface: Surface, report: float) -> None:
        present = self._curve.present
        honest = self._curve.honest
        words = f"Reporting {short_text(report)} would leave a true utility of {short_text(present.utility)}"
        if present.utility > honest.utility + _MIN_GAIN:
            words += f": the lie pays. The truth leaves {short_text(honest.utility)}."
            text_style = TextStyle(self._size, "blocked", bold=True)
        else:
            words += ", no more than the truth."
            text_style = TextStyle(self._size, "ink")
        text_style = text_style.shrunk(words, self._box.width, 0.75 * self._size)
        surface.text(
            (self._box.x, self._box.y + 0.6 * self._size), text_style.elided(words, self._box.width), text_style, "left"
        )
