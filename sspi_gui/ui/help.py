"""Help: what the program shows, the paper, and every shortcut."""

from collections.abc import Iterable
from html import escape

from PySide6.QtWidgets import QTextBrowser, QWidget

from sspi_gui.ui.desktop import is_mac, key_names
from sspi_gui.ui.dialogs.dialog import Dialog
from sspi_gui.ui.talk.keys import TALK_KEYS
from sspi_gui.ui.widgets import STRETCH, button, row
from sspi_gui.version import __version__

CITATION = (
    "Constantine Caramanis, Paul Dütting, Matthew Faw, Federico Fusco, Philip Lazos, Stefano Leonardi, Orestis "
    "Papadigenopoulos, Emmanouil Pountourakis and Rebecca Reiffenhäuser. “Single-Sample Prophet Inequalities via "
    "Greedy-Ordered Selection.” SODA 2022."
)
_PROBLEM = (
    "Rewards arrive one at a time, and each must be taken or lost at once. All that is known beforehand is one sample "
    "of each. A prophet sees every reward in advance. The competitive ratio says how much more the prophet collects on "
    "average, and the paper proves that it stays below a small constant."
)
_GESTURES = (
    ("Add a vertex", "Double-click an empty spot"),
    ("Add an edge", "Drag from a vertex’s rim"),
    ("Rename", "Double-click it"),
    ("Select several", "Shift-click, or drag a box"),
    ("Cancel a drag", "Esc"),
    ("Choose on the stage or among the cards", "Tab to it, then Up, Down"),
    ("Choose a second on the stage", "Shift+Up, Shift+Down"),
    ("Type the chosen one’s distribution", "Enter"),
    ("Move the chosen card", "Shift+Left, Shift+Right, Shift+Home, Shift+End"),
    ("Press the focused button", "Enter"),
)


class Help(Dialog):
    """The help dialog. ``shortcuts`` pairs each command's title with its keys."""

    def __init__(self, parent: QWidget, shortcuts: Iterable[tuple[str, str]]) -> None:
        super().__init__(parent, "Help")
        self.page = QTextBrowser()
        self.page.setAccessibleName("Help")
        self.page.document().setDocumentMargin(14)
        self.page.setHtml(
            f"<h2>sspi-gui {__version__}</h2><p>{_PROBLEM}</p><h3>The paper</h3><p>{CITATION}</p>"
            + _table("Mouse and focus", (*_camera_gestures(), *_GESTURES))
            + _table("Shortcuts", shortcuts)
            + _table("During a talk", ((key.title, key_names(*key.keys)) for key in TALK_KEYS))
        )
        self.fill(self.page, row(STRETCH, button("Close", self.accept, role="primary")))
        self.resize(720, 600)


def _camera_gestures() -> list[tuple[str, str]]:
    if is_mac():
        return [("Zoom", "Pinch, or turn the wheel"), ("Pan", "Two fingers, or drag with Option")]
    return [("Zoom", "Turn the wheel"), ("Pan", "Drag with the middle button or Alt")]


def _table(title: str, rows: Iterable[tuple[str, str]]) -> str:
    cells = "".join(f"<tr><td width='50%'>{escape(what)}</td><td><b>{escape(how)}</b></td></tr>" for what, how in rows)
    return f"<h3>{title}</h3><table width='100%' cellpadding='2'>{cells}</table>"
