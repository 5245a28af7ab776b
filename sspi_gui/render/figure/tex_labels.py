"""A figure's labels as a person would type them in TeX: formulas in math mode, and names as text."""

import re
import unicodedata

from sspi_gui.render.figure.shapes import Label
from sspi_gui.render.tex_text import TexText

_SUBSCRIPT = "₀-₉₊₋ₐₑₒₓₕ-ₜᵢ-ᵥⱼ"
_SUBSCRIPTS = rf"[{_SUBSCRIPT}]+(?:,[{_SUBSCRIPT}]+)*"
_SUPERSCRIPTS = "[⁰¹²³⁴-⁹⁻]+"
_LETTER = r"(?<![A-Za-zÀ-ɏ])[A-Za-z](?![A-Za-zÀ-ɏ])"
_SYMBOL = re.compile(rf"(\A[A-Za-zε]\Z|{_LETTER}{_SUBSCRIPTS}|{_SUBSCRIPTS})")
_TERM = rf"\de[-+]?\d|{_LETTER}|{_SUBSCRIPTS}|{_SUPERSCRIPTS}|[0-9ε+−\-/().,:=<>·×]"
_FORMULA = re.compile(rf"((?:{_TERM})(?: *(?:{_TERM}))*)")
_SIGNS = {"ε": r"\varepsilon ", "−": "-", "·": r"\cdot ", "×": r"\times ", ":": r"\colon "}


def label_tex(label: Label, tex: TexText) -> str:
    r"""The label's source. ``tex`` sets all that is not mathematics.

    >>> print(label_tex(Label("b₁₂: ", "pair(1 + 2ε², 1e-07)"), TexText(None)))
    $b_{12}$: pair$(1 + 2\varepsilon^2, 10^{-7})$
    >>> print(label_tex(Label("x-1 50%"), TexText(None)))
    x-1 50\%
    """
    return _converted(label.name, _SYMBOL, tex) + _converted(label.formula, _FORMULA, tex)


def _converted(text: str, mathematics: re.Pattern[str], tex: TexText) -> str:
    parts = mathematics.split(text)
    source = "".join(f"${_math(part)}$" if index % 2 else tex(part) for index, part in enumerate(parts))
    return source.replace("$$", "")


def _math(text: str) -> str:
    text = re.sub(r"(?<=\d),(?=\d)", "{,}", text)
    text = re.sub(r"(?<=[A-Za-z\d]) (?=[A-Za-z\d])", r"\\,", text)
    text = re.sub(r"([\d.]+)e\+?(-?)0*(\d+)", _power_of_ten, text)
    text = re.sub(_SUBSCRIPTS, lambda found: _script("_", found[0]), text)
    text = re.sub(_SUPERSCRIPTS, lambda found: _script("^", found[0]), text)
    text = "".join(_SIGNS.get(character, character) for character in text)
    return re.sub(r"(\\[a-z]+) (?![A-Za-z])", r"\1", text)


def _power_of_ten(found: re.Match[str]) -> str:
    power = f"10^{{{found[2]}{found[3]}}}"
    return power if found[1] == "1" else f"{found[1]} × {power}"


def _script(sign: str, characters: str) -> str:
    plain = unicodedata.normalize("NFKC", characters)
    return sign + (plain if len(plain) == 1 else f"{{{plain}}}")
