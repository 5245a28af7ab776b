"""A scenario's graph as GraphML or CSV, in a form that the importer reads back."""

import csv
import io
import re
from xml.etree import ElementTree

from sspi_gui.files.graphs.builder import EDGE_NAME_KEY
from sspi_gui.files.spreadsheet import escape_formula
from sspi_gui.model.distributions.uniform import DEFAULT
from sspi_gui.model.scenario import Node, Scenario

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_GRAPHML_KEYS = {
    "name": ("graph", "string"),
    "x": ("node", "double"),
    "y": ("node", "double"),
    "side": ("node", "string"),
    "budget": ("node", "double"),
    "sspi_value": ("node", "string"),
    EDGE_NAME_KEY: ("edge", "string"),
    "value": ("edge", "string"),
    "weight": ("edge", "double"),
}


def graphml_text(scenario: Scenario) -> str:
    """The scenario's graph as a GraphML document.

    Constants go under ``weight``, where other programs look for them, and distributions under ``value``.
    A constant that a double would round goes under both.
    """
    root = ElementTree.Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    for key, (owner, kind) in _GRAPHML_KEYS.items():
        ElementTree.SubElement(root, "key", {"id": key, "for": owner, "attr.name": key, "attr.type": kind})
    graph = ElementTree.SubElement(root, "graph", edgedefault="undirected")
    _add_data(graph, {"name": scenario.title})
    for node in scenario.nodes:
        data = {}
        if node.x is not None:
            data["x"] = _double_text(node.x)
        if node.y is not None:
            data["y"] = _double_text(node.y)
        if scenario.setting.two_sided and node.side:
            data["side"] = node.side
        if scenario.setting.has_budgets and node.side == "buyer" and node.budget is not None:
            data["budget"] = _double_text(node.budget)
        data["sspi_value"] = _own_value(node)
        _add_data(ElementTree.SubElement(graph, "node", id=node.id), data)
    for edge in scenario.edges:
        data = {EDGE_NAME_KEY: edge.id}
        if edge.distribution.kind == "constant":
            data["weight"] = _double_text(edge.distribution.mean)
        # A double holds neither 1/3 nor 1 + 10⁻³⁰.
        if data.get("weight") != str(edge.distribution):
            data["value"] = str(edge.distribution)
        _add_data(ElementTree.SubElement(graph, "edge", source=edge.ends[0], target=edge.ends[1]), data)
    ElementTree.indent(root)
    text = _NOT_IN_XML.sub("\ufffd", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'


def csv_text(scenario: Scenario) -> str:
    """The scenario's graph as CSV, with a row for each edge.

    A vertex with no edge, or with a distribution of its own, has a row with one end.
    """
    two_sided = scenario.setting.two_sided
    items = {node.id for node in scenario.nodes if two_sided and node.side == "item"}
    joined = {end for edge in scenario.edges for end in edge.ends}
    end_headers = ("buyer", "item") if two_sided else ("source", "target")
    rows = [[*end_headers, "value", EDGE_NAME_KEY]]
    for edge in scenario.edges:
        first, second = edge.ends
        if first in items and second not in items:
            first, second = second, first
        rows.append([first, second, str(edge.distribution), edge.id])
    for node in scenario.nodes:
        if node.id not in joined or _own_value(node):
            ends = ("", node.id) if node.id in items else (node.id, "")
            rows.append([*ends, _own_value(node), ""])
    text = io.StringIO()
    # Quotes keep a name whole in a spreadsheet that splits at semicolons, and keep “#1” from being a comment.
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    writer.writerows([escape_formula(cell) for cell in row] for row in rows)
    return text.getvalue()


def _own_value(node: Node) -> str:
    return "" if node.distribution == DEFAULT else str(node.distribution)


def _add_data(owner: ElementTree.Element, data: dict[str, str]) -> None:
    for key, text in data.items():
        if text:
            ElementTree.SubElement(owner, "data", key=key).text = text


def _double_text(number: float) -> str:
    """A number as GraphML's type ``double`` has it, which allows no fraction such as 1/3."""
    return repr(float(number)).removesuffix(".0")
