"""A stop's animation, frame by frame. No more than two frames are held at a time."""

from collections.abc import Generator, Iterator
from typing import BinaryIO, NamedTuple

import numpy as np

from sspi_gui.render.frame import PAUSE_SECONDS
from sspi_gui.render.request import ExportRequest, Size
from sspi_gui.render.slide import Slide
from sspi_gui.ui.export.gif import GifWriter
from sspi_gui.ui.export.raster import Pixels, pixels_of, render

# A GIF's delays are multiples of 10 ms.
FRAMES_PER_SECOND = 25
_FINAL_PAUSE_SECONDS = 3.0
_BT709 = 1


class AnimationFrame(NamedTuple):
    """One picture of an exported animation.

    ``ticks`` is how long it stays, in units of 1 / ``FRAMES_PER_SECOND`` seconds.
    ``fraction`` is how much of the animation is done with it.
    """

    pixels: Pixels
    ticks: int
    fraction: float


def frames(slide: Slide, speed: float) -> Iterator[AnimationFrame]:
    """Renders the slide's steps one frame at a time. The last frame of each step is held as a pause."""

    def ticks(seconds: float) -> int:
        return max(1, round(seconds * FRAMES_PER_SECOND / speed))

    for done, step in enumerate(slide.steps):
        count = ticks(slide.seconds(step))
        is_last_step = step == slide.steps[-1]
        pause = ticks(_FINAL_PAUSE_SECONDS if is_last_step else PAUSE_SECONDS)
        for frame in range(1, count + 1):
            progress = frame / count
            pixels = pixels_of(render(slide, step, progress))
            duration = pause if frame == count else 1
            yield AnimationFrame(pixels, duration, (done + progress) / len(slide.steps))


def write_gif(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    """Writes a looping GIF as it is iterated, and yields the fraction that is done."""
    gif = GifWriter(file)
    for frame in frames(request.slide(), request.speed):
        gif.add(frame.pixels, frame.ticks * 1000 // FRAMES_PER_SECOND)
        yield frame.fraction
    gif.finish()


def write_mp4(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    """Writes an H.264 video as it is iterated, and yields the fraction that is done. Odd sides grow by a pixel."""
    import av

    # yuv420p keeps one colour for each square of four pixels.
    width = request.size.width + request.size.width % 2
    height = request.size.height + request.size.height % 2
    slide = request._replace(size=Size(width, height)).slide()
    with av.open(file, "w", format="mp4") as container:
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
