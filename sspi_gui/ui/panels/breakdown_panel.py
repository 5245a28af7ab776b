"""What happens to one element on average. It stands in for the pseudocode while the stage shows means."""

from collections.abc import Callable

from sspi_gui.analysis.modes import AVERAGE_MODE
from sspi_gui.render.element_breakdown import paint_element_breakdown, shown_element
from sspi_gui.render.surface import Surface
from sspi_gui.ui.painted import Painted
from sspi_gui.ui.state.player import Player
from sspi_gui.ui.state.selection import Selection
from sspi_gui.ui.widgets import STRETCH, button, column

_BUTTON_ROOM = 52


class BreakdownPanel(Painted):
    """The figures of the element under the pointer, or the selected one, or else the one with the largest loss."""

    def __init__(self, player: Player, selection: Selection, open_worst_draws: Callable[[], object]) -> None:
        super().__init__("One element on average")
        self._player = player
        self._selection = selection
        self.setMinimumHeight(250)
        self.worst_draws = button("Worst draws", open_worst_draws, "List the draws that cost the algorithm most")
        layout = column(STRETCH, self.worst_draws)
        layout.setContentsMargins(14, 10, 14, 10)
        self.setLayout(layout)
        self.hide()
        player.recorded.connect(lambda: self.setVisible(player.mode == AVERAGE_MODE))
        for signal in (player.recorded, selection.changed, selection.hovered):
            signal.connect(self.refresh)

    @property
    def element(self) -> int | None:
        """The element whose figures are shown."""
        breakdown = self._player.trace.breakdown
        return shown_element(breakdown, self._selection.hover, self._selection.refs) if breakdown else None

    def paint(self, surface: Surface) -> None:
        surface.card(self.area)
        breakdown = self._player.trace.breakdown
        if breakdown and self.element is not None:
            paint_element_breakdown(surface, self.area.inset(14, 10, 14, _BUTTON_ROOM), breakdown, self.element)
