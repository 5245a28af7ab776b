"""How the wheel and a trackpad move the stage's camera."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QNativeGestureEvent, QSinglePointEvent, QWheelEvent

from sspi_gui.ui.canvas.stage_view import StageView

# Qt measures the wheel's turn in eighths of a degree.
_ZOOM_PER_WHEEL_UNIT = 1.0015


def scroll(view: StageView, event: QWheelEvent) -> None:
    """A wheel zooms. Two fingers pan, or zoom while Ctrl is held. Only fingers have a scroll phase."""
    if event.phase() == Qt.ScrollPhase.NoScrollPhase or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
        _zoom(view, event, _ZOOM_PER_WHEEL_UNIT ** event.angleDelta().y())
    elif view.stage.geometry.is_movable and not event.pixelDelta().isNull():
        x, y = view.camera.pan
        view.set_camera(replace(view.camera, pan=(x + event.pixelDelta().x(), y + event.pixelDelta().y())))


def pinch(view: StageView, event: QNativeGestureEvent) -> None:
    """A pinch zooms, and a double tap with two fingers fits the graph."""
    if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
        _zoom(view, event, 1 + event.value())
    elif event.gestureType() == Qt.NativeGestureType.SmartZoomNativeGesture:
        view.fit()


def _zoom(view: StageView, event: QSinglePointEvent, factor: float) -> None:
    if view.stage.geometry.is_movable:
        _, point = view.stage.locate((event.position().x(), event.position().y()))
        view.zoom(factor, point)
