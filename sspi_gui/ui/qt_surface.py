"""A Surface on a QPainter: the screen, images, SVG and PDF."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPaintDevice, QPainter, QPainterPath, QPen

from sspi_gui.render.colours import Theme
from sspi_gui.render.font import HALF_CAP_HEIGHT
from sspi_gui.render.surface import SHAPE_UNITS, Align, Box, Image, Pen, Point, Shape, Surface, TextStyle
from sspi_gui.ui.qt_font import drawn_width, font

# The fraction of a text's width that lies left of its anchor.
_SHIFTS = {"left": 0.0, "centre": 0.5, "right": 1.0}


class QtSurface(Surface):
    """Draws with a QPainter, and looks colour names up in a theme."""

    def __init__(self, painter: QPainter, theme: Theme) -> None:
        self.painter = painter
        self._theme = theme
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def lines(self, paths: Sequence[Sequence[Point]], pen: Pen) -> None:
        self._use(pen, None)
        if straight := [QLineF(*path[0], *path[1]) for path in paths if len(path) == 2]:
            self.painter.drawLines(straight)
        for path in paths:
            if len(path) > 2:
                self.painter.drawPolyline([QPointF(*point) for point in path])

    def box(self, box: Box, fill: str | None, pen: Pen | None = None, radius: float = 0, opacity: float = 1) -> None:
        self._use(pen, fill, opacity)
        radius = min(radius, box.width / 2, box.height / 2)
        self.painter.drawRoundedRect(QRectF(*box), radius, radius)

    def dots(self, centres: Sequence[Point], radius: float, fill: str) -> None:
        self._use(None, fill)
        for centre in centres:
            self.painter.drawEllipse(QPointF(*centre), radius, radius)

    def polygon(self, points: Sequence[Point], fill: str, opacity: float = 1) -> None:
        self._use(None, fill, opacity)
        self.painter.drawPolygon([QPointF(*point) for point in points])

    def text(self, at: Point, text: str, kind: TextStyle, align: Align = "centre") -> None:
        if text:
            size = round(kind.size)
            self.painter.setFont(font(size, kind.bold, kind.italic))
            self.painter.setPen(_colour(self._theme[kind.colour], 1))
            shift = _SHIFTS[align] * drawn_width(text, size, kind.bold)
            self.painter.drawText(QPointF(at[0] - shift, at[1] + HALF_CAP_HEIGHT * size), text)

    def shape(self, at: Point, shape: Shape, size: float, fill: str) -> None:
        self.painter.save()
        self.painter.translate(*at)
        self.painter.scale(size / SHAPE_UNITS, size / SHAPE_UNITS)
        self.painter.fillPath(_path(shape), _colour(self._theme[fill], 1))
        self.painter.restore()

    def image(self, box: Box, image: Image) -> None:
        # Qt's painter skips pixels when it shrinks a picture much, so that is done first.
        width = self.painter.deviceTransform().mapRect(QRectF(*box)).width()
        self.painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        self.painter.drawImage(QRectF(*box), _pixels(image, min(image.width, 2 * round(width) + 1)))

    @contextmanager
    def within(self, box: Box) -> Iterator[None]:
        self.painter.save()
        try:
            self.painter.setClipRect(QRectF(*box), Qt.ClipOperation.IntersectClip)
            self.painter.translate(box.x, box.y)
            yield
        finally:
            self.painter.restore()

    def _use(self, pen: Pen | None, fill: str | None, opacity: float = 1) -> None:
        if pen:
            self.painter.setPen(_pen(self._theme[pen.colour], pen))
        else:
            self.painter.setPen(Qt.PenStyle.NoPen)
        if fill:
            self.painter.setBrush(_colour(self._theme[fill], opacity))
        else:
            self.painter.setBrush(Qt.BrushStyle.NoBrush)


@contextmanager
def painting(device: QPaintDevice, theme: Theme) -> Iterator[QtSurface]:
    """A surface on a widget, an image or a page, whose painter ends with the ``with`` block."""
    painter = QPainter(device)
    try:
        yield QtSurface(painter, theme)
    finally:
        painter.end()


@lru_cache(maxsize=512)
def _colour(code: str, opacity: float) -> QColor:
    colour = QColor(code)
    colour.setAlphaF(max(0.0, min(opacity, 1.0)))
    return colour


@lru_cache(maxsize=512)
def _pen(code: str, pen: Pen) -> QPen:
    cap = Qt.PenCapStyle.FlatCap if pen.dash or pen.width < 3 else Qt.PenCapStyle.RoundCap
    result = QPen(_colour(code, pen.opacity), pen.width, Qt.PenStyle.SolidLine, cap, Qt.PenJoinStyle.RoundJoin)
    if pen.dash:
        result.setDashPattern(list(pen.dash))
    return result


@lru_cache(maxsize=1024)
def _path(shape: Shape) -> QPainterPath:
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    for contour in shape.contours:
        path.moveTo(*contour[0])
        for control, end in zip(contour[1::2], contour[2::2], strict=True):
            path.quadTo(*control, *end)
        path.closeSubpath()
    return path


@lru_cache(maxsize=16)
def _pixels(image: Image, width: int) -> QImage:
    return QImage.fromData(image.content).scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
