"""The words around the stage: the scenario's title, the step's caption and the pseudocode."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent

from sspi_gui.analysis.modes import AVERAGE_MODE
from sspi_gui.analysis.views import SAFE_VIEW
from sspi_gui.model.scenario import Scenario
from sspi_gui.render.pseudocode import paint_pseudocode
from sspi_gui.render.surface import Box, Surface, TextStyle
from sspi_gui.ui.painted import Painted
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.proof_overlay import ProofOverlay
from sspi_gui.ui.state.status import Status
from sspi_gui.ui.widgets import tooltip_text

_MESSAGE_MS = 3000
_MS_PER_CHARACTER = 100
_TITLE = TextStyle(16, bold=True)
_MIN_NOTES_SIZE = 12
_MIN_WIDTH_FOR_NOTES = 480


class Heading(Painted):
    """The scenario's title, with its notes beside it."""

    def __init__(self, document: Document) -> None:
        super().__init__("Title and notes")
        self._document = document
        document.changed.connect(self.refresh)
        document.saved.connect(self.refresh)
        self.refresh()

    @property
    def title(self) -> str:
        """The title on one line. A scenario without one goes by the name of its file."""
        path = self._document.path
        return " ".join(self._document.scenario.title.split()) or (path.name if path else "Untitled")

    def refresh(self) -> None:
        self.setToolTip(tooltip_text(self._document.scenario.notes))
        lines = TextStyle(_MIN_NOTES_SIZE).wrapped(self._notes[:600], self._notes_box.width)
        self.setFixedHeight(48 if len(lines) > 2 else 34)
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()

    def paint(self, surface: Surface) -> None:
        surface.text((6, self.height() / 2), self._drawn_title, _TITLE, "left")
        surface.paragraph(self._notes_box, self._notes, TextStyle(14, "muted"), "left", _MIN_NOTES_SIZE)

    @property
    def _drawn_title(self) -> str:
        max_width = self.width() * 0.5 if self._notes else self.width() - 10
        return _TITLE.elided(self.title, max_width)

    @property
    def _notes(self) -> str:
        """The notes to draw. A narrow heading leaves them to its tooltip."""
        return self._document.scenario.notes if self.width() >= _MIN_WIDTH_FOR_NOTES else ""

    @property
    def _notes_box(self) -> Box:
        return self.area.inset(_TITLE.width(self._drawn_title) + 20, 0, 4)


class Caption(Painted):
    """The current step in a sentence. A message from the program takes its place for a while."""

    def __init__(self, document: Document, player: Player, overlay: ProofOverlay, status: Status) -> None:
        super().__init__("Caption")
        self._document = document
        self._player = player
        self._overlay = overlay
        self.setFixedHeight(46)
        self.message = ""
        self._is_error = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._show_step)
        player.moved.connect(self._show_step)
        overlay.changed.connect(self.refresh)
        status.posted.connect(self._show_message)
        self._show_step()

    @property
    def text(self) -> str:
        """The sentence on show: a message if there is one, and otherwise a hint or the step's caption."""
        if self.message:
            return self.message
        scenario = self._document.scenario
        if scenario.nodes and not scenario.elements:
            return how_to_begin(scenario)
        player = self._player
        is_at_end = player.last > 0 and player.position == player.last
        if self._overlay.shows_safety and is_at_end and not player.trace.row:
            return SAFE_VIEW.caption(player.trace, None, player.last)
        return player.step.caption

    def paint(self, surface: Surface) -> None:
        is_error = self._is_error if self.message else bool(self._player.failure)
        if is_error:
            colour = "blocked"
        elif self.message:
            colour = "select"
        else:
            colour = "ink"
        if self.message or is_error:
            surface.box(self.area.inset(0, 2), "card", radius=8)
        size = max(17, min(self.width() / 72, 30))
        surface.paragraph(self.area.inset(10, 1), self.text, TextStyle(size, colour), least=12)

    def _show_step(self) -> None:
        self._show_message("", False)

    def _show_message(self, message: str, is_error: bool) -> None:
        self.message = message
        self._is_error = is_error
        self.setAccessibleDescription(self.text)
        self._timer.stop()
        if message:
            self._timer.start(_MESSAGE_MS + _MS_PER_CHARACTER * len(message))
        self.update()


class PseudocodePanel(Painted):
    """The policy's pseudocode, with the current step's line highlighted."""

    def __init__(self, player: Player) -> None:
        super().__init__("Pseudocode")
        self._player = player
        self.setMinimumHeight(250)
        player.moved.connect(self.refresh)
        player.recorded.connect(lambda: self.setHidden(player.mode == AVERAGE_MODE))

    def paint(self, surface: Surface) -> None:
        paint_pseudocode(surface, self.area, self._player.trace.pseudocode, self._player.step)


def how_to_begin(scenario: Scenario) -> str:
    """The hint that says how to add the first elements in this scenario's setting."""
    if scenario.setting.drawing == "bars":
        return "Double-click to add a candidate."
    if scenario.setting.drawing == "matrix":
        return "Double-click at the top for a column, at the left for a row, and where they cross for an entry."
    if scenario.setting.two_sided:
        return "Double-click on the left for a buyer, on the right for an item. Drag from a rim to join them."
    if scenario.nodes:
        return "Drag from a vertex’s rim to draw an edge."
    return "Double-click to add a vertex, then drag from its rim for an edge."
