"""The talk editor's fields for a stop's headline, text, pictures and notes."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QColor, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QFileDialog, QPlainTextEdit, QTextEdit, QWidget

from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.talk import Stop
from sspi_gui.render.pictures import read_picture
from sspi_gui.render.slide_check import Flaw, stop_flaws
from sspi_gui.ui.desktop import start_folder
from sspi_gui.ui.theme import current_theme
from sspi_gui.ui.widgets import Hint, button, column, flag, label, line_field, row, text_field

_TEXT_HELP = """# A title
- A list appears line by line, with *emphasis* and $r_e \\ge p_v$
> **Theorem.** $$\\mathbb{E}[X] \\le 2$$"""
_PICTURE_FILTER = "Pictures (*.png *.jpg *.jpeg *.gif *.webp *.bmp)"
_MAX_PICTURE_BYTES = 50_000_000


class StopWords(QWidget):
    """The fields, with each bad formula underlined, and a line that names the stop's first flaw.

    ``change`` is called with what was edited, and with the stop's new fields as keywords.
    """

    def __init__(self, change: Callable[..., None]) -> None:
        super().__init__()
        self._change = change
        self._stop = Stop()
        self.headline = line_field("Headline")
        self.text = text_field("Text")
        self.text.setPlaceholderText(_TEXT_HELP)
        self.notes = text_field("Notes")
        self.problem = Hint(role="problem")
        self.headline.textEdited.connect(lambda text: change("headline", headline=text))
        self.text.textChanged.connect(lambda: change("text", text=self.text.toPlainText()))
        self.notes.textChanged.connect(lambda: change("notes", notes=self.notes.toPlainText()))
        add_picture = button("Add picture…", self._choose_picture, "Store a picture in the talk, at the cursor")
        fields = row(
            column(label("Text", "hint"), self.text, spacing=4), column(label("Notes", "hint"), self.notes, spacing=4)
        )
        fields.setStretch(0, 2)
        fields.setStretch(1, 1)
        self.setLayout(column(row(label("Headline", "hint"), self.headline), fields, row(add_picture, self.problem)))

    def show_stop(self, stop: Stop, failure: str = "") -> None:
        """Fills the fields. ``failure`` is why the stop's view cannot be shown, if so."""
        self._stop = stop
        flaws = stop_flaws(stop)
        if self.headline.text() != stop.headline:
            self.headline.setText(stop.headline)
        for name, field, text in (("text", self.text, stop.text), ("notes", self.notes, stop.notes)):
            with QSignalBlocker(field):
                if field.toPlainText() != text:
                    field.setPlainText(text)
                _underline(field, [flaw for flaw in flaws if flaw.field == name])
        for name, widget in (("headline", self.headline), ("text", self.text), ("notes", self.notes)):
            flag(widget, "problem", any(flaw.field == name for flaw in flaws))
        messages = [*([failure] if failure else []), *(flaw.message for flaw in flaws)]
        self.problem.set_texts("  ".join(dict.fromkeys(messages)))

    def add_picture(self, path: Path) -> None:
        """Stores a picture file in the stop, and shows it after the line that the cursor is in."""
        try:
            if path.stat().st_size > _MAX_PICTURE_BYTES:
                raise InputError(f"It is larger than {_MAX_PICTURE_BYTES // 10**6} MB.")
            image = read_picture(path.read_bytes())
        except (OSError, InputError) as error:
            cause = f"{error.strerror}." if isinstance(error, OSError) else error
            self.problem.set_texts(f"{quoted(path.name)} was not added. {cause}")
            return
        pictures = dict(self._stop.pictures)
        stem = re.sub(r"[^\w-]+", "-", path.stem)
        name = stem
        number = 1
        while pictures.setdefault(name, image.content) != image.content:
            number += 1
            name = f"{stem}-{number}"
        lines = self.text.toPlainText().split("\n")
        place = self.text.textCursor().blockNumber() + 1 if self.text.textCursor().position() else len(lines)
        parts = ("\n".join(lines[:place]).rstrip(), f"![]({name})", "\n".join(lines[place:]).strip("\n"))
        self._change("pictures", text="\n\n".join(filter(None, parts)), pictures=tuple(pictures.items()))

    def _choose_picture(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Add picture", str(start_folder()), _PICTURE_FILTER)
        if name:
            self.add_picture(Path(name))


def _underline(field: QPlainTextEdit, flaws: Sequence[Flaw]) -> None:
    colour = QColor(current_theme()["blocked"])
    style = QTextCharFormat()
    style.setForeground(colour)
    style.setUnderlineColor(colour)
    style.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
    text = field.toPlainText()
    selections = []
    for span in filter(None, (flaw.span for flaw in flaws)):
        # Qt counts a character such as 𝔼 as two.
        start, end = (len(text[:place].encode("utf-16-le", "replace")) // 2 for place in span)
        cursor = QTextCursor(field.document())
        cursor.setPosition(start)
        cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
        selection = QTextEdit.ExtraSelection()
        selection.cursor = cursor
        selection.format = style
        selections.append(selection)
    field.setExtraSelections(selections)
