"""A buyer's true utility against what it reports for one item."""

from sspi_gui.analysis.misreports import UtilityCurve
from sspi_gui.model.numbers import short_text
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle


class UtilityPlot:
    def __init__(self, box: Box, found: UtilityCurve, size: float = 13) -> None:
        self._box = box
        self._found = found
        self._size = size
        self._plot = box.inset(3.4 * size, 3.1 * size, 0.8 * size, 1.7 * size)
        utilities = [0.0, found.honest.utility, found.present.utility, *(piece.deal.utility for piece in found.pieces)]
        self._low = min(utilities)
        self._high = max(utilities) if any(utilities) else 1.0

    def report_at(self, x: float) -> float:
        return max(0.0, min((x - self._plot.x) / self._plot.width, 1.0)) * self._found.pieces[-1].end

    def x_of(self, report: float) -> float:
        return self._plot.x + self._plot.width * min(report / self._found.pieces[-1].end, 1.0)

    def paint(self, surface: Surface, truth: float, report: float) -> None:
        found = self._found
        plot = self._plot
        small = TextStyle(self._size, "muted")
        weight = self._size / 13
        honest = found.honest.utility
        surface.line([(plot.x, self._y_of(0)), (plot.right, self._y_of(0))], Pen("border", weight))
        surface.line([(plot.x, self._y_of(honest)), (plot.right, self._y_of(honest))], Pen("ink", 1.2 * weight, (4, 3)))
        placed: list[float] = []
        for level in (honest, self._high, 0.0, self._low):
            if all(abs(self._y_of(level) - other) > self._size for other in placed):
                placed.append(self._y_of(level))
                surface.text((plot.x - 8, placed[-1]), short_text(level, 2).replace("-", "−"), small, "right")
        for start, end, deal in found.pieces:
            colour = "blocked" if deal.utility > honest + 1e-9 else "sample"
            left = self.x_of(start)
            right = self.x_of(end)
            y = self._y_of(deal.utility)
            surface.line([(left + 2, y), (max(left + 2, right - 2), y)], Pen(colour, 4 * weight))
            names = (
                (f"gets {deal.item} for {short_text(deal.charge)}", f"gets {deal.item}")
                if deal.item
                else ("gets nothing",)
            )
            if name := next((each for each in names if small.width(each) < right - left), ""):
                surface.text(((left + right) / 2, y - 1.2 * self._size), name, small._replace(colour=colour))
        surface.line([(self.x_of(truth), plot.y), (self.x_of(truth), plot.bottom + 5)], Pen("muted", weight, (2, 2)))
        below = plot.bottom + 1.1 * self._size
        words = f"true value {short_text(truth)}"
        surface.text((max(self.x_of(truth), self._box.x + small.width(words) / 2), below), words, small)
        if plot.right - self.x_of(truth) > small.width(words) / 2 + small.width("report →") + 6:
            surface.text((plot.right, below), "report →", small, "right")
        surface.disc(
            (self.x_of(report), self._y_of(found.present.utility)), 7 * weight, "card", Pen("ink", 2.5 * weight)
        )
        self._paint_verdict(surface, report)

    def _y_of(self, utility: float) -> float:
        return self._plot.bottom - self._plot.height * (utility - self._low) / (self._high - self._low)

    def _paint_verdict(self, surface: Surface, report: float) -> None:
        present = self._found.present
        honest = self._found.honest
        pays = present.utility > honest.utility + 1e-9
        words = f"Reporting {short_text(report)} would leave a true utility of {short_text(present.utility)}"
        words += (
            f": the lie pays. The truth leaves {short_text(honest.utility)}." if pays else ", no more than the truth."
        )
        kind = TextStyle(self._size, "blocked" if pays else "ink", pays).shrunk(
            words, self._box.width, 0.75 * self._size
        )
        surface.text((self._box.x, self._box.y + 0.6 * self._size), kind.elided(words, self._box.width), kind, "left")
