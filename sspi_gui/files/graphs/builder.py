"""A graph while it is being read. The limits are kept here, record by record, for every format."""

import math
import re
from collections import Counter
from collections.abc import Container
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from sspi_gui.files.graphs.choices import NO_CHOICES, SUGGESTED_TOP, Choices, TooLargeError
from sspi_gui.model.distribution_text import parse_distribution, parse_number
from sspi_gui.model.distributions.base import LARGEST_VALUE
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.rule import Side
from sspi_gui.model.scenario import MAX_EDGES, MAX_NODES

MAX_DEPTH = 100
_MAX_DIGITS = 30
TOO_DEEP = f"The file is nested too deeply (the limit is {MAX_DEPTH} levels)."
# What a file may hold before ``top`` reduces it. Tables are reduced as they are read, and may hold more.
_MAX_NODES_BEFORE_TOP = 200_000
_MAX_LINKS_BEFORE_TOP = 500_000
# More would not fit in a scenario file.
_MAX_OBSERVATIONS = 1_000_000
NODE_LIMIT = f"{MAX_NODES:,} vertices"
EDGE_LIMIT = f"{MAX_EDGES:,} edges"
TOO_MANY_EDGES = f"The graph is over the limit of {EDGE_LIMIT}."

# Our own exports name their edges under this key. Named edges are never merged.
EDGE_NAME_KEY = "sspi_id"
WEIGHT_KEYS = ("weight", "value", "distribution")

_SIDES: dict[str, Side] = {
    **dict.fromkeys(("buyer", "0", "0.0", "false"), "buyer"),
    **dict.fromkeys(("item", "1", "1.0", "true"), "item"),
}

Attributes = dict[str, str]
# A number, other text, the numbers observed for one pair, or nothing.
Weight = float | str | tuple[float, ...] | None


@dataclass(slots=True)
class Vertex:
    """A vertex as the file describes it.

    ``mode`` is the side that a two-mode file gives it.
    ``value`` is its distribution, as text.
    ``budget`` is text too.
    """

    label: str
    x: float | None = None
    y: float | None = None
    mode: str | None = None
    value: str | None = None
    budget: str | None = None

    @property
    def side(self) -> Side | None:
        """The side that its ``mode`` stands for."""
        return _SIDES.get((self.mode or "").lower())

    def place(self, x: str | None, y: str | None, upwards: bool = False) -> None:
        """Sets the position, if both coordinates are usable numbers. ``upwards`` says that y grows up in the file."""
        across = as_number(x or "")
        down = as_number(y or "")
        if across is not None and down is not None and max(abs(across), abs(down)) <= LARGEST_VALUE:
            self.x = across
            self.y = 0.0 - down if upwards else down

    def describe(self, attributes: Attributes, upwards: bool = False) -> None:
        """Takes the label, side, distribution, budget and position from attributes whose keys are in lower case."""
        self.label = first_of(attributes, "label", "name") or self.label
        self.mode = first_of(attributes, "side", "bipartite", "type") or self.mode
        self.value = attributes.get("sspi_value")
        self.budget = first_of(attributes, "budget") or self.budget
        self.place(first_of(attributes, "longitude", "lon"), first_of(attributes, "latitude", "lat"), upwards=True)
        pair = re.split(r"[\s,]+", attributes.get("pos", "").strip("[]()! "))
        if len(pair) >= 2:
            self.place(pair[0], pair[1], upwards=True)
        self.place(attributes.get("x"), attributes.get("y"), upwards)


class EdgeRecord(NamedTuple):
    """One mention of an edge in the file.

    ``weight`` is a number if the file's text is one.
    ``place`` says where it stands, as in “Line 3”.
    ``record_id`` is the id that the file gives an undirected record. It tells parallel edges apart.
    """

    ends: tuple[str, str]
    weight: Weight
    name: str | None
    place: str
    record_id: str | None = None

    @property
    def identity(self) -> tuple[object, ...]:
        """The key by which repeated records are merged. It ignores the direction."""
        return min(self.ends), max(self.ends), self.weight, self.name, self.record_id


