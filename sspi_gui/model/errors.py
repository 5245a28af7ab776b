"""The error that users are meant to read."""

from collections.abc import Iterable
from difflib import get_close_matches

_MAX_QUOTED_LENGTH = 60
_SHORTENED_LENGTH = 57
_MAX_COMPARED_LENGTH = 100


class InputError(ValueError):
    """Bad input, or a request that cannot be met. The message is complete and names the cause.

    ``culprits`` holds the ids of the edges at fault, so that a view can point at them.
    """

    def __init__(self, message: str, culprits: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.culprits = culprits


class PolicyError(InputError):
    """A policy has raised, hung or broken the rules. The message says where."""


def quoted(text: object) -> str:
    """A user's text for a one-line message, shortened if need be."""
    line = " ".join(str(text).splitlines())
    if len(line) > _MAX_QUOTED_LENGTH:
        line = line[:_SHORTENED_LENGTH] + "…"
    return f"“{line}”"


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """Says that ``name`` is not a known ``what``, and offers the nearest one that is."""
    spellings = {choice.lower(): choice for choice in known}
    message = f"Unknown {what} {quoted(name)}."
    if name.strip():
        nearest = get_close_matches(name.lower()[:_MAX_COMPARED_LENGTH], spellings, n=1, cutoff=0.0)
        if nearest:
            message += f" Did you mean {quoted(spellings[nearest[0]])}?"
    return message
