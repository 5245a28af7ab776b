"""What is laid over the stage to show the argument: the safe edges, or what one term of the proof counts."""

from PySide6.QtCore import QObject, Signal


class ProofOverlay(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.shows_safety = False
        self.term = ""

    def show_safety(self, is_shown: bool) -> None:
        self.shows_safety = is_shown
        self.changed.emit()

    def light(self, term: str) -> None:
        self.term = term
        self.changed.emit()
