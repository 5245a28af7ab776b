"""A rule: one node or edge of a family as it is written, which may stand for many copies."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

Side = Literal["buyer", "item"]
Kind = Literal["node", "edge"]

# An expression in an id.
BRACES = re.compile(r"\{([^{}]*)\}")
_SUBSCRIPTS = str.maketrans("ijklmn+-0123456789", "ᵢⱼₖₗₘₙ₊₋₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True)
class Rule:
    """A record of a scenario file, with each number as the text of an expression. None is a key that is absent.

    ``repeat`` is the key ``for``, such as ``i = 1..n``. Without it the rule has one copy.
    ``row`` spreads the copies evenly along a line of this width and height, with (x, y) in its middle.
    ``ring`` spreads them evenly on a circle of this radius around (x, y).
    """

    kind: Kind
    id: str | None = None
    ends: tuple[str, str] = ("", "")
    repeat: str | None = None
    side: Side | None = None
    value: str | None = None
    budget: str | None = None
    coefficient: str | None = None
    arrives: str | None = None
    x: str | None = None
    y: str | None = None
    row: tuple[float, float] | None = None
    ring: float | None = None

    @property
    def name(self) -> str:
        """Its id, or its two ends if it has none."""
        return "-".join(self.ends) if self.id is None else self.id

    @property
    def label(self) -> str:
        """Its name as it is drawn, with an index as a subscript where there is a letter for that."""

        def lowered(found: re.Match[str]) -> str:
            index = found[1].replace(" ", "")
            return index.translate(_SUBSCRIPTS) if all(ord(each) in _SUBSCRIPTS for each in index) else found[0]

        return BRACES.sub(lowered, self.name.replace("}_{", "},{").replace("_{", "{"))

    def may_name(self, name: str) -> bool:
        """Whether a copy could have this id, for some values of the parameters."""
        if not self.repeat:
            return False
        # An expression, with any digits and expressions right after it, gives one run of digits.
        literals = re.split("\0[\0\\d]*", BRACES.sub("\0", self.name))
        pattern = "-?[0-9]++".join(map(re.escape, literals))
        return bool(re.fullmatch(pattern + r"(#\d+)?", name))


class Origin(NamedTuple):
    """Where a node or an edge of a family comes from: its rule's place among the rules, and its indices."""

    rule: int
    indices: tuple[tuple[str, int], ...]
