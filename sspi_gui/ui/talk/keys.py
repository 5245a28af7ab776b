"""The keys of a talk. Clickers send PageDown, PageUp, F5, Esc and the full stop."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from sspi_gui.model.edits import next_draw
from sspi_gui.model.talk import VIEWS

if TYPE_CHECKING:
    from sspi_gui.ui.talk.presenter import Presenter


class TalkKey(NamedTuple):
    id: str
    title: str
    keys: tuple[str, ...]
    run: Callable[["Presenter"], object]


def _set_view(view: str, presenter: "Presenter") -> None:
    presenter.state.set_view(view)


def talk_keys() -> list[TalkKey]:
    return [
        TalkKey("forward", "Next step", ("PgDown", "Right", "Space"), lambda p: p.state.forward()),
        TalkKey("back", "Previous step", ("PgUp", "Left"), lambda p: p.state.back()),
        TalkKey("start", "First step of this stop", ("Home",), lambda p: p.state.to_start()),
        TalkKey("end", "Last step of this stop", ("End",), lambda p: p.state.to_end()),
        TalkKey("next-stop", "Next stop", ("Ctrl+PgDown",), lambda p: p.skip(1)),
        TalkKey("last-stop", "Previous stop", ("Ctrl+PgUp",), lambda p: p.skip(-1)),
        TalkKey("first-stop", "First stop", ("Ctrl+Home",), lambda p: p.state.go_to(0)),
        TalkKey("play", "Play or pause", ("P",), lambda p: p.state.toggle_play()),
        TalkKey("new-draw", "New draw", ("N",), lambda p: p.state.session.edit("New draw", next_draw)),
        TalkKey("restore", "Back to the talk as it was", ("R",), lambda p: p.state.restore()),
        TalkKey("blank", "Blank the screen", (".", "B"), lambda p: p.toggle_blank()),
        TalkKey("swap", "Swap the screens", ("S",), lambda p: p.swap_screens()),
        TalkKey("leave", "Leave full screen", ("Esc",), lambda p: p.escape()),
        TalkKey("quit", "Quit", ("Ctrl+Q",), lambda p: p.quit()),
        *(
            TalkKey(name, view.title, (str(number),), partial(_set_view, name))
            for number, (name, view) in enumerate(VIEWS.items(), 1)
        ),
    ]
