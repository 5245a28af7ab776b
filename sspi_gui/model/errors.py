"""The error that users are meant to read."""

from collections.abc import Iterable
from difflib import get_close_matches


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
    return f"“{line if len(line) <= 60 else line[:57] + '…'}”"


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """Says that ``name`` is not a known ``what``, and offers the nearest one that is."""
    spellings = {choice.lower(): choice for choice in known}
    nearest = get_close_matches(name.lower()[:100], spellings, n=1, cutoff=0.0) if name.strip() else []
    offer = f" Did you mean {quoted(spellings[nearest[0]])}?" if nearest else ""
    return f"Unknown {what} {quoted(name)}.{offer}"
