"""The sweep's chart as a widget."""

from fractions import Fraction

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QToolTip

from sspi_gui.analysis.sweep.plan import SweepChart, SweepPoint, message_at
from sspi_gui.render.surface import Point, Surface, TextStyle
from sspi_gui.render.sweep_chart import SweepPicture
from sspi_gui.ui.painted import Painted, point_of
from sspi_gui.ui.widgets import tooltip_text

_TEXT_SIZE = 13.0
_DIRECTIONS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Down: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: 1}


class SweepPlot(Painted):
    """Draws a sweep. ``chosen`` carries the value of the point that a click or an arrow key picks."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__("Sweep chart")
        self.chart: SweepChart | None = None
        self._is_stale = False
        self._mouse: Point | None = None
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMouseTracking(True)

    @property
    def picture(self) -> SweepPicture | None:
        """The chart's layout at the widget's present size."""
        return SweepPicture(self.chart, self.area, _TEXT_SIZE) if self.chart else None

    def show_chart(self, chart: SweepChart | None, *, is_stale: bool) -> None:
        """Shows a chart, or that the first point is still to come."""
        if (chart, is_stale) != (self.chart, self._is_stale):
            self.chart = chart
            self._is_stale = is_stale
            self.update()

    def paint(self, surface: Surface) -> None:
        if self.chart is None:
            surface.paragraph(self.area, "Sweeping…", TextStyle(14, "muted"))
        elif not self.chart.has_ratio and self.chart.warnings:
            surface.paragraph(self.area, self.chart.warnings[0], TextStyle(14, "muted"))
        elif picture := self.picture:
            hovered = picture.point_near(self._mouse) if self._mouse else None
            picture.paint(surface, is_stale=self._is_stale, hovered=hovered)

    def event(self, event: QEvent) -> bool:
        # While the chart has the focus, Left and Right are its own and do not step through the draw.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and _direction(event):
            event.accept()
            return True
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            point = self._point_near((event.x(), event.y()))
            text = _summaries(self.chart, point.value) if self.chart and point else ""
            QToolTip.showText(event.globalPos(), tooltip_text("" if self._is_stale else text), self)
            return True
        return super().event(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._mouse = point_of(event)
        self.setCursor(
            Qt.CursorShape.PointingHandCursor if self._point_near(self._mouse) else Qt.CursorShape.ArrowCursor
        )
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._mouse = None
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (point := self._point_near(point_of(event))):
            self.chosen.emit(point.value)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        direction = _direction(event)
        if not direction or self.chart is None or self.chart.present is None:
            super().keyPressEvent(event)
            return
        values = [point.value for point in self.chart.curves[0].points if not point.failure][::direction]
        beyond = [value for value in values if (value - self.chart.present) * direction > 0]
        if beyond:
            self.chosen.emit(beyond[0])

    def _point_near(self, place: Point) -> SweepPoint | None:
        picture = self.picture
        return picture.point_near(place) if picture and self.chart and self.chart.has_ratio else None


def _direction(event: QKeyEvent) -> int:
    if event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier:
        return 0
    return _DIRECTIONS.get(Qt.Key(event.key()), 0)


def _summaries(chart: SweepChart, value: Fraction) -> str:
    texts = []
    for curve in chart.curves:
        prefix = f"{curve.label}: " if len(chart.curves) > 1 else ""
        texts += [prefix + _summary(point) for point in curve.points if point.value == value]
    return message_at(chart.name, value, " ".join(texts))


def _summary(point: SweepPoint) -> str:
    if point.measurement is None:
        return point.failure or "still to come."
    estimate = point.measurement.estimate
    basis = f" ({estimate.basis})" if estimate.trials else ""
    figure = str(estimate).replace(" ", "\N{NO-BREAK SPACE}")
    return " ".join([f"{figure}{basis}.", *estimate.notes])
