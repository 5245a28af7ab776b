"""A looping GIF, written as its frames come. Each frame holds only the pixels that changed."""

from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray
from PIL import GifImagePlugin, Image

from sspi_gui.render.colours import LIGHT
from sspi_gui.ui.export.raster import Pixels

_UNCHANGED = 255
_KEEP_UNDERNEATH = 1
_TRAILER = b";"
# How much ink lies over a background. The light end is denser, since fills are tints.
_INK_FRACTIONS = {
    "card": (0.04, 0.08, 0.12, 0.16, 0.22, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1),
    "page": (0.1, 0.2, 0.35, 0.5, 0.65, 0.8),
}


class GifWriter:
    """Writes a GIF to a file, frame by frame, with one palette made from the light theme."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._palette = _palette()
        # From a colour to its nearest in the palette, filled in as colours turn up.
        self._nearest = np.full(1 << 24, _UNCHANGED, np.uint8)
        self._shown: NDArray[np.uint8] | None = None

    def add(self, pixels: Pixels, milliseconds: int) -> None:
        """Appends a frame that stays for this long. The first one sets the picture's size."""
        indices = self._indices(pixels)
        if self._shown is None:
            header, _ = GifImagePlugin.getheader(self._image(indices), info={"loop": 0, "optimize": False})
            self._file.writelines(header)
            changed = np.ones(indices.shape, bool)
        else:
            changed = indices != self._shown
        self._shown = indices
        top, bottom = _extent(changed.any(axis=1))
        left, right = _extent(changed.any(axis=0))
        patch = np.where(changed, indices, np.uint8(_UNCHANGED))[top:bottom, left:right]
        self._file.writelines(
            GifImagePlugin.getdata(
                self._image(patch),
                (left, top),
                duration=milliseconds,
                transparency=_UNCHANGED,
                disposal=_KEEP_UNDERNEATH,
            )
        )

    def finish(self) -> None:
        """Writes the byte that ends a GIF. The file stays open."""
        self._file.write(_TRAILER)

    def _indices(self, pixels: Pixels) -> NDArray[np.uint8]:
        indices = self._nearest[pixels]
        is_new = indices == _UNCHANGED
        colours = np.unique(pixels[is_new])
        distances = np.square(_channels(colours)[:, None] - self._palette).sum(axis=2)
        self._nearest[colours] = distances.argmin(axis=1)
        indices[is_new] = self._nearest[pixels[is_new]]
        return indices

    def _image(self, indices: NDArray[np.uint8]) -> Image.Image:
        image = Image.fromarray(indices)
        image.putpalette(self._palette.astype(np.uint8).tobytes().ljust(3 * 256, b"\0"))
        return image


def _palette() -> NDArray[np.int32]:
    """The theme's colours and their blends with its backgrounds. One palette for all frames cannot flicker."""
    codes = np.array([int(code[1:], 16) for code in LIGHT.values()])
    colours = dict(zip(LIGHT, _channels(codes), strict=True))
    blends = [
        colours[background] + fraction * (colour - colours[background])
        for background, fractions in _INK_FRACTIONS.items()
        for fraction in fractions
        for colour in colours.values()
    ]
    return np.array(np.unique(np.rint(blends), axis=0), np.int32)


def _channels(colours: Pixels) -> NDArray[np.int32]:
    return np.array((colours[:, None] >> np.array([16, 8, 0])) & 0xFF, np.int32)


def _extent(flags: NDArray[np.bool_] | np.bool_) -> tuple[int, int]:
    """From the first flag that is set to just past the last. A frame needs a pixel even if none is."""
    places = np.flatnonzero(flags)
    return (int(places[0]), int(places[-1]) + 1) if len(places) else (0, 1)
