"""What a pane's heading shows for the thing under the mouse: the picture of its distribution, or a hint."""

from sspi_gui.model.instance import Instance
from sspi_gui.model.scenario import Ref
from sspi_gui.render.geometry import Geometry
from sspi_gui.render.surface import Box, Pen, Surface, TextStyle
from sspi_gui.render.value_pictures import ValuePicture, paint_picture, picture_of, value_scale, value_text

_PADDING = 10
_MIN_PICTURE_WIDTH = 100
_MAX_PICTURE_WIDTH = 220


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
    """Draws the name, the distribution and its scale in place of the pane's heading."""
    instance = geometry.instance
    elements = valued_elements(instance, ref)
    if not elements:
        return
    picture = picture_of(instance, elements)
    if len(elements) == 1:
        title = f"{instance.element_labels[elements[0]]}: {instance.elements[elements[0]].distribution.label}"
    else:
        title = f"{instance.label_of(ref)}’s {len(elements):,} edges: {picture.words}"
    inside = _cover_heading(surface, geometry)
    size = max(1, geometry.scale)
    title_style = TextStyle(13 * size, bold=True)
    title_width = title_style.width(title) + _PADDING
    if title_width + _MIN_PICTURE_WIDTH * size <= inside.width:
        title_box = inside
        picture_box = inside.inset(max(title_width, inside.width - _MAX_PICTURE_WIDTH * size), 0, 0, 0)
    else:
        title_box = inside._replace(height=inside.height / 2)
        picture_box = inside.inset(0, title_box.height, 0, 0)
    title_style = title_style.shrunk(title, inside.width, 11)
    surface.text((inside.x, title_box.centre[1]), title_style.elided(title, inside.width), title_style, "left")
    _paint_on_scale(surface, picture_box, picture, instance, TextStyle(11 * size, "muted"))


def paint_hover_hint(surface: Surface, geometry: Geometry, text: str) -> None:
    """Draws a few words in place of the pane's heading."""
    inside = _cover_heading(surface, geometry)
    surface.paragraph(inside, text, TextStyle(14 * max(1, geometry.scale), "select", True))


def _cover_heading(surface: Surface, geometry: Geometry) -> Box:
    """Draws an empty card over the heading, the only part of a pane that never has labels. Returns its inside."""
    heading = Box(0, 0, geometry.area.width, geometry.area.y).inset(3, 3, 3, 1)
    surface.box(heading, "card", Pen("select", 1.5), 7)
    return heading.inset(_PADDING, 3)


def _paint_on_scale(surface: Surface, box: Box, picture: ValuePicture, instance: Instance, style: TextStyle) -> None:
    """Draws the picture between the two ends of the common scale."""
    scale = value_scale(instance)
    top = f"{value_text(scale.top)}, log scale" if scale.knee else value_text(scale.top)
    y = box.bottom - style.size / 2
    surface.text((box.x, y), "0", style, "left")
    surface.text((box.right, y), top, style, "right")
    paint_picture(surface, box.inset(style.width("0") + 5, 2, style.width(top) + 5, 2), picture)
