"""Turns a request into a file's bytes."""

import io
from collections.abc import Generator, Iterator
from typing import BinaryIO

from PySide6.QtCore import QBuffer

from sspi_gui.analysis.cache import DrawCache
from sspi_gui.render.figure.request import requested_figure
from sspi_gui.render.request import FORMATS, ExportRequest
from sspi_gui.render.slide import Slide
from sspi_gui.render.tex_text import Outline
from sspi_gui.render.writing import write_text_format
from sspi_gui.ui.application import start_offscreen
from sspi_gui.ui.export.animation import write_gif, write_mp4
from sspi_gui.ui.export.figure import painted_figure
from sspi_gui.ui.export.pdf import write_pdf
from sspi_gui.ui.export.raster import render
from sspi_gui.ui.qt_font import outline_of


def write(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    """Writes as it is iterated, and yields the fraction that is done."""
    if FORMATS[request.suffix].needs_qt:
        start_offscreen()
        return (_write_figure if request.figure else _WRITERS[request.suffix])(request, file)
    return write_text_format(request, file, offscreen_outline_of)


def offscreen_outline_of(text: str) -> Outline:
    """The shapes of a text's glyphs, in a process that may not have started Qt."""
    start_offscreen()
    return outline_of(text)


def exporting(cache: DrawCache, request: ExportRequest) -> Iterator[float | bytes]:
    """A worker's job: fractions, and then the bytes. It touches no file, so killing it leaves nothing behind."""
    file = io.BytesIO()
    yield from write(request, file)
    yield file.getvalue()


def png_bytes(slide: Slide) -> bytes:
    """The slide's last step as a PNG file."""
    buffer = QBuffer()
    render(slide, slide.steps[-1]).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _write_figure(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    file.write(painted_figure(requested_figure(request), request.suffix))
    yield 1.0


def _write_png(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    file.write(png_bytes(request.slide()))
    yield 1.0


_WRITERS = {".png": _write_png, ".pdf": write_pdf, ".gif": write_gif, ".mp4": write_mp4}
