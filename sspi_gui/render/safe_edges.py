"""The overlay of safe edges: a shield at each end that an eligible edge is safe for, and a ring where it is not."""

import math
from collections.abc import Sequence

from sspi_gui.algorithms.proofs.chain import Safety
from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Ref
from sspi_gui.render.geometry import Geometry
from sspi_gui.render.pane import Highlight
from sspi_gui.render.surface import Pen, Surface, along

_SHIELD = ((0, -1.1), (0.95, -0.75), (0.9, 0.25), (0, 1.2), (-0.9, 0.25), (-0.95, -0.75))


def paint_safety(surface: Surface, geometry: Geometry, safety: Sequence[Safety]) -> None:
    """Draws a shield or a ring near each end of each eligible edge."""
    size = 9.5 * geometry.weight
    for edge, node, conflicting_edge, _ in safety:
        path = geometry.paths[edge]
        if math.dist(path[0], geometry.nodes[node]) > math.dist(path[-1], geometry.nodes[node]):
            path = path[::-1]
        length = math.dist(path[0], path[-1]) or 1
        x, y = along(path, min(0.35, (geometry.radius + 0.35 * size) / length))
        if conflicting_edge is not None:
            surface.disc((x, y), 0.55 * size, "card", Pen("muted", 1.6 * geometry.weight))
            continue
        for colour, factor in (("card", 1.25), ("select", 1.0)):
            outline = [(x + dx * size * factor, y + dy * size * factor) for dx, dy in _SHIELD]
            surface.polygon(outline, colour)
        tick = [(x - 0.45 * size, y), (x - 0.1 * size, y + 0.38 * size), (x + 0.5 * size, y - 0.42 * size)]
        surface.line(tick, Pen("card", 2 * geometry.weight))


def explain_safety(instance: Instance, safety: Sequence[Safety], ref: Ref) -> tuple[str, list[Highlight]]:
    """Sentences on whether an edge is safe for its ends, and a glow for each edge that makes it unsafe."""
    edges = instance.edge_labels
    nodes = instance.node_labels
    verdicts = [each for each in safety if instance.edge_ids[each.edge] == ref.id]
    name = instance.label_of(ref) if ref.id in instance.edge_index else ref.id
    if not verdicts:
        return f"{name} is not eligible, so it is not safe.", []
    sentences = []
    glows = []
    for verdict in verdicts:
        node = nodes[verdict.node]
        if verdict.conflicting_edge is None:
            sentences.append(f"{name} is safe for {node}.")
        else:
            conflicting_edge = edges[verdict.conflicting_edge]
            sentences.append(f"{name} is not safe for {node}: {conflicting_edge} is {verdict.reason}.")
            glows.append(Highlight(instance.edges[verdict.conflicting_edge].ref, "blocked", strength=0.5))
    return " ".join(sentences), glows
