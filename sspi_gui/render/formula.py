"""Sets a TeX formula as outlines, with ziamath. No TeX is needed."""

import re
import warnings
from collections.abc import Iterable
from functools import lru_cache
from html import escape
from itertools import groupby
from typing import NamedTuple
from xml.etree import ElementTree

from sspi_gui.model.dollars import Tex
from sspi_gui.model.errors import quoted, unknown
from sspi_gui.render.mathml import adjust
from sspi_gui.render.mathml_text import plain_text
from sspi_gui.render.surface import SHAPE_UNITS, Contour, Point, Shape

_MAX_LENGTH = 2000
# What \color takes, and the theme's role for it.
_COLOURS = {
    "blue": "sample",
    "orange": "price",
    "green": "accepted",
    "purple": "prophet",
    "red": "blocked",
    "gray": "muted",
    "black": "",
}
_ARGUMENT_COUNTS = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "munder": 2, "mover": 2, "msubsup": 3}
_ENVIRONMENT = re.compile(r"\\(begin|end)\s*\{([^}]*)\}")
_KNOWN_ENVIRONMENTS = re.compile(r"aligned|align\*|cases|array|split|[pbBvV]?matrix|smallmatrix")


class Formula(NamedTuple):
    """A formula that has been set. Lengths are in font sizes, and the origin is the left end of its baseline.

    ``parts`` has a shape for each colour. The colour "" is that of the text around it.
    ``text`` is the formula in plain characters.
    ``error`` says why it could not be set, if so. It then has no parts.
    """

    parts: tuple[tuple[str, Shape], ...] = ()
    width: float = 0.0
    ascent: float = 0.0
    descent: float = 0.0
    text: str = ""
    error: str = ""


class _BadFormulaError(Exception):
    """A mistake in a formula, with a message for its author."""


@lru_cache(maxsize=2048)
def typeset(source: str, is_display: bool = False) -> Formula:
    r"""Sets a formula, given without its dollars. It never raises: a bad one has an ``error``.

    >>> typeset(r"\frac{1}{2").error
    'A “{” is not closed.'
    """
    try:
        _check_source(source)
        with warnings.catch_warnings():
            # ziamath loads its font with a deprecated function.
            warnings.simplefilter("ignore", DeprecationWarning)
            return _typeset(source, is_display)
    except _BadFormulaError as error:
        return Formula(error=str(error))
    except ImportError:
        raise
    except Exception as error:
        # The two libraries have no common error, and report most mistakes by whatever happens to fail.
        return Formula(error=_MESSAGES.get(type(error).__name__, "It is incomplete, or is not a formula."))


def readable(pieces: Iterable[str | Tex]) -> str:
    r"""Words and formulas for a place that cannot set formulas. A bad formula stays as it was typed.

    >>> readable(["Ratio ", Tex(r"\alpha \le \frac{1}{2}", False, 0, 0)])
    'Ratio α ≤ 1/2'
    """
    return "".join(
        each if isinstance(each, str) else typeset(each.source, False).text or each.source for each in pieces
    )


_MESSAGES = {
    "ExtraLeftOrMissingRightError": "A “\\left” has no “\\right”.",
    "MissingSuperScriptOrSubscriptError": "Nothing follows a “^” or a “_”.",
    "DoubleSubscriptsError": "It has two subscripts in a row. Group them with { }.",
    "DoubleSuperscriptsError": "It has two superscripts in a row. Group them with { }.",
    "NoAvailableTokensError": "A command lacks an argument.",
}


def _check_source(source: str) -> None:
    """Finds the mistakes that the converter would pass over in silence."""
    if len(source) > _MAX_LENGTH:
        raise _BadFormulaError(f"It is longer than {_MAX_LENGTH:,} characters.")
    depth = 0
    for token in re.findall(r"\\.|[{}%]", source, re.DOTALL):
        if token == "%":
            raise _BadFormulaError("Write “\\%” for a per cent sign.")
        depth += {"{": 1, "}": -1}.get(token, 0)
        if depth < 0:
            raise _BadFormulaError("A “}” closes nothing.")
    if depth:
        raise _BadFormulaError("A “{” is not closed.")
    if re.search(r"\\(def|(re)?newcommand|newenvironment)\b", source):
        raise _BadFormulaError("A formula cannot define commands.")
    if len(re.findall(r"\\right\b", source)) > len(re.findall(r"\\left\b", source)):
        raise _BadFormulaError("A “\\right” has no “\\left”.")
    environments = _ENVIRONMENT.findall(source)
    for _, name in environments:
        if not _KNOWN_ENVIRONMENTS.fullmatch(name):
            raise _BadFormulaError(f"The environment {quoted(name)} is not known. Try “aligned” or “cases”.")
        if environments.count(("begin", name)) != environments.count(("end", name)):
            raise _BadFormulaError(f"The environment {quoted(name)} needs one “\\begin” and one “\\end”.")


