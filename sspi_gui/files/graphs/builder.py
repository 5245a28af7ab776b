"""A graph while it is being read. The limits are kept here, record by record, for every format."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from sspi_gui.model.distribution_text import parse_number
from sspi_gui.model.distributions.base import LARGEST_VALUE
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.scenario import MAX_EDGES, MAX_NODES, Side

MAX_DEPTH = 100
TOO_DEEP = f"The file is nested too deeply (the limit is {MAX_DEPTH} levels)."
TOO_MANY_NODES = f"The graph is over the limit of {MAX_NODES:,} vertices."
TOO_MANY_EDGES = f"The graph is over the limit of {MAX_EDGES:,} edges."

# Our own exports name their edges under this key. Named edges are never merged.
EDGE_NAME_KEY = "sspi_id"
WEIGHT_KEYS = ("weight", "value", "distribution")

Attributes = dict[str, str]


@dataclass(slots=True)
class Vertex:
    """``mode`` is what a two-mode file says of the vertex; ``value`` is a distribution as text."""

    label: str
    x: float | None = None
    y: float | None = None
    mode: str | None = None
    value: str | None = None

    def place(self, x: str | None, y: str | None, upwards: bool = False) -> None:
        """``upwards`` says which way y grows in the file."""
        across = as_number(x or "")
        down = as_number(y or "")
        if across is not None and down is not None and max(abs(across), abs(down)) <= LARGEST_VALUE:
            self.x = across
            self.y = 0.0 - down if upwards else down

    def describe(self, attributes: Attributes, upwards: bool = False) -> None:
        """Takes what it can use from attributes whose keys are in lower case."""
        self.label = first_of(attributes, "label", "name") or self.label
        self.mode = first_of(attributes, "side", "bipartite", "type") or self.mode
        self.value = attributes.get("sspi_value")
        self.place(first_of(attributes, "longitude", "lon"), first_of(attributes, "latitude", "lat"), upwards=True)
        if len(pair := re.split(r"[\s,]+", attributes.get("pos", "").strip("[]()! "))) >= 2:
            self.place(pair[0], pair[1], upwards=True)
        self.place(attributes.get("x"), attributes.get("y"), upwards)


class EdgeRecord(NamedTuple):
    """``weight`` is a number where the file's text is one."""

    ends: tuple[str, str]
    weight: float | str | None
    name: str | None
    place: str

    @property
    def identity(self) -> tuple[object, ...]:
        """Records that are equal in this are merged."""
        return min(self.ends), max(self.ends), self.weight, self.name


@dataclass
class GraphBuilder:
    format: str
    name: str = ""
    directed: bool = False
    records: int = 0
    self_loops: int = 0
    vertices: dict[str, Vertex] = field(default_factory=dict)
    links: dict[tuple[object, ...], EdgeRecord] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    _undeclared: dict[str, str] = field(default_factory=dict)
    _unused_numbers: Counter[str] = field(default_factory=Counter)

    def vertex(self, key: str) -> Vertex:
        """The vertex that the file calls ``key``, made on first mention."""
        if key not in self.vertices:
            if len(self.vertices) == MAX_NODES:
                raise InputError(TOO_MANY_NODES)
            self.vertices[key] = Vertex(key)
        return self.vertices[key]

    def on_side(self, side: Side, label: str) -> str:
        """The key of a vertex in a file whose two sides are named or numbered apart."""
        key = f"{side} {label}"
        vertex = self.vertex(key)
        vertex.label = label
        vertex.mode = side
        return key

    def declare(self, key: str | None, place: str) -> Vertex:
        """For formats that list each vertex once."""
        if not key:
            raise InputError(f"{place}: a node has no id.")
        if key in self.vertices and self._undeclared.pop(key, None) is None:
            raise InputError(f"{place}: the node id {quoted(key)} is used twice.")
        return self.vertex(key)

    def join(self, ends: tuple[str, str], place: str, weight: str | None = None, name: str | None = None) -> None:
        for end in ends:
            if end not in self.vertices:
                self.vertex(end)
                self._undeclared[end] = place
        self.records += 1
        if ends[0] == ends[1]:
            self.self_loops += 1
            return
        number = as_number(weight) if weight else None
        link = EdgeRecord(ends, (weight or None) if number is None else number, name or None, place)
        self.links.setdefault(link.identity, link)
        # Records without a weight may yet merge with as many that have one. The exact count comes at the end.
        if len(self.links) > 2 * MAX_EDGES:
            raise InputError(TOO_MANY_EDGES)

    def join_described(self, source: str | None, target: str | None, place: str, attributes: Attributes) -> None:
        if not source or not target:
            raise InputError(f"{place}: an edge needs both a source and a target.")
        weight = first_of(attributes, *WEIGHT_KEYS)
        if weight is None:
            self._unused_numbers.update(key for key in ("cost", "capacity", "length", "distance") if key in attributes)
        self.join((source, target), place, weight, attributes.get(EDGE_NAME_KEY))

    def checked(self, nodes_are_listed: bool = True) -> "GraphBuilder":
        """For formats with attributes, once all is read: edges may come before their nodes."""
        if nodes_are_listed and self._undeclared:
            key, place = next(iter(self._undeclared.items()))
            raise InputError(f"{place}: an edge names the node {quoted(key)}, which the file does not list.")
        for key in self._unused_numbers:
            self.notes.append(f"The edges' {quoted(key)} was not read. Call it “weight” to use it.")
        return self

    def compare_count(self, claimed: int, place: str) -> None:
        """Headers count undirected edges once or twice."""
        if self.records not in (claimed, 2 * claimed) and 2 * self.records != claimed:
            self.notes.append(f"{place} announces {claimed:,} edges, but the file has {self.records:,}.")


def first_of(attributes: Attributes, *keys: str) -> str | None:
    return next((text for key in keys if (text := attributes.get(key, "").strip())), None)


@lru_cache(maxsize=1024)
def as_number(text: str) -> float | None:
    try:
        return parse_number(text)
    except InputError:
        return None


def as_count(text: str, place: str) -> int:
    if not text.isdecimal() or len(text) > 30:
        raise InputError(f"{place}: {quoted(text)} is not a whole number.")
    return int(text)


def as_index(text: str, count: int, place: str) -> str:
    """The key of a vertex in a format that numbers them from 1."""
    number = as_count(text, place)
    if not 1 <= number <= count:
        raise InputError(f"{place}: {number} is not between 1 and {count}, the size that the header gives.")
    return str(number)
