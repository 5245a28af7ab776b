"""The shipped font, cut down to the characters of one web page."""

import base64
import io

from sspi_gui.render.font import FAMILY, FONT_FILE

# Without ligatures and alternates, a name such as a->b stays as it was typed.
_FEATURES = ["kern", "mark", "mkmk", "ccmp"]
# The font's licence asks that its notices travel with it.
_ALL_NAMES = ["*"]


def font_face(characters: str) -> str:
    """A CSS rule that embeds these characters of the font, in all weights."""
    # Imported late, since only this export needs it.
    from fontTools import subset
    from fontTools.ttLib import TTFont

    subsetter = subset.Subsetter(subset.Options(layout_features=_FEATURES, name_IDs=_ALL_NAMES, hinting=False))
    subsetter.populate(unicodes=set(map(ord, characters)))
    woff = io.BytesIO()
    with TTFont(FONT_FILE, recalcTimestamp=False) as font:
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(woff)
    source = f"url(data:font/woff;base64,{base64.b64encode(woff.getvalue()).decode()})"
    return f"@font-face {{ font-family: {FAMILY}; font-weight: 100 900; src: {source}; }}"
