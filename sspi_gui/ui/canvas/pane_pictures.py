"""Each pane kept as a picture, and redrawn only when a step touches it."""

import time
from collections.abc import Hashable

from PySide6.QtGui import QColor, QPixmap

from sspi_gui.render.colours import Theme
from sspi_gui.render.frame import Frame
from sspi_gui.render.stage import Overlay, Stage
from sspi_gui.ui.qt_surface import painting

# Above this size a pane is too slow to redraw in every frame, and only the moves and the spotlight are animated.
_MAX_ANIMATED = 70
# The time budget of a frame. Panes whose turn has not come by then keep their old picture for one more frame.
_SECONDS_IF_LARGE = 0.01
_SECONDS_IF_SMALL = 0.018


class PanePictures:
    """A cache of one pixmap for each pane, redrawn within a time budget for each frame."""

    def __init__(self) -> None:
        # The picture that has waited longest comes first.
        self.pictures: dict[int, QPixmap] = {}
        self._cache_keys: dict[int, Hashable] = {}

    def invalidate(self) -> None:
        """Marks every picture as out of date. Each stays on show until it is redrawn."""
        self._cache_keys.clear()

    def redraw(self, stage: Stage, frame: Frame, overlay: Overlay, theme: Theme, pixel_ratio: float) -> bool:
        """Redraws what is out of date, at least one pane. Returns False if some had to wait."""
        is_large = len(stage.geometry.paths) + len(stage.geometry.nodes) > _MAX_ANIMATED
        if is_large:
            frame = frame.without_animation()
        budget = _SECONDS_IF_LARGE if is_large else _SECONDS_IF_SMALL
        deadline = None
        is_complete = True
        oldest_first = [pane for pane in self.pictures if pane in stage.boxes]
        never_drawn = [pane for pane in stage.boxes if pane not in self.pictures]
        for pane in oldest_first + never_drawn:
            key = (_cache_key(frame, pane), pixel_ratio)
            box = stage.boxes[pane]
            if self._cache_keys.get(pane) == key:
                continue
            size = max(1, round(box.width * pixel_ratio)), max(1, round(box.height * pixel_ratio))
            can_wait = pane in self.pictures and self.pictures[pane].size().toTuple() == size
            if can_wait and deadline and time.perf_counter() > deadline:
                is_complete = False
                continue
            if deadline is None:
                deadline = time.perf_counter() + budget
            picture = QPixmap(*size)
            picture.setDevicePixelRatio(pixel_ratio)
            picture.fill(QColor(theme["page"]))
            with painting(picture, theme) as surface:
                stage.paint_pane(surface, frame, pane, overlay)
            self.pictures.pop(pane, None)
            self.pictures[pane] = picture
            self._cache_keys[pane] = key
        return is_complete


def _cache_key(frame: Frame, pane: int) -> Hashable:
    """A cache key that is equal for two frames in which the pane looks the same."""
    touched = frame.timeline.last_step_in_pane(pane, frame.position)
    is_current = touched == frame.position
    if is_current and any(target[0] == pane for target in frame.step.marks):
        return touched, "undecided" if frame.is_undecided else frame.progress
    return touched, "current" if is_current else "past"
