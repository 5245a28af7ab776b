"""Uncovers the ratio's curve slowly enough to watch it settle."""

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from sspi_gui.render.ratio_axes import REVEAL_SECONDS


class Reveal(QObject):
    ticked = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._clock = QElapsedTimer()
        self._frames = QTimer(self, interval=40)
        self._frames.timeout.connect(self._tick)

    @property
    def fraction(self) -> float:
        return min(1.0, self._clock.elapsed() / 1000 / REVEAL_SECONDS) if self._frames.isActive() else 1.0

    def start(self) -> None:
        self._clock.start()
        self._frames.start()

    def stop(self) -> None:
        self._frames.stop()

    def _tick(self) -> None:
        if self.fraction == 1:
            self.stop()
        self.ticked.emit()
