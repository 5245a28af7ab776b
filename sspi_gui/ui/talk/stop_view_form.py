"""The talk editor's controls for a stop's scenario, view and steps."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QWidget

from sspi_gui.analysis.trace import Trace
from sspi_gui.analysis.views import STAGE_VIEW, VIEWS, view_titles
from sspi_gui.model.talk import Stop
from sspi_gui.render.markdown import parse_text
from sspi_gui.render.stop_steps import view_of
from sspi_gui.ui.dialogs.dialog import Counter
from sspi_gui.ui.widgets import STRETCH, Dropdown, Hint, button, column, holder, label, row

_WIDTH = 280


class StopViewForm(QWidget):
    """The view's controls, or for a stop that is only text a button that gives it a view.

    ``change`` is called with what was edited, and with the stop's new fields as keywords.
    ``open_requested`` asks to open the stop's scenario in the main window.
    ``update_requested`` asks to give the stop the main window's scenario.
    ``step_picked`` carries a first or last step that was just chosen.
    """

    open_requested = Signal()
    update_requested = Signal()
    step_picked = Signal(int)

    def __init__(self, change: Callable[..., None]) -> None:
        super().__init__()
        self.setFixedWidth(_WIDTH)
        self._change = change
        self._stop = Stop()
        self._step_count = 1
        self.view = Dropdown("View", self._view_titles, self._set_view)
        self.pseudocode = button(
            "Pseudocode",
            lambda: change("pseudocode", pseudocode=not self._stop.pseudocode),
            "Show the pseudocode beside the run, with its line lit",
        )
        self.pseudocode.setCheckable(True)
        self.remove = button("Remove view", self._remove_view, "Keep only the stop’s text")
        self.first = Counter("from step")
        self.last = Counter("to step")
        self.first.changed.connect(lambda: self._set_range(self.first.value, max(self.first.value, self.last.value)))
        self.last.changed.connect(lambda: self._set_range(min(self.first.value, self.last.value), self.last.value))
        self._first_caption = Hint()
        self._last_caption = Hint()
        scenario_buttons = row(
            button("Open its scenario", self.open_requested.emit, "Show it in the main window"),
            button("Update", self.update_requested.emit, "Put the main window’s scenario in its place"),
        )
        self.add = button("Put a view beside it", self.update_requested.emit, "Give this stop the main window’s view")
        hint = label("This stop is only text. What the main window shows can stand beside it.", "hint", wrap=True)
        self._without_view = holder(column(hint, self.add))
        self._with_view = holder(column(self.view, row(self.pseudocode, self.remove), scenario_buttons))
        self._steps = holder(column(self.first, self._first_caption, self.last, self._last_caption, spacing=4))
        self.setLayout(column(self._without_view, self._with_view, self._steps, STRETCH, spacing=12))

    def show_stop(self, stop: Stop, trace: Trace | None, failure: str) -> None:
        """Fills the controls. There is no ``trace`` for text alone, during recording, or after a ``failure``."""
        self._stop = stop
        view = view_of(stop)
        is_text = stop.scenario is None
        self._without_view.setVisible(is_text)
        self._with_view.setVisible(not is_text)
        self.view.show_choice(stop.view, view.title)
        self.pseudocode.setChecked(stop.pseudocode and bool(view.panes))
        self.pseudocode.setEnabled(bool(view.panes))
        if is_text:
            titles = [""] * parse_text(stop.text).step_count
        else:
            titles = view.step_titles(trace) if trace else [failure or "Working out the steps…"]
        self._step_count = len(titles)
        is_cut = bool(stop.first) or stop.last is not None
        self._steps.setVisible(is_cut if is_text else trace is None or len(titles) > 1)
        steps = stop.steps(len(titles))
        for counter, hint, name, step in (
            (self.first, self._first_caption, "from step", steps[0]),
            (self.last, self._last_caption, "to step", steps[-1]),
        ):
            counter.setEnabled(is_text or trace is not None)
            with QSignalBlocker(counter):
                counter.reset(name, 0, step, len(titles) - 1)
            hint.set_texts(titles[step])

    def _view_titles(self) -> dict[str, str]:
        return view_titles(self._stop.scenario) if self._stop.scenario else {}

    def _set_view(self, view: str) -> None:
        if VIEWS[view].has_steps_of(VIEWS[self._stop.view]):
            self._change("view", view=view)
        else:
            self._change("view", view=view, first=0, last=None)

    def _remove_view(self) -> None:
        self._change("view", scenario=None, view=STAGE_VIEW.name, first=0, last=None, over="", pseudocode=False)

    def _set_range(self, first: int, last: int) -> None:
        picked = last if first == self._stop.first else first
        self._change("steps", first=first, last=None if last == self._step_count - 1 else last)
        self.step_picked.emit(picked)
