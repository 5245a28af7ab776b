"""Each pane kept as a picture, and redrawn only when a step touches it."""

import time
from collections.abc import Hashable

from PySide6.QtGui import QColor, QPixmap

from sspi_gui.render.colours import Theme
from sspi_gui.render.frame import Frame
from sspi_gui.render.stage import Overlay, Stage
from sspi_gui.ui.qt_surface import painting

# Above this size a pane is too slow to redraw in every frame, and only the flights and the spotlight move.
_MAX_ANIMATED = 70
# Panes whose turn has not come by then keep their old picture for one more frame.
_SECONDS_IF_LARGE = 0.01
_SECONDS_IF_SMALL = 0.018


class PanePictures:
    def __init__(self) -> None:
        # The picture that has waited longest comes first.
        self.pictures: dict[int, QPixmap] = {}
        self._keys: dict[int, Hashable] = {}

    def outdate(self) -> None:
        self._keys.clear()

    def renew(self, stage: Stage, frame: Frame, overlay: Overlay, theme: Theme, ratio: float) -> bool:
        """Redraws what is out of date, at least one pane. Returns False if some had to wait."""
        is_large = len(stage.geometry.paths) + len(stage.geometry.nodes) > _MAX_ANIMATED
        frame = frame.stilled() if is_large else frame
        deadline = None
        is_complete = True
        for pane in dict.fromkeys([*(each for each in self.pictures if each in stage.boxes), *stage.boxes]):
            key = (_state(frame, pane), ratio)
            box = stage.boxes[pane]
            if self._keys.get(pane) == key:
                continue
            size = max(1, round(box.width * ratio)), max(1, round(box.height * ratio))
            can_wait = pane in self.pictures and self.pictures[pane].size().toTuple() == size
            if can_wait and deadline and time.perf_counter() > deadline:
                is_complete = False
                continue
            deadline = deadline or time.perf_counter() + (_SECONDS_IF_LARGE if is_large else _SECONDS_IF_SMALL)
            picture = QPixmap(*size)
            picture.setDevicePixelRatio(ratio)
            picture.fill(QColor(theme["page"]))
            with painting(picture, theme) as surface:
                stage.paint_pane(surface, frame, pane, overlay)
            self.pictures.pop(pane, None)
            self.pictures[pane] = picture
            self._keys[pane] = key
        return is_complete


def _state(frame: Frame, pane: int) -> Hashable:
    """Equal for two moments at which the pane looks the same."""
    touched = frame.timeline.last_touch(pane, frame.position)
    is_current = touched == frame.position
    if is_current and any(target[0] == pane for target in frame.step.marks):
        return touched, "undecided" if frame.is_undecided else frame.progress
    return touched, "current" if is_current else "past"
