"""The keys of a talk. Clickers send the page keys, the arrows, Return, Backspace, F5, Esc and the full stop."""

from typing import NamedTuple

from sspi_gui.analysis.views import VIEWS


class TalkKey(NamedTuple):
    """One action during a talk, with its shortcuts. ``Presenter`` maps each ``id`` to a handler."""

    id: str
    title: str
    keys: tuple[str, ...]


TALK_KEYS = (
    TalkKey("forward", "Next step", ("PgDown", "Right", "Down", "Space", "Return", "Enter")),
    TalkKey("back", "Previous step", ("PgUp", "Left", "Up", "Backspace")),
    TalkKey("start", "First step of this stop", ("Home",)),
    TalkKey("end", "Last step of this stop", ("End",)),
    TalkKey("next-stop", "Next stop", ("Ctrl+PgDown",)),
    TalkKey("last-stop", "Previous stop", ("Ctrl+PgUp",)),
    TalkKey("first-stop", "First stop", ("Ctrl+Home",)),
    TalkKey("overview", "Overview of all stops", ("O",)),
    TalkKey("play", "Play or pause", ("P",)),
    TalkKey("new-draw", "New draw", ("N",)),
    TalkKey("restore", "Reset this stop", ("R",)),
    TalkKey("blank", "Blank the screen", (".", "B")),
    TalkKey("swap", "Swap the screens", ("S",)),
    TalkKey("leave", "Leave full screen", ("Esc",)),
    TalkKey("quit", "Quit", ("Ctrl+Q",)),
    *(TalkKey(view.name, view.title, (key,)) for key, view in zip("1234567890A", VIEWS.values(), strict=True)),
)
