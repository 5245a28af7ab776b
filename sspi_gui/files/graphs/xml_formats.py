"""GraphML and GEXF. networkx misses GEXF's newer namespaces, expands entities and cannot name a line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from sspi_gui.files.graphs.builder import MAX_DEPTH, TOO_DEEP, Attributes, GraphBuilder, Vertex, as_number
from sspi_gui.files.graphs.choices import Choices
from sspi_gui.model.errors import InputError, quoted

_FORMATS = {"graphml": "GraphML", "gexf": "GEXF"}
_CHUNK = 65_536
_MAX_DEFAULTS = 100


@dataclass(slots=True)
class _OpenElement:
    """An element whose end has not come yet. A graph, node or edge gathers its ``data`` from those inside it."""

    tag: str
    attributes: Attributes
    line: int
    text: list[str] = field(default_factory=list)
    data: Attributes = field(default_factory=dict)
    vertex: Vertex | None = None


def read_xml(text: str, choices: Choices) -> Iterator[GraphBuilder]:
    """Yields each top-level graph of a GraphML or GEXF file."""
    reader = _Reader(choices, skipped_lines=text.count("\n", 0, text.index("<")))
    text = text.lstrip()
    # Growing chunks: expat scans an unfinished token again with each one.
    start = 0
    while start < len(text):
        stop = 2 * start + _CHUNK
        yield from reader.feed(text[start:stop], is_last=stop >= len(text))
        start = stop


class _Reader:
    """Reads both formats as a stream. Nested graphs become part of the outer one."""

    def __init__(self, choices: Choices, skipped_lines: int) -> None:
        self._choices = choices
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = lambda text: self._open[-1].text.append(text)
        self._parser.EntityDeclHandler = self._reject_entity
        self._parser.SkippedEntityHandler = self._reject_entity
        self._skipped_lines = skipped_lines
        self._open: list[_OpenElement] = []
        self._owners: list[_OpenElement] = []
        self._key_names: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        self._builder = GraphBuilder("")
        self._is_directed_by_default = False
        self._finished: list[GraphBuilder] = []

    def feed(self, text: str, is_last: bool) -> list[GraphBuilder]:
        """Parses the next chunk, and returns the graphs that ended within it."""
        try:
            self._parser.Parse(text, is_last)
        except expat.ExpatError as error:
            place = f"Line {error.lineno + self._skipped_lines}, column {error.offset + 1}"
            raise InputError(f"{place}: not valid XML: {expat.ErrorString(error.code)}.") from error
        finished = self._finished
        self._finished = []
        return finished

    def _reject_entity(self, name: str, *_: object) -> None:
        line = self._parser.CurrentLineNumber + self._skipped_lines
        raise InputError(f"Line {line}: XML entities such as {quoted(name)} are not expanded. Write their text out.")

    def _start(self, name: str, attributes: Attributes) -> None:
        tag = name.rpartition(":")[2].lower()
        element = _OpenElement(tag, attributes, self._parser.CurrentLineNumber + self._skipped_lines)
        if not self._open and tag not in _FORMATS:
            raise InputError(f"This XML file holds {quoted(name)}, not GraphML or GEXF.")
        if len(self._open) == MAX_DEPTH:
            raise InputError(TOO_DEEP)
        if tag == "hyperedge":
            raise InputError(f"Line {element.line}: hyperedges cannot be read. An edge joins two vertices.")
        if tag == "graph" and not self._owners:
            direction = attributes.get("edgedefault") or attributes.get("defaultedgetype")
            self._is_directed_by_default = direction == "directed"
            self._builder = GraphBuilder(
                _FORMATS[self._open[0].tag], self._choices, directed=self._is_directed_by_default
            )
            self._owners.append(element)
        elif tag in ("node", "edge") and self._owners and self._open[-1].tag in ("graph", "nodes", "edges"):
            if tag == "node":
                element.vertex = self._builder.declare(attributes.get("id"), f"Line {element.line}")
            self._owners.append(element)
        self._open.append(element)

    def _end(self, _: str) -> None:
        element = self._open.pop()
        if self._owners and element is self._owners[-1]:
            self._finish(self._owners.pop())
        elif element.tag == "default":
            self._open[-1].data["default"] = "".join(element.text)
        elif element.tag in ("key", "attribute"):
            self._declare_key(element)
        elif self._owners:
            self._gather(element, self._owners[-1])

    def _declare_key(self, element: _OpenElement) -> None:
        attributes = element.attributes
        name = (attributes.get("attr.name") or attributes.get("title") or attributes.get("id", "")).lower()
        scope = attributes.get("for") or self._open[-1].attributes.get("class", "all")
        owners = ("graph", "node", "edge") if scope == "all" else (scope,)
        for owner in owners:
            self._key_names[owner, attributes.get("id", "")] = name
            defaults = self._defaults.get(owner, {})
            # Defaults are copied for each node and edge, so their number is bounded.
            if "default" in element.data and (len(defaults) < _MAX_DEFAULTS or name == "weight"):
                defaults[name] = element.data["default"]

    def _gather(self, element: _OpenElement, owner: _OpenElement) -> None:
        attributes = element.attributes
        text = "".join(element.text).strip()
        if element.tag in ("data", "attvalue") and self._open[-1].tag in (owner.tag, "attvalues"):
            key = attributes.get("key") or attributes.get("for") or attributes.get("id", "")
            if value := attributes.get("value", text):
                owner.data[self._key_names.get((owner.tag, key), key.lower())] = value
        elif element.tag == "nodelabel" and text:
            owner.data.setdefault("label", text)
        elif element.tag == "position" and owner.vertex:
            owner.vertex.place(attributes.get("x"), attributes.get("y"), upwards=True)
        elif element.tag == "geometry" and owner.vertex:
            # yEd gives the corner of a node's box.
            x, y, width, height = (as_number(attributes.get(key, "")) or 0 for key in ("x", "y", "width", "height"))
            owner.vertex.place(str(x + width / 2), str(y + height / 2))

    def _finish(self, element: _OpenElement) -> None:
        builder = self._builder
        attributes = element.attributes
        inline = {key: attributes[key] for key in ("label", "weight") if key in attributes}
        data = self._defaults.get(element.tag, {}) | element.data | inline
        if element.vertex:
            element.vertex.describe(data)
        elif element.tag == "edge":
            self._finish_edge(element, data)
        else:
            builder.name = data.get("name") or data.get("label") or re.sub("^G$", "", attributes.get("id", ""))
            self._finished.append(builder.checked())

    def _finish_edge(self, element: _OpenElement, data: Attributes) -> None:
        attributes = element.attributes
        direction = attributes.get("directed") or attributes.get("type")
        is_directed = direction in ("true", "directed") if direction else self._is_directed_by_default
        if is_directed:
            self._builder.directed = True
        if "id" in attributes:
            data = data | {"id": attributes["id"]}
        place = f"Line {element.line}"
        self._builder.join_described(
            attributes.get("source"), attributes.get("target"), place, data, is_directed=is_directed
        )
