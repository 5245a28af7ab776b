"""GML. networkx refuses repeated edges, repeated labels and text that is not ASCII, all of which are common."""

import html
import re
from collections.abc import Iterator

from sspi_gui.files.graphs.builder import MAX_DEPTH, TOO_DEEP, Attributes, GraphBuilder
from sspi_gui.files.graphs.choices import Choices
from sspi_gui.files.graphs.tokenizer import Tokens
from sspi_gui.model.errors import InputError, quoted

# Flattened keys and repeated positions grow by joining, so what they keep of the earlier text is bounded.
_MAX_KEY_PREFIX = 40
_MAX_POSITION_PREFIX = 100


def read_gml(text: str, choices: Choices) -> Iterator[GraphBuilder]:
    """Yields each ``graph [ … ]`` of a GML file, and skips the other top-level keys."""
    tokens = Tokens(text, r"\s++|#[^\n]*+", r'(?P<string>"[^"]*+")|(?P<word>[^\s\[\]"]++)')
    while tokens.kind != "end":
        key = _key(tokens)
        if key == "graph" and tokens.accept("["):
            yield _graph(tokens, choices)
        else:
            _read_value(tokens, key, {}, 0)


def _graph(tokens: Tokens, choices: Choices) -> GraphBuilder:
    builder = GraphBuilder("GML", choices)
    about: Attributes = {}
    while not tokens.accept("]"):
        place = tokens.place
        key = _key(tokens)
        attributes: Attributes = {}
        _read_value(tokens, key, attributes if key in ("node", "edge") else about, 1)
        own = {name.partition(".")[2]: text for name, text in attributes.items()}
        if key == "node":
            vertex = builder.declare(own.get("id"), place)
            vertex.describe(own)
            vertex.place(own.get("graphics.x"), own.get("graphics.y"))
        elif key == "edge":
            builder.join_described(
                own.get("source"), own.get("target"), place, own, is_directed=about.get("directed") == "1"
            )
    builder.name = about.get("label") or about.get("name", "")
    builder.directed = about.get("directed") == "1"
    return builder.checked()


def _key(tokens: Tokens) -> str:
    if tokens.kind != "word" or not (tokens.text[0].isalpha() or tokens.text[0] == "_"):
        raise tokens.unexpected("a GML key or “]”")
    return tokens.take().lower()


def _read_value(tokens: Tokens, key: str, attributes: Attributes, depth: int) -> None:
    """Reads one value into ``attributes``, flattening lists: ``graphics [ x 1 ]`` gives the key ``graphics.x``."""
    if tokens.accept("["):
        if depth >= MAX_DEPTH:
            raise InputError(TOO_DEEP)
        while not tokens.accept("]"):
            _read_value(tokens, f"{key[:_MAX_KEY_PREFIX]}.{_key(tokens)}", attributes, depth + 1)
    elif tokens.kind in ("string", "word"):
        text = unescaped(tokens.take().strip('"'))
        # networkx writes a pair of coordinates as the same key twice.
        if key == "node.pos" and key in attributes:
            text = f"{attributes[key][:_MAX_POSITION_PREFIX]} {text}"
        attributes[key] = text
    else:
        raise tokens.unexpected(f"a value for {quoted(key.rpartition('.')[2])}")


def unescaped(text: str) -> str:
    """Replaces character references, but leaves a bare ampersand alone, as in “x&notes”."""
    if "&" not in text:
        return text
    return re.sub(r"&#?\w{1,10};", lambda found: html.unescape(found[0]), text)
