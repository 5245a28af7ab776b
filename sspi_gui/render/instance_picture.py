"""A scenario's graph with its distributions, without a run."""

from dataclasses import replace

from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import blank_trace
from sspi_gui.model.distribution_edits import typical
from sspi_gui.model.layout import placed
from sspi_gui.model.scenario import Scenario
from sspi_gui.model.steps import SAMPLES, Mark, Marks, Part, Step, Timeline
from sspi_gui.render.colours import LIGHT
from sspi_gui.render.frame import Frame
from sspi_gui.render.stage import Stage
from sspi_gui.render.surface import Box, Surface, TextStyle
from sspi_gui.render.svg_surface import SvgSurface

_AREA = Box(0, 0, 720, 440)
_MAX_LABEL_WIDTH = 170


def instance_svg(scenario: Scenario) -> bytes:
    """What ``paint_instance`` draws, as SVG."""
    surface = SvgSurface(_AREA, LIGHT)
    paint_instance(surface, _AREA, scenario)
    return surface.document()


def paint_instance(surface: Surface, area: Box, scenario: Scenario) -> None:
    """Draws one pane, in which each element is labelled with its distribution. No policy is run."""
    trace = blank_trace(resolve(scenario), "")
    instance = trace.instance
    marks: Marks = {}
    for index, element in enumerate(instance.elements):
        if instance.element_nodes:
            target = (SAMPLES, Part.BADGE, instance.element_nodes[index])
        else:
            target = (SAMPLES, Part.EDGE, index)
        text = TextStyle(15).elided(element.distribution.label, _MAX_LABEL_WIDTH)
        marks[target] = Mark(text=text, amount=typical(element.distribution))
    pseudocode = replace(trace.pseudocode, panes=(scenario.title or instance.setting.label,))
    trace = replace(trace, pseudocode=pseudocode, timeline=Timeline([Step(SAMPLES, "", "", marks)]))
    Stage(trace, placed(scenario), area).paint(surface, Frame(trace.timeline, 0))
