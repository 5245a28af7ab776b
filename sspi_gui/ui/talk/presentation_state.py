"""Where a talk has got to. It has a session of its own, so that presenting never changes the open document."""

from PySide6.QtCore import QObject, Signal

from sspi_gui.algorithms.settings import empty_scenario
from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.analysis.modes import TWIN_MODE
from sspi_gui.analysis.twin_trace import twin_of
from sspi_gui.analysis.views import STAGE_VIEW, View
from sspi_gui.model.pins import without_redundant_pins
from sspi_gui.model.talk import Stop, Talk
from sspi_gui.render.stop_steps import TEXT_VIEW, StopSteps, view_of
from sspi_gui.ui.state.session import Session

# Beyond any real step, so that seeking it lands on the last one.
_END = 10**9


class PresentationState(QObject):
    """The stop, the view and the step that the audience sees.

    ``index`` is the stop's position in ``talk``.
    ``view`` is the stop's own, unless the speaker has switched to another.
    At a stop without a scenario it is ``TEXT_VIEW``, and the session keeps an earlier scenario out of sight.
    """

    changed = Signal()

    def __init__(self, talk: Talk, policies: PolicyLibrary, parent: QObject) -> None:
        super().__init__(parent)
        self.session = Session(talk.scenarios[0] if talk.scenarios else empty_scenario(), policies, self)
        self.talk = talk
        self.index = 0
        self.view = STAGE_VIEW
        self._chart_step = 0
        # How many steps the text has gone on after the panes' last.
        self._extra_steps = 0
        # Where the stop's own view resumes after a side view.
        self._resume_step = 0
        # A step to go to once the trace has been recorded.
        self._pending_step: int | None = None
        self.session.player.recorded.connect(self._on_recorded)
        self.session.player.moved.connect(self._on_player_moved)

    @property
    def stop(self) -> Stop:
        """The stop that is being shown."""
        return self.talk.stops[self.index]

    @property
    def own_view(self) -> View:
        """The view that the stop was written with."""
        return view_of(self.stop)

    @property
    def step(self) -> int:
        """The step that is shown, or that will be once the trace is recorded."""
        if self._pending_step is not None:
            return self._pending_step
        return self.session.player.position + self._extra_steps if self.view.panes else self._chart_step

    @property
    def view_step(self) -> int:
        """The step of the view, which stands still at its last while the text goes on."""
        return self.view_step_at(self.step)

    @property
    def text_step(self) -> int:
        """The step of the stop's text. It stands still during a side view."""
        if self._is_side_view:
            return max(0, self._resume_step - self.stop.first)
        return self._stop_steps.text_step(self.step)

    @property
    def steps(self) -> range:
        """The steps that can be shown: the stop's range, or all of them in a view that has other steps."""
        return range(self._view_step_count) if self._is_side_view else self._stop_steps.shown

    @property
    def is_altered(self) -> bool:
        """Whether the speaker has switched the view or edited the scenario at this stop."""
        if self.view == TEXT_VIEW:
            return False
        return self.view != self.own_view or self.session.document.history.index() > 0

    @property
    def is_at_end(self) -> bool:
        """Whether this is the last step of the last stop."""
        return self.index + 1 == len(self.talk.stops) and self.step >= self.steps[-1] and not self._is_side_view

    def view_step_at(self, step: int) -> int:
        """The step of the view at one of ``steps``."""
        return step if self._is_side_view else self._stop_steps.view_step(step)

    def go_to(self, index: int, step: int | None = None) -> None:
        """Shows the stop as it is written, at its first step unless another is given."""
        self.index = index
        self._pending_step = None
        self._extra_steps = 0
        if self.stop.scenario is None:
            self.view = TEXT_VIEW
            self.session.player.pause()
            self.session.selection.select([])
            self._seek(self.stop.first if step is None else step)
            return
        self.session.document.open(without_redundant_pins(self.stop.scenario))
        self._switch_view(self.own_view, self.stop.first if step is None else step)

    def forward(self) -> None:
        """Goes to the next step or stop. Past the last step of a side view, the stop's own view resumes."""
        if self.step >= self.steps[-1] and self._is_side_view:
            self.set_view(self.own_view)
        if self.step < self.steps[-1]:
            self._seek(self.step + 1, animate=True)
        elif self.index + 1 < len(self.talk.stops):
            self.go_to(self.index + 1)

    def back(self) -> None:
        """Goes to the previous step or stop. Before the first step of a side view, the stop's own view resumes."""
        if self.step <= self.steps[0] and self._is_side_view:
            self.set_view(self.own_view)
        if self.step > self.steps[0]:
            self._seek(self.step - 1)
        elif self.index:
            self.go_to(self.index - 1, _END)

    def toggle_play(self) -> None:
        """Plays to the stop's last step, and from there again from its first."""
        player = self.session.player
        last = self.view_step_at(self.steps[-1])
        if not player.is_playing and self.step >= last:
            self.to_start()
        if self.view.panes and (player.is_playing or self.step < last):
            player.toggle()

    def to_start(self) -> None:
        """Goes to the first step of this stop."""
        self._seek(self.steps[0])

    def to_end(self) -> None:
        """Goes to the last step of this stop."""
        self._seek(self.steps[-1])

    def restore(self) -> None:
        """Undoes the speaker's changes to this stop, and stays at the same step."""
        self.go_to(self.index, self._resume_step if self._is_side_view else self.step)

    def set_view(self, view: View) -> None:
        """Switches the view, and keeps the step if both views have the same steps.

        The offline twin is refused, with a message, if the problem has none.
        """
        if self.view == TEXT_VIEW:
            return
        if view.mode == TWIN_MODE and not self.session.document.allows(twin_of):
            return
        if not self._is_side_view:
            self._resume_step = self.step
        if view.has_steps_of(self.view):
            step = self.step
        elif view.has_steps_of(self.own_view):
            step = self._resume_step
        else:
            step = 0
        self._switch_view(view, step)

    @property
    def _is_side_view(self) -> bool:
        """Whether a side view is shown: one whose steps are not those of the stop's own view."""
        return not self.view.has_steps_of(self.own_view)

    @property
    def _view_step_count(self) -> int:
        player = self.session.player
        return self.view.step_count(player.trace) if player.is_recorded else _END

    @property
    def _stop_steps(self) -> StopSteps:
        return StopSteps.of(self.stop, self._view_step_count)

    def _switch_view(self, view: View, step: int) -> None:
        self.view = view
        self.session.overlay.show_safety(view.shows_safety)
        if self.session.player.mode != view.mode:
            self.session.player.set_mode(view.mode)
        self._seek(step)

    def _seek(self, step: int, *, animate: bool = False) -> None:
        step = max(self.steps[0], min(step, self.steps[-1]))
        self._pending_step = None
        if not self.session.player.is_recorded and self.view != TEXT_VIEW:
            self._pending_step = step
        elif self.view.panes:
            self._extra_steps = step - self.view_step_at(step)
            self.session.player.seek(step - self._extra_steps, animate=animate and not self._extra_steps)
        else:
            self._chart_step = step
        self.changed.emit()

    def _on_player_moved(self) -> None:
        if self.session.player.is_playing and self.step >= self.view_step_at(self.steps[-1]):
            self.session.player.pause()
        self.changed.emit()

    def _on_recorded(self) -> None:
        if self._pending_step is not None and self.session.player.is_recorded:
            self._seek(self._pending_step)
