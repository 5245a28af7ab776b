"""Corrects the MathML of a formula, so that ziamath sets it as TeX would."""

import re
from itertools import pairwise
from xml.etree.ElementTree import Element

RELATIONS = frozenset("=≠<>≤≥≔≈≃≡∼≪≫≺≻∈∉∋⊂⊃⊆⊇⟂←→↔↦⇐⇒⇔⟵⟶⟸⟹⟺")
OPERATIONS = frozenset([*"∪∩∧∨×∖⊕⊗", "mod"])
_LARGE_OPERATORS = frozenset("∑∏∐⋃⋂⋁⋀⨁⨂∫∮")
_WORDS_WITH_LIMITS = ("max", "min", "sup", "inf", "lim")
_ROWS = ("mrow", "mtd", "mstyle")
# The converter's characters for \sim and \setminus.
_SUBSTITUTES = {"~": "∼", "⧵": "∖"}
# ziamath knows these alphabets by other names.
_ALPHABETS = {"double-struck": "double", "sans-serif": "sans", "monospace": "mono"}
_EMS_PER_UNIT = {"pt": 0.1, "mm": 0.285, "cm": 2.85, "in": 7.23}
_FIXED_LENGTH = re.compile(r"(\d*\.?\d+)(pt|mm|cm|in)\b")


def adjust(root: Element, is_display: bool) -> None:
    """Corrects a formula's symbols, alphabets and spaces, in place."""
    for element in root.iter():
        _adjust_symbol(element, is_display)
        _adjust_alphabet(element)
        # A formula is set at a very large size and then scaled, so a length in points would vanish.
        for name, value in element.items():
            element.set(name, _FIXED_LENGTH.sub(lambda match: f"{float(match[1]) * _EMS_PER_UNIT[match[2]]}em", value))
    for row in [each for each in root.iter() if each.tag in _ROWS and len(each) > 1]:
        _adjust_spaces(row)


def is_word(element: Element) -> bool:
    """Whether it is a name such as “log” or “max”, with or without scripts."""
    if element.tag in ("msub", "msup", "msubsup", "munder"):
        return is_word(element[0])
    text = element.text or ""
    return element.tag in ("mi", "mo") and len(text) > 1 and text.isalpha()


def _adjust_symbol(element: Element, is_display: bool) -> None:
    if element.tag == "mi" and element.text in _SUBSTITUTES:
        element.text = _SUBSTITUTES[element.text]
    if element.tag == "mi" and element.text in RELATIONS | OPERATIONS:
        element.tag = "mo"
    if element.tag == "mo" and element.text == ",":
        element.set("rspace", "0.1em")
    if element.text in ("∀", "∃"):
        element.set("rspace", "0")
    if element.text in _LARGE_OPERATORS or element.text == "∖":
        # Between \left and \right it would grow without end.
        element.set("stretchy", "false")
    if is_display and element.tag == "msub" and element[0].text in _WORDS_WITH_LIMITS:
        element.tag = "munder"


def _adjust_alphabet(element: Element) -> None:
    from ziamath.styles import MathVariant, styledstr

    variant = element.get("mathvariant", "")
    if element.text and variant in _ALPHABETS:
        element.text = styledstr(element.text, MathVariant(_ALPHABETS[variant]))
    elif element.text and variant == "bold" and element.tag == "mn":
        element.text = styledstr(element.text, MathVariant(bold=True))


def _adjust_spaces(row: Element) -> None:
    for element in row:
        if element.tag == "mo" and element.text in RELATIONS | OPERATIONS:
            space = "thickmathspace" if element.text in RELATIONS else "thinmathspace"
            element.attrib |= {"lspace": space, "rspace": space}
    for element, following in pairwise(list(row)):
        if element.tag == "mo" and len(element.text or "") > 1 and following.text in ("(", "["):
            element.set("rspace", "0")
        if following.text == "−" and (element.text in RELATIONS or element.text in (",", "(", "[", "{")):
            following.set("form", "prefix")
        if _is_marked_relation(element) or _is_marked_relation(following):
            row.insert(list(row).index(following), Element("mspace", width="thickmathspace"))
        elif len(element) and is_word(element) and following.tag in ("mi", "mn", "msub", "msup"):
            row.insert(list(row).index(following), Element("mspace", width="verythinmathspace"))


def _is_marked_relation(element: Element) -> bool:
    r"""Whether it is a relation with something over or under it, as from ``\overset``."""
    return element.tag in ("mover", "munder") and "".join(element[0].itertext()) in RELATIONS
