"""How large a family may be. These limits are checked before any copy is made."""

from sspi_gui.model.distribution_text import holds_expression
from sspi_gui.model.errors import InputError
from sspi_gui.model.rule import BRACES, Rule
from sspi_gui.model.scenario import MAX_EDGES, MAX_NODES

_MAX_COPIES = {"node": (MAX_NODES, "vertices"), "edge": (MAX_EDGES, "edges")}
# An inner range may be empty, so the values of an outer index have a limit of their own.
_MAX_INDEX_VALUES = 2 * MAX_EDGES
# Work is counted in characters: an expression's length, times how often it is worked out.
_MAX_RANGE_WORK = 300_000
_MAX_COPY_WORK = 1_500_000
_WORK_OF_EMPTY_RANGE = 8


class Limits:
    """Counts the copies of a family's rules and the work that they take. Raises InputError at a limit."""

    def __init__(self) -> None:
        self._copies = dict.fromkeys(_MAX_COPIES, 0)
        self._range_work = 0
        self._copy_work = 0

    def count_ranges(self, ends: str, count: int) -> None:
        """Counts so many ranges, whose two ends have this text."""
        # A rule's first range is worked out once, which takes no longer than reading it.
        self._range_work += (count - 1) * (len(ends) + _WORK_OF_EMPTY_RANGE) if count else 0
        if self._range_work > _MAX_RANGE_WORK:
            raise InputError("The ranges would take too long to go through. Use fewer values, or shorter ends.")

    def count_copies(self, rule: Rule, count: int) -> None:
        """Counts so many copies of a rule."""
        self._copies[rule.kind] += count
        check_count(rule, self._copies[rule.kind])
        if count > 1:
            self._copy_work += count * _expression_length(rule)
        if self._copy_work > _MAX_COPY_WORK:
            raise InputError("The copies would take too long to work out. Use fewer, or shorter expressions.")


def check_count(rule: Rule, count: int) -> None:
    """Raises InputError if there cannot be so many nodes, or edges, as the rule's kind says."""
    limit, noun = _MAX_COPIES[rule.kind]
    if count > limit:
        raise InputError(f"That makes more than {limit:,} {noun}, which is the limit.")


def check_index(name: str, count: int) -> None:
    """Raises InputError if an outer index cannot take so many values."""
    if count > _MAX_INDEX_VALUES:
        raise InputError(f"The index {name} takes more than {_MAX_INDEX_VALUES:,} values, which is the limit.")


def _expression_length(rule: Rule) -> int:
    texts = [rule.budget, rule.coefficient, rule.arrives, rule.x, rule.y]
    texts += BRACES.findall(" ".join((rule.id or "", *rule.ends)))
    if rule.value is not None and holds_expression(rule.value):
        texts.append(rule.value)
    return sum(len(text) for text in texts if text)
