"""graph6 and sparse6, a graph a line. networkx decodes a line once its size is known to be safe."""

import re
from collections.abc import Iterator
from typing import Any

from sspi_gui.files.graphs.builder import TOO_MANY_EDGES, GraphBuilder
from sspi_gui.files.graphs.choices import Choices
from sspi_gui.files.graphs.tokenizer import nonblank_lines
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.scenario import MAX_EDGES, MAX_NODES
from sspi_gui.model.validation import check_size

# Each letter holds six bits, as its distance from “?”.
_OFFSET = ord("?")
_BITS_PER_LETTER = 6


def read_graph6(text: str, choices: Choices) -> Iterator[GraphBuilder]:
    """Yields a graph for each line. Its vertices are numbered from 0."""
    for place, line in nonblank_lines(text):
        code = re.sub(r"^>>\w+6<<", "", line)
        if not code:
            continue
        try:
            graph = _decoded(code)
        except InputError as error:
            raise InputError(f"{place}: {error}") from error
        builder = GraphBuilder("sparse6" if code.startswith(":") else "graph6", choices)
        for node in graph:
            builder.vertex(str(node))
        for first, second in graph.edges():
            builder.join((str(first), str(second)), place)
        yield builder


def _decoded(code: str) -> Any:
    import networkx as nx

    if code.startswith("&"):
        raise InputError("digraph6 cannot be read. Convert it to graph6 first.")
    unreadable = InputError(
        f"{quoted(code)} is neither an edge, which needs two names, nor a graph in graph6 or sparse6."
    )
    if not re.fullmatch(r":?[?-~]+", code):
        raise unreadable
    nodes, body = _size(code.removeprefix(":"))
    check_size(nodes, 0)
    vertex_pairs = nodes * (nodes - 1) // 2
    if code.startswith(":"):
        # Each group of bits is an edge or a step to a later vertex.
        bits_per_group = max(nodes - 1, 1).bit_length() + 1
        if _BITS_PER_LETTER * len(body) // bits_per_group > 2 * MAX_EDGES + MAX_NODES:
            raise InputError(TOO_MANY_EDGES)
        decode = nx.from_sparse6_bytes
    elif len(body) == (vertex_pairs + _BITS_PER_LETTER - 1) // _BITS_PER_LETTER:
        check_size(nodes, sum((ord(letter) - _OFFSET).bit_count() for letter in body))
        decode = nx.from_graph6_bytes
    else:
        raise unreadable
    try:
        return decode(code.encode())
    except (nx.NetworkXError, ValueError, IndexError) as error:
        raise unreadable from error


def _size(code: str) -> tuple[int, str]:
    """The number of vertices, and what follows it."""
    if code.startswith("~~"):
        digits = slice(2, 8)
    elif code.startswith("~"):
        digits = slice(1, 4)
    else:
        digits = slice(0, 1)
    nodes = 0
    for letter in code[digits]:
        nodes = (nodes << _BITS_PER_LETTER) + ord(letter) - _OFFSET
    return nodes, code[digits.stop :]
