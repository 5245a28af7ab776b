"""A small picture of a scenario, without a run."""

import numpy as np

from sspi_gui.model.distribution_edits import typical
from sspi_gui.model.scenario import Scenario
from sspi_gui.render.geometry import Camera
from sspi_gui.render.surface import Box, Pen, Surface


def paint_thumbnail(surface: Surface, box: Box, scenario: Scenario) -> None:
    """Draws the scenario's bars, matrix or graph in the box, without any text."""
    if scenario.setting.drawing == "bars":
        _bars(surface, box, scenario)
    elif scenario.setting.drawing == "matrix":
        _matrix(surface, box, scenario)
    else:
        _graph(surface, box, scenario)


def _graph(surface: Surface, box: Box, scenario: Scenario) -> None:
    bounds = Camera.fitting(scenario).bounds
    inside = box.inset(6)
    places = {
        node.id: (
            inside.x + ((node.x or 0) - bounds.x) / bounds.width * inside.width,
            inside.y + ((node.y or 0) - bounds.y) / bounds.height * inside.height,
        )
        for node in scenario.nodes
    }
    surface.lines([[places[end] for end in edge.ends] for edge in scenario.edges], Pen("muted", 1, opacity=0.8))
    radius = 4.5 if len(places) < 40 else 2.5
    for node in scenario.nodes:
        is_item = scenario.setting.two_sided and node.side == "item"
        square = Box.around(places[node.id], 2 * radius, 2 * radius)
        surface.box(square, "price" if is_item else "sample", radius=1.5 if is_item else radius)


def _bars(surface: Surface, box: Box, scenario: Scenario) -> None:
    sizes = np.sqrt([typical(node.distribution) for node in scenario.nodes])
    for rank, size in enumerate(sizes):
        height = box.height * 0.9 * size / sizes.max()
        pitch = box.width / len(sizes)
        surface.box(Box(box.x + (rank + 0.15) * pitch, box.bottom - height, 0.7 * pitch, height), "sample", radius=2)
    surface.line([(box.x, box.y + box.height / 4), (box.right, box.y + box.height / 4)], Pen("price", 2, (3, 1.5)))


def _matrix(surface: Surface, box: Box, scenario: Scenario) -> None:
    columns = [node.id for node in scenario.nodes if node.side == "buyer"]
    rows = [node.id for node in scenario.nodes if node.side == "item"]
    joined = {frozenset(edge.ends) for edge in scenario.edges}
    cell_width = box.width / max(len(columns), 1)
    cell_height = box.height / max(len(rows), 1)
    for x, column in enumerate(columns):
        for y, row in enumerate(rows):
            cell = Box(box.x + x * cell_width, box.y + y * cell_height, cell_width, cell_height).inset(1.5)
            surface.box(cell, "sample" if frozenset((column, row)) in joined else "border", radius=2)
