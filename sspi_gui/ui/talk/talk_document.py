"""The talk being written."""

from dataclasses import replace
from pathlib import Path

from sspi_gui.files.talk_file import TALK_SUFFIX, talk_text
from sspi_gui.model.talk import Talk
from sspi_gui.render.markdown import picture_names
from sspi_gui.ui.document_store import FileKind
from sspi_gui.ui.state.undoable_document import UndoableDocument


def _saved_text(talk: Talk, folder: Path | None = None) -> str:
    """The talk's file, without the pictures that were deleted from the text. Until then they can be pasted back."""
    stops = []
    for stop in talk.stops:
        shown = picture_names(stop.text)
        stops.append(replace(stop, pictures=tuple(picture for picture in stop.pictures if picture[0] in shown)))
    return talk_text(replace(talk, stops=tuple(stops)), folder)


TALKS = FileKind("talk", TALK_SUFFIX, _saved_text, lambda opened: opened.talk or Talk())


class TalkDocument(UndoableDocument[Talk]):
    """The open talk, with its undo history and its file."""

    @property
    def talk(self) -> Talk:
        """The talk with all edits so far."""
        return self.settled
