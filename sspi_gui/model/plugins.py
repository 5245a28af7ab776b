"""Finds the classes that a package lists by module, so that adding one takes a single line."""

from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import Any


def classes_in(package: str, modules: Iterable[str], attribute: str) -> Iterator[Any]:
    """The classes that the package's modules define, and that set ``attribute`` themselves."""
    for name in modules:
        module = import_module(f"{package}.{name}")
        for member in vars(module).values():
            if isinstance(member, type) and member.__module__ == module.__name__ and attribute in vars(member):
                yield member
