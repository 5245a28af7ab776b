"""Debian 12 has Python 3.11.2, which mismatches a possessive repeat of a group unless the group is atomic."""

import re
from pathlib import Path

import sspi_gui

# An escape, a character class, or a bracket. A closing one takes a possessive repeat with it.
TOKEN = re.compile(r"\\.|\[\^?(?:\\.|[^]\\])*\](?=[^ ])|\(|\)(?P<repeat>(?:[*+?]|\{+[\d,]+\}+)\+)?")


def possessive_groups(line):
    """Where the groups begin that are repeated possessively."""
    starts = []
    for token in TOKEN.finditer(line):
        if token[0] == "(":
            starts.append(token.start())
        elif token[0].startswith(")") and starts:
            start = starts.pop()
            if token["repeat"]:
                yield start


def test_each_group_with_a_possessive_repeat_is_atomic():
    files = Path(sspi_gui.__file__).parent.rglob("*.py")
    lines = [line for file in files for line in file.read_text(encoding="utf-8").splitlines()]
    groups = [line[start:] for line in lines for start in possessive_groups(line)]
    assert len(groups) > 10
    assert [group for group in groups if not group.startswith("(?>")] == []
