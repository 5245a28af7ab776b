"""graph6 and sparse6, a graph a line. networkx decodes a line once its size is known to be safe."""

import re
from collections.abc import Iterator
from typing import Any

from sspi_gui.files.graphs.builder import TOO_MANY_EDGES, GraphBuilder
from sspi_gui.files.graphs.tokenizer import filled_lines
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.scenario import MAX_EDGES, MAX_NODES
from sspi_gui.model.validation import check_size

_OFFSET = ord("?")


def read_graph6(text: str) -> Iterator[GraphBuilder]:
    for place, line in filled_lines(text):
        if not (code := re.sub(r"^>>\w+6<<", "", line)):
            continue
        try:
            graph = _decoded(code)
        except InputError as error:
            raise InputError(f"{place}: {error}") from error
        builder = GraphBuilder("sparse6" if code.startswith(":") else "graph6")
        for node in graph:
            builder.vertex(str(node))
        for first, second in graph.edges():
            builder.join((str(first), str(second)), place)
        yield builder


def _decoded(code: str) -> Any:
    import networkx as nx

    if code.startswith("&"):
        raise InputError("digraph6 cannot be read. Convert it to graph6 first.")
    refusal = InputError(f"{quoted(code)} is neither an edge, which needs two names, nor a graph in graph6 or sparse6.")
    if not re.fullmatch(r":?[?-~]+", code):
        raise refusal
    nodes, body = _size(code.removeprefix(":"))
    check_size(nodes, 0)
    if code.startswith(":"):
        # Each group of bits is an edge or a step to a later vertex.
        if 6 * len(body) // (max(nodes - 1, 1).bit_length() + 1) > 2 * MAX_EDGES + MAX_NODES:
            raise InputError(TOO_MANY_EDGES)
        decode = nx.from_sparse6_bytes
    elif len(body) == (nodes * (nodes - 1) // 2 + 5) // 6:
        check_size(nodes, sum((ord(letter) - _OFFSET).bit_count() for letter in body))
        decode = nx.from_graph6_bytes
    else:
        raise refusal
    try:
        return decode(code.encode())
    except (nx.NetworkXError, ValueError, IndexError) as error:
        raise refusal from error


def _size(code: str) -> tuple[int, str]:
    """The number of vertices, and what follows it."""
    start, stop = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    nodes = 0
    for letter in code[start:stop]:
        nodes = 64 * nodes + ord(letter) - _OFFSET
    return nodes, code[stop:]
