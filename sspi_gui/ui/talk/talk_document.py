"""The talk being written."""

from sspi_gui.files.talk_file import TALK_SUFFIX, talk_text
from sspi_gui.model.talk import Talk
from sspi_gui.ui.document_store import FileKind
from sspi_gui.ui.state.undoable_document import UndoableDocument

TALKS = FileKind("talk", TALK_SUFFIX, talk_text, lambda opened: opened.talk or Talk())


class TalkDocument(UndoableDocument[Talk]):
    """The open talk, with its undo history and its file."""

    @property
    def talk(self) -> Talk:
        """The talk with all edits so far."""
        return self.settled
