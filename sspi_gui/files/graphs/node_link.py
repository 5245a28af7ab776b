"""Node-link JSON, as networkx, D3, graphology and Cytoscape write it."""

from decimal import Decimal
from typing import Any

from sspi_gui.files.graphs.builder import Attributes, GraphBuilder, first_of
from sspi_gui.files.graphs.choices import Choices
from sspi_gui.model.errors import InputError, quoted

# A node without an id gets its index as a key, behind this prefix so that it clashes with no id.
_NO_ID = "\0"


def read_node_link(data: dict[str, Any], choices: Choices) -> GraphBuilder:
    """The graph in parsed JSON that has ``nodes``, and ``links`` or ``edges``."""
    builder = GraphBuilder("node-link JSON", choices, directed=data.get("directed") is True)
    about = data.get("graph")
    if isinstance(about, dict):
        builder.name = _text(about.get("name"))
    links_key = "links" if data.get("links") or "edges" not in data else "edges"
    nodes = _list(data, "nodes")
    links = _list(data, links_key)
    keys = []
    for index, entry in enumerate(nodes):
        attributes = _attributes(entry) if isinstance(entry, dict) else {"id": _text(entry)}
        keys.append(first_of(attributes, "id", "key") or f"{_NO_ID}{index}")
        vertex = builder.declare(keys[-1], f"At nodes[{index}]")
        vertex.label = vertex.label.lstrip(_NO_ID)
        vertex.describe(attributes)
    ends = [_ends(entry, f"At {links_key}[{index}]") for index, entry in enumerate(links)]
    key_of = _references(builder, keys, {end for pair in ends for end in pair})
    for index, (entry, (source, target)) in enumerate(zip(links, ends, strict=True)):
        place = f"At {links_key}[{index}]"
        first = key_of.get(source, source)
        second = key_of.get(target, target)
        builder.join_described(first, second, place, _attributes(entry), is_directed=builder.directed)
    return builder.checked(nodes_are_listed=bool(nodes))


def _references(builder: GraphBuilder, keys: list[str], used: set[str]) -> dict[str, str]:
    """The vertex key for each name that the links use. Empty if the names are keys already.

    Links name nodes by id; in older files by their place in the list, or by label.
    """
    if used <= builder.vertices.keys():
        return {}
    by_index = {str(index): key for index, key in enumerate(keys)}
    by_label = {vertex.label: key for key, vertex in builder.vertices.items()}
    has_ids = any(not key.startswith(_NO_ID) for key in keys)
    if used <= by_index.keys():
        if has_ids:
            builder.notes.append("The links do not match the nodes' ids, and were read as places in the list, from 0.")
        return by_index
    if has_ids:
        return {}
    return by_label if used & by_label.keys() and len(by_label) == len(keys) else by_index


def _list(data: dict[str, Any], key: str) -> list[Any]:
    entries = data.get(key) or []
    if not isinstance(entries, list):
        raise InputError(f"{quoted(key)} must be a list, in [ ].")
    return entries


def _ends(entry: Any, place: str) -> tuple[str, str]:
    if not isinstance(entry, dict):
        raise InputError(f"{place}: a link must be an object with “source” and “target”.")
    attributes = _attributes(entry)
    return first_of(attributes, "source", "from") or "", first_of(attributes, "target", "to") or ""


def _attributes(entry: dict[str, Any]) -> Attributes:
    flat: dict[str, Any] = {}
    for key in ("data", "attributes", "position"):
        if isinstance(entry.get(key), dict):
            flat |= entry[key]
    return {key.lower(): _text(value) for key, value in (flat | entry).items()}


def _text(value: Any) -> str:
    """A JSON value as text.

    A list is a tuple id or a position.
    An object is a link's end that D3 has replaced by the node itself.
    """
    if isinstance(value, dict):
        value = value.get("id", value.get("index", "{…}"))
    if isinstance(value, Decimal):
        return str(value).removesuffix(".0")
    if value is None:
        return ""
    text = f"({', '.join(map(str, value))})" if isinstance(value, list) else str(value)
    return text.encode(errors="replace").decode()
