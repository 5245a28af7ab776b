"""Uncovers the ratio's curve slowly enough to watch it settle."""

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from sspi_gui.render.ratio_axes import REVEAL_SECONDS


class Reveal(QObject):
    """The clock of the animation that uncovers a curve. ``ticked`` is emitted for each frame."""

    ticked = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=40)
        self._timer.timeout.connect(self._tick)

    @property
    def fraction(self) -> float:
        """How much of the curve is uncovered, from 0 to 1. It is 1 when the animation is not running."""
        if not self._timer.isActive():
            return 1.0
        return min(1.0, self._clock.elapsed() / 1000 / REVEAL_SECONDS)

    def start(self) -> None:
        """Starts the animation from an empty curve."""
        self._clock.start()
        self._timer.start()

    def stop(self) -> None:
        """Ends the animation, which leaves the whole curve uncovered."""
        self._timer.stop()

    def _tick(self) -> None:
        if self.fraction == 1:
            self.stop()
        self.ticked.emit()
