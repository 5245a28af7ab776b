"""Gives a talk: puts the hall's window and the speaker's on their screens, and keeps them there."""

from collections.abc import Sequence
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence, QScreen
from PySide6.QtWidgets import QWidget

from sspi_gui.model.talk import Talk
from sspi_gui.ui.talk.audience_window import Hall
from sspi_gui.ui.talk.keys import TalkKey, talk_keys
from sspi_gui.ui.talk.presentation_state import Show
from sspi_gui.ui.talk.presenter_view import Console
from sspi_gui.ui.theme import Theme, palette, style_sheet

Screen = TypeVar("Screen")


def assign_screens(screens: Sequence[Screen], *, swapped: bool) -> tuple[Screen, Screen | None]:
    """The hall's screen and the speaker's, given the primary one first. A lone screen goes to the hall."""
    if len(screens) == 1:
        return screens[0], None
    return (screens[0], screens[-1]) if swapped else (screens[-1], screens[0])


class Presenter(QObject):
    ended = Signal()
    quit_wanted = Signal()

    def __init__(self, talk: Talk, parent: QObject) -> None:
        super().__init__(parent)
        self.show = Show(talk, self)
        self.is_on = self._is_swapped = False
        actions = {key.id: self._action(key) for key in talk_keys()}
        self.hall = Hall(self.show, actions)
        self.console = Console(self.show, self.hall, actions)
        self.hall.left.connect(self.leave)
        self.console.left.connect(self.leave)
        # Qt is still moving windows about when it tells of a screen, so wait for it to finish.
        self._replace = QTimer(self, singleShot=True, interval=0)
        self._replace.timeout.connect(self._place)
        app = QGuiApplication.instance()
        assert isinstance(app, QGuiApplication)
        for signal in (app.screenAdded, app.screenRemoved):
            signal.connect(self._screens_changed)

    def begin(self, theme: Theme, *, as_tour: bool = False) -> None:
        self.is_on, self.hall.is_tour = True, as_tour
        self.show.session.set_theme(theme)
        for window in (self.hall, self.console):
            window.setPalette(palette(theme))
            window.setStyleSheet(style_sheet(theme))
        self.hall.set_blank(False)
        self.show.changed.emit()
        self._place()
        self.hall.rest_pointer()

    def leave(self) -> None:
        if self.is_on:
            self.is_on = False
            self.show.session.document.cancel()
            self.show.session.player.pause()
            self.hall.hide()
            self.console.hide()
            self.ended.emit()

    def escape(self) -> None:
        """In a text field Esc only gives up the typing, so that the hall is not shown the desktop by mistake."""
        if self.hall.inspector.text.hasFocus():
            self.hall.inspector.give_up_typing()
            self.hall.setFocus()
        else:
            self.leave()

    def quit(self) -> None:
        self.leave()
        self.quit_wanted.emit()

    def close(self) -> None:
        self.leave()
        self.show.session.close()
        self.hall.deleteLater()
        self.console.deleteLater()

    def skip(self, stops: int) -> None:
        self.show.go_to(max(0, min(self.show.index + stops, len(self.show.talk.stops) - 1)))

    def toggle_blank(self) -> None:
        self.hall.set_blank(not self.hall.blank.isVisible())
        self.console.update()

    def swap_screens(self) -> None:
        self._is_swapped = not self._is_swapped
        self._place()

    def _action(self, key: TalkKey) -> QAction:
        action = QAction(key.title, self)
        action.setShortcuts([QKeySequence(each) for each in key.keys])
        action.setToolTip(f"{key.title} ({', '.join(key.keys)})")
        action.triggered.connect(partial(self._run, key))
        return action

    def _run(self, key: TalkKey, *_: object) -> None:
        if key.id != "blank":
            self.hall.set_blank(False)
        key.run(self)

    def _screens_changed(self) -> None:
        self._replace.start()

    def _place(self) -> None:
        screens = QGuiApplication.screens()
        if not self.is_on or not screens:
            return
        # Mirrored screens lie on top of each other, and count as one.
        apart = [screens[0], *(each for each in screens[1:] if not each.geometry().intersects(screens[0].geometry()))]
        hall, speaker = assign_screens(apart[:1] if self.hall.is_tour else apart, swapped=self._is_swapped)
        if speaker:
            _fill(self.console, speaker)
        else:
            self.console.hide()
        _fill(self.hall, hall)
        self.hall.activateWindow()
        self.hall.setFocus()


def _fill(window: QWidget, screen: QScreen) -> None:
    if window.isVisible() and window.geometry() != screen.geometry():
        # Window managers do not move a full-screen window to another screen.
        window.hide()
    window.setScreen(screen)
    window.setGeometry(screen.geometry())
    window.showFullScreen()
    window.raise_()
