"""Passing messages for the user, which take the caption's place for a while."""

from PySide6.QtCore import QObject, Signal


class Status(QObject):
    """The channel by which any part of a window shows a message.

    ``posted`` carries the message, and whether it is an error.
    """

    posted = Signal(str, bool)

    def show_status(self, message: str) -> None:
        """Shows a message. An empty one brings the caption back."""
        self.posted.emit(message, False)

    def show_error(self, reason: str) -> None:
        """Shows why something was not done."""
        self.posted.emit(reason, True)
