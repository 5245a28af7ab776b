"""Tells a graph file's format from its content."""

import re
from collections.abc import Callable, Iterable

from sspi_gui.files.graphs.builder import GraphBuilder
from sspi_gui.files.graphs.choices import Choices
from sspi_gui.files.graphs.dot import read_dot
from sspi_gui.files.graphs.gml import read_gml
from sspi_gui.files.graphs.graph6 import read_graph6
from sspi_gui.files.graphs.numbered import read_dimacs, read_matrix_market, read_pajek
from sspi_gui.files.graphs.xml_formats import read_xml
from sspi_gui.model.errors import InputError

Reader = Callable[[str, Choices], Iterable[GraphBuilder]]

# Possessive repeats (*+) keep each pattern linear in the file.
# A group that is repeated so must be atomic (?>), or Python before 3.11.5 goes on from within a failed repeat.
_GAP = r"(?>\s++|(?:#|//)[^\n]*+|/\*.*?\*/)*+"
_BEGINNINGS: tuple[tuple[str, Reader], ...] = (
    (r"\s*+<(?:[?!]|(?:\w++:)?(?:graphml|gexf|html|svg)\b|[\w:]++\s++[\w:]++=)", read_xml),
    (r"\s*+%%?\s*MatrixMarket", read_matrix_market),
    (r"(?>\s++|[%#][^\n]*+|/\*.*?\*/)*+\*(?:vertices|network)\b", read_pajek),
    (r"(?>\s*+[^*\n][^\n]*+){1,5}+\s*+\*vertices[ \t]++\d", read_pajek),
    (r"(?>\s++|[c%#][^\n]*+)*+p[ \t]++[a-z]++[ \t]++\d++[ \t]++\d", read_dimacs),
    (rf'{_GAP}(?:strict\s++)?(?:di)?graph\b{_GAP}(?:"(?>[^"\\]|\\.)*+"|[\w.-]*+){_GAP}\{{', read_dot),
    (rf'(?>{_GAP}(?!graph\b)[a-z]\w*+\s++(?:"[^"]*+"|[\d.]++)){{0,20}}+{_GAP}graph\s*+\[', read_gml),
    (r"\s*+>>(?:di)?(?:graph|sparse)6<<|(?>\s*+[:&]?(?-i:[?-~]++)[ \t]*+(?:\n|\Z))++\s*+\Z", read_graph6),
)
_ADJACENCY_LINE = r"\s*+[\w.-]++ ?:(?>[ \t,]++[\w.-]++)*+[ \t]*+(?:\n|\Z)"
# Formats that are not read, and would pass for tables.
_REFUSED = (
    (r"\s*+dl[\s,]++(?:n[rcm]?|format)\s*+[=\s]\s*+(?:\d|full|edge|node)", "UCINET's DL cannot be read. Export Pajek."),
    (
        rf"(?:{_ADJACENCY_LINE}){{60}}|(?>{_ADJACENCY_LINE}){{2,60}}+\s*+\Z",
        "Lines such as “1: 2 3” are an adjacency list, or no graph at all. Write one edge a line, as in “1 2”.",
    ),
)


def find_reader(text: str) -> Reader | None:
    """The reader of the format that the text's beginning shows. None for a table, which has no mark of its own."""
    for beginning, reader in _BEGINNINGS:
        if re.match(beginning, text, re.IGNORECASE | re.DOTALL):
            return reader
    for beginning, reason in _REFUSED:
        if re.match(beginning, text, re.IGNORECASE):
            raise InputError(reason)
    return None
