"""Lines and tokens, one at a time, so that a file is never held twice."""

import re
from collections.abc import Iterator

from sspi_gui.model.errors import InputError, quoted


def nonblank_lines(text: str, comments: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
    """The place and the trimmed text of each line that is neither blank nor a comment."""
    number = 1
    position = 0
    for found in re.finditer(r"\S[^\n]*", text):
        number += text.count("\n", position, found.start())
        position = found.end()
        if not found[0].startswith(comments):
            yield f"Line {number}", found[0].rstrip()


class Tokens:
    """A cursor over the tokens of a text, given the patterns for a token and for the gaps between tokens.

    ``text`` is the current token.
    ``kind`` is the pattern's group that matched it: ``mark`` for any other character, and ``end`` after the last.
    """

    def __init__(self, text: str, gap: str, pattern: str) -> None:
        self._source = text
        self._pattern = re.compile(rf"(?>{gap})*+(?:{pattern}|(?P<end>\Z)|(?P<mark>.))", re.DOTALL)
        self._line = 1
        self._counted_to = 0
        self._start = 0
        self._stop = 0
        self.kind = ""
        self.text = ""
        self.take()

    @property
    def place(self) -> str:
        """The line of the current token, as in “Line 3”."""
        self._line += self._source.count("\n", self._counted_to, self._start)
        self._counted_to = self._start
        return f"Line {self._line}"

    def take(self) -> str:
        """Returns the current token and moves on."""
        taken = self.text
        found = self._pattern.match(self._source, self._stop)
        assert found and found.lastgroup
        self.kind = found.lastgroup
        self.text = found[self.kind]
        self._start, self._stop = found.span(self.kind)
        return taken

    def accept(self, mark: str) -> bool:
        """Moves past the current token if it is ``mark``, and returns whether it was."""
        if self.text != mark:
            return False
        self.take()
        return True

    def take_bracketed(self) -> str:
        """Returns the text between the current ``<`` and its matching ``>``, and moves past it."""
        depth = 1
        start = self._stop
        for found in re.compile("[<>]").finditer(self._source, start):
            depth += 1 if found[0] == "<" else -1
            if not depth:
                self._stop = found.end()
                self.take()
                return self._source[start : found.start()]
        raise InputError(f"{self.place}: this “<” is never closed.")

    def unexpected(self, wanted: str) -> InputError:
        """The error to raise when the current token is not what the grammar wants."""
        if self.text == '"':
            return InputError(f"{self.place}: this quotation mark is never closed.")
        found = "the end of the file" if self.kind == "end" else quoted(self.text)
        return InputError(f"{self.place}: expected {wanted}, but found {found}.")
