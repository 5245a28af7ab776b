"""Graphviz DOT. pydot is too slow for large files, and networkx drops what its subgraphs hold."""

import re
from collections.abc import Iterator
from itertools import pairwise, product

from sspi_gui.files.graphs.builder import MAX_DEPTH, TOO_DEEP, TOO_MANY_EDGES, WEIGHT_KEYS, Attributes, GraphBuilder
from sspi_gui.files.graphs.choices import Choices
from sspi_gui.files.graphs.gml import unescaped
from sspi_gui.files.graphs.tokenizer import Tokens
from sspi_gui.model.errors import InputError
from sspi_gui.model.scenario import MAX_EDGES

_GAP = r"\s++|(?:#|//)[^\n]*+|/\*(?:.*?\*/|.*)"
_TOKEN = (
    r'(?P<string>"(?>[^"\\]++|\\.)*+")|(?P<arrow>--|->)'
    r"|(?P<word>-?[\d.]++(?:[eE][+-]?\d++)?(?!\w)|[\w\x80-\U0010ffff]++)"
)
_USED_KEYS = {
    *WEIGHT_KEYS,
    "id",
    "key",
    "label",
    "pos",
    "bipartite",
    "budget",
    "bid",
    "cost",
    "capacity",
    "length",
    "distance",
}

# The keys of a subgraph's nodes, as an ordered set.
Members = dict[str, None]


def read_dot(text: str, choices: Choices) -> Iterator[GraphBuilder]:
    """Yields each graph of a DOT file. Subgraphs become part of the graph that holds them."""
    tokens = Tokens(text, _GAP, _TOKEN)
    while tokens.kind != "end":
        yield _Parser(tokens, choices, max_records=len(text) + 2 * MAX_EDGES).graph()
        tokens.accept(";")


class _Parser:
    """A recursive-descent parser for one graph.

    ``max_records`` is needed because ``{a b …} -- {c d …}`` stands for many more edges than it has letters.
    """

    def __init__(self, tokens: Tokens, choices: Choices, max_records: int) -> None:
        self._tokens = tokens
        self._max_records = max_records
        self._builder = GraphBuilder("DOT", choices)
        self._subgraphs: dict[str, Members] = {}

    def graph(self) -> GraphBuilder:
        self._keyword("strict")
        self._builder.directed = self._keyword("digraph")
        if not self._builder.directed and not self._keyword("graph"):
            raise self._tokens.unexpected("“graph” or “digraph”")
        self._builder.name = "" if self._tokens.text == "{" else self._name()
        self._block({}, {}, 1)
        return self._builder.checked(nodes_are_listed=False)

    def _block(self, members: Members, edge_defaults: Attributes, depth: int) -> Members:
        tokens = self._tokens
        if depth > MAX_DEPTH:
            raise InputError(TOO_DEEP)
        if not tokens.accept("{"):
            raise tokens.unexpected("“{”")
        while not tokens.accept("}"):
            if self._keyword("edge"):
                edge_defaults = edge_defaults | self._attributes()
            elif self._keyword("node") or self._keyword("graph"):
                self._attributes()
            elif not tokens.accept(";"):
                self._statement(members, edge_defaults, depth)
        return members

    def _statement(self, members: Members, edge_defaults: Attributes, depth: int) -> None:
        place = self._tokens.place
        chain = [self._operand(edge_defaults, depth)]
        while self._tokens.kind == "arrow":
            self._tokens.take()
            chain.append(self._operand(edge_defaults, depth))
        attributes = self._attributes()
        for operand in chain:
            members.update(operand)
        if len(chain) == 1 and attributes:
            for key in chain[0]:
                label = re.sub(r"\\[nlr]", " ", attributes.get("label", "")).replace(r"\N", key)
                self._builder.vertex(key).describe(attributes | {"label": label})
        for sources, targets in pairwise(chain):
            if self._builder.records + len(sources) * len(targets) > self._max_records:
                raise InputError(f"{place}: {TOO_MANY_EDGES}")
            for source, target in product(sources, targets):
                self._builder.join_described(
                    source, target, place, edge_defaults | attributes, is_directed=self._builder.directed
                )

    def _operand(self, edge_defaults: Attributes, depth: int) -> Members:
        """The nodes of a subgraph or of a list. A setting such as ``rankdir=LR`` has none."""
        tokens = self._tokens
        if self._keyword("subgraph") or tokens.text == "{":
            members = {} if tokens.text == "{" else self._subgraphs.setdefault(self._name(), {})
            return self._block(members, edge_defaults, depth + 1) if tokens.text == "{" else members
        members = {}
        while not members or tokens.accept(","):
            key = self._name()
            if tokens.accept("="):
                self._name()
                break
            self._builder.vertex(key)
            members[key] = None
            while tokens.accept(":"):
                self._name()
        return members

    def _attributes(self) -> Attributes:
        tokens = self._tokens
        attributes = {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                key = self._name().lower()
                text = self._name() if tokens.accept("=") else "true"
                if key in _USED_KEYS:
                    attributes[key] = text
                if not tokens.accept(","):
                    tokens.accept(";")
        return attributes

    def _name(self) -> str:
        tokens = self._tokens
        if tokens.kind == "word":
            return tokens.take()
        if tokens.text == "<":
            return " ".join(unescaped(re.sub("<[^<>]*>", " ", tokens.take_bracketed())).split())
        parts: list[str] = []
        while not parts or tokens.accept("+"):
            if tokens.kind != "string":
                raise tokens.unexpected("a name")
            parts.append(tokens.take()[1:-1].replace("\\\n", "").replace('\\"', '"'))
        return "".join(parts)

    def _keyword(self, word: str) -> bool:
        return self._tokens.text.lower() == word and self._tokens.accept(self._tokens.text)
