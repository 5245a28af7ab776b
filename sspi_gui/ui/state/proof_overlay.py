"""What is laid over the stage to show the argument: the safe edges, or what one term of the proof counts."""

from PySide6.QtCore import QObject, Signal


class ProofOverlay(QObject):
    """Which parts of the proof the stage highlights.

    ``shows_safety`` says whether the safe edges are marked.
    ``term`` names the highlighted term of the proof, or is empty.
    """

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.shows_safety = False
        self.term = ""

    def show_safety(self, is_shown: bool) -> None:
        """Turns the marks on the safe edges on or off."""
        self.shows_safety = is_shown
        self.changed.emit()

    def light(self, term: str) -> None:
        """Highlights what one term of the proof counts. An empty name highlights nothing."""
        self.term = term
        self.changed.emit()
