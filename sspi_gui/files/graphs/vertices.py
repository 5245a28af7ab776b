"""The nodes that a graph's vertices become, with their sides and ids."""

from collections import Counter
from collections.abc import Iterator

from sspi_gui.files.graphs.builder import GraphBuilder, as_number
from sspi_gui.files.graphs.choices import Choices
from sspi_gui.model.distribution_text import parse_distribution
from sspi_gui.model.distributions.uniform import DEFAULT
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.numbers import counted
from sspi_gui.model.rule import Side
from sspi_gui.model.scenario import Node


def infer_sides(builder: GraphBuilder, choices: Choices) -> None:
    """Gives sides to a graph that needs them: the buyers have the budgets, or else are the first ends."""
    vertices = builder.vertices
    if any(vertex.side for vertex in vertices.values()):
        return
    pairs = [link.ends for link in builder.links.values()]
    with_budget = {key for key, vertex in vertices.items() if vertex.budget}
    first_ends = {first for first, _ in pairs} if choices.two_sided else set()
    for buyers in (with_budget, first_ends):
        if buyers and all((first in buyers) != (second in buyers) for first, second in pairs):
            for key, vertex in vertices.items():
                vertex.mode = "buyer" if key in buyers else "item"
            return


def sides_of(builder: GraphBuilder, notes: list[str]) -> dict[str, Side]:
    """The side of each vertex. Empty unless every vertex has a side and every edge crosses."""
    modes = {key: vertex.side for key, vertex in builder.vertices.items()}
    sides = {key: side for key, side in modes.items() if side}
    if len(sides) < len(modes) or len(set(sides.values())) < 2:
        return {}
    for link in builder.links.values():
        if sides[link.ends[0]] == sides[link.ends[1]]:
            notes.append(f"{link.place}: an edge stays within one of the two sides, so the sides were dropped.")
            return {}
    sizes = Counter(sides.values())
    notes.append(f"The graph has two sides: {counted(sizes['buyer'], 'buyer')} and {counted(sizes['item'], 'item')}.")
    return sides


def nodes_of(builder: GraphBuilder, sides: dict[str, Side], notes: list[str]) -> dict[str, Node]:
    """The node for each vertex, by its key."""
    labels = [" ".join(vertex.label.split()) or key.strip() or "?" for key, vertex in builder.vertices.items()]
    names = unique_names(labels)
    renamed = [name for name, label in zip(names, labels, strict=True) if name != label]
    if renamed:
        notes.append(f"{counted(len(renamed), 'repeated label')} got a number, as in {quoted(renamed[0])}.")
    # networkx writes 0 0 into a Pajek file for each vertex that has no position.
    has_layout = len(names) == 1 or any(vertex.x or vertex.y for vertex in builder.vertices.values())
    unplaced = sum(1 for vertex in builder.vertices.values() if vertex.x is None)
    if has_layout and 0 < unplaced < len(names):
        notes.append(f"{counted(unplaced, 'vertex', 'vertices')} had no usable position.")
    nodes = {}
    for name, (key, vertex) in zip(names, builder.vertices.items(), strict=True):
        try:
            value = parse_distribution(vertex.value) if vertex.value else DEFAULT
        except InputError as error:
            raise InputError(f"Node {quoted(name)}: {error}") from error
        x = vertex.x if has_layout else None
        y = vertex.y if has_layout else None
        budget = None
        if vertex.budget and sides.get(key) == "buyer":
            budget = as_number(vertex.budget)
            if budget is None:
                raise InputError(f"Node {quoted(name)}: the budget {quoted(vertex.budget)} is not a number.")
        nodes[key] = Node(name, x, y, sides.get(key), budget, distribution=value)
    if any(vertex.budget and sides.get(key) != "buyer" for key, vertex in builder.vertices.items()):
        notes.append("Budgets were read only for buyers, in a graph with two sides.")
    return nodes


def unique_names(wanted: list[str]) -> list[str]:
    """Numbers repeats as ``free_id`` does, but in linear time, and without taking a name that comes later."""
    taken = set(wanted)
    last_number: dict[str, int] = {}

    def names() -> Iterator[str]:
        for name in wanted:
            number = last_number.get(name, 0) + 1
            while number > 1 and f"{name}#{number}" in taken:
                number += 1
            last_number[name] = number
            yield name if number == 1 else f"{name}#{number}"

    return list(names())
