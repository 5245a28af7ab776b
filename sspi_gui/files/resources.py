"""Finds the files that ship with the program."""

from pathlib import Path


def resource(*parts: str) -> Path:
    """The path of a file that ships with the program.

    A wheel or a bundle has ``resources`` inside the package; a checkout has it beside.
    """
    package = Path(__file__).resolve().parent.parent
    inside = package / "resources"
    folder = inside if inside.is_dir() else package.parent / "resources"
    return folder.joinpath(*parts)
