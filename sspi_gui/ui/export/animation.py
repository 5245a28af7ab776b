"""A stop's animation, frame by frame. No more than two frames are held at a time."""

import io
import math
from collections.abc import Generator, Iterator
from itertools import groupby
from typing import BinaryIO, NamedTuple

import numpy as np

from sspi_gui.model.errors import InputError
from sspi_gui.render.frame import PAUSE_SECONDS
from sspi_gui.render.request import ExportRequest, Size
from sspi_gui.render.slide import Slide
from sspi_gui.ui.export.gif import GifWriter
from sspi_gui.ui.export.raster import Pixels, pixels_of, render

# A GIF's delays are multiples of 10 ms.
FRAMES_PER_SECOND = 25
_FINAL_PAUSE_SECONDS = 3.0
_BT709 = 1
# Upper bounds on the size of an MP4's index.
_INDEX_HEADER_BYTES = 4096
_INDEX_BYTES_PER_FRAME = 48


class Shot(NamedTuple):
    """An instant of a step that is shown for ``ticks`` times 1 / ``FRAMES_PER_SECOND`` seconds."""

    step: int
    progress: float
    ticks: int


class AnimationFrame(NamedTuple):
    """One picture of an exported animation. ``fraction`` is how much of the animation is done with it."""

    pixels: Pixels
    ticks: int
    fraction: float


def shots(slide: Slide, speed: float) -> list[Shot]:
    """What shows at each tick of one clock, so that no rounding adds up. A step shorter than a tick may be skipped."""
    ticks_per_second = FRAMES_PER_SECOND / speed
    instants: list[tuple[int, float]] = []
    start = 0.0
    for step in slide.steps:
        motion = slide.seconds(step)
        end = start + motion + _pause_seconds(slide, step)
        for tick in range(len(instants), round(end * ticks_per_second)):
            elapsed = (tick + 1) / ticks_per_second - start
            instants.append((step, min(elapsed / motion, 1.0) if motion else 1.0))
        start = end
    instants[-1] = (slide.steps[-1], 1.0)
    return [Shot(step, progress, len(list(equal))) for (step, progress), equal in groupby(instants)]


def _pause_seconds(slide: Slide, step: int) -> float:
    return _FINAL_PAUSE_SECONDS if step == slide.steps[-1] else PAUSE_SECONDS


def _total_seconds(slide: Slide, speed: float) -> float:
    return sum(slide.seconds(step) + _pause_seconds(slide, step) for step in slide.steps) / speed


def frames(slide: Slide, speed: float) -> Iterator[AnimationFrame]:
    """Renders the slide's steps one frame at a time. The last frame of each step is held as a pause."""
    planned = shots(slide, speed)
    for done, shot in enumerate(planned, 1):
        yield AnimationFrame(pixels_of(render(slide, shot.step, shot.progress)), shot.ticks, done / len(planned))


def write_gif(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    """Writes a looping GIF as it is iterated, and yields the fraction that is done."""
    gif = GifWriter(file)
    slide = request.slide()
    remaining = 10 * round(100 * _total_seconds(slide, request.speed))
    for frame in frames(slide, request.speed):
        # The last frame makes up for the rounding to whole ticks.
        milliseconds = remaining if frame.fraction == 1 else frame.ticks * 1000 // FRAMES_PER_SECOND
        gif.add(frame.pixels, milliseconds)
        remaining -= milliseconds
        yield frame.fraction
    gif.finish()


def write_mp4(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    """Writes an H.264 video as it is iterated, and yields the fraction that is done. Odd sides grow by a pixel."""
    import av

    # PyAV prints a traceback when a write fails, so it writes to memory.
    video = io.BytesIO()
    try:
        yield from _encode(request, video)
    except av.FFmpegError as error:
        raise InputError(f"The video cannot be encoded: {error.strerror}.") from error
    file.write(video.getbuffer())


def _encode(request: ExportRequest, file: BinaryIO) -> Iterator[float]:
    import av

    # yuv420p keeps one colour for each square of four pixels.
    width = request.size.width + request.size.width % 2
    height = request.size.height + request.size.height % 2
    slide = request._replace(size=Size(width, height)).slide()
    # With its index in front, a video plays while it is still loading. FFmpeg's "faststart" would need a named file.
    tick_count = math.ceil(_total_seconds(slide, request.speed) * FRAMES_PER_SECOND)
    options = {"moov_size": str(_INDEX_HEADER_BYTES + _INDEX_BYTES_PER_FRAME * tick_count)}
    with av.open(file, "w", format="mp4", container_options=options) as container:
        stream = container.add_stream("libx264", FRAMES_PER_SECOND, {"crf": "18", "preset": "veryfast"})
        stream.width = width
        stream.height = height
        stream.pix_fmt = "yuv420p"
        # Players guess the colours of an untagged video from its size.
        codec = stream.codec_context
        codec.colorspace = _BT709
        codec.color_primaries = _BT709
        codec.color_trc = _BT709
        tick = 0
        for frame in frames(slide, request.speed):
            channels = frame.pixels.astype("<u4", copy=False).view(np.uint8).reshape(height, width, 4)
            picture = av.VideoFrame.from_ndarray(channels, "bgra").reformat(format="yuv420p", dst_colorspace="ITU709")
            for _ in range(frame.ticks):
                picture.pts = tick
                tick += 1
                container.mux(stream.encode(picture))
            yield frame.fraction
        container.mux(stream.encode(None))