def _typeset(source: str, is_display: bool) -> Formula:
    # Imported late: it takes 0.3 s, and most windows never show a formula.
    from ziamath.config import config
    from ziamath.tex import tex2mml
    from ziamath.zmath import Math

    source = " ".join(source.split()).replace(":=", "≔")
    markup = tex2mml(re.sub(r"\\textsc ?\{([^{}]*)\}", _small_capitals, source), inline=not is_display)
    markup = re.sub(r"(<mtext[^>]*>)(.*?)(?=</mtext>)", _escaped_text, markup)
    root = ElementTree.fromstring(re.sub(r' xmlns="[^"]*"', "", markup, count=1))
    for element in root.iter():
        _check_element(element)
    adjust(root, is_display)
    text = plain_text(root)
    config.svg2 = False
    math = Math(root, size=SHAPE_UNITS)
    bounds = math.node.bbox
    left = min(bounds.xmin, 0)
    contours: dict[str, list[Contour]] = {}
    for element in math.drawon(ElementTree.Element("svg"), -left, 0).iter():
        colour = element.get("stroke") or element.get("fill") or "black"
        contours.setdefault(_COLOURS.get(colour, ""), []).extend(_contours(element))
    parts = tuple((colour, Shape(tuple(each))) for colour, each in contours.items() if each)
    right = max([bounds.xmax - left, *(x for _, shape in parts for contour in shape.contours for x, _ in contour)])
    return Formula(parts, right / SHAPE_UNITS, bounds.ymax / SHAPE_UNITS, -bounds.ymin / SHAPE_UNITS, text)


def _small_capitals(match: re.Match[str]) -> str:
    r"""The converter lacks ``\textsc``, so its small letters become capitals of the size of a subscript."""
    pieces = []
    for is_small, letters in groupby(match[1], str.islower):
        text = rf"\text{{{''.join(letters).upper()}}}"
        pieces.append(rf"{{\scriptstyle{text}}}" if is_small else text)
    return "{" + "".join(pieces) + "}"


def _escaped_text(match: re.Match[str]) -> str:
    r"""The converter leaves the content of ``\text`` as it was typed."""
    text = re.sub(r"\\([$%&#_{}])", r"\1", match[2])
    return match[1] + escape(text, quote=False).replace("&amp;#x", "&#x")


def _check_element(element: ElementTree.Element) -> None:
    text = element.text or ""
    if element.tag != "mtext" and len(text) > 1 and text.startswith("\\"):
        raise _BadFormulaError(f"The command “{text[:40]}” is not known.")
    if element.tag == "mtext" and re.search(r"\\[A-Za-z]", text):
        raise _BadFormulaError("A command cannot stand inside a text. Close the text before it.")
    if len(element) < _ARGUMENT_COUNTS.get(element.tag, 0):
        raise _BadFormulaError("A command lacks an argument.")
    if (colour := element.get("mathcolor", "black")) not in _COLOURS:
        raise _BadFormulaError(unknown("colour", colour, _COLOURS))


def _contours(element: ElementTree.Element) -> list[Contour]:
    """The outlines of one of the SVG elements that ziamath draws."""
    if element.tag == "rect":
        x, y, width, height = (float(element.attrib[key]) for key in ("x", "y", "width", "height"))
        if "stroke" not in element.attrib:
            # The bar of \binom has no height, and PDF viewers would still draw it.
            return [_rectangle(x, y, x + width, y + height)] if height else []
        half = float(element.attrib["stroke-width"]) / 2
        outside = _rectangle(x - half, y - half, x + width + half, y + height + half)
        return [outside, _rectangle(x + width - half, y + half, x + half, y + height - half)]
    if element.tag != "path":
        return []
    contours: list[list[Point]] = []
    for command, arguments in re.findall(r"([MLQ])([^MLQZ]*)", element.attrib["d"]):
        numbers = [round(float(each)) for each in arguments.replace(",", " ").split()]
        points: list[Point] = list(zip(numbers[::2], numbers[1::2], strict=True))
        if command == "M":
            contours.append(points)
        elif command == "Q":
            contours[-1] += points
        elif points[0] != contours[-1][-1]:
            contours[-1] += points * 2
    if "stroke" in element.attrib:
        # The stroke of \cancel.
        (x0, y0), *_, (x1, y1) = contours[0]
        return [_polygon((x0, y0 - 30), (x1, y1 - 30), (x1, y1 + 30), (x0, y0 + 30))]
    return [tuple(contour) for contour in contours if len(contour) > 1]


def _rectangle(left: float, top: float, right: float, bottom: float) -> Contour:
    return _polygon((left, top), (right, top), (right, bottom), (left, bottom))


def _polygon(*corners: Point) -> Contour:
    """A straight piece has its end as its control point."""
    return tuple((round(x), round(y)) for x, y in corners for _ in range(2))[1:]
