"""Any text as plain ASCII that pdflatex sets in the document's font, with no package but TikZ."""

import re
import unicodedata
from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from sspi_gui.render.markup import number, printable
from sspi_gui.render.surface import Point

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho varsigma sigma tau "
    "upsilon varphi chi psi omega"
)
_MATHS = {
    **{chr(ord("α") + place): f"\\{name}" for place, name in enumerate(_GREEK.split())},
    **{chr(ord("₀") + digit): f"{{}}_{digit}" for digit in range(10)},
    **{sign: f"{{}}^{digit}" for digit, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    "⁻": "{}^-",
    "≈": r"\approx",
    "<": "<",
    ">": ">",
    "|": "|",
    "{": r"\{",
    "}": r"\}",
    "\\": r"\backslash",
    "±": r"\pm",
    "−": "-",
    "×": r"\times",
    "·": r"\cdot",
    "≤": r"\leq",
    "≥": r"\geq",
    "∞": r"\infty",
    "′": "{}'",
    "⁺": "{}^+",
    "↑": r"\uparrow",
    "↓": r"\downarrow",
    "←": r"\leftarrow",
    "→": r"\rightarrow",
    "✗": r"\times",
    "○": r"\circ",
    "▲": r"\bigtriangleup",
    "▸": r"\triangleright",
}
_SIGNS = {
    **{sign: f"\\{sign}" for sign in "#%&"},
    # The text font has other glyphs in these places, and LaTeX's stand-ins are rules or bitmaps.
    **{sign: f"\\texttt{{\\char{ord(sign)}}}" for sign in '_^~"'},
    "$": r"{\char36}",
    "`": r"\texttt{\char18}",
    "'": r"\texttt{\char13}",
    "’": "{'}",
    "‘": "{`}",
    "“": "{``}",
    "”": "{''}",
    "–": "{--}",
    "—": "{---}",
    "…": r"{\dots}",
    "✓": r"\tikz[x=1em, y=1em]{\draw[line width=0.1em] (0,0.3) to (0.2,0) to (0.65,0.62);}",
    "ß": r"{\ss}",
    "æ": r"{\ae}",
    "Æ": r"{\AE}",
    "ø": r"{\o}",
    "Ø": r"{\O}",
    "œ": r"{\oe}",
    "ł": r"{\l}",
    **{sign: f"${maths}$" for sign, maths in _MATHS.items()},
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
OUTLINE_SIZE = 100


class Outline(NamedTuple):
    """The shapes of a text's glyphs at ``OUTLINE_SIZE``, with the width that the text takes."""

    width: float
    polygons: list[list[Point]]


OutlineSource = Callable[[str], Outline]


class TexText:
    """A callable that converts text to TeX source.

    What TeX has no glyphs for is drawn in outline.
    """

    def __init__(self, outline_of: OutlineSource) -> None:
        self._outline_of = outline_of
        self._outlines: dict[str, str] = {}

    def __call__(self, text: str) -> str:
        parts = []
        normalized = unicodedata.normalize("NFC", printable(text))
        # Whole runs become outlines, since many scripts join their letters.
        for is_known, group in groupby(normalized, lambda character: bool(_tex(character))):
            run = "".join(group)
            parts.append("".join(map(_tex, run)) if is_known else self._outline(run))
        # TeX would join hyphens into a dash, and spaces into one.
        return re.sub(r"(?<=-)-(?!-?\})|(?<= ) ", lambda match: "{}" + match[0], "".join(parts))

    def definitions(self) -> list[str]:
        """The commands that define the outlines used so far. They last until the end of TeX's current group."""
        return list(self._outlines.values())

    def _outline(self, text: str) -> str:
        name = " ".join(f"{ord(character):04X}" for character in text)
        if name not in self._outlines:
            outline = self._outline_of(text)
            width = number(outline.width)
            self._outlines[name] = (
                f"\\expandafter\\def\\csname sspi {name}\\endcsname{{\\tikz[baseline=0pt, x=0.0095em, y=-0.0095em]{{%\n"
                f"  \\useasboundingbox (0,0) ({width},-70); \\fill[even odd rule, sharp corners]\n"
                f"  {_outline_path(outline)};}}}}%"
            )
        return f"\\csname sspi {name}\\endcsname{{}}"


def _tex(character: str) -> str:
    """The TeX source of one character, or "" if pdflatex cannot set it."""
    if character in _SIGNS or character.isascii():
        return _SIGNS.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    letter = parts[0]
    marks = parts[1:]
    if letter.isascii() and letter.isalpha() and marks in _ACCENTS:
        base = r"\i" if letter == "i" else letter
        return f"\\{_ACCENTS[marks]}{{{base}}}"
    return ""


def _outline_path(outline: Outline) -> str:
    if not outline.polygons and outline.width:
        # Colour emoji are bitmaps.
        return "(10,0) rectangle (70,-70) (16,-6) rectangle (64,-64)"
    return "\n  ".join(
        " -- ".join(f"({x:.1f},{y:.1f})" for x, y in polygon) + " -- cycle" for polygon in outline.polygons
    )
