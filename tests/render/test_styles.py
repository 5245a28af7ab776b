"""Every edge can be seen."""

import numpy as np
import pytest

from sspi_gui.model.steps import Mark, MarkStyle
from sspi_gui.render.colours import DARK, LIGHT
from sspi_gui.render.styles import style_of


def channels(code):
    return np.array(list(bytes.fromhex(code[1:]))) / 255


def luminance(colour):
    """As WCAG 2 defines it."""
    return np.where(colour <= 0.04045, colour / 12.92, ((colour + 0.055) / 1.055) ** 2.4) @ [0.2126, 0.7152, 0.0722]


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
@pytest.mark.parametrize("style", [style for style in MarkStyle if style != MarkStyle.PROPHET])
def test_an_edge_has_a_contrast_of_3_with_its_pane(theme, style):
    """The prophet's style is a halo behind an edge, and no edge."""
    pane = channels(theme["card"])
    for block in range(5):
        pen = style_of(Mark(style, block=block)).pen
        line = pen.opacity * channels(theme[pen.colour]) + (1 - pen.opacity) * pane
        darker, lighter = sorted([luminance(line), luminance(pane)])
        assert (lighter + 0.05) / (darker + 0.05) >= 3
