"""The picture of a distribution beside what the mouse points at."""

from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Ref
from sspi_gui.render.geometry import Geometry
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle
from sspi_gui.render.value_pictures import paint_picture, picture_of, value_scale, value_text

_MIN_WIDTH = 170
_HEIGHT = 78
_PADDING = 10
# From the middle of the node or label to the picture.
_DISTANCE = 26


def valued_elements(instance: Instance, ref: Ref) -> list[int]:
    """The elements whose values a node or an edge stands for: itself, an edge's buyer, or a buyer's edges."""
    if ref.kind == "edge":
        if ref.id in instance.edge_index and instance.setting.elements in ("edges", "buyers"):
            return [instance.element_of_edge(instance.edge_index[ref.id])]
        return []
    arrival = instance.arrival_index.get(ref.id)
    if arrival is None or instance.arrivals[arrival].ref != ref:
        return []
    return instance.elements_of_arrival[arrival]


def paint_hover_picture(surface: Surface, geometry: Geometry, ref: Ref) -> None:
    """Draws the name, the distribution and its scale above the node or edge, or below where there is no room."""
    instance = geometry.instance
    elements = valued_elements(instance, ref)
    if not elements:
        return
    picture = picture_of(instance, elements)
    if len(elements) == 1:
        title = f"{instance.element_labels[elements[0]]}: {instance.elements[elements[0]].distribution.label}"
    else:
        title = f"{instance.label_of(ref)}’s {len(elements):,} edges: {picture.words}"
    area = geometry.area
    title_style = TextStyle(13, bold=True).shrunk(title, area.width - 3 * _PADDING, 11)
    width = min(max(_MIN_WIDTH, title_style.width(title) + 2 * _PADDING + 1), area.width - 8)
    if ref.kind == "node":
        x, y = geometry.nodes[instance.node_index[ref.id]]
    else:
        x, y = geometry.labels[instance.edge_index[ref.id]]
    top = y - _DISTANCE - _HEIGHT
    if top < 4:
        top = y + _DISTANCE
    box = Box(max(area.x + 4, min(x - width / 2, area.right - width - 4)), top, width, _HEIGHT)
    inside = box.inset(_PADDING, 28, _PADDING, 20)
    surface.box(box, "card", Pen("select", 1.5), 7)
    surface.text((inside.x, box.y + 14), title_style.elided(title, inside.width), title_style, "left")
    paint_picture(surface, inside, picture)
    scale = value_scale(instance)
    small = TextStyle(11, "muted")
    axis_y = inside.bottom + 10
    surface.text((inside.x, axis_y), "0", small, "left")
    surface.text((inside.right, axis_y), value_text(scale.top), small, "right")
    if scale.knee:
        surface.text((inside.centre[0], axis_y), "log scale", small)
