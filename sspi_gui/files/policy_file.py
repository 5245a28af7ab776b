"""A user's Python file: reading it, naming it from a scenario file, and starting one."""

import os
from contextlib import suppress
from importlib.util import decode_source
from pathlib import Path

from sspi_gui.algorithms.user_policy import PolicySource, split_policy_name
from sspi_gui.files.disk import read_text
from sspi_gui.files.resources import resource
from sspi_gui.model.errors import InputError, quoted


def read_policy(name: str) -> PolicySource:
    """Reads ``rule.py`` or ``rule.py:Class``, without running it. Call it only for a file that the user has named."""
    parts = split_policy_name(absolute_policy(name, None))
    if parts is None:
        raise InputError(f"{quoted(name)} is not a Python file, such as rule.py or rule.py:OwnSample.")
    path = Path(parts[0])
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} cannot be read: it is not a file.")
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error
    try:
        # Python's own rules first, with a declared encoding. Then whatever else an editor may have saved.
        text = decode_source(data) if b"\0" not in data else read_text(path)
    except (SyntaxError, UnicodeError):
        text = read_text(path)
    return PolicySource(*parts, text)


def absolute_policy(name: str, folder: Path | None) -> str:
    """A policy's name as a scenario holds it in memory. Without a folder, a file is relative to the current one."""
    parts = split_policy_name(name)
    if parts is None:
        return name
    if "\0" in name:
        raise InputError(f"{quoted(name)} cannot be the name of a file.")
    path = os.path.realpath(Path(folder or "", os.path.expanduser(parts[0])))
    # A link may lead to a file with another suffix.
    if not split_policy_name(path):
        path = os.path.abspath(Path(folder or "", parts[0]))
    return f"{path}:{parts[1]}" if parts[1] else path


def relative_policy(name: str, folder: Path | None) -> str:
    """A policy's name as a file in ``folder`` holds it, so that the two can be moved together."""
    if folder is None or split_policy_name(name) is None:
        return name
    # On Windows there is no relative path to another drive.
    with suppress(ValueError):
        name = os.path.relpath(name, os.path.realpath(folder))
    return name.replace(os.sep, "/")


def policy_template() -> str:
    """The text of a new policy file."""
    return resource("policy-template.py").read_text(encoding="utf-8")