@dataclass
class GraphBuilder:
    """Collects the vertices and edges that a reader finds in one graph.

    ``records`` counts every mention of an edge, repeats and self-loops included.
    ``links`` holds the distinct records, by their identity.
    ``observations`` holds the weight of each mention of a link.
    ``notes`` are sentences for the import report.
    """

    format: str
    choices: Choices = NO_CHOICES
    name: str = ""
    directed: bool = False
    records: int = 0
    self_loops: int = 0
    vertices: dict[str, Vertex] = field(default_factory=dict)
    links: dict[tuple[object, ...], EdgeRecord] = field(default_factory=dict)
    observations: dict[tuple[object, ...], list[Weight]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    _loops: Counter[str] = field(default_factory=Counter)
    _undeclared: dict[str, str] = field(default_factory=dict)
    _unused_numbers: Counter[str] = field(default_factory=Counter)

    def vertex(self, key: str) -> Vertex:
        """The vertex that the file calls ``key``, made on first mention."""
        if key not in self.vertices:
            self.check_vertex_count(len(self.vertices) + 1)
            self.vertices[key] = Vertex(key)
        return self.vertices[key]

    def check_vertex_count(self, count: int) -> None:
        """Raises InputError if the file may not have so many vertices."""
        if count > _MAX_NODES_BEFORE_TOP and self.choices.top:
            raise InputError(f"In this format, at most {_MAX_NODES_BEFORE_TOP:,} vertices can be reduced.")
        if count > MAX_NODES and not self.choices.top:
            raise self.over_limit(NODE_LIMIT)

    def on_side(self, side: Side, label: str) -> str:
        """Puts a vertex on one side and returns its key. The two sides may use the same labels."""
        key = f"{side} {label}"
        vertex = self.vertex(key)
        vertex.label = label
        vertex.mode = side
        return key

    def declare(self, key: str | None, place: str) -> Vertex:
        """Adds a vertex in a format that lists each one once. Raises InputError for a missing or repeated id."""
        if not key:
            raise InputError(f"{place}: a node has no id.")
        if key in self.vertices and self._undeclared.pop(key, None) is None:
            raise InputError(f"{place}: the node id {quoted(key)} is used twice.")
        return self.vertex(key)

    def join(
        self,
        ends: tuple[str, str],
        place: str,
        weight: str | None = None,
        name: str | None = None,
        record_id: str | None = None,
    ) -> None:
        """Adds an edge, and any end that is new. Self-loops and repeats are only counted."""
        for end in ends:
            if end not in self.vertices:
                self.vertex(end)
                self._undeclared[end] = place
        self.records += 1
        if ends[0] == ends[1]:
            self.self_loops += 1
            self._loops[ends[0]] += 1
            return
        number = as_number(weight) if weight else None
        # Our own exports may hold more digits than a float does.
        if number is None or (name and weight and _exceeds_float(weight)):
            link = EdgeRecord(ends, weight or None, name or None, place, record_id)
        else:
            link = EdgeRecord(ends, number, name or None, place, record_id)
        is_pooled = self.choices.repeats == "empirical"
        identity = link.identity[:2] if is_pooled else link.identity
        self.links.setdefault(identity, link)
        self.observations.setdefault(identity, []).append(link.weight)
        if is_pooled and self.records > _MAX_OBSERVATIONS:
            raise self.over_limit(f"{_MAX_OBSERVATIONS:,} observations", self.choices.top)
        # Records without a weight may yet merge with as many that have one. The exact count comes at the end.
        if len(self.links) > 2 * MAX_EDGES and not self.choices.top:
            raise self.over_limit(EDGE_LIMIT)
        if len(self.links) > _MAX_LINKS_BEFORE_TOP:
            raise InputError(f"In this format, at most {_MAX_LINKS_BEFORE_TOP:,} edges can be reduced.")

    def over_limit(self, limit: str, top: int | None = None) -> TooLargeError:
        """The refusal for a graph that is over a limit with this ``top``. It offers the choices that would help."""
        smaller = SUGGESTED_TOP if not top or top > SUGGESTED_TOP else max(top // 2, 1)
        advice = f"Use --top {smaller} to keep the {smaller} vertices (of each side) with most records"
        if limit == EDGE_LIMIT and 2 * len({identity[:2] for identity in self.links}) <= len(self.links):
            advice += ", or --repeats empirical to make one edge of each pair"
        error = TooLargeError(f"The graph is over the limit of {limit}. {advice}.")
        error.limit = limit
        return error

    def keep_only(self, keys: Container[str]) -> None:
        """Drops the other vertices, and the records that name them."""
        self.vertices = {key: vertex for key, vertex in self.vertices.items() if key in keys}
        self.links = {identity: link for identity, link in self.links.items() if all(end in keys for end in link.ends)}
        self.self_loops = sum(self._loops[key] for key in self.vertices)
        self.records = self.self_loops + sum(len(self.observations[identity]) for identity in self.links)

    def mentions(self) -> Counter[str]:
        """The number of records that name each vertex."""
        counts = Counter({key: self._loops[key] for key in self.vertices})
        for identity, link in self.links.items():
            for end in link.ends:
                counts[end] += len(self.observations[identity])
        return counts

    def drop_weights(self) -> None:
        """Takes the weight from every record."""
        self.links = {identity: link._replace(weight=None) for identity, link in self.links.items()}
        self.observations = {identity: [None] * len(weights) for identity, weights in self.observations.items()}

    def join_described(
        self, source: str | None, target: str | None, place: str, attributes: Attributes, *, is_directed: bool
    ) -> None:
        """Adds an edge whose weight, name and id are among its attributes."""
        if not source or not target:
            raise InputError(f"{place}: an edge needs both a source and a target.")
        weight = first_of(attributes, *WEIGHT_KEYS, "bid")
        # Our own GraphML has a constant in full beside its rounded weight. Another program may have changed the weight.
        in_full = attributes.get("value", "")
        if weight and EDGE_NAME_KEY in attributes and _is_rounded(weight, in_full):
            weight = in_full
        if weight is None:
            self._unused_numbers.update(key for key in ("cost", "capacity", "length", "distance") if key in attributes)
        # The two directions of one edge have different ids too. networkx calls the id of a parallel edge its key.
        record_id = None if is_directed else first_of(attributes, "id", "key")
        self.join((source, target), place, weight, attributes.get(EDGE_NAME_KEY), record_id)

    def checked(self, nodes_are_listed: bool = True) -> "GraphBuilder":
        """Checks that the edges name only listed nodes, notes unread attributes, and returns the builder.

        Call it once all is read, since edges may come before their nodes.
        """
        if nodes_are_listed and self._undeclared:
            key, place = next(iter(self._undeclared.items()))
            raise InputError(f"{place}: an edge names the node {quoted(key)}, which the file does not list.")
        for key in self._unused_numbers:
            self.notes.append(f"The edges' {quoted(key)} was not read. Call it “weight” to use it.")
        return self

    def compare_count(self, claimed: int, place: str) -> None:
        """Adds a note if a header's number of edges is wrong. Undirected edges may be counted once or twice."""
        if self.records not in (claimed, 2 * claimed) and 2 * self.records != claimed:
            self.notes.append(f"{place} announces {claimed:,} edges, but the file has {self.records:,}.")


def first_of(attributes: Attributes, *keys: str) -> str | None:
    """The trimmed text of the first of these attributes that is not blank."""
    for key in keys:
        text = attributes.get(key, "").strip()
        if text:
            return text
    return None


@lru_cache(maxsize=1024)
def as_number(text: str) -> float | None:
    """The number that the text spells, or None if it is not one."""
    try:
        return parse_number(text)
    except InputError:
        return None


def _exceeds_float(number: str) -> bool:
    try:
        return bool(parse_distribution(number).quantities)
    except InputError:
        return False


def _is_rounded(weight: str, in_full: str) -> bool:
    first, second = as_number(weight), as_number(in_full)
    return first is not None and second is not None and math.isclose(first, second, rel_tol=1e-11)


def as_count(text: str, place: str) -> int:
    """The whole number that the text spells. Raises InputError, naming ``place``, if it is not one."""
    if not text.isdecimal() or len(text) > _MAX_DIGITS:
        raise InputError(f"{place}: {quoted(text)} is not a whole number.")
    return int(text)


def as_index(text: str, count: int, place: str) -> str:
    """The key of a vertex in a format that numbers them from 1."""
    number = as_count(text, place)
    if not 1 <= number <= count:
        raise InputError(f"{place}: {number} is not between 1 and {count}, the size that the header gives.")
    return str(number)
