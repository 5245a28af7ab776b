"""Writes the formats that need no Qt: SVG, TikZ, HTML and CSV."""

from collections.abc import Generator
from typing import BinaryIO

from sspi_gui.analysis.problem import resolve
from sspi_gui.files.draws_csv import write_draws
from sspi_gui.model.errors import InputError
from sspi_gui.render.figure.painting import figure_svg
from sspi_gui.render.figure.request import requested_figure
from sspi_gui.render.figure.tikz import figure_tikz
from sspi_gui.render.request import ExportRequest
from sspi_gui.render.svg_surface import svg_bytes
from sspi_gui.render.tex_text import OutlineSource
from sspi_gui.render.tikz_document import write_tikz
from sspi_gui.render.web_page import write_web_page


def write_text_format(
    request: ExportRequest, file: BinaryIO, outline_of: OutlineSource
) -> Generator[float, None, None]:
    """Writes as it is iterated, and yields the fraction that is done. ``outline_of`` draws what TeX cannot set."""
    if request.figure:
        figure = requested_figure(request)
        file.write(figure_tikz(figure, outline_of).encode() if request.suffix == ".tex" else figure_svg(figure))
        yield 1.0
    elif request.suffix == ".tex":
        yield from write_tikz(request, file, outline_of)
    elif request.suffix == ".html":
        yield from write_web_page(request, file)
    elif request.suffix == ".csv":
        scenario = request.stops[0].scenario
        if scenario is None:
            raise InputError("This stop is only text, so it has no draws. Choose one with a scenario.")
        yield from write_draws(resolve(scenario, request.policies), request.trials, file)
    else:
        file.write(svg_bytes(request.slide()))
        yield 1.0
