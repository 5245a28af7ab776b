"""A formula as one line of plain text, for bookmarks and lists."""

import re
import unicodedata
from xml.etree.ElementTree import Element

from sspi_gui.model.formula_text import SUBSCRIPTS, SUPERSCRIPTS
from sspi_gui.render.mathml import OPERATIONS, RELATIONS, is_word

_SPACED = RELATIONS | OPERATIONS | set("+−±·∣")
# The marks over a letter, and the combining characters for them.
_ACCENTS = {"ˆ": "\u0302", "\u0302": "\u0302", "~": "\u0303", "\u0303": "\u0303", "¯": "\u0304", "―": "\u0305"}


def plain_text(root: Element) -> str:
    """The formula's characters, with “/”, “_” and “^” for what a line cannot stack."""
    return " ".join(_text(root).split())


def _text(element: Element) -> str:
    if element.tag in ("mspace", "mphantom"):
        return " "
    if not len(element):
        # Few fonts have letters such as 𝔼.
        return "".join(unicodedata.normalize("NFKC", each) if each.isalnum() else each for each in element.text or "")
    parts = [_text(child) for child in element]
    match element.tag:
        case "mfrac" if element.get("linethickness") == "0":
            return " choose ".join(parts)
        case "mfrac":
            return "/".join(map(_grouped, parts))
        case "msqrt":
            return "√" + _grouped("".join(parts))
        case "mroot":
            return f"{_grouped(parts[0])}^(1/{_grouped(parts[1])})"
        case "msub" | "munder":
            return parts[0] + _subscript(parts[1])
        case "msup" | "mover":
            return parts[0] + (_ACCENTS.get(parts[1]) or _superscript(parts[1]))
        case "msubsup" | "munderover":
            return parts[0] + _subscript(parts[1]) + _superscript(parts[2])
        case "mtable":
            return "; ".join(part.strip() for part in parts)
        case "mtr":
            return " ".join(parts)
    return _row(element, parts)


def _row(row: Element, parts: list[str]) -> str:
    line = ""
    for index, (child, part) in enumerate(zip(row, parts, strict=True)):
        following = "".join(parts[index + 1 :])[:1]
        if is_word(child) and line[-1:].isalnum():
            line += " "
        is_sign = part not in RELATIONS and (not line or child.get("form") == "prefix")
        if part in _SPACED and not is_sign and len(parts) > 1:
            line += f" {part} "
        elif part == "," or (following.isalnum() and _needs_space(child)):
            line += f"{part} "
        else:
            line += part
    return line


def _needs_space(element: Element) -> bool:
    """Whether a letter that follows would be read as a part of it."""
    return is_word(element) or element.tag in ("mfrac", "msub", "msup", "msubsup", "munder", "munderover")


def _subscript(text: str) -> str:
    return text.translate(SUBSCRIPTS) if text.isdecimal() else "_" + _grouped(text)


def _superscript(text: str) -> str:
    if text in ("′", "″", "*"):
        return text
    return text.translate(SUPERSCRIPTS) if text.isdecimal() else "^" + _grouped(text)


def _grouped(text: str) -> str:
    """The text in brackets, unless it is one number or one name."""
    text = text.strip()
    return text if re.fullmatch(r".|[\d.]+|[^\W\d]+(\[[^]]*\]|\([^)]*\))?|\([^()]*\)", text) else f"({text})"
