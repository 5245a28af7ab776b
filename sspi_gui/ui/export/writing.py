"""Turns a request into a file's bytes."""

import io
import os
import sys
from collections.abc import Callable, Generator, Iterator
from functools import partial
from typing import BinaryIO

from PySide6.QtCore import QBuffer

from sspi_gui.analysis.cache import DrawCache
from sspi_gui.files.draws_csv import write_draws
from sspi_gui.render.request import ExportRequest
from sspi_gui.render.slide import Slide
from sspi_gui.render.svg_surface import svg_bytes
from sspi_gui.render.tikz_document import write_tikz
from sspi_gui.ui.app import application
from sspi_gui.ui.export.animation import write_gif, write_mp4
from sspi_gui.ui.export.pdf import write_pdf
from sspi_gui.ui.export.raster import render
from sspi_gui.ui.qt_font import outline_of

_SCALING = ("QT_SCALE_FACTOR", "QT_SCREEN_SCALE_FACTORS", "QT_FONT_DPI")


def start_offscreen() -> None:
    """For a process that has no window."""
    for name in _SCALING:
        os.environ.pop(name, None)
    # On Windows the offscreen platform finds no fonts, and the native one needs no display.
    if sys.platform != "win32":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    # A desktop's theme plugin may insist on a display.
    os.environ.pop("QT_QPA_PLATFORMTHEME", None)
    application()


def write(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    """Writes as it is iterated, and yields the share that is done."""
    return _WRITERS[request.suffix](request, file)


def exporting(cache: DrawCache, request: ExportRequest) -> Iterator[float | bytes]:
    """A worker's job: shares, and then the bytes. It touches no file, so killing it leaves nothing behind."""
    start_offscreen()
    file = io.BytesIO()
    yield from write(request, file)
    yield file.getvalue()


def png_bytes(slide: Slide) -> bytes:
    buffer = QBuffer()
    render(slide, slide.steps[-1]).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _write_still(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    encode = png_bytes if request.suffix == ".png" else svg_bytes
    file.write(encode(Slide(request.stops[0], *request.size)))
    yield 1.0


def _write_csv(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    return write_draws(request.stops[0].scenario, request.trials, file)


_WRITERS: dict[str, Callable[[ExportRequest, BinaryIO], Generator[float, None, None]]] = {
    ".png": _write_still,
    ".svg": _write_still,
    ".pdf": write_pdf,
    ".tex": partial(write_tikz, outline_of=outline_of),
    ".gif": write_gif,
    ".mp4": write_mp4,
    ".csv": _write_csv,
}
