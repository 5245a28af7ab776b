"""The buttons of a talk, for whoever has a mouse and not a clicker."""

from collections.abc import Mapping

from PySide6.QtGui import QAction

from sspi_gui.analysis.views import VIEWS, View
from sspi_gui.ui.talk.keys import TALK_KEYS
from sspi_gui.ui.talk.presentation_state import PresentationState
from sspi_gui.ui.widgets import Card, Dropdown, action_button, label, row


class Controls(Card):
    """A bar with the stop's number, the choice of view, and Reset, Back, Next and Leave."""

    def __init__(self, state: PresentationState, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._state = state
        self._stop_number = label(role="hint")
        self._stop_number.setMinimumWidth(96)
        self._view = Dropdown("View", self._view_titles, state.set_view)
        self._restore = action_button(actions["restore"], "Reset")
        self.next = action_button(actions["forward"], "Next", "primary")
        parts = (
            self._restore,
            action_button(actions["back"], "Back"),
            self.next,
            action_button(actions["leave"], "Leave"),
        )
        self.fill(row(self._stop_number, self._view, *parts))
        state.changed.connect(self._on_changed)
        state.session.document.history.indexChanged.connect(self._on_changed)
        self._on_changed()

    def _view_titles(self) -> dict[View, str]:
        """Each with its key."""
        scenario = self._state.session.document.scenario
        keys = {key.id: key.keys[0] for key in TALK_KEYS}
        return {view: f"{keys[view.name]}  {view.title}" for view in VIEWS.values() if view.suits(scenario)}

    def _on_changed(self) -> None:
        self._stop_number.setText(f"Stop {self._state.index + 1} of {len(self._state.talk.stops)}")
        self._view.show_choice(self._state.view, "View")
        self._view.setEnabled(self._state.stop.scenario is not None)
        self.next.setEnabled(not self._state.is_at_end)
        self._restore.setEnabled(self._state.is_altered)
