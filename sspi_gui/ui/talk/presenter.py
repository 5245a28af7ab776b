"""Gives a talk: puts the audience window and the presenter view on their screens, and keeps them there."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QAction, QGuiApplication

from sspi_gui.algorithms.user_policy import PolicyLibrary
from sspi_gui.analysis.views import VIEWS
from sspi_gui.model.edits import next_draw
from sspi_gui.model.talk import Talk
from sspi_gui.ui.desktop import key_names, sequences
from sspi_gui.ui.panels.number_field import NumberField
from sspi_gui.ui.talk.audience_window import AudienceWindow
from sspi_gui.ui.talk.full_screen import FullScreen
from sspi_gui.ui.talk.keys import TALK_KEYS, TalkKey
from sspi_gui.ui.talk.overview import Overview
from sspi_gui.ui.talk.presentation_state import PresentationState
from sspi_gui.ui.talk.presenter_view import PresenterView
from sspi_gui.ui.talk.wake_lock import WakeLock
from sspi_gui.ui.theme import style_window

Screen = TypeVar("Screen")


def assign_screens(screens: Sequence[Screen], *, swapped: bool) -> tuple[Screen, Screen | None]:
    """The audience's screen and the speaker's.

    ``screens`` has the primary one first. A lone screen goes to the audience.
    """
    if len(screens) == 1:
        return screens[0], None
    return (screens[0], screens[-1]) if swapped else (screens[-1], screens[0])


class Presenter(QObject):
    """Owns the state, the two windows and the keys of a talk.

    ``is_on`` says whether the talk is on screen.
    ``ended`` is emitted when it leaves the screen.
    ``quit_requested`` asks to close the program.
    """

    ended = Signal()
    quit_requested = Signal()

    def __init__(self, talk: Talk, policies: PolicyLibrary, parent: QObject) -> None:
        super().__init__(parent)
        self.state = PresentationState(talk, policies, self)
        self.is_on = False
        self._is_swapped = False
        handlers = self._handlers()
        actions = {key.id: self._action(key, handlers[key.id]) for key in TALK_KEYS}
        self.audience = AudienceWindow(self.state, actions)
        self.presenter_view = PresenterView(self.state, self.audience, actions)
        self.overview = Overview(self.state, self.audience)
        self._audience_screen = FullScreen(self.audience)
        self._speaker_screen = FullScreen(self.presenter_view)
        for screen in (self._audience_screen, self._speaker_screen):
            screen.shown.connect(self._focus_audience)
        self._wake_lock = WakeLock()
        self.audience.left.connect(self.leave)
        self.presenter_view.left.connect(self.leave)
        # Qt is still moving windows about when it reports a change of screens, so wait for it to finish.
        self._placement_timer = QTimer(self, singleShot=True, interval=0)
        self._placement_timer.timeout.connect(self._place_windows)
        app = QGuiApplication.instance()
        assert isinstance(app, QGuiApplication)
        for signal in (app.screenAdded, app.screenRemoved):
            signal.connect(self._on_screens_changed)

    def begin(self, *, as_tour: bool = False) -> None:
        """Shows the talk full screen, where it was left. A tour uses only one screen."""
        self.is_on = True
        self.audience.is_tour = as_tour
        for window in (self.audience, self.presenter_view):
            style_window(window)
        self.audience.set_blank(False)
        self.state.changed.emit()
        self._place_windows()
        self.audience.hide_pointer()
        self._wake_lock.acquire()

    def leave(self) -> None:
        """Hides both windows, and keeps the position in the talk."""
        if self.is_on:
            self.is_on = False
            self.state.session.document.cancel()
            self.state.session.player.pause()
            self.overview.hide()
            self._audience_screen.place(None)
            self._speaker_screen.place(None)
            self._wake_lock.release()
            self.ended.emit()

    def escape(self) -> None:
        """Leaves the talk, or only cancels the typing if a text field has the focus.

        That way the audience is not shown the desktop by mistake.
        """
        if isinstance(field := self.audience.focusWidget(), NumberField):
            field.revert_text()
            self.audience.setFocus()
        elif self.audience.inspector.is_being_typed_in:
            self.audience.inspector.revert_text()
            self.audience.setFocus()
        else:
            self.leave()

    def quit(self) -> None:
        """Leaves the talk, and asks for the program to close."""
        self.leave()
        self.quit_requested.emit()

    def close(self) -> None:
        """Stops the talk's worker and deletes both windows."""
        self.leave()
        self.state.session.close()
        self.audience.deleteLater()
        self.presenter_view.deleteLater()

    def skip(self, stops: int) -> None:
        """Moves by that many stops, backwards if negative, and no further than either end."""
        self.state.go_to(max(0, min(self.state.index + stops, len(self.state.talk.stops) - 1)))

    def toggle_blank(self) -> None:
        """Turns the audience's screen black, or brings the slide back."""
        self.audience.set_blank(not self.audience.blank.isVisible())
        self.presenter_view.update()

    def show_overview(self) -> None:
        """Lists all stops: on the speaker's screen, or on the only one."""
        if not self.presenter_view.isVisible():
            self.audience.set_blank(False)
        self.overview.open_over(self.presenter_view if self.presenter_view.isVisible() else self.audience)

    def swap_screens(self) -> None:
        """Gives the audience the speaker's screen, and the speaker theirs."""
        self._is_swapped = not self._is_swapped
        self._place_windows()

    def _handlers(self) -> dict[str, Callable[[], object]]:
        state = self.state
        return {
            "forward": state.forward,
            "back": state.back,
            "start": state.to_start,
            "end": state.to_end,
            "next-stop": partial(self.skip, 1),
            "last-stop": partial(self.skip, -1),
            "first-stop": partial(state.go_to, 0),
            "overview": self.show_overview,
            "play": state.toggle_play,
            "new-draw": partial(state.session.document.edit, "New draw", next_draw),
            "restore": state.restore,
            "blank": self.toggle_blank,
            "swap": self.swap_screens,
            "leave": self.escape,
            "quit": self.quit,
            **{view.name: partial(state.set_view, view) for view in VIEWS.values()},
        }

    def _action(self, key: TalkKey, handler: Callable[[], object]) -> QAction:
        action = QAction(key.title, self)
        action.setShortcuts(sequences(*key.keys))
        action.setToolTip(f"{key.title} ({key_names(*key.keys)})")
        action.triggered.connect(partial(self._run, key, handler))
        return action

    def _run(self, key: TalkKey, handler: Callable[[], object], *_: object) -> None:
        is_blank = self.audience.blank.isVisible()
        was_in_overview = self.overview.isVisible()
        self.overview.hide()
        if was_in_overview and key.id in ("overview", "leave"):
            return
        if is_blank and key.id not in ("blank", "leave", "quit", "overview"):
            # The speaker cannot see what a key would do, so it only brings the picture back.
            self.toggle_blank()
        else:
            handler()

    def _on_screens_changed(self) -> None:
        self._placement_timer.start()

    def _place_windows(self) -> None:
        screens = QGuiApplication.screens()
        if not self.is_on or not screens:
            return
        # Mirrored screens lie on top of each other, and count as one.
        primary = screens[0]
        usable = [primary]
        if not self.audience.is_tour:
            usable += [screen for screen in screens[1:] if not screen.geometry().intersects(primary.geometry())]
        self.overview.hide()
        audience, speaker = assign_screens(usable, swapped=self._is_swapped)
        self._speaker_screen.place(speaker)
        self._audience_screen.place(audience)

    def _focus_audience(self) -> None:
        if self.audience.isVisible():
            self.audience.activateWindow()
            self.audience.setFocus()
