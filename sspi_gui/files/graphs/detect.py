"""Tells a graph file's format from its content."""

import re
from collections.abc import Callable, Iterable

from sspi_gui.files.graphs.builder import GraphBuilder
from sspi_gui.files.graphs.dot import read_dot
from sspi_gui.files.graphs.gml import read_gml
from sspi_gui.files.graphs.graph6 import read_graph6
from sspi_gui.files.graphs.numbered import read_dimacs, read_matrix_market, read_pajek
from sspi_gui.files.graphs.tables import read_table
from sspi_gui.files.graphs.xml_formats import read_xml

# Possessive repeats (*+) keep each pattern linear in the file.
_GAP = r"(?:\s++|(?:#|//)[^\n]*+|/\*.*?\*/)*+"
_BEGINNINGS: tuple[tuple[str, Callable[[str], Iterable[GraphBuilder]]], ...] = (
    (r"\s*+<(?:[?!]|(?:\w++:)?(?:graphml|gexf|html|svg)\b|[\w:]++\s++[\w:]++=)", read_xml),
    (r"\s*+%%?\s*MatrixMarket", read_matrix_market),
    (r"(?:\s++|[%#][^\n]*+|/\*.*?\*/)*+\*(?:vertices|network)\b", read_pajek),
    (r"(?:\s++|[c%#][^\n]*+)*+p[ \t]++[a-z]++[ \t]++\d++[ \t]++\d", read_dimacs),
    (rf'{_GAP}(?:strict\s++)?(?:di)?graph\b{_GAP}(?:"(?:[^"\\]|\\.)*+"|[\w.-]*+){_GAP}\{{', read_dot),
    (rf'(?:{_GAP}(?!graph\b)[a-z]\w*+\s++(?:"[^"]*+"|[\d.]++)){{0,20}}+{_GAP}graph\s*+\[', read_gml),
    (r"\s*+>>(?:di)?(?:graph|sparse)6<<|(?:\s*+[:&]?(?-i:[?-~]++)[ \t]*+(?:\n|\Z))++\s*+\Z", read_graph6),
)


def read_graphs(text: str) -> Iterable[GraphBuilder]:
    """The graphs in a file's text, read in the format that its beginning shows.

    Tables have no mark of their own, so any other text is read as one.
    """
    for beginning, reader in _BEGINNINGS:
        if re.match(beginning, text, re.IGNORECASE | re.DOTALL):
            return reader(text)
    return [read_table(text)]
