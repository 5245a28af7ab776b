"""Tells a graph file's format from its content."""

from collections.abc import Iterable

from sspi_gui.files.graphs.draft import Draft
from sspi_gui.model.errors import InputError


def read_drafts(text: str) -> Iterable[Draft]:
    raise InputError("The format of this file is not known.")
