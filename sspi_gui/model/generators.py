"""New graphs from networkx's generators."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import networkx as nx

from sspi_gui.model.conversion import with_sides
from sspi_gui.model.graph_edits import edge_name, node_names
from sspi_gui.model.layout import arranged
from sspi_gui.model.rule import Side
from sspi_gui.model.scenario import Edge, Node, Scenario


class SizeRange(NamedTuple):
    """One size that a generator asks for, such as its number of vertices, with the values allowed."""

    name: str
    minimum: int
    default: int
    maximum: int


class GraphGenerator(NamedTuple):
    """A family of graphs that the user can generate.

    ``sizes`` are the numbers that it asks for.
    ``build`` takes the sizes and then a seed, and returns a networkx graph.
    ``layout`` names the layout that is used unless the nodes have a ``pos``.
    """

    sizes: tuple[SizeRange, ...]
    build: Callable[..., Any]
    layout: str = "Springs"


def _with_positions(graph: Any, place: Callable[[Any], tuple[float, float]]) -> Any:
    nx.set_node_attributes(graph, {node: place(node) for node in graph}, "pos")
    return graph


def _petersen(seed: int) -> Any:
    pentagon = nx.circular_layout(range(5))

    def position(node: int) -> tuple[float, float]:
        radius = 1 if node < 5 else 0.52
        # The axes are exchanged and negated so that a corner points up.
        x, y = pentagon[node % 5][::-1] * -radius
        return x, y

    return _with_positions(nx.petersen_graph(), position)


def _path(vertices: int, seed: int) -> Any:
    """A path, drawn as a zigzag."""
    return _with_positions(nx.path_graph(vertices), lambda node: (node, node % 2 * vertices / 3))


GENERATORS = {
    "Path": GraphGenerator((SizeRange("vertices", 2, 5, 100),), _path),
    "Cycle": GraphGenerator((SizeRange("vertices", 3, 6, 100),), lambda n, _: nx.cycle_graph(n), "Circle"),
    "Star": GraphGenerator((SizeRange("leaves", 1, 6, 50),), lambda n, _: nx.star_graph(n)),
    "Complete": GraphGenerator((SizeRange("vertices", 2, 5, 40),), lambda n, _: nx.complete_graph(n), "Circle"),
    "Complete bipartite": GraphGenerator(
        (SizeRange("buyers", 1, 3, 30), SizeRange("items", 1, 3, 30)),
        lambda a, b, _: nx.complete_bipartite_graph(a, b),
        "Two sides",
    ),
    "Grid": GraphGenerator(
        (SizeRange("columns", 1, 3, 30), SizeRange("rows", 1, 3, 30)),
        lambda a, b, _: _with_positions(nx.grid_2d_graph(a, b), lambda v: v),
    ),
    "Petersen": GraphGenerator((), _petersen),
    "Random": GraphGenerator((SizeRange("vertices", 2, 8, 400), SizeRange("edges", 0, 12, 1_000)), nx.gnm_random_graph),
    "Karate club": GraphGenerator((), lambda _: nx.karate_club_graph()),
}


def generate(name: str, sizes: list[int], seed: int, like: Scenario) -> Scenario:
    """A new scenario with a graph of the named family, in the setting and with the policy of ``like``.

    Raises InputError if that setting needs two sides and the graph has none.
    """
    generator = GENERATORS[name]
    graph = generator.build(*sizes, seed)
    sides: dict[Any, Side] = {
        node: "item" if part else "buyer" for node, part in nx.get_node_attributes(graph, "bipartite").items()
    }
    item_names = node_names("item")
    other_names = node_names()
    ids = {}
    for node in graph:
        names = item_names if sides.get(node) == "item" else other_names
        ids[node] = next(names)
    places = nx.get_node_attributes(graph, "pos")
    nodes = [Node(ids[node], side=sides.get(node)) for node in graph]
    if places:
        nodes = [
            replace(node, x=round(float(x), 4), y=round(float(y), 4))
            for node, (x, y) in zip(nodes, places.values(), strict=True)
        ]
    edges = tuple(Edge(edge_name(ids[u], ids[v]), (ids[u], ids[v])) for u, v in graph.edges)
    scenario = Scenario(like.setting, like.policy, tuple(nodes), edges, seed=seed, title=name, options=like.options)
    if not places:
        scenario = arranged(scenario, generator.layout)
    return with_sides(scenario) if like.setting.two_sided else scenario
