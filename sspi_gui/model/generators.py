"""New graphs from networkx's generators."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import networkx as nx

from sspi_gui.model.conversion import converted, with_sides
from sspi_gui.model.family_edits import plain_options
from sspi_gui.model.graph_edits import edge_name, node_names
from sspi_gui.model.layout import arranged
from sspi_gui.model.rule import Rule, Side
from sspi_gui.model.rule_updates import with_rules, with_updated_rules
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
    ``rules`` give the same graph with its sizes as the parameters n and m, if rules can.
    """

    sizes: tuple[SizeRange, ...]
    build: Callable[..., Any]
    layout: str = "Springs"
    rules: tuple[Rule, ...] = ()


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


def _edges(repeat: str, first: str, second: str) -> Rule:
    return Rule("edge", ends=(first, second), repeat=repeat)


_RING = Rule("node", "v{i}", repeat="i = 1..n", x="0", y="0", ring=1.0)
_CHAIN = _edges("i = 1..n - 1", "v{i}", "v{i + 1}")
_STAR = (Rule("node", "hub", x="0", y="0"), _RING, _edges("i = 1..n", "hub", "v{i}"))
_BICLIQUE = (
    Rule("node", "b{i}", repeat="i = 1..n", side="buyer", x="-0.8", y="0", row=(0.0, 2.0)),
    Rule("node", "x{j}", repeat="j = 1..m", side="item", x="0.8", y="0", row=(0.0, 2.0)),
    _edges("i = 1..n, j = 1..m", "b{i}", "x{j}"),
)
_GRID = (
    Rule("node", "v{i}_{j}", repeat="i = 1..n, j = 1..m", x="i", y="j"),
    _edges("i = 1..n - 1, j = 1..m", "v{i}_{j}", "v{i + 1}_{j}"),
    _edges("i = 1..n, j = 1..m - 1", "v{i}_{j}", "v{i}_{j + 1}"),
)

GENERATORS = {
    "Path": GraphGenerator((SizeRange("vertices", 2, 5, 100),), _path, rules=(_RING, _CHAIN)),
    "Cycle": GraphGenerator(
        (SizeRange("vertices", 3, 6, 100),),
        lambda n, _: nx.cycle_graph(n),
        "Circle",
        (_RING, _CHAIN, _edges("i = max(n, 3)..n", "v{i}", "v1")),
    ),
    "Star": GraphGenerator((SizeRange("leaves", 1, 6, 50),), lambda n, _: nx.star_graph(n), rules=_STAR),
    "Complete": GraphGenerator(
        (SizeRange("vertices", 2, 5, 40),),
        lambda n, _: nx.complete_graph(n),
        "Circle",
        (_RING, _edges("i = 1..n, j = i + 1..n", "v{i}", "v{j}")),
    ),
    "Complete bipartite": GraphGenerator(
        (SizeRange("buyers", 1, 3, 30), SizeRange("items", 1, 3, 30)),
        lambda a, b, _: nx.complete_bipartite_graph(a, b),
        "Two sides",
        _BICLIQUE,
    ),
    "Grid": GraphGenerator(
        (SizeRange("columns", 1, 3, 30), SizeRange("rows", 1, 3, 30)),
        lambda a, b, _: _with_positions(nx.grid_2d_graph(a, b), lambda v: v),
        rules=_GRID,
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
    scenario = Scenario(
        like.setting, like.policy, tuple(nodes), edges, seed=seed, title=name, options=plain_options(like)
    )
    if not places:
        scenario = arranged(scenario, generator.layout)
    return with_sides(scenario) if like.setting.two_sided else scenario


def generate_family(name: str, sizes: list[int], seed: int, like: Scenario) -> Scenario:
    """As ``generate``, but made of rules, with the sizes as parameters."""
    parameters = tuple(zip("nm", map(str, sizes), strict=False))
    empty = Scenario(
        like.setting, like.policy, seed=seed, title=name, options=plain_options(like), parameters=parameters
    )
    return with_updated_rules(converted(with_rules(empty, GENERATORS[name].rules), like.setting, like.policy))
