"""Reads the pictures that a talk stores."""

import base64
import io
import warnings
from collections.abc import Mapping
from functools import lru_cache

from sspi_gui.model.errors import InputError, quoted
from sspi_gui.render.surface import Image

_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "BMP")
_MAX_PIXELS = 60_000_000
_LONGEST_SIDE = 2560
_MAX_TEX_BYTES = 100_000
_ORIENTATION = 0x0112


def find_picture(name: str, pictures: Mapping[str, bytes]) -> Image:
    """The stop's picture of this name, or the one in a ``data:`` address. No file and no network is ever read."""
    if name in pictures:
        return read_picture(pictures[name])
    if not name.startswith("data:"):
        raise InputError(f"The picture {quoted(name)} is not stored in this stop.")
    try:
        content = base64.b64decode(name.partition(",")[2])
    except ValueError as error:
        raise InputError("The picture’s address is not in base64.") from error
    return read_picture(content)


@lru_cache(maxsize=32)
def read_picture(content: bytes) -> Image:
    """A picture file as every surface can draw it: upright, on white, and no larger than a screen needs.

    Raises InputError if it is not a picture.
    """
    from PIL import Image as Pillow
    from PIL import ImageOps

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            source = Pillow.open(io.BytesIO(content), formats=_FORMATS)
            if source.width * source.height > _MAX_PIXELS:
                raise Pillow.DecompressionBombError
            source.load()
            is_upright = source.getexif().get(_ORIENTATION, 1) == 1
            picture = ImageOps.exif_transpose(source).convert("RGBA")
    except Pillow.DecompressionBombError as error:
        raise InputError(f"The picture has more than {_MAX_PIXELS:,} pixels.") from error
    except (OSError, ValueError, SyntaxError) as error:
        raise InputError("The picture is damaged, or is not a PNG, JPEG, GIF, WebP or BMP file.") from error
    kind = "JPEG" if source.format in ("JPEG", "MPO") else "PNG"
    is_plain = source.format == kind and source.mode in ("RGB", "L") and not source.has_transparency_data
    if not (is_plain and is_upright and max(source.size) <= _LONGEST_SIDE):
        picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
        # Black lines on a clear ground would vanish in the dark theme.
        opaque = Pillow.new("RGB", picture.size, "white")
        opaque.paste(picture, mask=picture)
        file = io.BytesIO()
        opaque.save(file, kind, quality=90)
        content = file.getvalue()
    return Image(content, f"image/{kind.lower()}", *picture.size)


@lru_cache(maxsize=8)
def small_jpeg(image: Image) -> Image:
    """The picture as an RGB JPEG that fits in TeX's memory."""
    from PIL import Image as Pillow

    picture = Pillow.open(io.BytesIO(image.content)).convert("RGB")
    while True:
        file = io.BytesIO()
        picture.save(file, "JPEG", quality=85)
        if file.tell() <= _MAX_TEX_BYTES:
            return Image(file.getvalue(), "image/jpeg", *picture.size)
        picture.thumbnail((max(picture.size) * 3 // 4,) * 2)
